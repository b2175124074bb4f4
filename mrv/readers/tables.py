"""Finding the tables on a sheet: their captions, their header rows and their bodies."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

from mrv.readers.cells import Cell, is_figure, text_of
from mrv.readers.dates import Stamp, stamps_of
from mrv.readers.formats.sheets import TABLE_CELLS, Sheet, check_cells
from mrv.readers.vocabulary.labels import Labels
from mrv.readers.vocabulary.units import find_unit

Row = list[Cell]

DATE_ROLES = frozenset({"period", "year", "month", "date", "start", "end"})
#: Headings of a line that says what the figures beside it are.
_AXIS_ROLES = DATE_ROLES | {"item", "sample", "tested"}


@dataclass(frozen=True)
class Table:
    """All rows are equally long. `title` holds the captions of the sheet's first table."""

    header: list[Row]
    body: list[Row]
    captions: list[str]
    title: list[str]

    @property
    def rows(self) -> list[Row]:
        return self.header + self.body

    def turned(self, header_rows: int = 1) -> "Table":
        """Rows for columns. Cells keep their addresses."""
        rows = [list(column) for column in zip(*self.rows, strict=True) if any(cell.text for cell in column)]
        return replace(self, header=rows[:header_rows], body=rows[header_rows:])

    def above(self, column: int) -> Row:
        """The headings of a column, outermost first."""
        return list(dict.fromkeys(row[column] for row in self.header if row[column].text))


def cells_of(sheet: Sheet) -> list[Row]:
    """The rows that hold something, without the empty columns before and after them."""
    texts: dict[int, list[str]] = {}
    first, width = TABLE_CELLS, 0
    for number, values in enumerate(sheet.rows()):
        row = [text_of(value) for value in values]
        if filled := [column for column, text in enumerate(row) if text]:
            first, width = min(first, filled[0]), max(width, filled[-1] + 1)
            texts[number] = row[: filled[-1] + 1]
            check_cells(len(texts) * width, TABLE_CELLS)
    rows = {
        number: [Cell(row[column] if column < len(row) else "", number, column) for column in range(width)]
        for number, row in texts.items()
    }
    for (top, left), (bottom, right) in sheet.merges:
        if top in rows and left < width:
            for number, column in product(range(top, min(bottom, max(rows)) + 1), range(left, min(right + 1, width))):
                if number in rows:
                    rows[number][column] = rows[top][left]
    return [row[first:] for row in rows.values()]


class _Line:
    """What one row looks like."""

    def __init__(self, row: Row, labels: Labels) -> None:
        self.row = row
        self._labels = labels
        self.texts = [cell.text for cell in dict.fromkeys(row) if cell.text]
        self.figures = [text for text in self.texts if is_figure(text)]
        self.words = [text for text in self.texts if text not in self.figures and not text.endswith(":")]
        self.roles = set(map(self.role, self.words)) - {"", "value", "aside", "source", "ignore"}

    def role(self, text: str) -> str:
        if ":" in text or len(text) > 40:
            return ""
        return self._labels.tag(text).role or self._labels.find("sample_headings", text)

    @cached_property
    def names(self) -> int:
        return sum(bool(self._labels.tag(text).name or self._labels.waste_type(text)) for text in self.words)

    @cached_property
    def dates(self) -> int:
        return len({stamp for stamp in stamps_of(self.texts) if isinstance(stamp, Stamp)})

    @property
    def is_header(self) -> bool:
        exact = {self.role(text) for text in self.words if not self._labels.tag(text).qualifies}
        if not self.figures:
            return (
                bool(exact & self.roles) or (self.dates > 1 and not self.names) or (self.names > 1 and not self.dates)
            )
        if exact & _AXIS_ROLES:
            return not self.names
        is_axis = counts_up(self.figures) or self.dates >= len(self.figures) > 2
        return is_axis and all(self._labels.tag(text).total for text in self.words)

    @property
    def is_caption(self) -> bool:
        if len(self.texts) == 1:
            tag = self._labels.tag(self.texts[0])
            return bool(self.row[0].text) or not (tag.name or tag.role or (tag.qualifies and not tag.rest))
        has_colon = any(re.search(r"\D:", text) for text in self.texts) and not stamps_of(self.texts[:1])[0]
        return has_colon and len(self.roles) < 2 and not self.names and len(self.figures) < 3 and self.dates < 3

    def starts_after(self, header: "_Line") -> bool:
        """Whether it heads a new table. A laboratory sheet may have its dates in a row below its figures."""
        if not self.roles and (self.figures or self.dates == 1) and not counts_up(self.figures):
            return False
        is_new = self.roles & header.roles or not self.roles or len(self.roles) + self.names > 1
        return bool(is_new) and not self.is_caption and self.is_header

    def continues(self, before: "_Line") -> bool:
        """Whether it is a further row of a header."""
        if self.is_header and not (self.figures and before.names and not self.roles):
            return True
        above = before.row
        own = [(cell, over) for cell, over in zip(self.row, above, strict=True) if cell.text and cell != over]
        if self.figures or any(cell == self.row[0] or self.role(over.text) in _AXIS_ROLES for cell, over in own):
            return False
        return len(own) != 1 or bool(own[0][1].text or find_unit(own[0][0].text))


def counts_up(texts: list[str]) -> bool:
    """1, 2, 3…: the days or months of a header."""
    return len(texts) > 2 and all(text.lstrip("0") == str(number) for number, text in enumerate(texts, 1))


def tables_of(rows: list[Row], labels: Labels) -> Iterator[Table]:
    lines = [_Line(row, labels) for row in rows]
    heads = _heads(lines)
    tops = [_top(lines, head, before) for before, head in pairwise([-1, *heads])]
    title: list[str] | None = None
    for head, (top, end) in zip(heads, pairwise([*tops, len(lines)]), strict=False):
        first, last = head, head + 1
        while first > top and not (lines[first - 1].is_caption or lines[first - 1].figures):
            first -= 1
        while last < end and lines[last].continues(lines[last - 1]):
            last += 1
        captions = [" ".join(line.texts) for line in lines[top:first]]
        title = captions if title is None else title
        yield from _side_by_side(Table(_spread(rows[first:last]), rows[last:end], captions, title), labels)


def _heads(lines: list[_Line]) -> list[int]:
    """The first header row of each table."""
    opening = (at for at, line in enumerate(lines) if not line.is_caption and line.is_header)
    plain = (at for at, line in enumerate(lines) if not line.is_caption and not line.figures)
    first = next(opening, None)
    first = next(plain, None) if first is None else first
    if first is None:
        return []
    heads, has_figures = [first], False
    for at in range(first + 1, len(lines)):
        if has_figures and lines[at].starts_after(lines[heads[-1]]):
            heads.append(at)
            has_figures = False
        elif not has_figures:
            has_figures = bool(lines[at].figures) and not lines[at].is_header
    return heads


def _top(lines: list[_Line], head: int, before: int) -> int:
    """The first of the captions and upper header rows that go with a header."""
    if before < 0:
        return 0
    while head - 1 > before and ((line := lines[head - 1]).is_caption or not (line.figures or line.row[0].text)):
        head -= 1
    return head


def _spread(header: list[Row]) -> list[Row]:
    """A merged heading that was saved as text stands only over its first column. Spread it over the rest."""
    header = [list(row) for row in header]
    for level in reversed(range(len(header) - 1)):
        row, under = header[level], header[level + 1]
        for column in range(1, len(row)):
            is_divided = under[column - 1].text and under[column - 1] != row[column - 1]
            starts_group = any(upper[column].text and upper[column] != upper[column - 1] for upper in header[:level])
            if not row[column].text and under[column].text and is_divided and not starts_group:
                row[column] = row[column - 1] if not find_unit(under[column].text) else row[column]
    return header


def _side_by_side(table: Table, labels: Labels) -> Iterator[Table]:
    """Two halves of a month, or two years, each with a first column of its own."""
    leading = [row[0] for row in table.header if row[0].text and labels.tag(row[0].text).role]
    width = len(table.header[0])
    repeats = [
        column
        for column in range(1, width)
        if leading and any(c.text == leading[-1].text and c != leading[-1] for c in table.above(column))
    ]
    for left, right in pairwise([0, *repeats, width]):
        yield replace(table, header=[r[left:right] for r in table.header], body=[r[left:right] for r in table.body])
