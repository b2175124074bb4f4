"""Where a table's rows and columns cross: each cell that a layout lets through, with its rule."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from methodologies.core.problems import suggest
from methodologies.core.text import Catalog
from methodologies.vocabulary import READINGS
from mrv.readers.amounts import amount_of
from mrv.readers.cells import Cell, shown
from mrv.readers.grid import NUMBER, Grid
from mrv.readers.layout.lines import Line, Lines, split_headings
from mrv.readers.layout.model import Heading, Kind, Rule, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.notes import Fate
from mrv.readers.vocabulary.units import find_unit

say = Catalog("mrv.readers", "tables")

_YES = frozenset({"是", "y", "yes", "true", "1", "√", "✓"})
_MARKS = {Heading.VOID: Rule(use=Use.SKIP, why="void"), Heading.ESTIMATED: Rule(estimated=True)}
#: The uses of a line whose figures go no further.
_CLOSED = frozenset({Use.SKIP, Use.ASK})
#: Of two uses that meet in a cell, the earlier in this list holds.
_STRONGEST_FIRST = [Use.SKIP, Use.ASK, Use.RUNNING, Use.MULTIPLIER, Use.DENSITY, Use.OPENING, Use.PREVIOUS, Use.CURRENT]
_STRONGEST_FIRST += [Use.REGISTER, Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END, Use.CHECK, Use.BILLED, Use.TOTAL]
_STRONGEST_FIRST += [Use.COUNT]


class Ruled(NamedTuple):
    line: Line
    rule: Rule


class Crossing(NamedTuple):
    """`rule` is all that the row, the column and the table say. A cell that `is_skipped` stays missing."""

    cell: Cell
    rule: Rule
    row: Ruled
    column: Ruled
    is_skipped: bool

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
    def units(self) -> list[str]:
        """All that the cell, its row and its column state. More than one is a contradiction."""
        written = list(filter(None, (amount_of(self.cell.text).unit, self.row.rule.unit, self.column.rule.unit)))
        if len(written) < 2:
            return written
        return list({find_unit(unit) or unit: unit for unit in reversed(written)}.values())[::-1]

    def about(self, role: Heading) -> Cell | None:
        return self.row.line.about.get(role) or self.column.line.about.get(role)


@lru_cache(maxsize=2**12)
def combined(*rules: Rule) -> Rule:
    """One rule that says what they all say. Each takes precedence over those after it."""
    strongest = min(rules, key=lambda rule: _STRONGEST_FIRST.index(rule.use))
    return Rule(
        means=next((rule.means for rule in rules if rule.means), ""),
        unit=next((rule.unit for rule in rules if rule.unit), ""),
        use=strongest.use,
        why=strongest.why,
        parts=tuple(sorted(dict(part for rule in reversed(rules) for part in rule.parts).items())),
        rank=sum(rule.rank for rule in rules),
        multiplier=next((rule.multiplier for rule in rules if rule.multiplier is not None), None),
        estimated=any(rule.estimated for rule in rules),
    )


def crossings(page: Page, grid: Grid, lines: Lines) -> Iterator[Crossing]:
    """In reading order. Every other number of the table is noted here, with the reason why it goes no further."""
    _mark_headings(page, grid)
    columns = [Ruled(line, rule_of(page, line, page.table.columns)) for line in lines.columns]
    rows = [Ruled(line, rule_of(page, line, page.table.rows)) for line in lines.rows]
    columns = _without_stray_numbers(page, grid, columns, lines.rows)
    open_columns = [column for column in columns if column.rule.use not in _CLOSED]
    open_rows = [row for row in rows if row.rule.use not in _CLOSED]
    # What one line skips raises no question in the other.
    unskipped = [column.line.index for column in columns if column.rule.use != Use.SKIP]
    every = [column.line.index for column in columns]
    for row in rows:
        if row.rule.use in _CLOSED:
            at, kinds = row.line.index, grid.kinds[row.line.index]
            among = every if row.rule.use == Use.SKIP else unskipped
            _set_aside(page, grid, row, [(at, column) for column in among if kinds[column] == NUMBER])
    for column in columns:
        if column.rule.use in _CLOSED:
            among_rows = [row for row in rows if row.rule.use != Use.SKIP] if column.rule.use == Use.SKIP else open_rows
            places = [(row.line.index, column.line.index) for row in among_rows]
            _set_aside(page, grid, column, [(r, c) for r, c in places if grid.kinds[r][c] == NUMBER])
    for row in open_rows:
        if not (row.line.is_section and not row.rule.means):
            yield from _along(page, grid, row, open_columns)


def _without_stray_numbers(page: Page, grid: Grid, columns: list[Ruled], rows: list[Line]) -> list[Ruled]:
    """A column that the header says nothing of. In a text table, that is where half of 1,234 lands."""
    headed = [each for each in columns if each.line.label or each.line.date.cells or each.line.about]
    if not headed:
        return columns
    for line, _ in (each for each in columns if each not in headed):
        cells = [cell for row in rows if grid.is_number(cell := grid.cell(row.index, line.index))]
        cells = [cell for cell in cells if cell.column == line.index and not page.is_skipped(cell)]
        page.leave_out(cells, "", reason("unlabelled"))
        for cell in cells if page.sheet.delimiter else ():
            page.refuse(cell, say("no_heading", text=shown(cell.text)))
    return headed


def rule_of(page: Page, line: Line, known: Mapping[str, Rule]) -> Rule:
    rules = line.rules(known) or [Rule(use=Use.ASK)]
    for role, rule in _MARKS.items():
        if role in line.about and line.about[role].text.casefold() in _YES:
            rules.append(rule)
    if page.sheet.struck:
        own = [*line.words[-1:], *line.date.cells[-1:] * (not line.words), *line.about.values()]
        if any((cell.row, cell.column) in page.sheet.struck for cell in own):
            rules.append(Rule(use=Use.SKIP, why="struck"))
    return rules[0] if len(rules) == 1 else combined(*rules)


def _set_aside(page: Page, grid: Grid, ruled: Ruled, places: list[tuple[int, int]]) -> None:
    line, rule = ruled
    if not places:
        return
    is_question, label = rule.use == Use.ASK, shown(line.bare_label)
    why = reason("unknown" if is_question and rule.why != "mixed" else rule.why)
    if is_question and rule.why == "remark":
        _ask_about_remark(page, line, [grid.cell(*at) for at in places])
        return
    if not page.notes.watched and page.notes.leave_out_more(label, why, len(places)):
        return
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


def _along(page: Page, grid: Grid, row: Ruled, columns: list[Ruled]) -> Iterator[Crossing]:
    for column in columns:
        cell = grid.cell(row.line.index, column.line.index)
        if cell in row.line.words or cell in column.line.words or cell in row.line.notes:
            continue  # A heading that is merged over the figures.
        rule = combined(row.rule, column.rule, page.table.rule)
        if row.rule.means and column.rule.means and row.rule.means != column.rule.means:
            rule = replace(rule, use=Use.SKIP, why="two_meanings")
        elif not rule.means and rule.use not in (Use.MULTIPLIER, Use.DENSITY, Use.SKIP):
            rule = replace(rule, use=Use.SKIP, why="unlabelled")
        if rule.use in _CLOSED:
            page.leave_out([cell] * grid.is_number(cell), "", reason(rule.why))
            continue
        yield Crossing(cell, rule, row, column, _is_skipped(page, cell))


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
