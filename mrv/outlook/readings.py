"""Filling in the days that have no reading, at one yearly rate for each reading."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import fsum

from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.planning import LOAD, Assumption, forecast_readings, forecast_unit, load_label
from methodologies.core.result import Result, YearResult
from methodologies.core.term import Source
from methodologies.monitoring import Figure
from methodologies.periods import CreditingYear, Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.outlook.origins import Basis, design_basis, given_basis
from mrv.outlook.timeline import months_to_come
from mrv.outlook.wording import say

_LATEST_MONTHS = 12


@dataclass(frozen=True, slots=True)
class _Part:
    """A month's days in one year, credited or earlier. `value` is what was recorded, on `days` of them."""

    year: CreditingYear
    period: Period
    value: float
    days: int

    @property
    def lacking(self) -> int:
        return self.period.days - self.days


@dataclass(frozen=True)
class FilledReadings:
    """`shortest` is the fewest days of record that any needed rate rests on, if one rests on the record.

    `known` is each reading's rate by the record or the design, and `rates` is that with what the user gave.
    """

    readings: Mapping[str, Mapping[Period, Figure | float]]
    assumptions: list[Assumption]
    shortest: int | None
    known: Mapping[str, Basis]
    rates: Mapping[str, Basis]


def fill_readings(
    calculation: Calculation, earlier: Calculation | None, result: Result, given: Mapping[str, float]
) -> FilledReadings:
    """The years that `result` finds complete are left as they are, and so is a reading with nothing to go by."""
    credited, readings = _record(calculation), dict(calculation.monitoring.readings)
    before = _record(earlier) if earlier else {}
    record = {name: [*before.get(name, ()), *parts] for name, parts in credited.items()}
    needed = {name for year in result.years for name in year.needs}
    running = {part.period for name in needed for part in record[name] if part.days}
    assumptions, spans, known, rates = [], [], {}, {}
    for name, parts in credited.items():
        latest = _latest(name, record[name], None if name in needed else running)
        wanted = _wanted(calculation, name, parts, result, running)
        if basis := _recorded(name, latest) or (design_basis(calculation.project, name) if wanted else None):
            known[name] = rates[name] = basis
        if not wanted or not (basis := given_basis(given, name) or basis):
            continue
        rates[name] = basis
        years = tuple(dict.fromkeys(part.year.number for part in wanted))
        assumptions.append(basis.assumption(name, READINGS[name].label, forecast_unit(name), years))
        figures = readings.get(name, {})
        filled = {p.period: _figure(name, p, basis, given.get(LOAD, 1), figures.get(p.period)) for p in wanted}
        readings[name] = {**figures, **filled}
        if basis.origin == "record" and name in needed:
            spans.append(sum(part.days for part in latest))
    return FilledReadings(readings, [*assumptions, *_load(assumptions, given)], min(spans, default=None), known, rates)


def _record(calculation: Calculation) -> dict[str, list[_Part]]:
    inputs, days = Inputs(calculation.monitoring), dict(_days_recorded(calculation))
    names = forecast_readings(calculation.project.methodology.READING_NAMES)
    record: dict[str, list[_Part]] = {name: [] for name in names}
    for year in calculation.project.years:
        data, periods = YearInputs(inputs, year), year.period.months()
        for name, parts in record.items():
            monthly = data.monthly(name)
            parts += [
                _Part(year, p, float(monthly[p]), days.get((name, p), p.days)) if p in monthly else _Part(year, p, 0, 0)
                for p in periods
            ]
    return record


def _days_recorded(calculation: Calculation) -> Iterator[tuple[tuple[str, Period], int]]:
    """For the months that are only partly there.

    Any ticket completes a month for crediting. But the month in which the tickets stop is still under way, and
    taken as whole it would drag the forecast down.
    """
    last_ticket = max((day.day for day in calculation.snapshot.ticket_days), default=None)
    for month in calculation.months:
        for part in month.parts:
            if not any(candidate.covers(part) for candidate in month.candidates):
                yield (month.name, part), len(month.counted.within(part).records)
            elif last_ticket and last_ticket in part and month.counted.kind == "tickets" and not month.complete[1:]:
                yield (month.name, part), Period(part.start, last_ticket).days


def _wanted(
    calculation: Calculation, name: str, parts: Sequence[_Part], result: Result, running: set[Period]
) -> list[_Part]:
    """A reading that no year needs, such as heat or an unlisted fuel, goes on in the months with no record at all."""
    if READINGS[name].over_time == "mean":
        return [part for year in result.years for part in _unmeasured(calculation, name, parts, year)]

    def is_wanted(part: _Part) -> bool:
        year = result.years[part.year.number - 1]
        return bool(year.missing and part.lacking) and (name in year.needs or part.period not in running)

    return list(filter(is_wanted, parts))


def _unmeasured(calculation: Calculation, name: str, parts: Sequence[_Part], year: YearResult) -> list[_Part]:
    """One value of COD completes a year for crediting, but must not settle the months that are still to come."""
    own = [part for part in parts if part.year.number == year.number]
    if any(gap.item == name for gap in year.missing):
        return own
    measured = [part.period.end for part in own if part.days]
    if not (measured and year.missing and "wastewater" in year.needs):
        return []
    to_come = months_to_come(calculation, year.number, measured[-1])
    return [part for part in own if part.period in to_come]


def _latest(name: str, parts: Sequence[_Part], running: set[Period] | None) -> list[_Part]:
    """The last twelve months on record. In a `running` month, an amount that is not needed counts as `calc` has it."""
    if running and READINGS[name].over_time == "sum" and any(part.days for part in parts):
        parts = [replace(p, days=p.days or p.period.days) if p.period in running else p for p in parts]
    recorded = [part for part in parts if part.days]
    months = sorted({part.period.whole_month for part in recorded})[-_LATEST_MONTHS:]
    return [part for part in recorded if part.period.whole_month in months]


def _recorded(name: str, latest: Sequence[_Part]) -> Basis | None:
    if not latest:
        return None
    first, last, whole = latest[0].period.whole_month, latest[-1].period.whole_month, fsum(p.value for p in latest)
    months = str(first) if first == last else say("origin.span", first=first, last=last)
    if READINGS[name].over_time == "mean":
        return Basis(whole / len(latest), "record", say("origin.mean", months=months))
    years = fsum(part.days / part.year.full_days for part in latest)
    return Basis(whole / years, "record", say("origin.record", months=months, days=sum(p.days for p in latest)))


def _figure(name: str, part: _Part, basis: Basis, load: float, recorded: Figure | float | None) -> Figure:
    """What was recorded of the month stays, and so does the amount by which its meter may be off."""
    source = Source("assumption", basis.source)
    if READINGS[name].over_time == "mean":
        return Figure(basis.value, source)
    value = part.value + basis.value * load * part.lacking / part.year.full_days
    error = recorded.error if isinstance(recorded, Figure) and value else None
    return Figure(value, source, error=error and replace(error, fraction=error.fraction * part.value / value))


def _load(assumptions: Sequence[Assumption], given: Mapping[str, float]) -> list[Assumption]:
    years = sorted({year for one in assumptions if READINGS[one.name].over_time == "sum" for year in one.years})
    basis = given_basis(given, LOAD) or Basis(1, "default", say("origin.unchanged"))
    return [basis.assumption(LOAD, load_label(), "", tuple(years))] if years else []
