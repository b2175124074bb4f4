"""A table's rows and columns of figures, each with what its headings say: a label, a unit and a date.

Rows and columns are treated alike, so it does not matter which way a table is turned, nor whether it is wide or long.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

from methodologies.core.text import Text
from methodologies.periods import Period
from mrv.readers.cells import Area, Cell, column_number, is_blank
from mrv.readers.dates import Stamp
from mrv.readers.grid import EMPTY, Grid
from mrv.readers.layout.line_dates import LineDate, complete_dates, dates_and_words
from mrv.readers.layout.model import DATE_HEADINGS, Heading, Rule
from mrv.readers.vocabulary.units import find_unit, split_unit

_NESTED = DATE_HEADINGS | {Heading.LABEL, Heading.SAMPLE}
#: Headings whose cells may also say 合计, 平均值 or 作废.
_FREE_TEXT = {Heading.NOTE, Heading.INVOICE, Heading.SAMPLE, Heading.POINT, Heading.SOURCE}
_DITTO = ("〃", '"', "同上")


@dataclass(slots=True)
class Line:
    """One row or column of figures. `index` is its number on the sheet, from 0.

    `words` are the cells of its label, outermost first, and `remarks` those of them that stand beside a date.
    `section` is the nearest line before it that has a label and no figures. `key` is `label`, numbered where the
    same label has come before with the same date, and `bare_label` is how a message names it, without its unit.
    `about` holds the cells of its other headings.
    """

    index: int
    words: list[Cell] = field(default_factory=list)
    remarks: list[Cell] = field(default_factory=list)
    notes: list[Cell] = field(default_factory=list)
    about: dict[Heading, Cell] = field(default_factory=dict)
    date: LineDate = field(default_factory=LineDate)
    section: Cell | None = None
    is_empty: bool = False
    is_section: bool = False
    label: str = ""
    key: str = ""
    bare_label: str = ""

    @property
    def unit(self) -> str:
        return self.about[Heading.UNIT].text if Heading.UNIT in self.about else ""

    def rules(self, known: Mapping[str, Rule]) -> list[Rule] | None:
        """Its label's rule, and that of any of its notes. None if its label has none."""
        own = known.get(self.key) or known.get(self.label) or (None if self.label else Rule())
        return [own] + [known[note.text] for note in self.notes if note.text in known] if own else None


@dataclass(frozen=True)
class Lines:
    rows: list[Line]
    columns: list[Line]

    @property
    def all(self) -> list[Line]:
        return self.rows + self.columns

    @cached_property
    def are_dated(self) -> bool:
        """Whether any has a date, even one that cannot be read."""
        return any(line.date.stamp or line.date.fault for line in self.all)


def split_headings(headings: Mapping[str, Heading]) -> tuple[dict[int, Heading], dict[int, Heading]]:
    """The rows and the columns among them, each by its index."""
    rows = {int(name) - 1: role for name, role in headings.items() if name.isdecimal()}
    columns = {column_number(name): role for name, role in headings.items() if not name.isdecimal()}
    return dict(sorted(rows.items())), dict(sorted(columns.items()))


def lines_of(grid: Grid, area: Area, headings: Mapping[str, Heading], period: Period | None) -> Lines:
    heading_rows, heading_columns = split_headings(headings)
    rows = [r for r in range(area.top, min(area.bottom + 1, grid.height)) if r not in heading_rows]
    rows = [r for r in rows if grid.kinds[r][area.left : area.right + 1].strip(EMPTY)]
    columns = [c for c in range(area.left, min(area.right + 1, grid.width)) if c not in heading_columns]

    def has_no_figures(row: int) -> bool:
        return all(grid.kinds[row][column] == EMPTY for column in columns)

    def across(column: int, row: int) -> Cell:
        return grid.cell(row, column)

    down = _lines(rows, heading_columns, grid.cell, has_no_figures, period)
    return Lines(down, _lines(columns, heading_rows, across, lambda _column: False, period))


def basis_of(grid: Grid, area: Area, headings: Mapping[str, Heading]) -> tuple[object, ...]:
    """All that `lines_of` looks at, in a table with no dates. Sheets that agree in it have the same lines."""
    rows, columns = split_headings(headings)
    body = grid.values[area.top : area.bottom + 1]
    written = [tuple(grid.values[row]) for row in rows if row < grid.height]
    written += [tuple(map(itemgetter(column), body)) for column in columns if column < grid.width]
    merged = [
        (at, first, grid.values[first[0]][first[1]])
        for at, first in grid.anchors.items()
        if (at[0] in rows or at[1] in columns) and area.holds(*at)
    ]
    return area, *headings.items(), *written, *grid.kinds[area.top : area.bottom + 1], *merged


def _lines(
    indices: Sequence[int],
    headings: Mapping[int, Heading],
    cell_at: Callable[[int, int], Cell],
    is_empty: Callable[[int], bool],
    period: Period | None,
) -> list[Line]:
    lines = [Line(index, is_empty=is_empty(index)) for index in indices]
    written = {at: [cell_at(index, at) for index in indices] for at in headings}
    for at, cells in _carried(written, headings).items():
        if headings[at] in DATE_HEADINGS:
            _add_dates(lines, cells, written[at], headings[at])
        else:
            _add_cells(lines, cells, headings[at])
    _find_sections(lines)
    complete_dates([line.date for line in lines], period)
    _name(lines)
    return lines


def _carried(written: Mapping[int, list[Cell]], headings: Mapping[int, Heading]) -> dict[int, list[Cell]]:
    """Where a narrower heading follows it, a blank stands for the cell before: a merge saved as text leaves one."""
    carried = {at: list(cells) for at, cells in written.items()}
    nested = [at for at, role in headings.items() if role in _NESTED]
    for depth, at in enumerate(nested):
        cells, wider = carried[at], [carried[other] for other in nested[:depth]]
        narrower = nested[depth + 1 :] if headings[at] == Heading.LABEL else [other for other in headings if other > at]
        for n in range(1, len(cells)):
            if cells[n].text in _DITTO:
                cells[n] = cells[n - 1]
            elif not cells[n].text and all(outer[n].text == outer[n - 1].text for outer in wider):
                inner = [written[other][n].text for other in narrower]
                if any(text and not find_unit(text) for text in inner):
                    cells[n] = cells[n - 1]
    return carried


def _add_dates(lines: list[Line], cells: list[Cell], written: list[Cell], role: Heading) -> None:
    for line, cell, own, (stamp, words) in zip(lines, cells, written, dates_and_words(cells, role), strict=True):
        if stamp is not None:
            line.date.add(cell, stamp, role, is_carried=not own.text)
        if words and (own.text or isinstance(stamp, Stamp)):
            word = cell._replace(text=words)
            line.words += [word] * (word not in line.words)
            line.remarks += [word] * (not isinstance(stamp, Text | None))


def _add_cells(lines: list[Line], cells: list[Cell], role: Heading) -> None:
    before = None
    for line, own in zip(lines, cells, strict=True):
        before = cell = before if before and own.text in _DITTO else own
        is_taken = cell in line.words or cell in line.date.cells
        if is_blank(cell.text) or is_taken:
            continue
        if role == Heading.LABEL:
            line.words.append(cell)
        else:
            line.about.setdefault(role, cell)
            line.notes += [cell] * (role in _FREE_TEXT)


def _find_sections(lines: list[Line]) -> None:
    """A line with no figures heads those after it, if it has one label, or a wider date than theirs."""
    finest = max((line.date.precision for line in lines if not line.is_empty), default=0)
    section = None
    for line in lines:
        cells = [*line.words, *([] if line.words or line.date.stamp else line.notes[-1:])]
        if line.is_empty and line.date.stamp:
            line.is_section = line.date.is_section = line.date.precision < finest
        elif line.is_empty and len(cells) == 1 and not line.unit:
            line.is_section, section = True, cells[0]
            continue
        line.section = section


def _name(lines: list[Line]) -> None:
    seen: Counter[tuple[str, Stamp | None]] = Counter()
    for line in lines:
        is_under_section = line.section and (line.date.stamp or not line.words)
        cells = [line.section, *line.words] if line.section and is_under_section else line.words
        label = " / ".join([cell.text for cell in cells])
        line.label = line.key = f"{label} ({line.unit})".lstrip() if line.unit else label
        bare = [split_unit(cell.text)[0] for cell in line.words] or [line.label]
        line.bare_label = " ".join(filter(None, bare))
        which = line.label, line.date.stamp
        seen[which] += 1
        if seen[which] > 1 and line.label:
            line.key = f"{line.label} #{seen[which]}"
