"""A doubtful reading is lowered where it earns credits and raised where it costs them, in every equation."""

from datetime import date
from math import exp

import pytest
from pytest import approx

from methodologies import chengdu
from methodologies.acm0022 import methodology as acm0022
from methodologies.core.term import Source
from methodologies.core.text import Text
from methodologies.monitoring import Figure, MeterError, Mix, Monitoring, StandIn
from tests import plant
from tests.methodologies.acm0022 import plant as acm

LOW, HIGH = 0.9, 1.1
ERROR = MeterError(0.1, Source("records", Text.of("made up")))
ONE_YEAR = {"crediting_end": date(2021, 12, 31)}
#: tCO2e from a tonne of carbon that decays: φ × GWP × (1 − OX) × 16/12 × F × DOC_f.
ACM_METHANE = 0.85 * 28 * 0.9 * 16 / 12 * 0.5 * 0.5
#: The share of a year's even feed of food that decays within that year, month by month.
MONTH_BY_MONTH = sum(1 - exp(-0.4 * months / 12) for months in range(1, 13)) / 12


def doubtful(readings):
    """Each was read on a meter that may be 10 % off."""
    return {name: Figure(value, error=ERROR) for name, value in readings.items()}


def chengdu_year(readings, **choices):
    return plant.calculate(plant.settings(**choices), **doubtful(plant.MONTHLY | readings)).years[0].summary


def acm_year(readings, **choices):
    return acm.first(doubtful(acm.MONTH | readings), **ONE_YEAR, **choices)


def test_chengdus_power_and_fuel():
    year = chengdu_year({"electricity_purchased": 10, "diesel": 2, "heat_generated": 100})
    assert year["BE_EC"] == approx(4800 * LOW * 0.57205 * 0.97)
    assert year["PE_EC"] == approx(120 * HIGH * 0.5257)
    assert year["PE_FC"] == approx(24 * HIGH * 42.652 * 0.0202 * 0.98 * 44 / 12)
    assert year["fossil_energy_share"] == approx(24 * HIGH * 42.652 / ((6000 * 3.6 + 1200) * LOW))


def test_chengdus_waste_weighed_by_type():
    year = chengdu_year({"waste_fed.food": 900, "waste_fed.plastics": 100})
    methane = 0.85 * 25 * 0.9 * 16 / 12 * 0.5 * 0.5
    assert year["BE_CH4"] == approx(methane * 10_800 * LOW * 0.15 * (1 - exp(-0.185)))
    assert year["PE_COM_CO2"] == approx(1200 * HIGH * 0.85 * 44 / 12)


def test_wastewater_and_a_flare_that_counts_both_ways():
    """12,000 m³ at 0.05 t/m³ make 120 t. Flaring takes from that, and adds to the tenth that passes the flare."""
    readings = {"wastewater": 1000, "cod": 50_000, "methane_flared": 5, "methane_unburnt": 1}
    year = chengdu_year(readings, wastewater="partly_flared", flare="enclosed")
    assert year["PE_ww"] == approx(25 * (120 * HIGH * HIGH - 60 * LOW + (48 * 0.1 + 12) * HIGH))


def test_a_digester():
    readings = {"methane_produced": 10, "methane_flared": 5, "methane_used": 3}
    year = chengdu_year(readings, wastewater="digester", flare="enclosed", digester="other")
    leaked, slipped, vented = 120 * HIGH * 0.1, 60 * HIGH * 0.1, 120 * HIGH - (60 + 36) * LOW
    assert year["PE_ww"] == approx(25 * (leaked + slipped + vented))


def test_acm0022s_baseline_and_emissions():
    options = {**acm.HEAT, "cement": "metered", "own": {**acm.OWN, "EF_BL": 94.6, "eta_boiler": 0.8}}
    year = acm_year({"heat_supplied": 5000, "heat_to_cement": 2000}, energy_baseline="grid_and_heat", **options)
    carbon = sum(c * (1 - exp(-k)) for c, k in zip(acm.CARBON, (0.40, 0.07, 0.035, 0.17), strict=True))
    assert year["BE_CH4"] == approx(ACM_METHANE * 120_000 * LOW * carbon)
    assert year["BE_EC"] == approx(36_000 * LOW * 0.8 * 1.03)
    assert year["BE_HG"] == approx((60 * LOW - 24 * HIGH) * 94.6 / 0.8)
    assert year["PE_EC"] == approx(600 * HIGH * 0.8 * 1.2)
    assert year["PE_COM_CH4_N2O"] == approx(120_000 * HIGH * 1.21 * (50e-6 * 265 + 0.2e-6 * 28))


@pytest.mark.parametrize(("model", "decayed"), [("yearly", 1 - exp(-0.4)), ("monthly", MONTH_BY_MONTH)])
def test_acm0022s_waste_weighed_by_type(model, decayed):
    year = acm_year({"waste_fed.food": 6000, "waste_fed.plastics": 4000}, decay_model=model)
    assert year["BE_CH4"] == approx(ACM_METHANE * 72_000 * LOW * 0.15 * decayed)
    assert year["PE_COM_CO2"] == approx(48_000 * HIGH * 0.85 * 44 / 12)


def test_acm0022s_monthly_model_cogeneration_and_stack():
    readings = {"heat_supplied": 5000, "stack_gas": 4e7, "stack_fossil_carbon": 20}
    options = {**acm.HEAT, "energy_baseline": "cogeneration", "own": {**acm.OWN, "EF_BL": 56.1}}
    food = [Mix(date(2021, 1, 1), {"food": 100})]
    year = acm_year(readings, samples=food, decay_model="monthly", fossil_carbon="stack_gas", **options)
    assert year["BE_CH4"] == approx(ACM_METHANE * 120_000 * LOW * 0.15 * MONTH_BY_MONTH)
    assert year["BE_CG"] == approx((36_000 * 0.0036 + 60) * LOW / 0.9 * 56.1)
    assert year["PE_COM_CO2"] == approx(4.8e8 * HIGH * 20e-6 * HIGH * 44 / 12)


def with_lost_flow(project, readings, flow, concentration):
    """January's flow is lost, and 500 or 3,000 stands in. It had a concentration of 60, and February one of 20."""
    january, february, *_ = months = project.crediting.months()
    series = {name: dict.fromkeys(months, value) for name, value in (readings | {flow: 1000}).items()}
    series[concentration] = {january: 60, february: 20}
    return Monitoring(series, stand_ins={flow: {january: StandIn("G1", Figure(500), Figure(3000), 1000)}})


def test_a_concentration_is_weighted_by_the_high_stand_in_of_a_lost_flow():
    """(60 × 3,000 + 20 × 1,000) / 4,000 = 50, on 14,000 m³."""
    project = chengdu.read_project(plant.settings(wastewater="anaerobic"))
    year = chengdu.calculate(project, with_lost_flow(project, plant.MONTHLY, "wastewater", "cod")).years[0]
    assert year.summary["PE_ww"] == approx(14_000 * 50e-6 * 0.25 * 0.8 * 25)
    project = acm0022.read_project(acm.settings(fossil_carbon="stack_gas", **ONE_YEAR))
    year = acm0022.calculate(project, with_lost_flow(project, acm.MONTH, "stack_gas", "stack_fossil_carbon")).years[0]
    assert year.summary["PE_COM_CO2"] == approx(14_000 * 50e-6 * 44 / 12)
