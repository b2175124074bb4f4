"""Which sheet holds a scenario's table, and whether its labels run across or down."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Text, joined
from mrv.estimates.kinds import say
from mrv.readers.cells import Cell, Style, is_figure, style_of
from mrv.readers.formats.opening import sheets_of
from mrv.readers.formats.sheets import Sheet
from mrv.readers.grid import Grid

#: A scenario's table is a few columns by a few hundred years.
_MOST_CELLS = 200_000

Line = tuple[Cell, ...]


@dataclass(frozen=True, slots=True)
class Labelled:
    """The `labels`, and the `lines` of cells that they name. `texts` is all that the sheet says."""

    sheet: Sheet
    labels: Line
    lines: tuple[Line, ...]
    texts: tuple[str, ...]
    style: Style


def find_labelled(path: Path, wanted: str, meaning: Callable[[str], str], expected: Text) -> Labelled:
    """The one sheet with labels that have a `meaning`. `wanted` names it, and `expected` describes it."""
    try:
        with path.open("rb") as stream:
            tables: list[Labelled] = []
            names = []
            for sheet in sheets_of(str(path), stream, None):
                names.append(sheet.origin.sheet)
                if sheet.origin.sheet == wanted if wanted and sheet.origin.sheet else not sheet.hidden:
                    tables += _tables(sheet, meaning)
        if wanted and any(names) and wanted not in names:
            raise Refusal(say("no_sheet", name=wanted, way_out=suggest(wanted, names)))
        if len(tables) > 1:
            sheets = [table.sheet.origin.sheet for table in tables]
            raise Refusal(say("several_sheets", sheets=joined(sheets), file=path.name, first=sheets[0]))
        if not tables:
            raise Refusal(expected)
    except OSError as error:
        cause = "no_file" if isinstance(error, FileNotFoundError) else "unreadable"
        raise Refusal(Problem(say(cause, detail=error.strerror), str(path))) from None
    except Refusal as refusal:
        raise Refusal(*(p if p.place else p.within(str(path)) for p in refusal.problems)) from None
    return tables[0]


def _tables(sheet: Sheet, meaning: Callable[[str], str]) -> Iterator[Labelled]:
    """The table along the row or column with the most labels, or among equals, with figures after them."""
    grid = Grid(sheet, _MOST_CELLS)
    rows = [tuple(Cell(text, r, c) for c, text in enumerate(row)) for r, row in enumerate(grid.texts)]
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
    named = after if _has_figures(after, places) else [*lines[:first], *after]
    style = style_of((cell.text for line in named for cell in line), sheet.delimiter)
    yield Labelled(sheet, lines[first], tuple(named), texts, style)


def _has_figures(lines: Sequence[Line], places: Sequence[int]) -> bool:
    return any(is_figure(line[n].text) for line in lines for n in places)
