"""What the checks of one crediting year look at."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TypeVar

from methodologies.core.result import YearResult
from methodologies.core.term import Source, Term
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.monitoring import Figure
from methodologies.periods import CreditingYear, Period
from mrv.calculation.calculation import Calculation
from mrv.calculation.months import Month
from mrv.quality.flag import Flag, once, say, when
from mrv.store.database import Database

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Counted:
    """The figure that counts for a month. Where dated records split a month between years, for one part of it."""

    period: Period
    value: float
    source: Source


#: Two readings' figures for the same days.
Pair = tuple[Counted, Counted]


@dataclass(frozen=True)
class Scope:
    db: Database
    calculation: Calculation
    year: CreditingYear
    all_months: Sequence[Month]

    @property
    def result(self) -> YearResult:
        return self.calculation.year(self.year.number)

    @cached_property
    def terms(self) -> dict[str, Term]:
        """The year's derivation by symbol."""
        return {term.symbol: term for term in self.result.terms()}

    @cached_property
    def months(self) -> list[Month]:
        return [month for month in self.all_months if self.touches(month.period)]

    def touches(self, period: Period) -> bool:
        return self.year.period.overlap(period) is not None

    def series(self, name: str) -> list[Counted]:
        """A reading through all years, but for months with days missing, which say nothing by being low."""
        given = self.calculation.monitoring.readings.get(name, {})
        figures = ((period, f if isinstance(f, Figure) else Figure(f)) for period, f in sorted(given.items()))
        return [Counted(period, figure.value, figure.source) for period, figure in figures if figure.complete]

    def own(self, name: str) -> list[Counted]:
        return [figure for figure in self.series(name) if self.touches(figure.period)]

    def pairs(self, first: str, second: str) -> list[Pair]:
        """The year's months that have both. Against a part of a month, a whole month is shared out by days."""
        return [
            (_within(one, days), _within(other, days))
            for one in self.own(first)
            for other in self.own(second)
            if (days := one.period.overlap(other.period))
        ]

    def flag(self, code: str, period: Period | None, text: Text, records: Iterable[str] = ()) -> Flag:
        return Flag(code, self.year.number, period or self.year.period, text, once(records))

    def about(self, code: str, finding: Text, *series: Sequence[Counted]) -> Flag:
        """A flag about some months of one reading or more, saying when, and where their figures stand."""
        period = Period(series[0][0].period.start, series[0][-1].period.end)
        places = (joined((f.source.text for f in run[:1] + run[1:][-1:]), Text.of(" … ")) for run in map(list, series))
        text = say("placed", when=when(period), finding=finding, places=joined(places, SEMICOLON))
        return self.flag(code, period, text, (ref for run in series for f in run for ref in f.source.records))


def runs(items: Iterable[T], fault: Callable[[T], object]) -> Iterator[list[T]]:
    """Items that follow one another with the same fault, which make one flag and not twelve."""
    return (list(run) for found, run in groupby(items, fault) if found)


def sum_of(figures: Iterable[Counted]) -> float:
    return sum(figure.value for figure in figures)


def _within(figure: Counted, days: Period) -> Counted:
    if days == figure.period:
        return figure
    return Counted(days, figure.value * days.days / figure.period.days, figure.source)
