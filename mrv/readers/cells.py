"""A cell's text, its address, and the number in it."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from typing import Literal, NamedTuple

from methodologies.core.text import Catalog
from mrv.readers.notes import Unreadable

say = Catalog("mrv.readers", "cells")

#: How a table writes numbers: 1,234.5 or 1.234,5; ``unsure`` where 1,234 could be either.
Style = Literal["point", "comma", "unsure"]

#: Far above any plant's figure in any unit, and low enough that no sum overflows.
LARGEST = Decimal(10) ** 13

# Only widths are folded. NFKC would also turn a footnote mark into a digit: 1563① into 15631.
_FOLDED: dict[int, str | None] = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys([*range(0x20), *range(0x7F, 0xA1), *range(0x2000, 0x200B), 0x2028, 0x2029, 0x202F, 0x3000], " "),
    **dict.fromkeys([*range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x206A), 0xFEFF, 0xAD]),
    0x2212: "-",
}
_EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
#: A number with an exponent never has its thousands set apart, so the comma of 1,234E+03 is a decimal one.
_NUMBERS = {
    "point": re.compile(
        r"[+-]?(?:[1-9]\d{0,2}([, '])\d{3}(?:\1\d{3})*(?:\.\d*)?" rf"|(?:\d+(?:\.\d*)?|\.\d+){_EXPONENT})"
    ),
    "comma": re.compile(r"[+-]?(?:[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*(?:,\d+)?" rf"|\d+(?:,\d+)?{_EXPONENT})"),
}
_PLAIN = re.compile(r"[1-9][0-9]{0,11}(?:\.[0-9]{1,20})?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[,.]\d{3}")
_MONTH = re.compile(r"20\d\d\.\d\d?")
_ERROR = re.compile(r"#(?:[A-Z/0_]+[!?]|N/A|#+)|Err:\d+")
_DASHES = "-—–―─/\\"


class Cell(NamedTuple):
    """Rows and columns count from 0. All the places of a merged range hold its first cell."""

    text: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return address(self.row, self.column)


class Area(NamedTuple):
    """A rectangle of cells, its last row and column included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, text: str) -> "Area | None":
        """From ``B3`` or ``B3:F20``."""
        found = re.fullmatch(r"([A-Z]{1,3})([1-9]\d{0,6})(?::([A-Z]{1,3})([1-9]\d{0,6}))?", text.strip().upper())
        if not found:
            return None
        rows = sorted([int(found[2]) - 1, int(found[4] or found[2]) - 1])
        columns = sorted([column_number(found[1]), column_number(found[3] or found[1])])
        return cls(rows[0], columns[0], rows[1], columns[1])

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "Area") -> bool:
        is_level = self.top <= other.bottom and other.top <= self.bottom
        return is_level and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        return ":".join(dict.fromkeys([address(self.top, self.left), address(self.bottom, self.right)]))


@cache
def column_letters(column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def cell_range(cells: Iterable[Cell]) -> str:
    """The smallest range that holds them all."""
    _, rows, columns = zip(*cells, strict=True)
    return str(Area(min(rows), min(columns), max(rows), max(columns)))


def text_of(value: object) -> str:
    """Any cell as trimmed text. A float has the 15 digits that a spreadsheet shows, and a date is in ISO form."""
    if isinstance(value, str):
        text = (value if value.isascii() and value.isprintable() else value.translate(_FOLDED)).strip()
        # Programs guard leading zeros from Excel as ="007" or '007.
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime):
        return (min(value, datetime(9999, 1, 1)) + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, time):
        return text_of(datetime.combine(date.min, value) - datetime.min)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    return str(value)


def shown(text: str) -> str:
    """A cell as a message quotes it."""
    return text if len(text) <= 60 else text[:59] + "…"


def is_blank(text: str) -> bool:
    """A dash or a slash is how a form says that there is no entry."""
    return not text.strip(_DASHES)


def is_figure(text: str) -> bool:
    """Whether the cell was meant for a number: it holds one in either style, or an error, or a bare formula."""
    digits = text.removesuffix("%").rstrip()
    return any(form.fullmatch(digits) for form in (*_NUMBERS.values(), _ERROR)) or text.startswith("=")


def style_of(texts: Iterable[str], delimiter: str) -> Style:
    """By the numbers that only one style can read. A workbook, with no delimiter, has real numbers."""
    if not delimiter:
        return "point"
    commas = 0
    for text in {text.removesuffix("%").rstrip() for text in texts if "," in text or "." in text}:
        point, comma = (bool(form.fullmatch(text)) for form in _NUMBERS.values())
        if point and not comma and not _MONTH.fullmatch(text):
            return "point"
        commas += comma and not point
    # Between commas a decimal comma needs quotes, and one alone is more likely a slip.
    if commas >= (3 if delimiter == "," else 1):
        return "comma"
    return "unsure" if delimiter == ";" else "point"


def number(text: str, style: Style = "point", *, signed: bool = False) -> Decimal:
    """The exact number in a cell, which may be negative only if `signed`."""
    if style == "point" and _PLAIN.fullmatch(text):
        return Decimal(text)
    if style == "unsure" and _EITHER.fullmatch(text):
        raise Unreadable(say("either_style", text=text))
    if not _NUMBERS["comma" if style == "comma" else "point"].fullmatch(text):
        fault = "error_cell" if _ERROR.fullmatch(text) else "formula" if text.startswith("=") else "not_number"
        raise Unreadable(say(fault, text=shown(text)))
    digits = text.replace(".", "").replace(",", ".") if style == "comma" else text
    value = Decimal(re.sub("[, ']", "", digits))
    if value < 0 and not signed:
        raise Unreadable(say("negative", text=shown(text)))
    if abs(value) >= LARGEST or len(text) > 40 or (value and value.adjusted() < -30):
        raise Unreadable(say("out_of_scale", text=shown(text)))
    return value or Decimal(0)


def percentage(text: str, style: Style) -> tuple[Decimal, bool]:
    """A number, and whether it carries its own per cent sign."""
    return number(text.removesuffix("%").rstrip(), style), text.endswith("%")


def rounding(value: Decimal) -> Decimal:
    """How far a number may lie from the one that was rounded to give it."""
    zero = value * 0  # It keeps the exponent: 0.00 for 1.25.
    return _half_of_digit(zero.adjusted())


@cache
def _half_of_digit(exponent: int) -> Decimal:
    return Decimal(5).scaleb(min(exponent, 0) - 1)
