"""What calamine does not show of a workbook, and would have us misread.

It gives an error, and a formula with no stored result, as an empty cell, and 55 % as 0.55. It says nothing of cells
that are struck through, or of hidden rows. So each format's sheets are also looked through for these marks, before
calamine sets aside memory for them.
"""

import re
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from mrv.readers.cells import text_of
from mrv.readers.formats.sheets import Merge, check_cells
from mrv.records import plain

#: Turns what calamine gives for a cell into what the user sees there.
Mark = Callable[[Any], Any]

#: By their codes in the binary formats.
ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}


@dataclass(frozen=True)
class Styles:
    """The cell styles that matter, by their number in the workbook."""

    formats: Mapping[int, Mark]
    struck: Set[int]

    @cached_property
    def numbers(self) -> Set[int]:
        return {*self.formats, *self.struck}


@dataclass
class Marks:
    """Of one sheet. `cells` are by row, then by column. `merges` are only those that calamine does not give."""

    cells: dict[int, dict[int, Mark]] = field(default_factory=dict)
    struck: set[tuple[int, int]] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)

    def add(self, row: int, column: int, mark: Mark) -> None:
        check_cells((row + 1) * (column + 1))
        self.cells.setdefault(row, {})[column] = mark

    def add_style(self, row: int, column: int, style: int, styles: Styles) -> None:
        if style in styles.formats:
            self.add(row, column, styles.formats[style])
        if style in styles.struck:
            self.struck.add((row, column))


def instead(text: str) -> Mark:
    return lambda _value: text


def as_percentage(value: Any) -> Any:
    return f"{plain(Decimal(text_of(value)) * 100)}%" if type(value) in (int, float) else value


def format_mark(number: int, codes: Mapping[int, str]) -> Mark | None:
    """For a number format that shows another number than the cell holds."""
    code = codes.get(number) or _BUILT_IN_FORMATS.get(number, "")
    bare = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code)
    if "%" in bare:
        return as_percentage
    if re.search(r"[0#],+(?![0#,?])", bare) or re.search(r'[0#](?:[\\!]\.|"\.")0', code):
        return lambda value: f"{text_of(value)} [{code}]" if type(value) in (int, float) else value
    return None
