"""Each pathway against the IGES manual's equations, worked here in plain numbers. Results are kgCO2e/t."""

from math import exp

import pytest
from pytest import approx

from methodologies import lifecycle
from methodologies.core.term import Term
from methodologies.tools.decay import decayed_between

DIESEL = 36.42 * 0.074
GRID = 0.855
MIX = {"food": 50, "garden": 10, "paper": 10, "textiles": 5, "plastics": 15, "glass": 10}
DOC = 0.50 * 0.15 + 0.10 * 0.20 + 0.10 * 0.40 + 0.05 * 0.24
FOSSIL_CARBON = 100 * 0.9 * 0.46 * 0.01 + 50 * 0.8 * 0.5 * 0.2 + 150 * 1.0 * 0.75 * 1.0
COMPOST_GASES = 4 * 25 + 0.3 * 298
FERTILISER = 21.29 + 0.003 * 25 + 0.069 * 298

DUMP = {"waste_t": 1000, "site": "unmanaged_deep", "diesel_l": 500}
COMPOSTING = {"waste_t": 200, "diesel_l": 400, "compost_t": 60, "compost_used_percent": 75}
GAS_SITE = {
    "waste_t": 1000,
    "electricity_kwh": 2000,
    "first_year": 2015,
    "last_year": 2024,
    "collection_first_year": 2018,
    "collection_last_year": 2030,
    "collection_percent": 60,
}
INCINERATOR = {"waste_t": 1000, "furnace": "stoker", "operation": "continuous", "diesel_l": 300}


def city(*scenarios, **top):
    cases = [{"name": f"case {number}", **case} for number, case in enumerate(scenarios, 1)]
    base = {"estimator": "lifecycle", "name": "x", "climate": "tropical_wet", "mix": MIX, "scenario": cases}
    return lifecycle.estimate(base | top)


def per_tonne(name, settings, **top):
    figures = city({name: settings}, **top).scenarios[0].treatments[name].balance.per_tonne
    return figures.direct.value, figures.avoided.value


def stepped_decay(deposits, k, month, years):
    """The manual's eq. 5 to 8, a year at a time."""
    stock, decomposed = 0, {}
    for year in years:
        deposit = deposits.get(year, 0)
        remaining = deposit * exp(-k * (13 - month) / 12)
        decomposed[year] = deposit - remaining + stock * (1 - exp(-k))
        stock = remaining + stock * exp(-k)
    return decomposed


def site_methane(month=13):
    """kgCH4/t generated and collected at GAS_SITE, with the decay rates that the manual prints."""
    generated = collected = 0
    for carbon, k in [(0.5 * 0.15, 0.4), (0.1 * 0.2, 0.17), (0.1 * 0.4, 0.07), (0.05 * 0.24, 0.07)]:
        deposits = dict.fromkeys(range(2015, 2025), 1000 * carbon * 0.5 * 1.0)
        for year, decomposed in stepped_decay(deposits, k, month, range(2015, 2600)).items():
            methane = decomposed * 0.5 * 16 / 12 / 10
            generated += methane
            collected += 0.6 * methane * (2018 <= year <= 2030)
    return generated, collected


def test_decay_gives_the_reference_series():
    yearly = [
        sum(float(decayed_between(Term(100), Term(1), Term(0.1), Term(13), age, age)) for age in range(years))
        for years in range(1, 8)
    ]
    assert yearly == approx([0, 9.5, 18.1, 25.9, 33.0, 39.3, 45.1], abs=0.05)


def test_transport():
    fleets = {
        "diesel": {"waste_t": 600, "diesel_l": 1800},
        "natural_gas": {"waste_t": 300, "natural_gas_kg": 700},
        "electric": {"waste_t": 100, "electricity_kwh": 900},
    }
    transport = city({"transport": fleets, "landfill": DUMP}).scenarios[0].transport
    monthly = 1800 * DIESEL + 700 * 37.92 * 0.056 + 900 * GRID
    assert transport.balance.net.value == approx(monthly)
    assert transport.balance.per_tonne.net.value == approx(monthly / 1000)


@pytest.mark.parametrize(
    ("site", "mcf", "ox"),
    [("managed", 1, 0.1), ("unmanaged_deep", 0.8, 0), ("unmanaged_shallow", 0.4, 0), ("uncategorised", 0.6, 0)],
)
def test_landfill(site, mcf, ox):
    methane = 1000 * DOC * 0.5 * mcf * 0.5 * 16 / 12 * (1 - ox)
    assert per_tonne("landfill", DUMP | {"site": site}) == approx((methane * 25 + 0.5 * DIESEL, 0))


@pytest.mark.parametrize("month", [13, 7])
def test_landfill_gas_for_power(month):
    generated, collected = site_methane(month)
    settings = GAS_SITE | {"use": "power", "efficiency_percent": 35}
    assert per_tonne("landfill_gas", settings, parameters={"M": month}) == approx(
        ((generated - collected) * 0.9 * 25 + 2 * GRID, collected * 50.4 * 0.35 / 3.6 * GRID)
    )


def test_landfill_gas_for_heat():
    settings = GAS_SITE | {"use": "heat", "efficiency_percent": 80, "replaces": "diesel"}
    assert per_tonne("landfill_gas", settings)[1] == approx(site_methane()[1] * 50.4 * 0.8 * 0.074)


def test_a_flare_avoids_nothing_and_lets_some_methane_through():
    generated, collected = site_methane()
    direct = ((generated - collected) * 0.9 + collected * 0.1) * 25 + 2 * GRID
    assert per_tonne("landfill_gas", GAS_SITE | {"use": "flare", "efficiency_percent": 90}) == approx((direct, 0))


def test_composting():
    assert per_tonne("composting", COMPOSTING) == approx((2 * DIESEL + COMPOST_GASES, 0.3 * 0.75 * FERTILISER))


@pytest.mark.parametrize(
    ("use", "per_megajoule"),
    [({"use": "power", "efficiency_percent": 35}, 0.35 / 3.6 * GRID), ({"use": "heat"}, 0.0631)],
)
def test_digestion(use, per_megajoule):
    settings = {"waste_t": 100, "diesel_l": 20, "electricity_kwh": 3000, "biogas_m3_per_t": 90}
    leakage = 2 * 0.4 * 25  # 2 kg per dry tonne, and food and garden waste are 40 % dry matter
    assert per_tonne("digestion", settings | {"methane_percent": 60} | use) == approx(
        (0.2 * DIESEL + 30 * GRID + leakage, 90 * 0.6 * (50.4 * 0.716) * per_megajoule)
    )


@pytest.mark.parametrize("product", ["rdf", "oil"])
def test_mbt(product):
    fuel = {"product_t": 50, "electricity_kwh": 4000, "used_percent": 80, "upstream_kg_per_t": 300}
    settings = {"waste_t": 500, "organic_percent": 60, "diesel_l": 1000, product: fuel}
    assert per_tonne("mbt", settings | {"compost_t": 100, "compost_used_percent": 50}) == approx(
        (2 * DIESEL + 0.6 * COMPOST_GASES + 8 * GRID, 0.2 * 0.5 * FERTILISER + 0.1 * 0.8 * 300)
    )


def test_recycling_with_own_data():
    paper = {"waste_t": 75, "diesel_l": 150, "yield_percent": 90, "virgin_kg_per_t": 1000}
    glass = {"waste_t": 25, "electricity_kwh": 500, "yield_percent": 95, "virgin_kg_per_t": 600}
    assert per_tonne("recycling", {"paper": paper, "glass": glass}) == approx(
        (0.75 * 2 * DIESEL + 0.25 * 20 * GRID, 0.75 * 0.9 * 1000 + 0.25 * 0.95 * 600)
    )


@pytest.mark.parametrize(
    ("material", "saving"),
    [("paper", 3913), ("plastics", 1025), ("glass", 309), ("aluminium", 10064), ("metal", 2017)],
)
def test_recycling_defaults_are_per_metric_tonne(material, saving):
    assert per_tonne("recycling", {material: {"waste_t": 7}}) == approx((0, saving), abs=0.5)


def test_incineration_with_power_and_heat():
    power = {"efficiency_percent": 15, "own_use_percent": 10}
    heat = {"efficiency_percent": 50, "own_use_percent": 10, "replaces": "kerosene"}
    settings = INCINERATOR | {"heating_value_mj_per_kg": 7, "power": power, "heat": heat}
    assert per_tonne("incineration", settings) == approx((
        0.3 * DIESEL + FOSSIL_CARBON * 44 / 12 + 0.0002 * 25 + 0.05 * 298,
        7000 * 0.15 / 3.6 * 0.9 * GRID + 7000 * 0.5 * 0.9 * 0.0719,
    ))  # fmt: skip


def test_incineration_with_metered_power_in_a_batch_fluidised_bed():
    power = {"generated_kwh": 300_000, "own_use_percent": 20}
    settings = INCINERATOR | {"furnace": "fluidised_bed", "operation": "batch", "power": power}
    assert per_tonne("incineration", settings) == approx(
        (0.3 * DIESEL + FOSSIL_CARBON * 44 / 12 + 0.237 * 25 + 0.06 * 298, 240 * GRID)
    )


def test_open_burning():
    assert per_tonne("open_burning", {"waste_t": 30}) == approx((FOSSIL_CARBON * 0.58 * 44 / 12, 0))


def test_the_system_weighs_pathways_by_tonnage_and_keeps_transport_apart():
    transport = {"diesel": {"waste_t": 1200, "diesel_l": 1000}}
    system = city({"landfill": DUMP, "composting": COMPOSTING, "transport": transport}).scenarios[0]
    dump = 1000 * DOC * 0.5 * 0.8 * 0.5 * 16 / 12 * 25 + 0.5 * DIESEL
    compost = 2 * DIESEL + COMPOST_GASES - 0.3 * 0.75 * FERTILISER
    assert system.balance.waste.value == 1200
    assert system.balance.per_tonne.net.value == approx(dump * 5 / 6 + compost / 6)
    assert system.net_with_transport.value == approx(dump * 1000 + compost * 200 + 1000 * DIESEL)


def test_transport_that_is_not_given_is_unknown():
    assert city({"landfill": DUMP}).scenarios[0].net_with_transport.value is None


def test_the_nearest_mix_counts():
    burning = {"waste_t": 1}
    result = city(
        {"open_burning": burning, "mix": {"glass": 100}},
        {"open_burning": burning | {"mix": {"plastics": 100}}, "mix": {"glass": 100}},
    )
    assert [case.balance.net.value for case in result.scenarios] == approx([0, 750 * 0.58 * 44 / 12])


def test_a_parameter_of_the_scenario_replaces_the_default_and_is_listed_as_its_own():
    result = city({"composting": COMPOSTING}, parameters={"GWP_CH4": 28})
    assert result.scenarios[0].balance.per_tonne.direct.value == approx(2 * DIESEL + 4 * 28 + 0.3 * 298)
    kinds = {term.symbol: term.source.kind for term in result.parameters}
    assert (kinds["parameters.GWP_CH4"], kinds["parameters.GWP_N2O"]) == ("project", "methodology")


def test_doubtful_scenarios_are_noted():
    result = city({"landfill": DUMP}, {"composting": COMPOSTING | {"compost_used_percent": 0.75}})
    notes = {note.code: note.en for note in result.notes}
    assert "If you meant 75 %" in notes["note.fraction"]
    assert "treats 200 t" in notes["note.tonnage"]
