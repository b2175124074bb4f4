"""What the checks of one crediting year look at."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, TypeVar

from sqlalchemy.orm import Session

from methodologies.core.flags import Cautious
from methodologies.core.result import YearResult
from methodologies.core.term import Term
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.periods import CreditingYear, Period
from mrv.calculation.calculation import Calculation
from mrv.calculation.months import Month
from mrv.quality.flag import Doubt, once, say, when
from mrv.quality.plant import Counted, Pair, Plant
from mrv.records import Reading
from mrv.store.records import Record

T = TypeVar("T")


@dataclass(frozen=True)
class Scope:
    session: Session
    calculation: Calculation
    year: CreditingYear

    @property
    def result(self) -> YearResult:
        return self.calculation.year(self.year.number)

    @cached_property
    def terms(self) -> dict[str, Term]:
        """The year's derivation by symbol."""
        return {term.symbol: term for term in self.result.terms()}

    @cached_property
    def months(self) -> list[Month]:
        return [month for month in self.calculation.months if self.touches(month.period)]

    def touches(self, period: Period) -> bool:
        year = self.year.period
        return period.start <= year.end and year.start <= period.end

    @cached_property
    def readings(self) -> list[Record[Reading]]:
        """The current ones that touch the year."""
        stored = self.calculation.snapshot.readings
        return [record for record in stored if record.status == "current" and self.touches(record.data.period)]

    @cached_property
    def plant(self) -> Plant:
        return Plant(self.calculation.monitoring)

    def series(self, name: str) -> list[Counted]:
        return self.plant.series(name)

    def own(self, name: str) -> list[Counted]:
        return [figure for figure in self.series(name) if self.touches(figure.period)]

    def pairs(self, first: str, second: str) -> list[Pair]:
        """The year's months that have both."""
        return [pair for pair in self.plant.pairs(first, second) if self.touches(pair[0].period)]

    def flag(
        self,
        code: str,
        period: Period | None,
        text: Text,
        records: Iterable[str] = (),
        cautious: Iterable[Cautious] = (),
        **more: Any,
    ) -> Doubt:
        """`more` are further fields of a `Doubt`."""
        period = period or self.year.period
        return Doubt(code, self.year.number, period, text, once(records), cautious=tuple(cautious), **more)

    def about(self, code: str, finding: Text, *series: Sequence[Counted], **more: Any) -> Doubt:
        """A flag about some months of one reading or more, saying when, and where their figures stand."""
        period = Period(series[0][0].period.start, series[0][-1].period.end)
        places = (joined((f.source.text for f in run[:1] + run[1:][-1:]), Text.of(" … ")) for run in map(list, series))
        months = once(str(figure.period.whole_month) for figure in series[0])
        time = when(period) if len(months) == len(period.months()) else joined(months)
        text = say("placed", when=time, finding=finding, places=joined(places, SEMICOLON))
        refs = (ref for run in series for figure in run for ref in figure.source.records)
        return self.flag(code, period, text, refs, subject=series[0][0].name, **more)


def runs(items: Iterable[T], fault: Callable[[T], object]) -> Iterator[list[T]]:
    """Items that follow one another with the same fault, which make one flag and not twelve."""
    return (list(run) for found, run in groupby(items, fault) if found)
