from datetime import date

import pytest

from methodologies.core.term import Term, choose, exp, less, maximum, total, walk
from methodologies.periods import Period, crediting_years
from mrv.reporting.formula import Style

a, b, c = Term(6.0, "a"), Term(3.0, "b", year=1), Term(2.0, "c", year=2)
unknown = Term(None, "u")


def test_arithmetic_builds_the_derivation():
    inner = (a / b).named("inner", "t")
    outer = (1 - inner * c + inner).named("outer", "t", equation=5)
    assert (outer.value, outer.year, inner.year, outer.equation) == (-1, 2, 1, 5)
    assert outer.inputs() == [inner, c]
    assert [term.symbol for term in walk([outer]) if term.symbol] == ["a", "b", "inner", "c", "outer"]


@pytest.mark.parametrize(
    "term",
    [unknown * 0, total([a, unknown]), maximum(unknown, 0), less(unknown, 1), a / (b - b), choose(unknown, 1, 1)],
)
def test_what_is_computed_from_an_unknown_is_unknown(term):
    assert term.value is None
    with pytest.raises(ValueError, match="unknown"):
        float(term)


def test_a_choice_needs_only_the_branch_that_it_takes():
    assert choose(less(b, a), c, unknown).value == 2


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (a - (b - c), "a − (b − c)"),
        (a - b - c, "a − b − c"),
        (a / (b * c), "a / (b × c)"),
        (a * (b / c), "a × b / c"),
        (total([a, b]) * c, "(a + b) × c"),
        (a - total([b, c]), "a − (b + c)"),
        (a / total([b * c]), "a / (b × c)"),
        (1 - exp(-a * (b - c)), "1 − exp(−a × (b − c))"),
        (a * -b, "a × (−b)"),
        (-(a + b), "−(a + b)"),
    ],
)
def test_a_formula_has_the_brackets_that_it_needs(term, text):
    assert Style(lambda inner: inner.symbol).write(term) == text


def test_years_from_a_leap_day_leave_no_gap():
    years = crediting_years(Period(date(2020, 2, 29), date(2022, 3, 5)))
    assert [(str(year.period), year.full_days) for year in years] == [
        ("2020-02-29/2021-02-28", 366),
        ("2021-03-01/2022-02-28", 365),
        ("2022-03-01/2022-03-05", 365),
    ]
