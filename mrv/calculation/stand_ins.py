"""The figures that take the place of readings in a declared gap."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from statistics import fmean
from typing import Any

from methodologies.core.term import Source
from methodologies.core.text import Catalog, Text, joined
from methodologies.monitoring import Figure, StandIn
from methodologies.periods import CreditingYear, Period
from methodologies.vocabulary import READINGS
from mrv.store.gaps import DeclaredGap
from mrv.store.snapshot import ProjectSnapshot

say = Catalog("mrv.calculation", "gaps")

Figures = Mapping[Period, Figure]
#: Where a submission's event keeps what `kept_for` gives.
KEPT = "stand_ins"


@dataclass(frozen=True, slots=True)
class _Month:
    """A reading in one calendar month. `least` and `most` allow for the error of an uncalibrated meter."""

    month: str
    value: float
    least: float
    most: float
    is_whole: bool
    records: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Range:
    """How a reading has varied."""

    lowest: _Month
    highest: _Month
    mean: float


def stand_ins_of(snapshot: ProjectSnapshot, readings: Mapping[str, Figures]) -> dict[str, dict[Period, StandIn]]:
    """A reading that has no whole month on record gets none, and stays missing."""
    found: dict[str, dict[Period, StandIn]] = defaultdict(dict)
    for year in snapshot.project.years:
        ranges = _ranges(snapshot, year, readings)
        for gap in snapshot.gaps:
            parts = [part for part in year.period.months() if part.overlap(gap.period)]
            for name in filter(gap.covers, ranges):
                for part in parts:
                    found[name][part] = _stand_in(gap, name, part, ranges[name], readings.get(name, {}))
    return dict(found)


def kept_for(snapshot: ProjectSnapshot, year: int, readings: Mapping[str, Figures]) -> dict[str, Any]:
    """What a year's submission keeps, so that a higher month in a later year can be recorded without moving it."""
    ranges = _ranges(snapshot, snapshot.year(year), readings)
    return {KEPT: {name: asdict(each) for name, each in ranges.items()}} if ranges else {}


def _ranges(snapshot: ProjectSnapshot, year: CreditingYear, readings: Mapping[str, Figures]) -> dict[str, _Range]:
    """Those of the readings in which the year has a gap."""
    gaps = [gap for gap in snapshot.gaps if gap.period.overlap(year.period)]
    if not gaps:
        return {}
    if snapshot.state(year.number) != "draft":
        kept = snapshot.submissions(year.number)[-1].event.detail.get(KEPT, {})
        return {name: _Range(_Month(**r["lowest"]), _Month(**r["highest"]), r["mean"]) for name, r in kept.items()}
    ranges = {}
    for name in (name for name in readings if any(gap.covers(name) for gap in gaps)):
        months = _months(name, readings[name])
        # A month with days missing says nothing by being low, but does by being high.
        if whole := [month for month in months if month.is_whole]:
            lowest, highest = min(whole, key=lambda m: m.least), max(months, key=lambda m: m.most)
            ranges[name] = _Range(lowest, highest, fmean(month.value for month in whole))
    return ranges


def _months(name: str, figures: Figures) -> list[_Month]:
    """A month that two years share may have a figure for each of its parts."""
    by_month: dict[Period, dict[Period, Figure]] = defaultdict(dict)
    for period, figure in figures.items():
        by_month[period.whole_month][period] = figure
    combined = sum if READINGS[name].over_time == "sum" else max
    return [
        _Month(
            str(month),
            value=combined(figure.value for figure in parts.values()),
            least=combined(figure.value * (1 - _error(figure)) for figure in parts.values()),
            most=combined(figure.value * (1 + _error(figure)) for figure in parts.values()),
            is_whole=sum(part.days for part, figure in parts.items() if figure.complete) == month.days,
            records=tuple(dict.fromkeys(ref for figure in parts.values() for ref in figure.source.records)),
        )
        for month, parts in by_month.items()
    ]


def _error(figure: Figure) -> float:
    return figure.error.fraction if figure.error else 0


def _stand_in(gap: DeclaredGap, name: str, part: Period, known: _Range, figures: Figures) -> StandIn:
    def figure(value: float, how: Text, records: tuple[str, ...] = ()) -> Figure:
        text = say("source", ref=gap.ref, how=how, reason=gap.event.reason)
        return Figure(value, Source("records", text, (gap.ref, *records)))

    def taken(which: str, value: float, month: _Month) -> Figure:
        how = say(f"taken.{which}", month=month.month, refs=joined(_first_and_last(month.records), Text.of(" … ")))
        return figure(value, how if value == month.value else say("with_error", how=how), tuple(month.records))

    high = taken("highest", known.highest.most, known.highest)
    is_offset = READINGS[name].is_offset
    low = taken("lowest", known.lowest.least, known.lowest) if is_offset else figure(0, say("taken.nothing"))
    period = part if part in figures else part.whole_month
    if (own := figures.get(period)) is None:
        return StandIn(gap.ref, low, high, known.mean)
    # Declaring a gap must never do better than the records that it sets aside, even for a few days of a month.
    rate = own.value * (period.whole_month.days / period.days if READINGS[name].over_time == "sum" else 1)
    most, least = rate * (1 + _error(own)), rate * (1 - _error(own))
    if most > high.value:
        high = figure(most, say("taken.own"), own.source.records)
    if own.complete and least < low.value:
        low = figure(least, say("taken.own"), own.source.records)
    return StandIn(gap.ref, low, high, rate if own.complete else known.mean)


def _first_and_last(refs: tuple[str, ...]) -> list[str]:
    return list(dict.fromkeys([*refs[:1], *refs[-1:]]))
