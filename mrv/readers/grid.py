"""A sheet in memory, as text."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import islice, product
from typing import Any

from mrv.readers.amounts import is_amount
from mrv.readers.cells import Cell, Style, is_blank, style_of, text_of
from mrv.readers.formats.sheets import TABLE_CELLS, Sheet, check_cells

#: What a cell holds, as one letter of a row's `kinds`.
EMPTY, DASH, NUMBER, TEXT = " ", "-", "n", "t"
#: Stands in a row's `words` for any number that a workbook holds as one.
_ANY_NUMBER = "0"


class Grid:
    """`values`, `words`, `texts` and `kinds` are by row, then by column. A merged range fills its first cell only.

    Writing a number out is slow, and most of a report's numbers are never read. So `values` are as the file gave
    them, `words` are the texts with every such number as 0, and `texts` are made only when they are asked for.
    A grid that `is_cut` holds only the first rows of its sheet.
    """

    def __init__(self, sheet: Sheet, most_cells: int = TABLE_CELLS, most_rows: int | None = None) -> None:
        self.sheet = sheet
        self.name = sheet.name
        self.values: list[Sequence[Any]] = []
        self.words: list[tuple[str, ...]] = []
        self.kinds: list[str] = []
        self.width = filled = 0
        for values in islice(sheet.rows(), most_rows):
            words, kinds, used = _sorted_row(*[_ANY_NUMBER if type(value) is float else value for value in values])
            if used:
                filled += 1
                if used > self.width:
                    self.width = used
                check_cells(filled * self.width, most_cells)
            end = self.width if used else 0
            self.values.append(values[:end])
            self.words.append(words[:end])
            self.kinds.append(kinds[:end])
        self.is_cut = len(self.kinds) == most_rows
        self._pad()

    def _pad(self) -> None:
        while self.kinds and not self.kinds[-1]:
            del self.kinds[-1], self.words[-1], self.values[-1]
        self.height = len(self.kinds)
        no_words, no_kinds = ("",) * self.width, EMPTY * self.width
        for row, kinds in enumerate(self.kinds):
            if not kinds:
                self.values[row], self.words[row], self.kinds[row] = no_words, no_words, no_kinds
            elif len(kinds) < self.width:
                self.values[row] = [*self.values[row], *no_words[len(kinds) :]]
                self.words[row] += no_words[len(kinds) :]
                self.kinds[row] = kinds.ljust(self.width)

    def text(self, row: int, column: int) -> str:
        word = self.words[row][column]
        return text_of(self.values[row][column]) if word == _ANY_NUMBER else word

    @cached_property
    def texts(self) -> list[list[str]]:
        no_texts = [""] * self.width
        return [
            [self.text(row, column) for column in range(self.width)] if kinds.strip(EMPTY) else no_texts
            for row, kinds in enumerate(self.kinds)
        ]

    @cached_property
    def anchors(self) -> dict[tuple[int, int], tuple[int, int]]:
        """For each cell that a merged range covers, the range's first cell."""
        anchors: dict[tuple[int, int], tuple[int, int]] = {}
        for (top, left), (bottom, right) in self.sheet.merges:
            if top < self.height and left < self.width and self.words[top][left]:
                rows, columns = range(top, min(bottom + 1, self.height)), range(left, min(right + 1, self.width))
                check_cells(len(anchors) + len(rows) * len(columns), TABLE_CELLS)
                anchors |= {at: (top, left) for at in product(rows, columns) if not self.words[at[0]][at[1]]}
        return anchors

    @cached_property
    def style(self) -> Style:
        return style_of((text for row in self.words[:1000] for text in row), self.sheet.delimiter)

    def cell(self, row: int, column: int) -> Cell:
        """All the places of a merged range hold its first cell. Those beyond the sheet are empty."""
        if row >= self.height or column >= self.width:
            return Cell("", row, column)
        if not (text := self.text(row, column)) and (first := self.anchors.get((row, column))):
            return Cell(self.text(*first), *first)
        return Cell(text, row, column)

    def cells_in(self, row: int, columns: range) -> list[Cell]:
        """Those that hold something, a merged one only once."""
        if row >= self.height:
            return []
        places = [(row, column) for column in columns if column < self.width]
        firsts = dict.fromkeys([self.anchors.get(place, place) for place in places])
        return [Cell(self.text(r, c), r, c) for r, c in firsts if self.words[r][c]]

    def is_number(self, cell: Cell) -> bool:
        return bool(cell.text) and self.kinds[cell.row][cell.column] == NUMBER


@lru_cache(maxsize=2**9, typed=True)
def _sorted_row(*values: Any) -> tuple[tuple[str, ...], str, int]:
    """Its texts, their kinds, and its width up to the last one that is not empty."""
    found = [_sorted(value) for value in values]
    kinds = "".join([kind for _, kind in found])
    return tuple([text for text, _ in found]), kinds, len(kinds.rstrip(EMPTY))


@lru_cache(maxsize=2**15, typed=True)
def _sorted(value: Any) -> tuple[str, str]:
    text = text_of(value)
    return text, EMPTY if not text else DASH if is_blank(text) else NUMBER if is_amount(text) else TEXT
