"""The figure that counts for each reading in one month, and why."""

from collections.abc import Iterator
from dataclasses import dataclass

from methodologies.core.flags import amount
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.monitoring import Figure
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.calculation.months import Candidate, Month, kind_label
from mrv.web.wording import say


@dataclass(frozen=True)
class CountedFigure:
    """`period` is the month, or its days in one crediting year. A missing figure or a declared gap has no `value`."""

    name: str
    period: Period
    value: float | None
    why: list[Text]
    records: tuple[str, ...] = ()


def counted_in(calculation: Calculation, month: Period) -> list[CountedFigure]:
    """Every reading that has a figure, or that the month needs."""
    return [figure for name in READINGS for figure in _of_reading(calculation, name, month)]


def _of_reading(calculation: Calculation, name: str, month: Period) -> Iterator[CountedFigure]:
    figures, stand_ins = calculation.monitoring.readings.get(name, {}), calculation.monitoring.stand_ins.get(name, {})
    told = set()
    for year in calculation.result.years:
        if (part := year.period.overlap(month)) is None:
            continue
        period = part if part in figures else month
        figure = figures.get(period)
        if stand_in := stand_ins.get(part):
            unit = READINGS[name].unit
            values = {"low": amount(stand_in.low.value, unit), "high": amount(stand_in.high.value, unit)}
            yield CountedFigure(name, part, None, [say("counted.gap", ref=stand_in.gap, **values)])
        elif isinstance(figure, Figure) and period not in told:
            told.add(period)
            why = list(_why(calculation, name, part, period, figure))
            yield CountedFigure(name, period, figure.value, why, figure.source.records)
        elif figure is None and name in year.needs:
            yield CountedFigure(name, part, None, [say("counted.missing")])


def _why(calculation: Calculation, name: str, part: Period, period: Period, figure: Figure) -> Iterator[Text]:
    month = next(each for each in calculation.months if each.name == name and part in each.parts)
    yield _choice(month, calculation.project.methodology.preference(calculation.project, name)[0])
    yield from _made_of(month.counted if period == month.period else month.counted.within(period))
    if others := [each for each in month.candidates if each is not month.counted]:
        yield say("counted.others", others=joined((_described(month, each) for each in others), SEMICOLON))
    if not figure.complete:
        yield say("counted.incomplete")
    if period != part:
        yield say("counted.shared")
    if figure.error:
        yield say("counted.uncalibrated", error=amount(figure.error.fraction * 100))


def _choice(month: Month, preferred_by_methodology: str) -> Text:
    """Why `Month.counted` is the kind of record that it is."""
    counted, (preferred, way) = month.counted, month.preference
    if len(month.candidates) == 1:
        reason = "only"
    elif counted.kind == preferred:
        reason = "preferred" if preferred == preferred_by_methodology else "submitted"
    elif len({month.compared(each) for each in month.candidates}) == 1:
        reason = "equal"
    elif not month.complete:
        reason = "none_complete"
    elif way == "lower" and len(month.complete) == 1:
        reason = "only_complete"
    else:
        reason = way
    return say(f"counted.because.{reason}", kind=kind_label(counted.kind))


def _made_of(counted: Candidate) -> Iterator[Text]:
    if counted.ticket_days:
        yield say("counted.of_tickets", count=sum(day.loads for day in counted.ticket_days))
    elif counted.has_spans:
        yield say("counted.of_spans")
    elif len(counted.records) > 1:
        yield say(f"counted.of_records.{READINGS[counted.name].over_time}", count=len(counted.records))


def _described(month: Month, other: Candidate) -> Text:
    key = "counted.other" if other in month.complete else "counted.other_incomplete"
    return say(key, kind=kind_label(other.kind), value=amount(month.compared(other), READINGS[month.name].unit))
