"""An estimate's charts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from methodologies.core.term import Term
from methodologies.core.text import Text
from methodologies.estimation.mixed_waste import KG_PER_TONNE
from methodologies.estimation.scenario import treatment_label
from methodologies.lifecycle import Lifecycle
from methodologies.lifecycle.system import TREATMENTS
from methodologies.national import National
from methodologies.national.series import Year
from methodologies.provincial import Provincial
from methodologies.vocabulary import WASTE_TYPES
from mrv.estimates.kinds import Result
from mrv.reporting.charts.canvas import colour
from mrv.reporting.charts.plots import Series, bar_chart, horizontal_bar_chart, line_chart
from mrv.reporting.estimates.tables import say

#: What a line is called, the years that it covers, and its figure in one of them.
_Line = tuple[Text, Sequence[Year], Callable[[Year], Term]]


@dataclass(frozen=True, slots=True)
class Chart:
    title: Text
    svg: Markup


def charts(result: Result) -> list[Chart]:
    match result:
        case Lifecycle():
            return list(_lifecycle(result))
        case National():
            return list(_national(result))
        case Provincial():
            return list(_provincial(result))


def _lifecycle(result: Lifecycle) -> Iterator[Chart]:
    systems, title = result.scenarios, say("chart.systems")
    flows = [
        Series(say(flow), [(sign * getattr(system.balance, flow) / KG_PER_TONNE).value for system in systems], stack)
        for flow, sign, stack in (("direct", 1, "gross"), ("avoided", -1, "gross"), ("net", 1, ""))
    ]
    yield Chart(title, bar_chart(title, [system.name for system in systems], flows, "tCO2e"))
    used = [name for name in TREATMENTS if any(name in system.treatments for system in systems)]
    nets = [{name: p.balance.per_tonne.net.value for name, p in system.treatments.items()} for system in systems]
    # A pathway that a scenario does not use has no bar, which is not the same as an unknown one.
    bars = [Series(system.name, [net.get(name, 0) for name in used]) for system, net in zip(systems, nets, strict=True)]
    title = say("chart.pathways")
    yield Chart(title, horizontal_bar_chart(title, list(map(treatment_label, used)), bars, "kgCO2e/t"))


def _national(result: National) -> Iterator[Chart]:
    years = result.years

    def of_treatment(name: str, figure: str) -> _Line:
        return treatment_label(name), years, lambda year: getattr(year.treatments[name], figure)

    totals: list[_Line] = [
        (say("before_avoided"), years, lambda year: year.balance.direct),
        (say("after_avoided"), years, lambda year: year.balance.net),
    ]
    if result.zero_landfill:
        totals.append((say("zero_landfill_net"), result.zero_landfill, lambda year: year.balance.net))
    yield _over_years(say("chart.totals"), totals, "tCO2e")
    yield _over_years(say("chart.tonnage"), [of_treatment(name, "waste") for name in years[0].treatments], "t")
    yield _over_years(say("chart.treatments"), [of_treatment(name, "net") for name in years[0].treatments], "tCO2e")


def _over_years(title: Text, lines: Sequence[_Line], unit: str) -> Chart:
    """Every year has its place, with figures or without, so that the axis is true to time."""
    years = lines[0][1]
    axis = range(years[0].year, years[-1].year + 1)
    last = max(year.year for year in years if not year.is_forecast)
    series = []
    for number, (name, covered, figure) in enumerate(lines):
        values = {year.year: figure(year).value for year in covered}
        series.append(Series(name, [values.get(y) if y <= last else None for y in axis], colour=colour(number)))
        ahead = [values.get(y) if y >= last else None for y in axis]
        series.append(Series("", ahead, dashed=True, colour=colour(number)))
    svg = line_chart(title, list(map(str, axis)), series, unit)
    return Chart(say("dashed", title=title) if last < axis[-1] else title, svg)


def _provincial(result: Provincial) -> Iterator[Chart]:
    streams, title = {say("before"): result.before, say("after"): result.after}, say("chart.sorting")
    parts = [
        Series(treatment_label(name), [getattr(stream, name).value for stream in streams.values()], "total")
        for name in ("incineration", "landfill")
    ]
    yield Chart(title, bar_chart(title, list(streams), parts, "tCO2e"))
    shares = [Series(name, [(100 * share).value for share in stream.mix.values()]) for name, stream in streams.items()]
    title = say("chart.mixes")
    yield Chart(title, horizontal_bar_chart(title, [WASTE_TYPES[kind] for kind in result.before.mix], shares, "%"))
