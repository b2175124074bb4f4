"""Cells that may hold a number, with a unit or a remark beside it."""

import unicodedata
from contextlib import suppress
from decimal import Decimal

from fuzz.harnesses.common import AWKWARD, cells_in, words
from mrv.readers.amounts import amount_of, is_amount
from mrv.readers.cells import LARGEST, Style, number, percentage, rounding, style_of
from mrv.readers.notes import Unreadable

SEEDS = [
    text.encode("utf-8")
    for text in (
        "1,234.5",
        "1.234,5\n1,234",
        "1 234 567\n12'345",
        "-1.5e-3",
        "１２．５％",
        "约120吨\n10.74（烘炉）",
        '48300千瓦时\n="007"',
        "#DIV/0!\n.5\n0.000",
    )
]
WORDS = [*words("e E+ e-30 ,000 .000 + − 约 ≈ 万 吨 (估) * 9999999999999"), *AWKWARD]


def check(data: bytes) -> None:
    texts = cells_in(data)
    style_of(texts, ";")
    for text in texts:
        digits = amount_of(text).digits
        assert digits in text
        point, comma, unsure = (_checked(digits, style) for style in ("point", "comma", "unsure"))
        if point is not None:
            assert is_amount(text)
            with suppress(ValueError):
                assert float(digits) == float(point)
        if None not in (point, comma) and point != comma:
            assert unsure is None, "a number that reads two ways was guessed"
        with suppress(Unreadable):
            assert percentage(digits, "point")[0] >= 0


def _checked(text: str, style: Style) -> Decimal | None:
    try:
        value = number(text, style, signed=True)
    except Unreadable:
        return None
    assert value.is_finite() and abs(value) < LARGEST and rounding(value) > 0
    written = "".join(str(unicodedata.decimal(letter, "")) for letter in text.lower().partition("e")[0])
    assert written.strip("0") == "".join(map(str, value.as_tuple().digits)).strip("0"), "a digit was lost or gained"
    assert (value < 0) == (text.startswith("-") and value != 0)
    return value
