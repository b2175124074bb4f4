"""Stretches of whole days: days, months, and the crediting years that cut across them."""

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True, order=True)
class Period:
    """From `start` up to and including `end`."""

    start: date
    end: date

    @classmethod
    def day(cls, day: date) -> "Period":
        return cls(day, day)

    @classmethod
    @lru_cache(maxsize=2**10)
    def month(cls, year: int, month: int) -> "Period":
        return cls(date(year, month, 1), date(year, month, monthrange(year, month)[1]))

    @property
    def whole_month(self) -> "Period":
        """The calendar month in which this period starts."""
        return Period.month(self.start.year, self.start.month)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def dates(self) -> Iterator[date]:
        return (self.start + offset * DAY for offset in range(self.days))

    def months(self) -> list["Period"]:
        """This period cut at month ends. The first and the last piece may be less than a month."""
        pieces, start = [], self.start
        while start <= self.end:
            pieces.append(Period(start, min(Period.month(start.year, start.month).end, self.end)))
            start = pieces[-1].end + DAY
        return pieces

    def overlap(self, other: "Period") -> "Period | None":
        start, end = max(self.start, other.start), min(self.end, other.end)
        return Period(start, end) if start <= end else None

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end

    def __str__(self) -> str:
        """ISO 8601: ``2019-03``, ``2019-03-05`` or ``2019-03-05/2019-03-31``."""
        if self == self.whole_month:
            return self.start.isoformat()[:7]
        return self.start.isoformat() if self.days == 1 else f"{self.start}/{self.end}"


@dataclass(frozen=True, slots=True)
class CreditingYear:
    """The `number`-th run of 12 months, which last `full_days`; a last year may stop short of them."""

    number: int
    period: Period
    full_days: int

    @property
    def is_full(self) -> bool:
        return self.period.days == self.full_days


def twelve_months(start: date, number: int) -> Period:
    """The `number`-th run of 12 months from `start`. Number 0 is the run before it."""
    return Period(_anniversary(start, number - 1), _anniversary(start, number) - DAY)


def crediting_years(crediting: Period) -> tuple[CreditingYear, ...]:
    years: list[CreditingYear] = []
    while part := crediting.overlap(full := twelve_months(crediting.start, len(years) + 1)):
        years.append(CreditingYear(len(years) + 1, part, full.days))
    return tuple(years)


def _anniversary(start: date, years: int) -> date:
    """Counted from the 1st, so that 29 February falls on 1 March in a common year."""
    return date(start.year + years, start.month, 1) + (start.day - 1) * DAY
