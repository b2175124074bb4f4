"""The date of a row or a column: put together from its cells, and completed from those before it and the table's."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.readers.cells import Cell, is_blank, is_figure, shown
from mrv.readers.dates import LONGEST_SPAN, Stamp, in_digits, span_of, stamps_of
from mrv.readers.layout.model import Heading
from mrv.readers.vocabulary.units import split_unit

say = Catalog("mrv.readers", "tables")

_DATE = (
    r"(?:\d{4} ?年 ?)?\d\d? ?月份?(?:\d\d?日)?|\d{4}年度?"
    r"|\d{4}[-/.]\d\d?(?:[-/.]\d\d?)?(?![-/.\d])|\d\d?[日号號](?=[\s(小合])"
)
_DATE_THEN_WORDS = re.compile(rf"({_DATE})\s*([^-~至—\d\s].*)")
_WORDS_THEN_DATE = re.compile(rf"(\D+)\(({_DATE})\)")
_SEVERAL_MONTHS = re.compile(r"(?<![\d./-])\d\d?月?[-~至—]\d\d?月(?!\d)")
_BILLED_FOR = re.compile(r"^(?:所属期?|账期)[: ]*(?=\d)|(?<=[月份])(?:上网|购|售)?[电气]费$")
_HINTS = {Heading.START: "period", Heading.END: "period"}


@dataclass(slots=True)
class LineDate:
    """`fault` is a date that cannot be read. One that `is_carried` was left blank, for the one before."""

    stamp: Stamp | None = None
    cells: list[Cell] = field(default_factory=list)
    fault: tuple[Cell, Text] | None = None
    is_carried: bool = False
    is_section: bool = False
    _ends: dict[Heading, Stamp] = field(default_factory=dict)

    @property
    def precision(self) -> int:
        """3 for a day, 2 for a month or a span, 1 for a year."""
        stamp = self.stamp or Stamp()
        return 3 if stamp.day and not stamp.since else 2 if stamp.month else int(bool(stamp.year))

    def add(self, cell: Cell, stamp: Stamp | Text, role: Heading, *, is_carried: bool = False) -> None:
        """Take one more piece: year, month and day may each have a cell, and so may the two ends of a span."""
        self.cells.append(cell)
        if isinstance(stamp, Text):
            self.fault = self.fault or (cell, stamp)
            return
        if role in (Heading.START, Heading.END):
            self._ends[role] = stamp
            if len(self._ends) < 2:
                return
            stamp = span_of(self._ends[Heading.START], self._ends[Heading.END])
        joined = stamp if self.stamp is None else together(self.stamp, stamp)
        if joined is None:
            self.fault = self.fault or (cell, say("two_dates"))
        elif joined != self.stamp:
            self.stamp, self.is_carried = joined, is_carried


def together(one: Stamp, other: Stamp) -> Stamp | None:
    """None if they contradict each other. A span holds, whatever month it is named after."""
    inner, outer = sorted([one, other], key=lambda stamp: (not stamp.since, not stamp.day, not stamp.month))
    if inner.since:
        return inner if inner.year else replace(inner, year=outer.year and outer.year + (outer.month > inner.month))
    if any(a and b and a != b for a, b in ((inner.year, outer.year), (inner.month, outer.month))):
        return None
    clock = outer.clock if inner.clock is None else inner.clock
    return replace(inner.within(outer), clock=clock)


def dates_and_words(cells: Sequence[Cell], role: Heading) -> list[tuple[Stamp | Text | None, str]]:
    """Each cell as a date, as words, or as both: ``1月小计``. A `Text` says why a date cannot be read."""
    hint = _HINTS.get(role, role.value)
    pieces = [_split(cell.text) for cell in cells]
    found: list[tuple[Stamp | Text | None, str]] = []
    stamps = stamps_of([text for text, _ in pieces], hint)
    for cell, stamp, (_, words) in zip(cells, stamps, pieces, strict=True):
        inner = stamps_of([words.strip("()")])[0] if words and isinstance(stamp, Stamp) else None
        if isinstance(stamp, Stamp) and isinstance(inner, Stamp) and inner.since:  # 1月(12.26-1.25)
            found.append((together(stamp, inner), ""))
        elif stamp is None and is_figure(cell.text):
            found.append((say("not_a_date", text=shown(cell.text)), ""))
        else:
            found.append((stamp, words if stamp else "" if is_blank(cell.text) else cell.text))
    return found


def _split(text: str) -> tuple[str, str]:
    if _SEVERAL_MONTHS.search(text):
        return "", text
    text = _BILLED_FOR.sub("", text)
    if not text or text[-1].isdigit() or isinstance(stamps_of([text])[0], Stamp):
        return text, ""
    if found := _DATE_THEN_WORDS.fullmatch(text) or _DATE_THEN_WORDS.fullmatch(in_digits(text)):
        return found[1], found[2]
    if found := _WORDS_THEN_DATE.fullmatch(text):
        return found[2], found[1]
    label, unit = split_unit(text)
    return label, f"({unit})" if unit else ""


def complete_dates(dates: Sequence[LineDate], period: Period | None) -> None:
    """``2019年11月, 12月, 1月``: a year or a month holds until the next, and the year turns after December.

    A date may stay incomplete: the other axis, or else the table's period, may have the rest.
    """
    dated = [(own, s) for own in dates if (s := own.stamp) and (s.month or s.day or own.is_section)]
    if not dated:
        return
    first, stamps = dated[0][1], [stamp for _, stamp in dated]
    has_two_years = period is not None and period.start.year < period.end.year
    may_turn = first.month != 1 or has_two_years
    turns = may_turn and any(a.month == 12 and b.month == 1 for a, b in pairwise(stamps))
    before = Stamp(_first_year(period) if turns else 0)
    for own, stamp in dated:
        if not stamp.year:
            turns_year = may_turn and before.month == 12 and stamp.month == 1
            turns_month = not stamp.month and before.day - stamp.day > 20 and first.day > 1
            year = before.year and before.year + turns_year
            is_spanned = period is not None and period.start.month != period.end.month and period.days <= LONGEST_SPAN
            if (turns_month and not is_spanned) or (turns_year and not year):
                own.fault = own.fault or (own.cells[-1], say("count_restarts"))
            stamp = stamp.within(Stamp(year, before.month))
        own.stamp = before = stamp
    _open_shared_ends([own for own, _ in dated])


def _open_shared_ends(dates: Sequence[LineDate]) -> None:
    """Where one span starts on the day on which another ends, the meter was read on that day."""
    spans = [(own, stamp, stamp.since) for own in dates if (stamp := own.stamp) and stamp.since and stamp.since.day]
    starts = {
        (since.month, since.day) for _, stamp, since in spans if (since.month, since.day) != (stamp.month, stamp.day)
    }
    if len(spans) > 1 and sum((stamp.month, stamp.day) in starts for _, stamp, _ in spans) * 2 >= len(spans):
        for own, stamp, _ in spans:
            own.stamp = replace(stamp, clock=0)


def _first_year(period: Period | None) -> int:
    """Of dates that run from December into January. 0 if the period does not tell."""
    if period is None:
        return 0
    if period.start.year < period.end.year:
        return period.start.year
    return period.start.year - 1 if period.end.month == 1 else 0


def within_period(stamp: Stamp, period: Period | None) -> Stamp:
    """With the year, or the month, that the table's period gives it."""
    if period is None or (stamp.year and stamp.month):
        return stamp
    if stamp.month:
        months = [part.start for part in period.months() if part.start.month == stamp.month]
        years = {month.year for month in months} or {period.start.year, period.end.year}
        return replace(stamp, year=years.pop()) if len(years) == 1 else stamp
    if stamp.day and period.days <= LONGEST_SPAN:
        days: list[date] = [day for day in period.dates() if day.day == stamp.day] or [period.end]
        return replace(stamp, year=days[0].year, month=days[0].month) if len(days) == 1 else stamp
    return replace(stamp, year=stamp.year or period.start.year) if stamp.day else stamp
