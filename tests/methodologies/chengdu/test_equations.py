"""Each option of the equations, against figures worked out here from the methodology's text."""

import math
from datetime import date

import pytest

from methodologies.chengdu.defaults import defaults
from methodologies.core.problems import Refusal
from methodologies.core.term import Source
from methodologies.core.text import Text
from methodologies.monitoring import Figure, MeterError, Mix
from tests.plant import calculate, months, settings

#: Eq. 2 before the sum, for a managed landfill.
LANDFILL = 0.85 * 25 * 0.9 * 16 / 12 * 0.5 * 0.5
FOOD_DECAYED = 0.15 * (1 - math.exp(-0.185))


def first_year(project=None, **data):
    return {symbol: term.value for symbol, term in calculate(project, **data).years[0].figures.items()}


def own(name, value, **more):
    return {"name": name, "value": value, "source": "made up", **more}


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        ({}, 1),
        ({"landfill": None}, 0.4),
        ({"landfill": "unmanaged_deep"}, 0.8),
        ({"landfill": "unmanaged_shallow"}, 0.4),
        ({"baseline_tonnage": "received"}, 1.25),
        ({"parameters": [own("f", 0.2)]}, 0.8),
    ],
)
def test_landfill_methane(changes, share):
    assert first_year(settings(**changes))["BE_CH4"] == pytest.approx(share * LANDFILL * 12_000 * FOOD_DECAYED)


def test_a_baseline_on_waste_received_is_compared_with_waste_fed():
    (under_fed,) = calculate(settings(baseline_tonnage="received")).comparisons
    assert under_fed.years[0]["BE_CH4"] == pytest.approx(LANDFILL * 12_000 * FOOD_DECAYED)
    assert not calculate().comparisons


@pytest.mark.parametrize(
    ("fuel", "calorific_value", "carbon", "oxidised"),
    [
        ("anthracite", 26.7, 27.49, 94),
        ("bituminous_coal", 19.57, 26.18, 93),
        ("crude_oil", 41.816, 20.1, 98),
        ("fuel_oil", 41.816, 21.1, 98),
        ("gasoline", 43.07, 18.9, 98),
        ("diesel", 42.652, 20.2, 98),
        ("kerosene", 43.07, 19.6, 98),
        ("other_oil", 40.2, 20, 98),
        ("lpg", 50.179, 17.2, 98),
        ("natural_gas", 389.31, 15.3, 99),
    ],
)
def test_each_fuel_counts_whether_listed_or_not(fuel, calorific_value, carbon, oxidised):
    year = first_year(**{fuel: 2})
    assert year["PE_FC"] == pytest.approx(24 * calorific_value * carbon / 1000 * oxidised / 100 * 44 / 12)
    assert year["fossil_energy_share"] == pytest.approx(24 * calorific_value / (6000 * 3.6))


@pytest.mark.parametrize(
    ("furnace", "operation", "methane", "nitrous_oxide"),
    [
        ("grate", "continuous", 0.2, 50),
        ("rotating_fluidised_bed", "continuous", 0, 50),
        ("rotary_kiln", "semi_continuous", 6, 50),
        ("circulating_fluidised_bed", "semi_continuous", 188, 50),
        ("hearth", "batch", 60, 60),
        ("rotating_fluidised_bed", "batch", 237, 60),
    ],
)
def test_stack_gases(furnace, operation, methane, nitrous_oxide):
    year = first_year(settings(furnace=furnace, operation=operation))
    assert year["PE_COM_CH4_N2O"] == pytest.approx(12_000 * 1.21e-6 * (methane * 25 + nitrous_oxide * 298))


# 12,000 m³ at 50,000 mg/L make 12,000 × 0.05 × 0.25 × 0.8 = 120 t of methane.
WATER = {"wastewater": 1000, "cod": 50_000}


@pytest.mark.parametrize(
    ("choices", "data", "methane", "literal"),
    [
        ({"wastewater": "aerobic"}, WATER, 0, None),
        ({"wastewater": "anaerobic"}, WATER, 120, None),
        ({"wastewater": "partly_flared", "flare": "enclosed"}, {**WATER, "methane_flared": 5}, 60 + 6, 3000 + 6 - 60),
        ({"wastewater": "partly_flared", "flare": "open"}, {**WATER, "methane_flared": 20}, 0 + 120, 3000 + 120 - 240),
        ({"wastewater": "fully_flared", "flare": "combustion_chamber"}, {"methane_flared": 5}, 6, 6),
        (
            {"wastewater": "fully_flared", "flare": "enclosed_low"},
            {"methane_flared": 5, "methane_unburnt": 1},
            21.6,
            21.6,
        ),
        (
            {"wastewater": "digester", "flare": "enclosed", "digester": "sealed"},
            {"methane_produced": 10, "methane_flared": 5, "methane_used": 3},
            120 * 0.028 + 6 + 24,
            None,
        ),
        (
            {"wastewater": "digester", "flare": "enclosed", "digester": "other"},
            {"methane_produced": 10, "methane_flared": 5, "methane_used": 6},
            12 + 6 + 0,
            None,
        ),
    ],
)
def test_wastewater(choices, data, methane, literal):
    year = first_year(settings(**choices), **data)
    assert year["PE_ww"] == pytest.approx(methane * 25)
    assert year.get("PE_ww_literal") == pytest.approx(literal)


def test_cod_is_weighted_by_the_months_that_have_one():
    january, february, *_ = months()
    flows = dict.fromkeys(months(), 1000) | {february: 3000}
    year = first_year(settings(wastewater="anaerobic"), wastewater=flows, cod={january: 20_000, february: 60_000})
    assert year["PE_ww"] == pytest.approx(14_000 * 0.05 * 0.25 * 0.8 * 25)


def test_cod_of_a_month_with_no_flow_still_serves():
    flows = dict.fromkeys(months(), 1000) | {months()[0]: 0}
    year = first_year(settings(wastewater="anaerobic"), wastewater=flows, cod={months()[0]: 50_000})
    assert year["PE_ww"] == pytest.approx(110 * 25)


def test_a_parameter_for_one_year_wins_over_one_for_all():
    project = settings(2, parameters=[own("TDL", 0.1, year=2, rank="c"), own("TDL", 0.05)])
    years = calculate(project).years
    assert [year.summary["BE_EC"] for year in years] == pytest.approx([4800 * 0.57205 * 0.95, 4800 * 0.57205 * 0.9])
    assert "(c), public data for Sichuan" in years[1].find("TDL")[0].source.text.en


def test_the_combined_margin_is_the_mean_of_the_printed_margins():
    grid = defaults()["EF_grid"]
    operating, build = grid.derived_from["operating_margin"], grid.derived_from["build_margin"]
    means = {year: (operating[year] + build[year]) / 2 for year in operating}
    assert means == pytest.approx({year: grid.values[year] for year in ("2017", "2018", "2019")})


PLASTIC = 0.85 * 44 / 12


def test_each_sampling_point_serves_its_own_tonnage():
    samples = [
        Mix(date(2019, 1, 1), {"food": 100}, point="gate"),
        Mix(date(2019, 1, 2), {"plastics": 100}, point="furnace"),
        Mix(date(2019, 1, 3), {"glass": 100}),
    ]
    year = first_year(settings(baseline_tonnage="received"), samples=samples)
    assert year["BE_CH4"] == pytest.approx(LANDFILL * 7500 * FOOD_DECAYED)
    assert year["PE_COM_CO2"] == pytest.approx(6000 * PLASTIC)
    assert first_year(settings(), samples=samples)["BE_CH4"] == 0
    assert first_year(settings(), samples=samples[:1])["BE_CH4"] == pytest.approx(LANDFILL * 12_000 * FOOD_DECAYED)


def test_reused_samples_are_those_of_the_latest_earlier_twelve_months():
    samples = [Mix(date(2016, 5, 1), {"food": 100}), Mix(date(2017, 5, 1), {"plastics": 100})]
    assert first_year(settings(reuse_samples=True), samples=samples)["PE_COM_CO2"] == pytest.approx(12_000 * PLASTIC)
    assert calculate(samples=samples).years[0].summary["missing"] == ["samples"]


def test_tonnage_weighed_by_type_replaces_the_samples():
    year = first_year(samples=[], **{"waste_fed.food": 900, "waste_fed.plastics": 100})
    assert year["complete"]
    assert year["PE_COM_CO2"] == pytest.approx(1200 * PLASTIC)
    assert year["BE_CH4"] == pytest.approx(LANDFILL * 10_800 * FOOD_DECAYED)


@pytest.mark.parametrize(
    ("food", "warning"), [(900, "warning.types_differ"), (dict.fromkeys(months()[:11], 1000), "warning.types_partial")]
)
def test_types_that_leave_waste_out_are_not_used(food, warning):
    year = calculate(samples=[Mix(date(2019, 1, 1), {"plastics": 100})], **{"waste_fed.food": food}).years[0]
    assert year.summary["PE_COM_CO2"] == pytest.approx(12_000 * PLASTIC)
    assert [text.code for text in year.warnings] == [warning]


def test_an_uncalibrated_scale_lowers_the_baseline_and_raises_the_emissions():
    doubtful = Figure(1000, error=MeterError(0.02, Source("records", Text.of("made up"))))
    exact, moved = first_year(), first_year(waste_fed=doubtful)
    assert moved["BE_CH4"] == pytest.approx(exact["BE_CH4"] * 0.98)
    assert moved["PE_COM_CH4_N2O"] == pytest.approx(exact["PE_COM_CH4_N2O"] * 1.02)


def test_a_python_caller_is_told_of_all_that_would_be_misread():
    with pytest.raises(Refusal) as refusal:
        calculate(
            samples=[Mix(date(2019, 1, 1), {"food": 0.9, "plastic": 0.1})], deisel=1, diesel={months()[0]: math.nan}
        )
    assert str(refusal.value).splitlines() == [
        "diesel 2019-01: nan is not an amount. It must be finite, and not negative.",
        "deisel is unknown. Did you mean diesel?",
        "2019-01-01: plastic is unknown. Did you mean plastics?",
        "2019-01-01: the shares add up to 1 %. They must add up to 100 ± 0.5 %.",
    ]
