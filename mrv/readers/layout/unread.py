"""Adding up the rows and columns that are not read, where their labels suggest fuel or waste."""

from collections.abc import Iterator

from mrv.readers.cells import number, shown
from mrv.readers.grid import Grid
from mrv.readers.layout.crossing import Crossing
from mrv.readers.layout.model import Heading, Use
from mrv.readers.layout.page import Page
from mrv.readers.layout.periods import Calendar
from mrv.readers.layout.ruling import Ruled, Ruling
from mrv.readers.notes import Unread, Unreadable
from mrv.readers.vocabulary.units import split_unit


def note_unread(page: Page, grid: Grid, ruling: Ruling, calendar: Calendar) -> None:
    for row in ruling.suspect_rows:
        page.notes.unread += _amounts(page, grid, calendar, row, [(row, column) for column in ruling.all_columns])
    for column in ruling.suspect_columns:
        page.notes.unread += _amounts(page, grid, calendar, column, [(row, column) for row in ruling.rows])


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
