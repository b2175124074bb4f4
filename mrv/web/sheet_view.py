"""A sheet as the page shows it: its cells with their fates, and what is known of the one that was clicked."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flask import request

from methodologies.core.text import Text
from mrv.readers.cells import Area, address, column_letters, column_number
from mrv.readers.grid import Grid
from mrv.readers.layout.editing import table_at
from mrv.readers.layout.lines import Line, lines_of
from mrv.readers.layout.model import Correction, Heading, Kind, Place, Rule, Table, Use
from mrv.readers.notes import Fate, Spot
from mrv.readers.reader import Content
from mrv.readers.tickets.header import NO_CARGO
from mrv.readers.vocabulary.labels import Labels

ROWS_A_PAGE = 100
_MOST_COLUMNS = 200
_LAST_PAGE = 10**6


class ShownCell(NamedTuple):
    text: str
    address: str
    across: int
    down: int
    fate: Fate | None
    why: Text | None
    is_marked: bool
    is_heading: bool
    is_corrected: bool


class ChosenLine(NamedTuple):
    """`name` is its row's number or its column's letter. It has a `line` and a `rule` if it holds figures."""

    name: str
    heading: Heading | None
    line: Line | None = None
    rule: Rule | None = None

    @property
    def is_row(self) -> bool:
        return self.name.isdecimal()

    @property
    def unit(self) -> str:
        """The rule's, or else the one that its label states."""
        if self.rule and self.rule.unit:
            return self.rule.unit
        words = reversed(self.line.words) if self.line else ()
        stated = (Labels({}).tag(cell.text).unit for cell in words)
        return (self.line.unit if self.line else "") or next(filter(None, stated), "")


def areas_in(cells: str) -> list[Area]:
    """From a record's origin, such as ``C2:F2`` or ``B3 + C3``."""
    return [area for text in cells.split("+") if (area := Area.of(text))]


def watched_rows(marked: Sequence[Area] = ()) -> range:
    """Those of the page that was asked for, or else of the one with the first cell that is marked."""
    number = request.args.get("page", marked[0].top // ROWS_A_PAGE + 1 if marked else 1, int)
    start = (min(max(number, 1), _LAST_PAGE) - 1) * ROWS_A_PAGE
    return range(start, start + ROWS_A_PAGE)


@dataclass
class SheetView:
    """`chosen` is a cell, a row's number or a column's letter."""

    content: Content
    name: str
    rows: range
    marked: Sequence[Area] = ()
    chosen: str = ""

    @property
    def grid(self) -> Grid:
        return self.content.shown[self.name].grid

    @property
    def window(self) -> Grid:
        return self.content.shown[self.name].window

    @property
    def page(self) -> int:
        return self.rows.start // ROWS_A_PAGE + 1

    @property
    def has_more(self) -> bool:
        return self.window.height > self.rows.stop

    @property
    def letters(self) -> list[str]:
        return [column_letters(column) for column in range(min(self.window.width, _MOST_COLUMNS))]

    @cached_property
    def places(self) -> list[tuple[Table, Place]]:
        return [(t, place) for t in self.content.layout.tables for place in t.places if place.sheet == self.name]

    @cached_property
    def corrections(self) -> Mapping[tuple[int, int], Correction]:
        return {fix.cell[:2]: fix for fix in self.content.layout.corrections if fix.sheet == self.name}

    def shown_rows(self) -> Iterator[tuple[int, list[ShownCell]]]:
        """Each row's number with its cells. A merged range is one cell."""
        window, width = self.window, len(self.letters)
        last = min(self.rows.stop, window.height) - 1
        spans: dict[tuple[int, int], tuple[int, int]] = {}
        covered = set()
        for at, first in window.anchors.items():
            if first[0] in self.rows and at[0] <= last and at[1] < width:
                covered.add(at)
                down, across = spans.get(first, (1, 1))
                spans[first] = max(down, at[0] - first[0] + 1), max(across, at[1] - first[1] + 1)
        for row in range(self.rows.start, last + 1):
            own = [column for column in range(width) if (row, column) not in covered]
            yield row + 1, [self._cell(row, column, *spans.get((row, column), (1, 1))) for column in own]

    def _cell(self, row: int, column: int, down: int, across: int) -> ShownCell:
        fate, why = self.content.notes.fates.get(Spot(self.name, row, column), (None, None))
        is_heading = any(
            place.cells.holds(row, column)
            and not table.headings.keys().isdisjoint([str(row + 1), column_letters(column)])
            for table, place in self.places
        )
        is_marked = any(area.holds(row, column) for area in self.marked)
        text, is_corrected = self.window.text(row, column), (row, column) in self.corrections
        return ShownCell(text, address(row, column), across, down, fate, why, is_marked, is_heading, is_corrected)

    @cached_property
    def cell(self) -> Area | None:
        area = Area.of(self.chosen)
        return area and Area(area.top, area.left, area.top, area.left)

    @property
    def text(self) -> str:
        """Of the cell that was chosen."""
        return self.window.cell(self.cell.top, self.cell.left).text if self.cell else ""

    @property
    def fate(self) -> tuple[Fate | None, Text | None]:
        return (
            self.content.notes.fates.get(Spot(self.name, *self.cell[:2]), (None, None)) if self.cell else (None, None)
        )

    @cached_property
    def placed(self) -> tuple[Table, Place] | None:
        """The table of what was chosen, or else the sheet's first."""
        if self.cell:
            return table_at(self.content.layout, self.name, self.cell.top, self.cell.left)
        row = int(self.chosen) - 1 if re.fullmatch(r"[1-9]\d{0,6}", self.chosen, re.ASCII) else None
        column = column_number(self.chosen) if re.fullmatch("[A-Z]{1,3}", self.chosen) else None
        return (
            None
            if self.chosen and row is None and column is None
            else table_at(self.content.layout, self.name, row, column)
        )

    @cached_property
    def line(self) -> ChosenLine | None:
        """The row or column that was chosen, or whose header was."""
        if not self.placed or not self.chosen:
            return None
        table, place = self.placed
        name = self.chosen
        if self.cell:
            row, column = str(self.cell.top + 1), column_letters(self.cell.left)
            if row not in table.headings and column not in table.headings:
                return None
            name = column if row in table.headings else row
        if name in table.headings:
            return ChosenLine(name, table.headings[name])
        lines = lines_of(self.grid, place.cells, table.headings, place.period)
        own, known = (lines.rows, table.rows) if name.isdecimal() else (lines.columns, table.columns)
        index = int(name) - 1 if name.isdecimal() else column_number(name)
        line = next((line for line in own if line.index == index), None)
        if line is None or not line.label:
            return ChosenLine(name, None)
        return ChosenLine(name, None, line, (line.rules(known) or [Rule(use=Use.ASK)])[0])

    @property
    def word(self) -> str:
        """The text of the chosen cell, if the layout may say what it stands for: a cargo, a point, 停炉."""
        if not self.placed or not self.cell:
            return ""
        table, text = self.placed[0], self.text
        if table.kind == Kind.TICKETS and str(self.cell.top + 1) not in table.headings:
            has_cargo = any(rule.means == "cargo" for rule in table.columns.values())
            word = text if text and (has_cargo or text in table.values) else NO_CARGO
            return word if word in table.values else ""
        is_among_figures = (
            self.line is None and bool(text) and not self.window.is_number(self.window.cell(*self.cell[:2]))
        )
        return text if text in table.values or is_among_figures else ""
