"""What each choice of ACM0022 needs before a year is complete, and which value serves where there are two."""

from datetime import date

import pytest
from pytest import approx

from methodologies.acm0022.quarters import quarters
from methodologies.periods import Period
from tests.methodologies.acm0022.plant import DIESEL, HEAT, OWN, entries, first, result

JANUARY = {"crediting_end": date(2021, 1, 31)}
BY_CARBON = {"EF_grid": 0.8, "NCV.diesel": 43, "w_C.diesel": 0.9}


@pytest.mark.parametrize(
    ("choices", "lacking"),
    [
        ({"fossil_carbon": "stack_gas"}, {"stack_gas", "stack_fossil_carbon"}),
        ({"stack_gases": "measured"}, {"stack_gas", "stack_ch4", "stack_n2o"}),
        ({"energy_baseline": "cogeneration", "own": DIESEL, **HEAT}, {"heat_supplied", "EF_BL", "EF_grid"}),
        ({"own": BY_CARBON}, set()),
    ],
)
def test_each_choice_has_its_own_needs(choices, lacking):
    assert {gap.item for gap in result(**JANUARY, **choices).years[0].missing} == lacking


def test_stack_gas_with_no_concentration_gives_an_unknown_figure_and_not_zero():
    assert first({"stack_gas": 4e7}, fossil_carbon="stack_gas", **JANUARY)["PE_COM_CO2"] is None


def test_under_the_one_per_cent_rule_the_baseline_still_needs_its_grid_factor():
    options = {"fossil_carbon": "unsorted", "stack_gases": "measured", "one_percent_rule": True}
    options |= {"own": {**DIESEL, "FFC_waste": 0}, "more": entries({"EF_grid": 0.8}, calendar_year=2021)}
    stack = {"stack_gas": 1, "stack_ch4": 0, "stack_n2o": 0, "electricity_purchased": 0}
    second = result(stack, crediting_end=date(2022, 1, 31), **options).years[1].summary
    assert (second["one_percent_applied"], second["missing"]) == (True, ["EF_grid 2022"])


def test_a_what_if_of_a_fuels_factor_takes_the_place_of_its_carbon():
    assert first(own=BY_CARBON, what_if={"EF_CO2.diesel": 0.07}, **JANUARY)["PE_FC"] == approx(10 * 43 * 0.07)


def test_a_what_if_of_one_margin_is_not_passed_over():
    year = first(what_if={"EF_OM": 0.9, "crediting_period": "first"}, **JANUARY)
    assert (year["BE_EC"], year["missing"]) == (None, ["EF_BM 2021"])


@pytest.mark.parametrize(("day", "eligible"), [(1, True), (2, False)])
def test_the_plant_must_be_running_on_the_first_day(day, eligible):
    assert result(commissioned=date(2021, 1, day), **JANUARY).eligible is eligible


@pytest.mark.parametrize(("cement", "warnings"), [("none", ["warning.heat_to_cement"]), ("metered", [])])
def test_one_month_of_heat_to_cement_is_warned_of_where_the_project_denies_any(cement, warnings):
    readings = {"heat_supplied": 10, "heat_to_cement": lambda day: day.month - 1}
    options = {**HEAT, "cement": cement, "energy_baseline": "cogeneration", "own": {**OWN, "EF_BL": 56.1}}
    year = result(readings, crediting_end=date(2021, 2, 28), **options).years[0]
    assert [text.code for text in year.warnings] == warnings


def test_a_year_from_mid_month_has_four_quarters_and_the_last_takes_its_thirteenth_month():
    assert list(map(str, quarters(Period(date(2021, 1, 16), date(2022, 1, 15))))) == [
        "2021-01-16/2021-03-31",
        "2021-04-01/2021-06-30",
        "2021-07-01/2021-09-30",
        "2021-10-01/2022-01-15",
    ]


def test_the_project_emissions_are_the_sum_of_all_five_sources():
    """2,000 m³ at 0.03 t/m³ make 12 t of methane."""
    options = {"fossil_carbon": "unsorted", "own": {**OWN, "FFC_waste": 0.09}, "wastewater": "anaerobic"}
    power, fuel, fossil = 50 * 0.8 * 1.2, 10 * 43 * 0.074, 10_000 * 0.09 * 44 / 12
    stack, water = 10_000 * 1.21 * (50e-6 * 265 + 0.2e-6 * 28), 12 * 28
    year = first({"wastewater": 2000, "cod": 30_000}, **options, **JANUARY)
    assert year["PE"] == approx(power + fuel + fossil + stack + water)
