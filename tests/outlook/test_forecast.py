"""The forecast, against figures worked out by hand and against cases whose answers are known."""

import json
from datetime import date
from math import floor

import pytest
from pytest import approx

import mrv
from methodologies.core.term import walk
from methodologies.periods import Period
from mrv.calculation.calculation import load_calculation
from mrv.outlook.forecasting import forecast
from mrv.outlook.projection import projected
from tests import plant
from tests.outlook.support import DESIGN, GRID, STACK, by_name, food_methane, parameter, reduction, sample, stored
from tests.support import CASES, load_case


def said(result):
    return " ".join(result.as_dict()["notes"])


@pytest.mark.parametrize(
    ("case", "repaid_in"), [("by-type", 4), ("carryover", 3), ("mid-month", None), ("one-percent", None)]
)
def test_a_complete_plant_is_forecast_its_known_result(lite, case, repaid_in):
    expected = json.loads((CASES / case / "expected.json").read_text(encoding="utf-8"))["years"]
    result = forecast(lite, load_case(lite, case))
    assert [year.credits for year in result.own.years] == [year["issuable"] for year in expected]
    assert not any(year.assumed for year in result.own.years)
    assert result.own.repaid_in == repaid_in


def test_one_recorded_year_is_repeated(lite):
    result = forecast(lite, stored(lite))
    expected = [reduction(12_000, 4_800, year) for year in (1, 2, 3, 4)]
    assert [year.ER for year in result.own.years] == approx(expected)
    assert [year.credits for year in result.own.years] == [floor(value) for value in expected]
    assert [year.assumed for year in result.own.years] == [False, True, True, True]
    fed = by_name(result.assumptions)["waste_fed"]
    assert (fed.value, fed.unit, fed.origin, fed.years) == (approx(12_000), "t/a", "record", (2, 3, 4))
    assert f"of which {floor(expected[0]):,} are already issuable" in said(result)


def test_part_of_a_year_goes_on_at_its_daily_rate(lite):
    result = forecast(lite, stored(lite, until="2019-03-31"))
    assert approx(reduction(3_000 * 365 / 90, 1_200 * 365 / 90)) == result.own.years[0].ER
    assert "only 90 d of record" in said(result)


def test_only_the_latest_twelve_months_set_the_rate(lite):
    later = [
        plant.reading(n, m, 2 * v) for n, v in plant.MONTHLY.items() for m in plant.months("2020-01-01", "2020-12-31")
    ]
    assert by_name(forecast(lite, stored(lite, more=later)).assumptions)["waste_fed"].value == approx(24_000)


def test_the_recorded_days_of_a_month_stay_and_the_others_are_filled(lite):
    days = [plant.reading("waste_fed", Period.day(date(2019, 12, day)), 50, "day") for day in range(1, 11)]
    project = stored(lite, years=1, until="2019-11-30", more=days)
    given = forecast(lite, project, assume={"waste_fed": 36_500, "electricity_exported": 0})
    assert approx(reduction(11_000 + 500 + 21 * 100, 4_400)) == given.own.years[0].ER
    assert by_name(forecast(lite, project).assumptions)["waste_fed"].value == approx(11_500 * 365 / 344)


def test_the_month_in_which_the_tickets_stop_is_not_taken_as_whole(lite, tmp_path):
    rows = [f"{day},2019-01-{day:02} 08:00,A1,生活垃圾,30000,10000,20000" for day in range(1, 11)]
    file = tmp_path / "tickets.csv"
    file.write_text("\n".join(["ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)", *rows]), encoding="utf-8")
    mrv.import_files(lite, stored(lite, until=None, design=DESIGN), [file])
    assert by_name(forecast(lite, "p").assumptions)["waste_received"].value == approx(20 * 365)


def test_years_that_cut_months_get_a_year_of_the_design_each(lite):
    dates = {"crediting_start": date(2019, 3, 15), "crediting_end": date(2021, 3, 14)}
    result = forecast(lite, stored(lite, until=None, mix=None, design=DESIGN | {"source": "the study"}, **dates))
    assert [year.ER for year in result.own.years] == approx([reduction(12_000, 4_800, year) for year in (1, 2)])
    assert {str(one.source) for one in result.assumptions if one.name != "load"} == {"Design figure: the study"}


def test_the_record_goes_before_the_design_reading_by_reading(lite):
    project = stored(lite, monthly={"diesel": None}, design=DESIGN | {"waste_fed": 1, "diesel": 7})
    found = by_name(forecast(lite, project).assumptions)
    assert (found["waste_fed"].value, found["diesel"].value, found["diesel"].years) == (approx(12_000), 7, (1, 2, 3, 4))


def test_with_neither_record_nor_design_it_names_all_that_to_give(lite):
    project = stored(lite, until=None, mix=None, fossil_carbon="unsorted", wastewater="anaerobic")
    with pytest.raises(mrv.Refusal) as refused:
        forecast(lite, project)
    assert {p.field for p in refused.value.problems} == {*plant.MONTHLY, "wastewater", "cod", "design", "FFC_waste"}
    assert "give electricity_exported, in MWh/a" in str(refused.value)
    given = DESIGN | {"wastewater": 1_000, "cod": 50_000, "FFC_waste": 0.03}
    emitted = 12_000 * (STACK + 0.03 * 44 / 12) + 1_000 * 0.05 * 0.25 * 0.8 * 25
    assert approx(emitted) == forecast(lite, project, assume=given).own.years[0].PE


def test_a_fuel_that_is_not_listed_goes_on_at_the_rate_of_the_whole_record(lite):
    project = stored(lite, more=[plant.reading("lpg", Period.month(2019, 5), 30)])
    result = forecast(lite, project)
    assert by_name(result.assumptions)["lpg"].value == approx(30)
    assert approx(result.own.years[0].PE) == result.own.years[1].PE


def test_a_changed_share_leaves_the_others_their_proportions(lite):
    project = stored(lite, mix={"food": 60, "glass": 30, "metal": 10})
    result = forecast(lite, project, assume={"food": "80"})
    shares = {one.name: one.value for one in result.assumptions if one.unit == "%"}
    assert shares == approx({"food": 80, "glass": 15, "metal": 5})
    methane = food_methane(7_200, 2) - food_methane(7_200) + food_methane(9_600)
    assert approx(methane + GRID * 4_800) == result.own.years[1].BE


def test_the_gate_and_the_furnace_keep_their_own_mixes(lite):
    samples = [sample("2019-02-01", {"food": 100}, "gate"), sample("2019-02-01", {"food": 50, "glass": 50}, "furnace")]
    result = forecast(lite, stored(lite, mix=None, more=samples))
    assert {n: by_name(result.assumptions)[n].value for n in ("gate.food", "furnace.food")} == {
        "gate.food": 100,
        "furnace.food": 50,
    }
    assert approx(food_methane(6_000, 2) + GRID * 4_800) == result.own.years[1].BE


def test_a_plant_that_weighs_by_type_needs_no_samples(lite):
    project = stored(lite, mix=None, monthly={"waste_fed.food": 750, "waste_fed.glass": 250})
    assert approx(food_methane(9_000, 2) + GRID * 4_800) == forecast(lite, project).own.years[1].BE


def test_the_load_scales_what_is_filled_in_and_no_record(lite):
    first, second, *_ = forecast(lite, stored(lite), assume={"load": 0.5}).own.years
    assert approx((12_000 * STACK, 6_000 * STACK)) == (first.PE, second.PE)


def test_beyond_the_table_the_grid_factor_is_a_listed_assumption(lite):
    dates = {"crediting_start": date(2022, 1, 1), "crediting_end": date(2025, 12, 31)}
    own = [parameter("EF_grid", 0.5, calendar_year=2024)]
    project = stored(lite, until=None, mix=None, design=DESIGN, parameters=own, **dates)
    factors = {one.name: one.value for one in forecast(lite, project).assumptions if one.origin == "carried"}
    assert factors == {"EF_grid.2023": 0.57205, "EF_grid.2025": 0.5}
    years = forecast(lite, project, assume={"EF_grid": 0.4, "EF_grid.2025": 0.3}).own.years
    displaced = [year.BE - food_methane(12_000, year.year) for year in years]
    assert displaced == approx([4_800 * 0.97 * factor for factor in (0.57205, 0.4, 0.5, 0.3)])


def test_both_options_stand_side_by_side_where_both_have_data(lite):
    project = stored(lite, parameters=[parameter("FFC_waste", 0.3, year=1)])
    result = forecast(lite, project, assume={"FFC_waste": 0.01})
    (other,) = result.alternatives
    fossil = [theirs.PE - ours.PE for ours, theirs in zip(result.own.years, other.years, strict=True)]
    assert fossil == approx([12_000 * 44 / 12 * carbon for carbon in (0.3, 0.01, 0.01, 0.01)])
    assert by_name(forecast(lite, project).assumptions)["FFC_waste"].value == 0.3


def test_an_option_without_data_is_left_out_with_the_reason(lite):
    result = forecast(lite, stored(lite))
    assert not result.alternatives
    assert "give FFC_waste" in said(result)


def test_a_deficit_that_is_never_repaid_is_said_plainly(lite):
    result = forecast(lite, stored(lite, mix={"plastics": 100}))
    left = 4 * (12_000 * (0.85 * 44 / 12 + STACK) - GRID * 4_800)
    assert (result.own.credits, result.own.repaid_in, result.own.deficit_left) == (0, None, approx(left))
    assert f"not repaid within the crediting period: {left:,.0f} tCO2e" in said(result)
    assert "Expect no credits" in said(result)


def test_an_ineligible_plant_sees_its_reductions_and_expects_nothing(lite):
    result = forecast(lite, stored(lite, city="Hanoi"))
    assert (result.eligible, result.own.credits) == (False, 0)
    assert approx(reduction(12_000, 4_800, 4)) == result.own.years[3].ER
    assert "not eligible" in said(result) and "Hanoi" in said(result)


def test_a_year_over_the_fossil_limit_is_named(lite):
    result = forecast(lite, stored(lite, years=2), assume={"diesel": 300})
    assert [year.credits > 0 for year in result.own.years] == [True, False]
    assert "Year 2 fails the 50 % limit" in said(result)


def test_a_what_if_is_never_called_issuable(lite):
    result = forecast(lite, stored(lite), what_if={"GWP_CH4": 50})
    assert approx(2 * food_methane(12_000, 2) + GRID * 4_800) == result.own.years[1].BE
    assert "already issuable" not in said(result)


def test_an_assumption_never_replaces_a_record_and_says_so(lite):
    result = forecast(lite, stored(lite, years=1), assume={"waste_fed": 1, "food": 50})
    assert approx(reduction(12_000, 4_800)) == result.own.years[0].ER
    assert "their data is not missing: waste_fed, food" in said(result)


@pytest.mark.parametrize("value", ["", "1,000", "12 t", "nan", "inf", "-1", "1e400", None])
def test_wrong_assumptions_are_refused_together(lite, value):
    with pytest.raises(mrv.Refusal) as refused:
        forecast(lite, stored(lite), assume={"waste_fed": value, "lod": 1, "food": 101})
    assert [problem.field for problem in refused.value.problems] == ["waste_fed", "lod", "food"]


@pytest.mark.parametrize("shares", [{"food": 70, "paper": 40}, {"food": 70}])
def test_shares_that_cannot_make_a_mix_are_refused(lite, shares):
    with pytest.raises(mrv.Refusal, match="add up to"):
        forecast(lite, stored(lite), assume=shares)


def test_what_is_filled_in_is_marked_and_nothing_is_stored(db):
    project = stored(db, until="2019-06-30")
    before = load_calculation(db, project)
    exports = [t for t in walk([projected(before, {}).result.years[0].figures["ER"]]) if t.symbol.endswith("exported")]
    assert [term.source.kind for term in exports] == ["records"] * 6 + ["assumption"] * 6
    assert forecast(db, project).own.credits > 0
    after = load_calculation(db, project)
    assert (after.snapshot.head, after.monitoring, after.result.issuable) == (
        before.snapshot.head,
        before.monitoring,
        0,
    )
