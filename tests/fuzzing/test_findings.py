"""What fuzzing has found, each with others of its kind."""

from decimal import Decimal

import pytest

from mrv.readers.cells import number
from mrv.readers.dates import Stamp, stamps_of
from mrv.readers.notes import Unreadable
from tests.readers.files import figures


@pytest.mark.parametrize(
    ("line", "month"),
    [(["2021.1", "Feb-21"], 1), (["Sep-21", "2021.1"], 10), (["13/09/2021", "01/09/2021", "2021.1", "2021.11"], 10)],
)
def test_the_neighbours_of_2021_1_are_read_as_the_rest_of_their_line_is(line, month):
    assert stamps_of(line, "month")[line.index("2021.1")] == Stamp(2021, month)


@pytest.mark.parametrize("written", ["1,234E+03", "1.234E+03"])
def test_the_mark_before_an_exponent_is_a_decimal_one(written):
    assert figures(f"月份;入炉量(t)\n2021-01;{written}\n".encode()) == ["waste_fed 2021-01 1234"]


@pytest.mark.parametrize(("text", "style"), [("1,234E+03", "point"), ("1,234E+03", "unsure"), ("1.234e3", "comma")])
def test_a_number_with_an_exponent_has_no_thousands(text, style):
    with pytest.raises(Unreadable):
        number(text, style)
    assert number(text, "point" if "." in text else "comma") == Decimal(1234)
