"""The period of each figure of a table, from the dates of its row and column and what the layout says of them."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY, Period
from mrv.readers.cells import Cell, shown
from mrv.readers.dates import LONGEST_SPAN, Stamp
from mrv.readers.layout.crossing import Crossing
from mrv.readers.layout.line_dates import together, within_period
from mrv.readers.layout.lines import Line, Lines
from mrv.readers.layout.model import Dates, Use
from mrv.readers.layout.page import Page
from mrv.readers.layout.ruling import Ruled
from mrv.readers.notes import Unreadable

say = Catalog("mrv.readers", "tables")
say_of_cells = Catalog("mrv.readers", "cells")


class When(NamedTuple):
    """A figure that `is_sum` adds up others over time, and has no period of its own. `stamp` is its date, so far as
    it has one. `fault` says why it has no period otherwise, and which cell is to blame, if any is."""

    stamp: Stamp
    period: Period | None = None
    is_sum: bool = False
    fault: tuple[Cell | None, Text] | None = None


@dataclass
class Calendar:
    """Of one table on one sheet."""

    page: Page
    lines: Lines

    def __post_init__(self) -> None:
        self._finest = [_finest(self.lines.rows), _finest(self.lines.columns)] if self.lines.are_dated else [0, 0]
        self._days: list[date] | None = None
        self._of_table: dict[bool, When] = {}

    def when(self, crossing: Crossing) -> When:
        row, column = crossing.row.line.date, crossing.column.line.date
        is_sum = crossing.rule.use == Use.RUNNING
        if not self.lines.are_dated:
            return self._undated(crossing, is_sum)
        is_sum = is_sum or _sums_over_time(crossing.row, self._finest[0])
        is_sum = is_sum or _sums_over_time(crossing.column, self._finest[1])
        if self.page.table.dates == Dates.ENTRIES and row.precision == 3 and crossing.row.rule.use == Use.TOTAL:
            is_sum = True  # A ledger's total is dated by the day on which it was drawn.
        if not is_sum and (fault := row.fault or column.fault):
            return When(Stamp(), fault=fault)
        if not (row.stamp or column.stamp):
            return self._undated(crossing, is_sum)
        own = together(row.stamp, column.stamp) if row.stamp and column.stamp else row.stamp or column.stamp
        if own is None:
            return When(Stamp(), None, is_sum, (crossing.cell, say("two_dates")))
        stamp = within_period(own, self.page.place.period)
        if is_sum or not (stamp.month or stamp.day):
            return When(stamp, is_sum=True)
        try:
            period = self._period(own, stamp)
        except Unreadable as error:
            is_lacking = not (stamp.year and stamp.month) or error.cause.code in ("only_written_on", "which_period")
            return When(stamp, fault=(None, self._lacking(error.cause)) if is_lacking else (crossing.cell, error.cause))
        return When(stamp, period) if period.days <= LONGEST_SPAN else When(Stamp(stamp.year), is_sum=True)

    def _undated(self, crossing: Crossing, is_sum: bool) -> When:
        if is_sum in self._of_table:
            return self._of_table[is_sum]
        period = self.page.place.period
        if any(self._finest):
            stamp = Stamp(period.start.year) if period else Stamp()
            return When(stamp, None, is_sum, (crossing.cell, say("no_date", label=shown(crossing.label))))
        if period is None or period.days > LONGEST_SPAN:
            cause = say_of_cells("no_month" if period else "no_period")
            return When(Stamp(period.start.year if period else 0), None, is_sum, (None, self._lacking(cause)))
        stamp = Stamp(period.end.year, period.end.month, period.end.day if period.days == 1 else 0)
        self._of_table[is_sum] = When(stamp, self._shifted(period), is_sum)
        return self._of_table[is_sum]

    def _lacking(self, cause: Text) -> Text:
        return say("title_and_sheet", sheet=self.page.sheet.tab) if self.page.place.source == "clash" else cause

    def _period(self, own: Stamp, stamp: Stamp) -> Period:
        given, dates = self.page.place.period, self.page.table.dates
        if given and given.days == 1 and not own.year and own.month > given.start.month:
            raise Unreadable(say("only_written_on"))
        period = stamp.period
        if dates == Dates.ASK:
            raise Unreadable(say("which_period"))
        if period.days == 1 and dates in (Dates.READ_AT_END, Dates.READ_AT_START):
            return self._since_last(period.start, dates)
        if period.days == 1 and dates in (Dates.MONTHS, Dates.ENTRIES):
            period = period.whole_month
            return period if dates == Dates.ENTRIES else self._shifted(period)
        return period if stamp.since else self._shifted(period)

    def _shifted(self, period: Period) -> Period:
        """A plant's own month may start on the 26th of the month before."""
        first = self.page.table.month_starts
        if first == 1 or period != period.whole_month:
            return period
        return Period((period.start - DAY).replace(day=first), period.start.replace(day=first - 1))

    def _since_last(self, day: date, dates: Dates) -> Period:
        """The first reading is taken to follow one a month before it, or a day before in a table of days."""
        if self._days is None:
            self._days = sorted(set(filter(None, map(self._day_of, self.lines.all))))
        at = bisect_left(self._days, day)
        is_daily = any((later - earlier).days == 1 for earlier, later in zip(self._days, self._days[1:], strict=False))
        if at and (day - self._days[at - 1]).days <= LONGEST_SPAN:
            before = self._days[at - 1]
        else:
            before = day - DAY if is_daily else _a_month_before(day)
        return Period(before + DAY, day) if dates == Dates.READ_AT_END else Period(before, day - DAY)

    def _day_of(self, line: Line) -> date | None:
        try:
            return within_period(replace(line.date.stamp or Stamp(), since=None), self.page.place.period).period.end
        except Unreadable:
            return None


def _finest(lines: list[Line]) -> int:
    """How exactly the lines of one axis are dated. Years alone do not make a table of figures over time."""
    dated = [line.date.precision for line in lines if line.date.stamp and not line.is_section]
    return max(dated, default=2 if any(line.date.fault for line in lines) else 0)


def _sums_over_time(ruled: Ruled, finest: int) -> bool:
    """A total with a date of its own, as exact as its neighbours', is a total of parts."""
    own = ruled.line.date
    return ruled.rule.use == Use.TOTAL and finest > 0 and (own.is_carried or own.precision < finest)


def _a_month_before(day: date) -> date:
    last = day.replace(day=1) - DAY
    return last if (day + DAY).day == 1 else last.replace(day=min(day.day, last.day))
