from math import exp

import pytest
from pytest import approx

from methodologies import national
from mrv.estimates import example, run

#: tCO2e/t of food alone in a managed landfill with no recovery, by IPCC's defaults.
FOOD = 0.15 * 0.5 * 0.5 * 16 / 12 * 0.9 * 25
LANDFILL = {"site": "managed", "methane_recovered_percent": 0}


def country(landfilled, **settings):
    rows = [{"year": year} | ({} if t is None else {"landfill_t": t}) for year, t in landfilled.items()]
    base = {"estimator": "national", "name": "x", "climate": "temperate_wet", "mix": {"food": 100}}
    return national.estimate(base | {"tonnage": rows, "landfill": LANDFILL} | settings)


def nets(years):
    return [year.balance.net.value for year in years]


@pytest.fixture(scope="module")
def china():
    return run(example("china-2020"))


def test_the_published_factors(china):
    """Li et al. (2023), section 3.1, in t/t. They print three decimals, so ours may be half of the last one off."""
    burning, landfill, composting = (china.factors[name] for name in ("incineration", "landfill", "composting"))
    ours = [burning.avoided.value, burning.net.value, landfill.avoided.value, composting.net.value]
    assert ours == approx([0.182, 0.224, 0.010, 0.059], abs=0.0005)


def test_the_landfill_factor_is_within_a_third_of_a_percent_of_the_published_one(china):
    """The paper's own table 1 and equations 3 and 4 give 0.351, so its 0.352 is not met to the last digit."""
    assert china.factors["landfill"].direct.value == approx(0.352, rel=0.003)


def test_the_published_totals_of_2020(china):
    """Sections 3.1.2 and 3.1.4, in tonnes, which the paper prints to three digits."""
    (year,) = (year for year in china.years if year.year == 2020)
    burning = year.treatments["incineration"]
    ours = [burning.direct.value, burning.avoided.value, burning.net.value, year.balance.net.value]
    assert ours == approx([5.93e7, 2.66e7, 3.27e7, 5.99e7], abs=5e4)


def test_the_published_figures_of_2020_that_are_missed_in_the_last_digit(china):
    """Sections 3.1.1 and 3.1.3. docs/estimators.md lists ours beside them."""
    (year,) = (year.treatments for year in china.years if year.year == 2020)
    assert year["landfill"].net.value == approx(2.66e7, rel=0.004)
    assert year["composting"].net.value == approx(6.29e5, rel=0.007)


def test_other_figures_in_the_paper_come_out_to_its_three_digits(china):
    years = {year.year: year.treatments for year in china.years}
    assert years[2003]["landfill"].net.value == approx(2.25e7, abs=5e4)
    assert years[2003]["landfill"].avoided.value == 0
    assert years[2003]["incineration"].net.value == approx(8.29e5, abs=500)
    assert years[2017]["landfill"].net.value == approx(4.11e7, abs=5e4)
    assert years[2019]["incineration"].net.value == approx(2.72e7, abs=5e4)


def test_a_year_with_a_missing_tonnage_has_no_total(china):
    assert nets(china.years[:3]) == [None, None, None]
    assert any("2003, 2017, 2019" in note.en for note in china.notes)


@pytest.mark.parametrize(("dropped", "factor"), [(["weighted"], 0.080), (["weighted", "decay"], 0.631)])
def test_the_defaults_are_weighted_and_whole_life(china, dropped, factor):
    scenario = example("china-2020")
    for key in dropped:
        del scenario["landfill"][key]
    assert run(scenario).factors["landfill"].direct.value == approx(factor, abs=5e-4)
    assert any(f"{factor:.3f} t/t" in note.en for note in china.notes)


def test_yearly_decay_gives_the_reference_series():
    result = country(
        dict.fromkeys(range(2000, 2007), 100), landfill=LANDFILL | {"decay": "yearly"}, parameters={"k": {"food": 0.1}}
    )
    assert [net / FOOD for net in nets(result.years)] == approx([0, 9.5, 18.1, 25.9, 33.0, 39.3, 45.1], abs=0.05)


def test_under_yearly_decay_a_missing_deposit_makes_later_years_unknown():
    result = country({2000: 100, 2001: None, 2002: 100}, landfill=LANDFILL | {"decay": "yearly"})
    assert nets(result.years) == [0, None, None]


def test_a_parabola_is_continued_exactly():
    result = country({2010 + x: 500 + 3 * x * x for x in range(5)}, forecast={"last_year": 2016, "degree": 2})
    assert [year.balance.waste.value for year in result.years if year.is_forecast] == approx([575, 608])
    assert result.fits["landfill"].r_squared == approx(1)


def test_r_squared_of_a_line_worked_by_hand():
    # Sxy = 3, Sxx = 5 and Syy = 5 in units of 100 t, so the slope is 0.6 and R² is 9/25.
    result = country({2001: 200, 2002: 100, 2003: 400, 2004: 300}, forecast={"last_year": 2005, "degree": 1})
    assert result.fits["landfill"].r_squared == approx(0.36)
    assert result.years[-1].balance.waste.value == approx(400)


def test_a_curve_that_cannot_miss_has_no_r_squared():
    assert country({2001: 9, 2002: 7}, forecast={"last_year": 2003, "degree": 1}).fits["landfill"].r_squared is None


def test_a_forecast_stops_at_zero_and_fits_only_the_years_asked():
    forecast = {"last_year": 2005, "degree": 1, "landfill": {"first_year": 2001}}
    result = country({2000: 1, 2001: 350, 2002: 250, 2003: 150}, forecast=forecast)
    assert [year.balance.waste.value for year in result.years[-2:]] == approx([50, 0])
    assert [note.code for note in result.notes].count("note.below_zero") == 1


@pytest.mark.parametrize(("residue", "burnt_as_mixed"), [("concentrated", 1000), ("unchanged", 700)])
def test_zero_landfill(residue, burnt_as_mixed):
    (year,) = country(
        {2019: 500, 2020: 1000},
        mix={"food": 60, "plastics": 10, "glass": 30},
        incineration={"power_kwh_per_t": 300},
        digestion={"power_kwh_per_t": 100, "used_percent": 90},
        zero_landfill={"first_year": 2020, "food_sorted_percent": 50, "residue": residue},
    ).zero_landfill
    tonnes = {name: balance.waste.value for name, balance in year.treatments.items()}
    assert tonnes == approx({"landfill": 0, "incineration": 700, "digestion": 300})
    assert year.balance.direct.value == approx(burnt_as_mixed * 0.1 * 0.75 * 44 / 12 + 300 * 0.0008 * 25)
    assert year.balance.avoided.value == approx((700 * 300 + 300 * 90) * 6.19e-4)


def test_a_closed_landfill_goes_on_emitting():
    (year,) = country(
        {2019: 500, 2020: 1000},
        landfill=LANDFILL | {"decay": "yearly"},
        incineration={"power_kwh_per_t": 0},
        digestion={"power_kwh_per_t": 0, "used_percent": 0},
        zero_landfill={"first_year": 2020, "food_sorted_percent": 50},
    ).zero_landfill
    assert year.treatments["landfill"].direct.value == approx(500 * FOOD * (1 - exp(-0.185)))
