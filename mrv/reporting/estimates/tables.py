"""An estimate's tables, worded and formatted once for the terminal and the report."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text
from methodologies.estimation.mixed_waste import KG_PER_TONNE
from methodologies.estimation.scenario import Balance, saving, treatment_label
from methodologies.estimation.schema import say as keys
from methodologies.lifecycle import Lifecycle
from methodologies.lifecycle.system import TREATMENTS, System
from methodologies.national import National
from methodologies.national.series import Year
from methodologies.provincial import Provincial
from methodologies.vocabulary import WASTE_TYPES
from mrv.estimates.kinds import Result
from mrv.reporting.numbers import fixed, percent

say = Catalog("mrv.reporting.estimates", "estimates")

Row = Sequence[Text | str]
_FLOWS = ("direct", "avoided", "net")


@dataclass(frozen=True, slots=True)
class EstimateTable:
    """The first column names each row, and the rest hold figures. `totals` are the rows that sum others."""

    title: Text
    header: Row
    rows: Sequence[Row]
    totals: Sequence[int] = ()


def tables(result: Result) -> list[EstimateTable]:
    match result:
        case Lifecycle():
            compared = [_compared(result.scenarios)] if len(result.scenarios) > 1 else []
            return [*compared, *map(_system, result.scenarios)]
        case National():
            return list(_national(result))
        case Provincial():
            return [_sorting(result), _mixes(result)]


def _year_label(year: Year) -> Text | str:
    return say("forecast_year", year=year.year) if year.is_forecast else str(year.year)


def breakdown(system: System) -> EstimateTable:
    """What each pathway's emissions are made of, in tCO2e a month."""
    pathways = {**system.treatments, **({"transport": system.transport} if system.transport else {})}
    rows: list[Row] = [
        [
            say("part_of", pathway=treatment_label(name), part=_part_label(part)),
            *(fixed((flow[part] / KG_PER_TONNE).value, 1) if part in flow else "" for flow in (p.emitted, p.avoided)),
        ]
        for name, p in pathways.items()
        for part in {**p.emitted, **p.avoided}
    ]
    return EstimateTable(say("title.breakdown", name=system.name), ["", say("direct"), say("avoided")], rows)


def _part_label(part: str) -> Text:
    """A fleet, a material or a use of energy is called what the scenario calls it."""
    return say(f"part.{part}") if f"part.{part}" in say.entries else keys(f"key.{part}")


def _flows(balance: Balance, places: int, scale: float = 1) -> list[str]:
    return [fixed((getattr(balance, flow) / scale).value, places) for flow in _FLOWS]


def _flow_header(unit: str) -> list[Text]:
    return [say("with_unit", label=say(flow), unit=unit) for flow in _FLOWS]


def _saving(before: Term, after: Term, places: int = 0) -> list[str]:
    amount, share = saving(before, after)
    return [fixed(amount.value, places), percent((share / 100).value, 1)]


def _system(system: System) -> EstimateTable:
    def row(label: Text, balance: Balance) -> Row:
        waste = fixed(balance.waste.value, 0)
        return [label, waste, *_flows(balance.per_tonne, 1), *_flows(balance, 1, KG_PER_TONNE)]

    rows = [row(treatment_label(name), pathway.balance) for name, pathway in system.treatments.items()]
    rows.append(row(say("system"), system.balance))
    if system.transport:
        rows.append(row(say("transport_apart"), system.transport.balance))
    header = [say("pathway"), say("waste"), *_flow_header("kg/t"), *_flow_header("t")]
    return EstimateTable(say("title.system", name=system.name), header, rows, [len(system.treatments)])


def _compared(systems: Sequence[System]) -> EstimateTable:
    def row(label: Text, kilograms: Callable[[System], Term | None]) -> Row:
        figures = map(kilograms, systems)
        return [label, *("" if kg is None else fixed((kg / KG_PER_TONNE).value, 1) for kg in figures)]

    def pathway(name: str) -> Row:
        return row(treatment_label(name), lambda s: s.treatments[name].balance.net if name in s.treatments else None)

    first = systems[0].balance.net / KG_PER_TONNE
    savings = [_saving(first, system.balance.net / KG_PER_TONNE, 1) for system in systems[1:]]
    pathways = [pathway(name) for name in TREATMENTS if any(name in system.treatments for system in systems)]
    rows: list[Row] = [
        *pathways,
        row(say("system"), lambda system: system.balance.net),
        [say("system_per_tonne"), *(fixed(system.balance.per_tonne.net.value, 1) for system in systems)],
        [say("saving_on_first"), "", *(amount for amount, _ in savings)],
        [say("saving_share"), "", *(share for _, share in savings)],
        row(say("transport_apart"), lambda s: s.transport.balance.net if s.transport else Term(None)),
        row(say("with_transport"), lambda system: system.net_with_transport),
    ]
    header: Row = [say("pathway"), *(system.name for system in systems)]
    return EstimateTable(say("title.compared"), header, rows, [len(pathways)])


def _national(result: National) -> Iterator[EstimateTable]:
    factors: list[Row] = [[treatment_label(name), *_flows(factor, 4)] for name, factor in result.factors.items()]
    yield EstimateTable(say("title.factors"), [say("pathway"), *map(say, _FLOWS)], factors)
    yield _years("years", result.years)
    if result.fits:
        fits: list[Row] = [
            [
                treatment_label(name),
                "–".join(dict.fromkeys(map(str, (fit.years[0], fit.years[-1])))),
                str(len(fit.years)),
                str(fit.degree),
                fixed(fit.r_squared, 4),
            ]
            for name, fit in result.fits.items()
        ]
        yield EstimateTable(say("title.fits"), [say("pathway"), *map(say, ("fitted", "points", "degree")), "R²"], fits)
    if result.zero_landfill:
        yield _years("zero_landfill", result.zero_landfill)
        savings: list[Row] = [
            [
                _year_label(usual),
                *(fixed(year.balance.net.value, 0) for year in (usual, changed)),
                *_saving(usual.balance.net, changed.balance.net),
            ]
            for usual, changed in result.compared
        ]
        header = [say(key) for key in ("year", "as_usual", "zero_landfill", "saving", "saving_share")]
        yield EstimateTable(say("title.savings"), header, savings)


def _years(name: str, years: Sequence[Year]) -> EstimateTable:
    treatments = list(years[0].treatments)
    header = [say("year"), *(say("with_unit", label=treatment_label(t), unit="t") for t in treatments)]
    rows: list[Row] = [
        [_year_label(year), *(fixed(year.treatments[t].waste.value, 0) for t in treatments), *_flows(year.balance, 0)]
        for year in years
    ]
    return EstimateTable(say(f"title.{name}"), [*header, *_flow_header("tCO2e")], rows)


def _sorting(result: Provincial) -> EstimateTable:
    labels = {
        "waste": say("waste"),
        **{name: say("with_unit", label=treatment_label(name), unit="tCO2e") for name in ("incineration", "landfill")},
        "emissions": say("with_unit", label=say("total"), unit="tCO2e"),
    }
    rows: list[Row] = []
    for name, label in labels.items():
        before, after = getattr(result.before, name), getattr(result.after, name)
        rows.append([label, fixed(before.value, 0), fixed(after.value, 0), *_saving(before, after)])
    header: Row = ["", *map(say, ("before", "after", "reduction", "reduction_share"))]
    return EstimateTable(say("title.sorting"), header, rows, [len(rows) - 1])


def _mixes(result: Provincial) -> EstimateTable:
    streams = (result.before, result.after)
    rows: list[Row] = [[WASTE_TYPES[kind], *(percent(s.mix[kind].value) for s in streams)] for kind in streams[0].mix]
    rows.append([say("fossil_fraction"), *(percent(stream.fossil_fraction.value) for stream in streams)])
    rows.append([say("doc"), *(fixed(stream.doc.value, 4) for stream in streams)])
    return EstimateTable(say("title.mixes"), ["", say("before"), say("after")], rows, [len(rows) - 2, len(rows) - 1])
