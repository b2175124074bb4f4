"""Finding a small labelled table in a CSV or Excel file, whether its labels run across or down."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Text, joined
from mrv.estimates.kinds import say
from mrv.readers.cells import Cell, Style, is_figure, style_of, text_of
from mrv.readers.formats.opening import sheets_of
from mrv.readers.formats.sheets import Sheet, check_cells

#: A scenario's table is a few columns by a few hundred years.
_MOST_CELLS = 200_000

Line = tuple[Cell, ...]


@dataclass(frozen=True, slots=True)
class Grid:
    """The `labels`, and the `lines` of cells that they name. `texts` is all that the sheet says."""

    sheet: Sheet
    labels: Line
    lines: tuple[Line, ...]
    texts: tuple[str, ...]

    @property
    def style(self) -> Style:
        return style_of((cell.text for line in self.lines for cell in line), self.sheet.delimiter)


def find_grid(path: Path, wanted: str, meaning: Callable[[str], str], expected: Text) -> Grid:
    """The one sheet with labels that have a `meaning`. `wanted` names it, and `expected` describes it."""
    try:
        with path.open("rb") as stream:
            grids: list[Grid] = []
            names = []
            for sheet in sheets_of(str(path), stream, None):
                names.append(sheet.origin.sheet)
                if sheet.origin.sheet == wanted if wanted and sheet.origin.sheet else not sheet.hidden:
                    grids += _grids(sheet, meaning)
        if wanted and any(names) and wanted not in names:
            raise Refusal(say("no_sheet", name=wanted, way_out=suggest(wanted, names)))
        if len(grids) > 1:
            sheets = [grid.sheet.origin.sheet for grid in grids]
            raise Refusal(say("several_sheets", sheets=joined(sheets), file=path.name, first=sheets[0]))
        if not grids:
            raise Refusal(expected)
    except OSError as error:
        cause = "no_file" if isinstance(error, FileNotFoundError) else "unreadable"
        raise Refusal(Problem(say(cause, detail=error.strerror), str(path))) from None
    except Refusal as refusal:
        raise Refusal(*(p if p.place else p.within(str(path)) for p in refusal.problems)) from None
    return grids[0]


def _grids(sheet: Sheet, meaning: Callable[[str], str]) -> Iterator[Grid]:
    """The table along the row or column with the most labels, or among equals, with figures after them."""
    rows = _rows(sheet)
    texts = tuple(cell.text for row in rows for cell in row if cell.text)
    known = {text: name for text in set(texts) if (name := meaning(text))}
    found = [
        (lines, number, places)
        for lines in (rows, list(zip(*rows, strict=True)))
        for number, line in enumerate(lines)
        if (places := [n for n, cell in enumerate(line) if cell.text in known])
    ]
    if not found:
        return

    def merit(lines: Sequence[Line], number: int, places: list[int]) -> tuple[int, bool]:
        return len({known[lines[number][n].text] for n in places}), _has_figures(lines[number + 1 : number + 3], places)

    lines, first, places = max(found, key=lambda candidate: merit(*candidate))
    labels = [cell.text for cell in lines[first]]
    for way, number, others in found:
        if way is lines and _has_figures(lines[number + 1 : number + 2], others):
            second = lines[number]
            if [cell.text for cell in second] != labels:
                raise Refusal(Problem(say("second_table"), sheet.at(second[others[0]].address).text))
    after = lines[first + 1 :]
    yield Grid(sheet, lines[first], tuple(after if _has_figures(after, places) else [*lines[:first], *after]), texts)


def _has_figures(lines: Sequence[Line], places: Sequence[int]) -> bool:
    return any(is_figure(line[n].text) for line in lines for n in places)


def _rows(sheet: Sheet) -> list[Line]:
    """All of one width."""
    texts: list[list[str]] = []
    width = 0
    for row in sheet.rows():
        texts.append([text_of(value) for value in row])
        width = max(width, len(row))
        check_cells(len(texts) * width, _MOST_CELLS)
    padded = (row + [""] * (width - len(row)) for row in texts)
    return [tuple(Cell(text, y, x) for x, text in enumerate(row)) for y, row in enumerate(padded)]
