"""Adding up the rows and columns that are not read, where their labels suggest fuel or waste."""

from collections.abc import Iterator
from functools import lru_cache

from mrv.readers.cells import number, shown
from mrv.readers.grid import Grid
from mrv.readers.layout.crossing import Crossing
from mrv.readers.layout.model import Heading, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.layout.periods import Calendar
from mrv.readers.layout.ruling import Ruled, Ruling
from mrv.readers.notes import Unread, Unreadable
from mrv.readers.vocabulary.materials import cofired_kind, likely_reading
from mrv.readers.vocabulary.units import split_unit

#: The reasons that do not show an amount to be harmless, as "a price" or "a plan" do.
#: A person's own words have no code.
OPEN_REASONS = ("", *(f"aside.{why}" for why in ("ignored", "other", "other_waste", "mixed", "subset", "unknown")))


def note_unread(page: Page, grid: Grid, ruling: Ruling, calendar: Calendar) -> None:
    rows, columns = _suspects(ruling)
    for row in rows:
        page.notes.unread += _amounts(page, grid, calendar, row, [(row, column) for column in ruling.all_columns])
    for column in columns:
        page.notes.unread += _amounts(page, grid, calendar, column, [(row, column) for row in ruling.rows])


@lru_cache(maxsize=2**3)
def _suspects(ruling: Ruling) -> tuple[list[Ruled], list[Ruled]]:
    return list(filter(_is_suspect, ruling.rows)), list(filter(_is_suspect, ruling.all_columns))


@lru_cache(maxsize=2**12)
def _may_be_fuel_or_waste(label: str) -> bool:
    return bool(cofired_kind(label) or likely_reading(label))


def _is_suspect(ruled: Ruled) -> bool:
    line, rule = ruled.line, ruled.rule
    if not _may_be_fuel_or_waste(line.bare_label):
        return False
    return rule.use == Use.ASK or (rule.use == Use.SKIP and reason(rule.why).code in OPEN_REASONS)


def _amounts(
    page: Page, grid: Grid, calendar: Calendar, own: Ruled, pairs: list[tuple[Ruled, Ruled]]
) -> Iterator[Unread]:
    for row, column in pairs:
        other, cell = column if row is own else row, grid.cell(row.line.index, column.line.index)
        if other.rule.use not in (Use.COUNT, Use.TOTAL) or not grid.is_number(cell):
            continue
        crossing = Crossing(cell, other.rule, row, column)
        when = calendar.when(crossing)
        try:
            amount = number(crossing.amount.digits, page.style)
        except Unreadable:
            continue
        if when.period and not when.is_sum:
            label, origin = shown(own.line.bare_label), page.sheet.at(cell.address)
            series = f"{other.rule.means} {other.rule.use}"
            yield Unread(label, _unit(page, crossing, own), when.period, amount, origin, series)


def _unit(page: Page, crossing: Crossing, own: Ruled) -> str:
    stated = crossing.about(Heading.UNIT)
    in_label = (split_unit(word.text)[1] for word in reversed(own.line.words))
    units = [*crossing.units, *in_label, stated.text if stated else "", page.table.rule.unit]
    return next(filter(None, units), "")
