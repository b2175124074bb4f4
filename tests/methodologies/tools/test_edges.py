"""Shared equations at the values that a whole project seldom reaches."""

from math import exp

import pytest
from pytest import approx

from methodologies.acm0022.baseline import credited_heat
from methodologies.core.term import Term
from methodologies.tools.decay import decayed_between, methane_emitted
from methodologies.tools.incineration.crediting import earns_one_percent, emission_reduction, one_percent_emissions
from methodologies.tools.incineration.wastewater import flow_weighted


def terms(*values):
    return [Term(value) for value in values]


@pytest.mark.parametrize(
    ("month", "first", "last", "years"),
    [(7, 0, 0, (0, 0.5)), (7, 1, 2, (0.5, 2.5)), (13, 0, 1, (0, 1))],
)
def test_decay_runs_from_the_first_of_its_month(month, first, last, years):
    start, end = years
    decayed = decayed_between(*terms(100, 0.2, 0.1, month), first, last)
    assert decayed.value == approx(20 * (exp(-0.1 * start) - exp(-0.1 * end)))


def test_only_the_methane_that_is_not_recovered_is_oxidised():
    assert methane_emitted(*terms(100, 40, 0.1)).value == approx(54)


def test_leakage_counts_against_the_reduction_and_within_the_one_per_cent():
    assert emission_reduction(*terms(1000, 6, 3), None).value == 991
    assert [earns_one_percent(*terms(1000, 6, leakage)).value for leakage in (3, 4)] == [1, 0]
    assert one_percent_emissions(*terms(1, 1000, 3, 500)).value == 7


def test_with_no_flow_the_highest_concentration_counts():
    assert flow_weighted([terms(0.2, 0), terms(0.5, 0)]).value == 0.5


def test_heat_to_cement_can_take_all_of_the_heat_and_no_more():
    assert credited_heat(*terms(100, 150)).value == 0
