"""Where a table's rows and columns cross: each cell that a layout lets through, with its rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from methodologies.core.problems import suggest
from methodologies.core.text import Catalog
from methodologies.vocabulary import READINGS
from mrv.readers.amounts import Amount, amount_of
from mrv.readers.cells import Cell, shown
from mrv.readers.grid import Grid
from mrv.readers.layout.lines import Line, split_headings
from mrv.readers.layout.model import Heading, Kind, Rule, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.layout.ruling import CLOSED, Closed, Ruled, Ruling
from mrv.readers.notes import Fate
from mrv.readers.vocabulary.units import find_unit

say = Catalog("mrv.readers", "tables")


@dataclass(slots=True)
class Crossing:
    """`rule` is all that the row, the column and the table say. A cell that `is_skipped` stays missing."""

    cell: Cell
    rule: Rule
    row: Ruled
    column: Ruled
    is_skipped: bool = False
    amount: Amount = field(init=False)

    def __post_init__(self) -> None:
        self.amount = amount_of(self.cell.text)

    @property
    def naming(self) -> Line:
        """The line that says what the figure is."""
        return self.row.line if self.row.rule.means or not self.column.line.words else self.column.line

    @property
    def label(self) -> str:
        return self.naming.bare_label

    @property
    def label_cell(self) -> Cell:
        return self.naming.words[-1] if self.naming.words else self.cell

    @property
    def units(self) -> tuple[str, ...]:
        """All that the cell, its row and its column state. More than one is a contradiction."""
        return _distinct_units(self.amount.unit, self.row.rule.unit, self.column.rule.unit)

    def about(self, role: Heading) -> Cell | None:
        return self.row.line.about.get(role) or self.column.line.about.get(role)


@lru_cache(maxsize=2**8)
def _distinct_units(*written: str) -> tuple[str, ...]:
    """In their order, each in its first spelling."""
    return tuple({find_unit(unit) or unit: unit for unit in reversed(written) if unit}.values())[::-1]


def crossings(page: Page, grid: Grid, ruling: Ruling) -> Iterator[Crossing]:
    """In reading order. Every other number of the table is noted here, with the reason why it goes no further."""
    _mark_headings(page, grid)
    for stray in ruling.strays:
        _leave_out_stray(page, grid, stray, ruling.lines.rows)
    for closed in ruling.closed:
        _set_aside(page, grid, closed)
    for row, along in ruling.open_rows:
        for column, rule in along:
            cell = grid.cell(row.line.index, column.line.index)
            is_merged = cell.row != row.line.index or cell.column != column.line.index
            if is_merged and (cell in row.line.words or cell in column.line.words or cell in row.line.notes):
                continue  # A heading that is merged over the figures.
            if rule.use in CLOSED:
                page.leave_out([cell] * grid.is_number(cell), "", reason(rule.why))
            else:
                yield Crossing(cell, rule, row, column, _is_skipped(page, cell))


def _leave_out_stray(page: Page, grid: Grid, column: Line, rows: list[Line]) -> None:
    """A column that the header says nothing of. In a text table, that is where half of 1,234 lands."""
    cells = [cell for row in rows if grid.is_number(cell := grid.cell(row.index, column.index))]
    cells = [cell for cell in cells if cell.column == column.index and not page.is_skipped(cell)]
    page.leave_out(cells, "", reason("unlabelled"))
    for cell in cells if page.sheet.delimiter else ():
        page.refuse(cell, say("no_heading", text=shown(cell.text)))


def _set_aside(page: Page, grid: Grid, closed: Closed) -> None:
    line, rule, places, label, why = closed
    if rule.why == "remark" and rule.use == Use.ASK:
        _ask_about_remark(page, line, [grid.cell(*at) for at in places])
        return
    if not page.notes.watched and page.notes.leave_out_more(label, why, len(places)):
        return
    is_question = rule.use == Use.ASK
    cells = [grid.cell(*at) for at in places]
    page.leave_out(cells, label, why, Fate.QUESTION if is_question else Fate.LEFT_OUT)
    if is_question and line.words:
        if rule.why == "misspelt":
            way_out = suggest(label, [name for name in READINGS if "." not in name])
            page.refuse(line.words[-1], say("misspelt", label=label, way_out=way_out), "map")
        elif rule.why == "maybe_part":
            page.refuse(line.words[-1], say("maybe_part", label=label), "layout")
        elif rule.why == "not_a_date":
            page.refuse(line.words[-1], say("not_a_date", text=label), "map")
        page.ask(line.words[-1], label, "waste_types" if page.table.kind == Kind.SAMPLES else "readings")


def _ask_about_remark(page: Page, line: Line, cells: list[Cell]) -> None:
    """Once any of its figures has been skipped, the line is known not to count."""
    if any(map(page.is_skipped, cells)):
        page.leave_out([cell for cell in cells if not page.is_skipped(cell)], "", reason("void"))
        return
    rules = {**page.table.rows, **page.table.columns}
    remark = next((note.text for note in line.notes if note.text in rules and rules[note.text].why == "remark"), "")
    page.refuse(cells[0], say("doubtful_remark", text=shown(remark)), "map")
    page.mark(cells, Fate.QUESTION, reason("unknown"))


def _is_skipped(page: Page, cell: Cell) -> bool:
    at = cell.row, cell.column
    if page.corrections and page.is_skipped(cell):
        return True
    if at in page.sheet.struck or (cell.text[-1:] == ")" and amount_of(cell.text).is_void):
        page.leave_out([cell], "", reason("struck" if at in page.sheet.struck else "void"))
        return True
    return False


def _mark_headings(page: Page, grid: Grid) -> None:
    if page.notes.watched:
        rows, columns = split_headings(page.table.headings)
        area = page.place.cells
        cells = (grid.cell(r, c) for r in area.rows for c in area.columns if r in rows or c in columns)
        page.mark(filter(grid.is_number, cells), Fate.HEADING)
