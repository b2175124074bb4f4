"""Telling a formula whose result is 0 from one that was never calculated.

A program that cannot calculate stores 0 for each formula, and asks Excel to calculate on opening. Some ask that even
though they store true results. Their 0 is believed if a copy of the formula has another result: the same formula in
another row, in another column or on another sheet.
"""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from html import escape

_WITH_ZERO = re.compile(rb"<f>([^<]+)</f><v>0</v>")
_WITH_OTHER_RESULT = re.compile(rb"<f>([^<]+)</f><v>(?!0<)[^<]")
_SHEET_NAME = re.compile(rb"'[^'<]{1,200}'!")
_ROW = re.compile(rb"(?<=[A-Z$])\d+")
_COLUMN = re.compile(rb"[A-Z]{1,3}(?=\$?\d)")


class Placeholders:
    """Of a workbook that asks to be calculated on opening. `rows` gives the XML of all its sheets, in pieces."""

    def __init__(self, rows: Callable[[], Iterable[bytes]]) -> None:
        self._rows = rows

    def includes(self, formula: str) -> bool:
        """Whether the 0 that is stored for this formula may be no result."""
        return not self._has_calculated_copy(escape(formula, quote=False).encode("utf-8"))

    def may_be_in(self, rows: bytes) -> bool:
        zeros = rows.count(b"</f><v>0</v>") + rows.count(b"/><v>0</v>")
        formulas = _WITH_ZERO.findall(rows) if zeros else []
        return len(formulas) < zeros or not all(map(self._has_calculated_copy, formulas))

    def _has_calculated_copy(self, formula: bytes) -> bool:
        return not self._calculated.isdisjoint(_patterns([formula]))

    @cached_property
    def _calculated(self) -> set[bytes]:
        formulas: set[bytes] = set()
        for rows in self._rows():
            formulas.update(_WITH_OTHER_RESULT.findall(_SHEET_NAME.sub(b"!", rows)))
        return _patterns(formulas)


def _patterns(formulas: Iterable[bytes]) -> set[bytes]:
    """What copying leaves as it is: SUM(D5:F5) is SUM(D:F) in any row, and SUM(5:5) in any column."""
    bare = [_SHEET_NAME.sub(b"!", formula) for formula in formulas]
    return {moving.sub(b"", formula) for formula in bare for moving in (_ROW, _COLUMN)}
