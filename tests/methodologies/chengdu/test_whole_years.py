"""Whole years of the tiny plant, worked out by hand: their sums, their calendar and what they need."""

from datetime import date
from math import exp

import pytest
from pytest import approx

from methodologies.monitoring import Mix
from tests.plant import calculate, months, settings

#: Eq. 2 for a managed landfill, for each tonne of food.
LANDFILL = 0.85 * 25 * 0.9 * 16 / 12 * 0.5 * 0.5 * 0.15
K = 0.185


def own(**values):
    return [{"name": name, "value": value, "source": "made up"} for name, value in values.items()]


def test_every_part_enters_the_reduction_with_its_sign():
    project = settings(fossil_carbon="unsorted", wastewater="anaerobic", parameters=own(FFC_waste=0.02, EFF_COM=0.98))
    year = calculate(project, electricity_purchased=10, diesel=2, wastewater=1000, cod=5000).years[0].summary
    baseline = LANDFILL * 12_000 * (1 - exp(-K)) + 4800 * 0.57205 * 0.97
    power, fuel, water = 120 * 0.5257, 24 * 42.652 * 0.0202 * 0.98 * 44 / 12, 12_000 * 0.005 * 0.25 * 0.8 * 25
    fossil, stack = 12_000 * 0.02 * 0.98 * 44 / 12, 12_000 * 1.21e-6 * (0.2 * 25 + 50 * 298)
    emitted = power + fuel + fossil + stack + water
    assert (year["BE"], year["PE"], year["ER"]) == approx((baseline, emitted, baseline - emitted))
    assert year["complete"]


def test_a_short_last_year_decays_all_the_waste_for_its_share_of_twelve_months():
    """January to June 2020 are 182 of 366 days."""
    last = calculate(settings(crediting_end=date(2020, 6, 30))).years[1]
    assert last.summary["BE_CH4"] == approx(LANDFILL * (12_000 * exp(-K) + 6000) * (1 - exp(-K * 182 / 366)))


def test_each_calendar_years_export_has_its_own_grid_factor():
    project = settings(crediting_start=date(2019, 10, 1), crediting_end=date(2020, 9, 30))
    year = calculate(project, what_if={"EF_grid.2019": 0.5, "EF_grid.2020": 0.7}).years[0]
    assert year.summary["BE_EC"] == approx(400 * (3 * 0.5 + 9 * 0.7) * 0.97)


def test_a_year_with_no_export_has_an_unknown_baseline():
    year = calculate(electricity_exported=None).years[0].summary
    assert (year["BE_EC"], year["BE"], year["issuable"]) == (None, None, 0)


@pytest.mark.parametrize(("food", "is_weighed"), [(995, True), (994.9, False), (1005.1, False)])
def test_types_must_add_up_to_the_whole_within_half_a_per_cent(food, is_weighed):
    year = calculate(samples=[], **{"waste_fed.food": food}).years[0]
    assert year.summary["complete"] is is_weighed


ONLY_2019 = dict.fromkeys(months()[:12], 0)
CLEAN_STACK = {"GWP_N2O": 0}


def test_a_project_that_has_not_earned_the_one_per_cent_rule_still_needs_every_reading():
    second = calculate(settings(2, one_percent_rule=True), electricity_purchased=ONLY_2019).years[1]
    assert ({gap.item for gap in second.missing}, second.summary["complete"]) == ({"electricity_purchased"}, False)


def test_the_one_per_cent_rule_applies_only_where_the_project_asks_for_it():
    second = calculate(settings(2), what_if=CLEAN_STACK).years[1].summary
    assert (second["one_percent_applied"], second["PE"]) == (False, approx(12_000 * 1.21e-6 * 0.2 * 25))


def test_the_waste_received_is_needed_even_where_the_baseline_is_on_the_waste_fed():
    assert {gap.item for gap in calculate(waste_received=None).years[0].missing} == {"waste_received"}


def test_the_waste_fed_needs_a_mix_even_where_the_waste_received_is_weighed_by_type():
    weighed = {"samples": [], "waste_received.food": 1250}
    assert calculate(settings(baseline_tonnage="received"), **weighed).years[0].summary["missing"] == ["samples"]
    unsorted = settings(baseline_tonnage="received", fossil_carbon="unsorted", parameters=own(FFC_waste=0.02))
    assert calculate(unsorted, **weighed).years[0].summary["complete"]


def test_what_the_years_earn_in_all_takes_no_account_of_what_was_issued():
    fresh, issued = calculate(settings(2)), calculate(settings(2), issued={1: 1})
    assert fresh.issuable == issued.issuable == sum(int(year.summary["ER"]) for year in fresh.years)


def test_a_year_with_no_samples_of_its_own_has_an_unknown_baseline():
    second = calculate(settings(2), samples=[Mix(date(2019, 6, 1), {"food": 100})]).years[1].summary
    assert (second["BE_CH4"], second["missing"]) == (None, ["samples"])


def test_under_the_one_per_cent_rule_a_baseline_on_the_waste_fed_needs_no_waste_received():
    project, received = settings(2, one_percent_rule=True), dict.fromkeys(months()[:12], 1250)
    assert calculate(project, what_if=CLEAN_STACK, waste_received=received).years[1].summary["complete"]
