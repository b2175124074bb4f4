"""The ledger, against years that are worked out by hand from the rules in docs/verification.md."""

import pytest

from methodologies.core.term import Term
from methodologies.core.text import Text
from methodologies.tools.carryover import Ledger


def entered(reductions, issued=None, repaid=None, incomplete=(), eligible=True):
    """Each year's issuable tonnes, and the liability."""
    ledger = Ledger(eligible, issued or {}, repaid or {}, Text.of("made up"))
    years = [
        ledger.enter(year, Term(reduction), Term(float(year not in incomplete)))
        for year, reduction in enumerate(reductions, 1)
    ]
    return [year["issuable"].value for year in years], ledger.liability().value


@pytest.mark.parametrize(("reduction", "tonnes"), [(69.999_999, 69), (69.999_999_9, 70), (0.9, 0), (1, 1)])
def test_only_an_error_in_the_seventh_decimal_is_rounded_up(reduction, tonnes):
    assert entered([reduction]) == ([tonnes], 0)


@pytest.mark.parametrize(
    ("reductions", "expected"),
    [
        pytest.param((80, 100), ([80, 80], 0), id="as it was when year 2 was issued"),
        pytest.param((70, 100), ([70, 80], 10), id="the excess has grown by 10"),
        pytest.param((70, 100, 50), ([70, 80, 40], 0), id="a third year takes those 10"),
        pytest.param((100, 100), ([100, 100], 0), id="the excess was corrected away"),
        pytest.param((80, 90), ([80, 70], 10), id="year 2 no longer earns what it repaid"),
    ],
)
def test_year_2_was_issued_net_of_20_tonnes_that_year_1_had_too_much(reductions, expected):
    assert entered(reductions, issued={1: 100, 2: 80}, repaid={2: 20}) == expected


@pytest.mark.parametrize(
    ("reductions", "liability"),
    [
        pytest.param((100, 60), 0, id="as it was when year 1 was issued"),
        pytest.param((90, 60), 10, id="year 1 earns only 20 of the 30"),
        pytest.param((70, 60), 30, id="year 1 earns none of them"),
        pytest.param((60, 60), 40, id="year 1 has an excess of its own"),
        pytest.param((120, 50), 10, id="no more than the 30 is set against an excess of 40"),
        pytest.param((100, 80), 0, id="a liability is never negative"),
    ],
)
def test_year_1_was_issued_late_net_of_30_tonnes_that_year_2_had_too_much(reductions, liability):
    assert entered(reductions, issued={1: 70, 2: 90}, repaid={1: 30}) == (list(reductions), liability)


def test_tonnes_that_were_held_back_repay_only_once():
    """Of year 2's 20 t, 5 repay year 1. The other 15 meet half of year 3's excess of 30."""
    assert entered((95, 130, 40), issued={1: 100, 2: 80, 3: 70}, repaid={2: 20}) == ([95, 125, 40], 15)


def test_an_excess_that_no_year_absorbs_is_owed_unless_a_year_is_still_open():
    assert entered((0, 30, 20), issued={1: 100}) == ([0, 0, 0], 50)
    assert entered((0, 30, 20), issued={1: 100}, incomplete={3}) == ([0, 0, 0], 0)


def test_an_ineligible_project_owes_all_that_it_was_issued():
    assert entered((100, 500), issued={1: 100}, eligible=False) == ([0, 0], 100)
