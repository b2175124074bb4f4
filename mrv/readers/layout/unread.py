"""Adding up the rows and columns that are not read, where their labels suggest fuel or waste."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from mrv.readers.amounts import amount_of
from mrv.readers.cells import number, shown
from mrv.readers.grid import Grid
from mrv.readers.layout.crossing import Crossing, Ruled, rule_of
from mrv.readers.layout.lines import Line, Lines
from mrv.readers.layout.model import Heading, Rule, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.layout.periods import Calendar
from mrv.readers.notes import Unread, Unreadable
from mrv.readers.vocabulary.materials import cofired_kind, likely_reading
from mrv.readers.vocabulary.units import split_unit

#: The reasons that do not show an amount to be harmless, as "a price" or "a plan" do.
#: A person's own words have no code.
OPEN_REASONS = ("", *(f"aside.{why}" for why in ("ignored", "other", "other_waste", "mixed", "subset", "unknown")))


def note_unread(page: Page, grid: Grid, lines: Lines, calendar: Calendar) -> None:
    def ruled(own: list[Line], rules: Mapping[str, Rule]) -> list[Ruled]:
        return [Ruled(line, rule_of(page, line, rules)) for line in own]

    def suspects(own: list[Line], rules: Mapping[str, Rule]) -> Iterator[Ruled]:
        return filter(_is_unread, ruled([line for line in own if _may_be_fuel_or_waste(line.bare_label)], rules))

    table = page.table
    for row in suspects(lines.rows, table.rows):
        pairs = [(row, column) for column in ruled(lines.columns, table.columns)]
        page.notes.unread += _amounts(page, grid, calendar, row, pairs)
    for column in suspects(lines.columns, table.columns):
        pairs = [(row, column) for row in ruled(lines.rows, table.rows)]
        page.notes.unread += _amounts(page, grid, calendar, column, pairs)


@lru_cache(maxsize=2**12)
def _may_be_fuel_or_waste(label: str) -> bool:
    return bool(cofired_kind(label) or likely_reading(label))


def _is_unread(ruled: Ruled) -> bool:
    rule = ruled.rule
    return rule.use == Use.ASK or (rule.use == Use.SKIP and reason(rule.why).code in OPEN_REASONS)


def _amounts(
    page: Page, grid: Grid, calendar: Calendar, own: Ruled, pairs: list[tuple[Ruled, Ruled]]
) -> Iterator[Unread]:
    for row, column in pairs:
        other, cell = column if row is own else row, grid.cell(row.line.index, column.line.index)
        if other.rule.use not in (Use.COUNT, Use.TOTAL) or not grid.is_number(cell):
            continue
        crossing = Crossing(cell, other.rule, row, column, False)
        when = calendar.when(crossing)
        try:
            amount = number(amount_of(cell.text).digits, page.style)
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
