"""A sheet from a format that lists each row's cells with their spans, as a web page or a document does."""

from collections.abc import Iterable
from typing import NamedTuple

from mrv.readers.formats.sheets import Merge, Sheet, check_cells
from mrv.records import Origin


class Placed(NamedTuple):
    """`column` is where the file puts the cell, if it says."""

    text: str
    across: int = 1
    down: int = 1
    column: int = 0
    is_struck: bool = False


def placed_sheet(origin: Origin, placed: Iterable[list[Placed]]) -> Sheet:
    rows: list[list[str]] = []
    merges: list[Merge] = []
    taken_until: dict[int, int] = {}
    struck: set[tuple[int, int]] = set()
    width = 0
    for number, cells in enumerate(placed):
        row: list[str] = []
        for cell in cells:
            while len(row) < cell.column or taken_until.get(len(row), 0) > number:
                row.append("")
            if cell.across > 1 or cell.down > 1:
                check_cells((number + cell.down) * (len(row) + cell.across))
                merges.append(((number, len(row)), (number + cell.down - 1, len(row) + cell.across - 1)))
                taken_until |= dict.fromkeys(range(len(row), len(row) + cell.across), number + cell.down)
            if cell.is_struck:
                struck.add((number, len(row)))
            row += [cell.text] + [""] * (cell.across - 1)
        rows.append(row)
        width = max(width, len(row))
        check_cells(len(rows) * width)
    return Sheet(origin, lambda: iter(rows), len(rows), merges, struck=struck)
