"""Completeness, eligibility, the 50 % check, the 1 % rule, the carryover and restatement."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from methodologies.monitoring import Mix
from tests.plant import calculate, months, settings

#: With these, a year's reduction is its export less its purchased power, tonne for MWh.
PLAIN = {"phi": 0, "GWP_CH4": 0, "GWP_N2O": 0, "EF_grid": 1, "TDL": 0, "EF_purchased": 1, "CC.diesel": 0}


def in_januaries(*values):
    return dict.fromkeys(months(), 0) | dict(zip(months()[::12], values, strict=False))


def with_reductions(*reductions, **more):
    exported, purchased = ([max(sign * value, 0) for value in reductions] for sign in (1, -1))
    power = {"electricity_exported": in_januaries(*exported), "electricity_purchased": in_januaries(*purchased)}
    return calculate(settings(len(reductions)), what_if=PLAIN, **power, **more)


def column(result, key):
    return [year.summary[key] for year in result.years]


def reasons(result):
    return [[text.code.removeprefix("nothing.") for text in year.why_nothing] for year in result.years]


@pytest.mark.parametrize(
    ("reductions", "issuable", "why"),
    [
        ((-30, 100), [0, 70], [["negative"], []]),
        ((-30, 10, 20.5, 5.9), [0, 0, 0, 5], [["negative"], ["repaying"], ["under_a_tonne"], []]),
        ((50, -20, 30), [50, 0, 10], [[], ["negative"], []]),
        ((-30.0000000001, 100), [0, 70], [["negative"], []]),
    ],
)
def test_a_deficit_is_repaid_before_anything_is_issued(reductions, issuable, why):
    result = with_reductions(*reductions)
    assert (column(result, "issuable"), reasons(result)) == (issuable, why)


def test_a_year_that_fails_the_fossil_check_repays_nothing_but_still_loses():
    result = with_reductions(-30, 100, -5, 100, diesel=in_januaries(0, 1000, 1000))
    assert column(result, "deficit_out") == [30, 30, 35, 0]
    assert column(result, "issuable") == [0, 0, 0, 65]
    assert reasons(result)[1:3] == [["fossil_limit"], ["fossil_limit", "negative"]]


@pytest.mark.parametrize(("heat", "passes"), [(None, False), (1, True)])
def test_exactly_half_fails_unless_heat_is_recorded(heat, passes):
    year = calculate(diesel=900, heat_generated=heat, what_if={"NCV.diesel": 1}).years[0]
    assert year.summary["fossil_energy_ok"] is passes


def test_a_plant_that_generated_nothing_fails_the_check():
    result = calculate(electricity_generated=0)
    assert (column(result, "fossil_energy_share"), reasons(result)) == ([None], [["no_energy"]])


def test_a_gap_stops_its_year_and_every_later_one():
    diesel = dict.fromkeys(months(), 0)
    del diesel[months()[14]], diesel[months()[15]]
    result = calculate(settings(3), diesel=diesel)
    assert column(result, "complete") == [True, False, True]
    assert [year.provisional for year in result.years] == [False, True, True]
    assert [tonnes > 0 for tonnes in column(result, "issuable")] == [True, False, False]
    assert result.years[1].summary["missing"] == ["diesel 2020-03", "diesel 2020-04"]
    assert result.years[1].missing[0].text.en == "Diesel: 2020-03 to 2020-04"
    assert reasons(result) == [[], ["incomplete"], ["earlier_incomplete"]]


def test_a_reading_with_no_records_is_unknown_and_not_zero():
    year = calculate(electricity_purchased=None).years[0].summary
    assert (year["PE_EC"], year["PE"], year["ER"], year["issuable"]) == (None, None, None, 0)


@pytest.mark.parametrize(
    ("changes", "lacking"),
    [
        ({"fossil_carbon": "unsorted"}, {"FFC_waste"}),
        ({"wastewater": "anaerobic"}, {"wastewater", "cod"}),
        (
            {"wastewater": "digester", "flare": "open", "digester": "uasb"},
            {"methane_produced", "methane_flared", "methane_used"},
        ),
        ({"fuels": ["diesel", "lpg"]}, {"lpg"}),
    ],
)
def test_each_choice_has_its_own_needs(changes, lacking):
    assert {gap.item for gap in calculate(settings(**changes)).years[0].missing} == lacking


def test_no_grid_factor_is_guessed_beyond_the_table():
    project = settings(crediting_start=date(2022, 7, 1), crediting_end=date(2023, 6, 30))
    year = calculate(project, electricity_exported=dict.fromkeys(months(last="2023-06-30"), 1)).years[0].summary
    assert "EF_grid 2023" in year["missing"]
    assert year["BE_EC"] is None


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"city": "四川省成都市双流区"}, []),
        ({"city": "Chengdu, Sichuan"}, []),
        ({"city": "成都 市"}, []),
        ({"city": "Chengdu Sichuan"}, []),
        ({"city": "绵阳市"}, ["city"]),
        ({"city": "上海市成都北路"}, ["city"]),
        ({"commissioned": date(2018, 12, 31)}, []),
        ({"commissioned": date(2019, 1, 1)}, ["commissioned"]),
        ({"commissioned": date(2018, 12, 1), "crediting_start": date(2018, 11, 1)}, ["commissioned"]),
        ({"furnace": "other"}, ["furnace"]),
        ({"declarations": settings()["declarations"] | {"lawful": False}}, ["lawful"]),
        ({"declarations": settings()["declarations"] | {"no_heat_to_cement": None}}, ["no_heat_to_cement"]),
    ],
)
def test_an_ineligible_project_sees_its_figures_and_issues_nothing(changes, failed):
    result = calculate(settings(**changes))
    assert [condition.key for condition in result.conditions if not condition.met] == failed
    assert result.years[0].summary["ER"] > 0
    assert (result.issuable == 0, "ineligible" in reasons(result)[0]) == (bool(failed), bool(failed))


CLEAN_STACK = {"GWP_N2O": 0}


def test_under_the_one_percent_rule_later_years_need_only_the_baselines_readings():
    purchased = dict.fromkeys(months()[:12], 0)
    result = calculate(settings(2, one_percent_rule=True), what_if=CLEAN_STACK, electricity_purchased=purchased)
    second = result.years[1].summary
    assert (second["complete"], second["one_percent_applied"], second["PE_FC"]) == (True, True, None)
    assert second["PE"] == pytest.approx(second["BE"] / 100)
    assert not result.years[1].warnings


def test_measured_emissions_above_the_one_percent_are_warned_of():
    result = calculate(settings(2, one_percent_rule=True), what_if=CLEAN_STACK, diesel=in_januaries(0, 100))
    assert [text.code for text in result.years[1].warnings] == ["warning.one_percent_exceeded"]


@pytest.mark.parametrize(
    ("data", "warning"),
    [({}, "not_earned"), ({"what_if": CLEAN_STACK, "diesel": dict.fromkeys(months()[1:], 0)}, "closed")],
)
def test_the_one_percent_rule_must_be_earned(data, warning):
    second = calculate(settings(2, one_percent_rule=True), **data).years[1]
    assert not second.summary["one_percent_applied"]
    assert second.summary["PE"] == pytest.approx(second.summary["PE_COM_CH4_N2O"])
    assert [text.code for text in second.warnings] == [f"warning.one_percent_{warning}"]


@pytest.mark.parametrize(
    ("reductions", "issued", "issuable", "liability"),
    [
        ((80, 100), {1: 100}, [80, 80], 0),
        ((-30, 200), {1: 100}, [0, 70], 0),
        ((80, 90, 100), {1: 100, 2: 100}, [80, 90, 70], 0),
        ((80, 120, 100), {1: 100, 2: 100}, [80, 120, 80], 0),
        ((80, 90), {1: 100, 2: 100}, [80, 90], 30),
        ((0, 30), {1: 100}, [0, 0], 70),
        ((0, -30), {1: 100}, [0, 0], 100),
        ((80, -10, 100), {1: 100, 3: 90}, [80, 0, 70], 20),
        ((100, -30), {1: 100}, [100, 0], 0),
    ],
)
def test_an_excess_becomes_a_later_deficit_or_a_liability(reductions, issued, issuable, liability):
    result = with_reductions(*reductions, issued=issued)
    assert (column(result, "issuable"), result.liability.value) == (issuable, liability)


def test_an_ineligible_project_repays_nothing():
    assert calculate(settings(3, city="绵阳市"), issued={1: 100}).liability.value == 100


def test_an_own_value_far_from_the_usual_is_warned_of():
    entry = {"name": "EFF_COM", "value": 0.098, "year": 2, "source": "made up"}
    years = calculate(settings(2, parameters=[entry])).years
    assert [[text.code for text in year.warnings] for year in years] == [[], ["warning.unusual"]]


def test_pretreatment_above_300_degrees_is_flagged():
    warnings = calculate(pretreatment_temperature={months()[0]: 300, months()[1]: 301}).years[0].warnings
    assert [text.en[:38] for text in warnings] == ["Pretreatment reached 301 °C in 2019-02"]


def yearly(most):
    return st.lists(st.floats(0, most), min_size=4, max_size=4)


@given(fuel=yearly(400), more=yearly(200), plastics=yearly(30))
def test_more_fuel_never_adds_a_credit(fuel, more, plastics):
    samples = [Mix(date(2019 + n, 6, 1), {"food": 100 - share, "plastics": share}) for n, share in enumerate(plastics)]
    less = calculate(settings(4), samples=samples, diesel=in_januaries(*fuel))
    much = calculate(settings(4), samples=samples, diesel=in_januaries(*map(sum, zip(fuel, more, strict=True))))
    assert all(b <= a for a, b in zip(column(less, "issuable"), column(much, "issuable"), strict=True))


@given(reductions=st.lists(st.floats(-1000, 1000), min_size=1, max_size=4), fuel=yearly(400))
def test_no_more_is_issued_than_the_highest_running_sum(reductions, fuel):
    highest = max(sum(reductions[:count]) for count in range(len(reductions) + 1))
    assert with_reductions(*reductions, diesel=in_januaries(*fuel)).issuable <= highest + 1e-5
