"""The Monte Carlo run, against cases that have a closed form."""

from math import hypot, inf, pi, sqrt
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import mrv
from methodologies.chengdu.defaults import defaults
from methodologies.core.text import packaged_toml
from mrv.outlook.sampling import quantiles
from mrv.outlook.simulation import uncertainty
from tests import plant
from tests.outlook.support import DESIGN, GRID, STACK, by_name, food_methane, only, parameter, reduction, stored
from tests.support import load_case

Z = NormalDist().inv_cdf(0.975)
EVENLY = (np.arange(100_000) + 0.5) / 100_000


def assert_normal(interval, mean, half_width):
    """Within four standard errors of a 2.5th percentile of 10,000 draws, which is 0.0267 σ."""
    tolerance = 4 * 0.0267 * half_width / Z
    ends = interval.low, interval.median, interval.high
    assert ends == approx((mean - half_width, mean, mean + half_width), abs=tolerance)


def test_a_sum_of_normal_inputs_has_its_closed_form(lite):
    """ER is linear in DOC_f, EF_grid and FFC_waste, each in a term of its own, so it is normal."""
    own = {"fossil_carbon": "unsorted", "parameters": [parameter("FFC_waste", 0.09)]}
    ranges = only({"DOC_f": 20, "EF_grid": 10, "FFC_waste": 15})
    run = uncertainty(lite, stored(lite, years=1, uncertainty=ranges, **own))
    fossil = 12_000 * 0.09 * 44 / 12
    mean = reduction(12_000, 4_800) - fossil
    half_width = hypot(0.2 * food_methane(12_000), 0.1 * GRID * 4_800, 0.15 * fossil)
    (year,) = run.all_inputs.years
    assert year.ER.calculated == approx(mean)
    assert_normal(year.ER, mean, half_width)
    chance = 1 - NormalDist(mean, half_width / Z).cdf(1)
    assert 0.6 < chance < 0.9
    assert year.chance == approx(chance, abs=4 * sqrt(chance * (1 - chance) / 10_000))
    assert (year.credits.low, year.credits.high) == (0, int(year.ER.high))
    assert [(one.name, one.at_high) for one in run.inputs] == [
        ("FFC_waste", approx(-0.15 * fossil)),
        ("DOC_f", approx(0.2 * food_methane(12_000))),
        ("EF_grid", approx(0.1 * GRID * 4_800)),
    ]


def test_a_parameter_keeps_one_draw_across_years(lite):
    """Drawn anew each year, the four years' sum would be half as wide."""
    own = [parameter("TDL", 0.1), parameter("TDL", 0.2, year=2)]
    run = uncertainty(lite, stored(lite, parameters=own, uncertainty=only({"TDL": 50})))
    total = run.all_inputs.total.ER
    assert_normal(total, total.calculated, 0.5 * (0.1 + 0.2 + 0.1 + 0.1) * 0.57205 * 4_800)


def test_a_mix_keeps_its_sum(lite):
    """A mix of one type has no room to move, however wide its range."""
    (year,) = uncertainty(lite, stored(lite, years=1, uncertainty=only({"mix": 50}))).all_inputs.years
    assert approx((year.ER.calculated,) * 2) == (year.ER.low, year.ER.high)


@pytest.mark.parametrize("option", ["by_type", "unsorted"])
def test_a_share_that_no_equation_reads_still_crowds_out_the_others(lite, option):
    own = {"fossil_carbon": option, "parameters": [parameter("FFC_waste", 0)], "uncertainty": only({"mix.glass": 50})}
    run = uncertainty(lite, stored(lite, years=1, mix={"food": 60, "glass": 40}, **own))
    ends = [reduction(12_000, 4_800) - food_methane(12_000 * glass / (60 + glass)) for glass in (60, 20)]
    (year,) = run.all_inputs.years
    assert [year.ER.low, year.ER.high] == approx(ends, rel=0.005)
    assert year.ER.calculated + run.inputs[0].at_high == approx(ends[0])


def test_with_only_the_assumptions_varied_the_record_is_held(lite):
    run = uncertainty(lite, stored(lite, years=2, uncertainty=only({"load": 10, "DOC_f": 20})))
    first, second = run.assumptions_only.years
    assert approx((reduction(12_000, 4_800),) * 2) == (first.ER.low, first.ER.high)
    assert_normal(second.ER, reduction(12_000, 4_800, 2), 0.1 * reduction(12_000, 4_800))
    assert by_name(run.inputs)["load"].at_low == approx(-0.1 * reduction(12_000, 4_800))
    assert run.assumed_years == (2,)
    assert "run on the forecast" in run.as_dict()["notes"][0]


def test_a_carried_parameter_varies_with_the_assumptions(lite):
    own = {"fossil_carbon": "unsorted", "parameters": [parameter("FFC_waste", 0.03, year=1)]}
    run = uncertainty(lite, stored(lite, years=2, uncertainty=only({"FFC_waste": 10}), **own))
    first, second = run.assumptions_only.years
    assert first.ER.low == first.ER.high
    assert_normal(second.ER, second.ER.calculated, 0.1 * 12_000 * 0.03 * 44 / 12)


def test_an_input_at_its_ends_gives_what_a_what_if_gives(lite):
    project = load_case(lite, "by-type")
    run = uncertainty(lite, project, draws=100)

    def reductions(what_if):
        return sum(year.summary["ER"] for year in mrv.calculate(lite, project, what_if).years)

    for name, low, high in [("k.food", 0.1, 0.2), ("FCC.plastics", 0.67, 0.85), ("MCF", 0.9, 1)]:
        one = by_name(run.inputs)[name]
        changes = [reductions({name: end}) - reductions({}) for end in (low, high)]
        assert ([one.at_low, one.at_high], one.origin) == (approx(changes, abs=1e-5), "cited")
    assert (run.assumptions_only, run.all_inputs.total.credits.calculated) == (None, 9171)


def test_carbon_at_its_upper_end_is_only_drawn_lower_and_the_output_says_so(lite):
    ranges = [entry for entry in only({}) if entry["name"] not in ("FCC", "FFC")]
    run = uncertainty(lite, stored(lite, years=1, mix={"plastics": 100}, uncertainty=ranges))
    assert run.all_inputs.total.ER.calculated < run.all_inputs.total.ER.low
    assert any("upper ends" in note for note in run.as_dict()["notes"])


def test_a_project_may_give_a_range_that_leaves_out_the_default(lite):
    ranges = only({"FCC.plastics": (0.7, 0.7)})
    run = uncertainty(lite, stored(lite, years=1, mix={"plastics": 100}, uncertainty=ranges))
    assert run.all_inputs.total.ER.median == approx(GRID * 4_800 - 12_000 * (STACK + 0.7 * 44 / 12))
    assert [(one.origin, str(one.source)) for one in run.inputs] == [("project", "made up")]


def test_a_value_outside_the_cited_range_is_not_given_that_citation(lite):
    one = by_name(uncertainty(lite, stored(lite), draws=100, what_if={"k.food": 0.4}).inputs)["k.food"]
    assert (one.origin, one.low, one.high) == ("assumption", approx(0.36), approx(0.44))


def test_draws_that_miss_the_one_percent_rule_issue_nothing_where_emissions_were_not_measured(lite):
    """Year 1 emits 0.4 % of its baseline, and more than 1 % once N2O is 2.5 times its value."""
    later = {"electricity_exported": 8_000, "electricity_generated": 9_000}
    more = [
        plant.reading(name, month, value)
        for name, value in {**later, "waste_fed": 1_000, "diesel": 0}.items()
        for month in plant.months("2020-01-01", "2020-12-31")
    ]
    own = {"one_percent_rule": True, "reuse_samples": True, "uncertainty": only({"EF_N2O": (0, 3e-4)})}
    run = uncertainty(lite, stored(lite, years=2, monthly=later, more=more, **own))
    first, second = run.all_inputs.years
    assert (first.chance, 0.3 < second.chance < 0.9, second.credits.low) == (1, True, 0)
    assert second.ER.low == approx(second.ER.calculated)
    assert "cannot be worked out" in run.as_dict()["notes"][0]


def test_an_ineligible_plant_has_no_chance(lite):
    run = uncertainty(lite, stored(lite, city="Hanoi"), draws=100)
    assert (run.all_inputs.total.chance, run.all_inputs.total.ER.low > 0) == (0, True)
    assert "not eligible" in str(run.preface[0])


def test_a_plant_that_does_nothing_has_nothing_to_vary(lite):
    run = uncertainty(lite, stored(lite, until=None, mix=None, design=DESIGN), draws=100, assume={"load": 0})
    assert (run.all_inputs.total.ER.high, {one.swing for one in run.inputs}) == (0, {0})


def test_the_seed_decides_the_draws(lite):
    project = stored(lite, years=1)
    first, again, other = (uncertainty(lite, project, draws=200, seed=seed).all_inputs for seed in (1, 1, 2))
    assert first == again != other


def test_further_batches_are_further_draws(lite):
    project = stored(lite, years=1, uncertainty=only({"DOC_f": 20}))
    one, three = (uncertainty(lite, project, draws=draws).all_inputs.total.ER for draws in (10_000, 30_000))
    assert abs(one.median - three.median) > 0.1
    assert_normal(three, three.calculated, 0.2 * food_methane(12_000))


def test_draws_and_seed_are_checked(lite):
    with pytest.raises(mrv.Refusal) as refused:
        uncertainty(lite, stored(lite), draws=5, seed=-1)
    assert [problem.field for problem in refused.value.problems] == ["draws", "seed"]


@pytest.mark.parametrize(("low", "high"), [(8, 12), (9, 14), (7, 10), (10, 11)])
def test_a_range_holds_95_per_cent_about_the_split_normal_mean(low, high):
    values = quantiles(EVENLY, 10, low, high)
    assert np.mean((low <= values) & (values <= high)) == approx(0.95, abs=1e-3)
    assert values.mean() == approx(10 + sqrt(2 / pi) * (high + low - 20) / Z, abs=1e-3)


def test_a_bound_cuts_the_distribution_off_and_piles_nothing_up():
    normal = NormalDist(0.9, 0.2 / Z)
    values = quantiles(EVENLY, 0.9, 0.7, 1.1, 1)
    assert np.median(values) == approx(normal.inv_cdf(normal.cdf(1) / 2), abs=1e-4)


@given(st.floats(0, 1), st.floats(0, 1), st.floats(0, 1), st.sampled_from([1, inf]))
def test_draws_stay_within_their_bounds_and_in_order(value, one, other, maximum):
    values = quantiles(np.linspace(0, 1, 101), value, *sorted([one, other]), maximum)
    assert values[0] >= 0 and values[-1] <= maximum and (np.diff(values) >= 0).all()


def test_the_default_ranges_hold_the_methodology_s_values():
    shared, own = (packaged_toml(f"methodologies.{name}", "ranges.toml") for name in ("tools.incineration", "chengdu"))
    for name, row in (shared | own).items():
        ends = row.get("ends", {})
        for key, (low, high) in (ends if isinstance(ends, dict) else {"": ends}).items():
            value = defaults()[name].at(key)
            assert low <= value <= high <= defaults()[name].maximum, (name, key)
            assert name not in ("FCC", "FFC") or high == value


def issue_the_first_year(db, project):
    plant.accept(db, 1, project)
    mrv.issue(db, project, 1, "A-1")


def test_an_issuance_changes_no_draw(lite):
    before = mrv.uncertainty(lite, plant.stored_plant(lite, plant.settings(2)), draws=200).as_dict()
    issue_the_first_year(lite, "p")
    assert mrv.uncertainty(lite, "p", draws=200).as_dict() == before


def test_an_excess_that_is_owed_stays_in_the_run(lite):
    issue_the_first_year(lite, plant.stored_plant(lite, plant.settings(2)))
    before = mrv.uncertainty(lite, "p", draws=200).all_inputs.years[1].credits
    mrv.reopen(lite, "p", 1, "an invoice")
    mrv.record(lite, "p", "diesel", "2019-01", "100", unit="t", reason="an invoice")
    after = mrv.uncertainty(lite, "p", draws=200).all_inputs.years[1].credits
    assert after.calculated == mrv.calculate(lite, "p").years[1].issuable < before.calculated - 300
    assert after.median < before.median
