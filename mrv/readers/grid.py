"""A sheet in memory, as text."""

from functools import cached_property, lru_cache
from itertools import islice, product
from typing import Any

from mrv.readers.amounts import is_amount
from mrv.readers.cells import Cell, Style, is_blank, style_of, text_of
from mrv.readers.formats.sheets import TABLE_CELLS, Sheet, check_cells

#: What a cell holds, as one letter of a row's `kinds`.
EMPTY, DASH, NUMBER, TEXT = " ", "-", "n", "t"


class Grid:
    """`texts` and `kinds` are by row, then by column. A merged range has its text in its first cell only.

    One that `is_cut` holds only the first rows of its sheet.
    """

    def __init__(self, sheet: Sheet, most_cells: int = TABLE_CELLS, most_rows: int | None = None) -> None:
        self.sheet = sheet
        self.name = sheet.name
        self.texts: list[list[str]] = []
        self.kinds: list[str] = []
        self.width = filled = 0
        for values in islice(sheet.rows(), most_rows):
            texts, kinds = [], ""
            for value in values:
                if type(value) is float:
                    texts.append("%.15g" % value)  # noqa: UP031  It is a quarter quicker than an f-string.
                    kinds += NUMBER
                else:
                    text, kind = _sorted(value)
                    texts.append(text)
                    kinds += kind
            if used := len(kinds.rstrip(EMPTY)):
                self.width, filled = max(self.width, used), filled + 1
                check_cells(filled * self.width, most_cells)
            end = self.width if used else 0
            self.texts.append(texts[:end])
            self.kinds.append(kinds[:end])
        self.is_cut = len(self.kinds) == most_rows
        self._pad()

    def _pad(self) -> None:
        while self.kinds and not self.kinds[-1]:
            del self.kinds[-1], self.texts[-1]
        self.height = len(self.kinds)
        no_texts, no_kinds = [""] * self.width, EMPTY * self.width
        for row, kinds in enumerate(self.kinds):
            if not kinds:
                self.texts[row], self.kinds[row] = no_texts, no_kinds
            elif len(kinds) < self.width:
                self.texts[row] += no_texts[len(kinds) :]
                self.kinds[row] = kinds.ljust(self.width)

    @cached_property
    def anchors(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each cell that a merged range covers, the range's first cell."""
        anchors: dict[tuple[int, int], tuple[int, int]] = {}
        for (top, left), (bottom, right) in self.sheet.merges:
            if top < self.height and left < self.width and self.texts[top][left]:
                rows, columns = range(top, min(bottom + 1, self.height)), range(left, min(right + 1, self.width))
                check_cells(len(anchors) + len(rows) * len(columns), TABLE_CELLS)
                anchors |= {at: (top, left) for at in product(rows, columns) if not self.texts[at[0]][at[1]]}
        return anchors

    @cached_property
    def style(self) -> Style:
        return style_of((text for row in self.texts[:1000] for text in row), self.sheet.delimiter)

    def cell(self, row: int, column: int) -> Cell:
        """All the places of a merged range hold its first cell. Those beyond the sheet are empty."""
        if row >= self.height or column >= self.width:
            return Cell("", row, column)
        if not (text := self.texts[row][column]) and (first := self.anchors.get((row, column))):
            return Cell(self.texts[first[0]][first[1]], *first)
        return Cell(text, row, column)

    def is_number(self, cell: Cell) -> bool:
        return bool(cell.text) and self.kinds[cell.row][cell.column] == NUMBER


@lru_cache(maxsize=2**15, typed=True)
def _sorted(value: Any) -> tuple[str, str]:
    text = text_of(value)
    return text, EMPTY if not text else DASH if is_blank(text) else NUMBER if is_amount(text) else TEXT
