"""Each option of ACM0022, against its equation worked out here."""

from datetime import date
from math import exp

import pytest
from pytest import approx

from methodologies.acm0022.methodology import flags, read_project
from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.problems import Refusal
from methodologies.monitoring import Mix, Monitoring
from methodologies.periods import crediting_years
from tests.methodologies.acm0022.plant import CARBON, DIESEL, HEAT, MIX, OWN, entries, first, result, settings, years

CLIMATES = {
    "temperate_dry": (0.80, (0.06, 0.04, 0.02, 0.05)),
    "temperate_wet": (0.85, (0.185, 0.06, 0.03, 0.10)),
    "tropical_dry": (0.80, (0.085, 0.045, 0.025, 0.065)),
    "tropical_wet": (0.85, (0.40, 0.07, 0.035, 0.17)),
}
RATES = CLIMATES["tropical_wet"][1]
#: tCO2e from a tonne of carbon that decays, before φ: GWP × (1 − OX) × 16/12 × F × DOC_f.
METHANE = 28 * 0.9 * 16 / 12 * 0.5 * 0.5
YEAR_ONE = 0.85 * METHANE * 120_000 * sum(c * (1 - exp(-k)) for c, k in zip(CARBON, RATES, strict=True))


@pytest.mark.parametrize("climate", CLIMATES)
def test_each_climate_over_ten_years(climate):
    """With a constant feed, the yearly sum is 1 − e^(−ky)."""
    phi, rates = CLIMATES[climate]
    expected = [
        phi * METHANE * 120_000 * sum(c * (1 - exp(-k * y)) for c, k in zip(CARBON, rates, strict=True))
        for y in range(1, 11)
    ]
    assert [year["BE_CH4"] for year in years(climate=climate, crediting_end=date(2030, 12, 31))] == approx(expected)


@pytest.mark.parametrize(("site", "mcf"), [("semi_aerobic", 0.5), ("unmanaged_deep", 0.8), ("unmanaged_shallow", 0.4)])
def test_each_landfill(site, mcf):
    assert first(landfill=site)["BE_CH4"] == approx(YEAR_ONE * mcf)


@pytest.mark.parametrize(("gwp", "ch4", "n2o"), [("ar4", 25, 298), ("ar5", 28, 265)])
def test_each_set_of_warming_potentials(gwp, ch4, n2o):
    year = first(gwp=gwp)
    assert year["BE_CH4"] == approx(YEAR_ONE / 28 * ch4)
    assert year["PE_COM_CH4_N2O"] == approx(120_000 * 1.21 * (50e-6 * n2o + 0.2e-6 * ch4))


@pytest.mark.parametrize("climate", CLIMATES)
def test_the_monthly_model_has_a_closed_form_for_a_constant_feed(climate):
    """Month m gives W × DOC × (1 − q^m), with q = e^(−k/12), and a year's twelve are a geometric series."""
    phi, rates = CLIMATES[climate]

    def year(y, k):
        q = exp(-k / 12)
        return 12 - q ** (12 * y - 11) * (1 - q**12) / (1 - q)

    expected = [
        phi * METHANE * 10_000 * sum(c * year(y, k) for c, k in zip(CARBON, rates, strict=True)) for y in range(1, 11)
    ]
    found = years(climate=climate, decay_model="monthly", crediting_end=date(2030, 12, 31))
    assert [one["BE_CH4"] for one in found] == approx(expected, rel=1e-12)


def test_the_monthly_model_is_its_double_sum_for_a_changing_feed_and_mix():
    taken = {2: 30, 3: 60, 5: 45, 9: 70, 14: 20, 24: 80}
    samples = [Mix(date(2021 + m // 12, m % 12 + 1, 15), {"food": f, "other": 100 - f}) for m, f in taken.items()]

    def fed(month):
        return 8000 + 250 * (month % 7)

    def food(month):
        latest = [share for m, share in taken.items() if m <= month][-3:] or [30, 60, 45]
        return sum(latest) / len(latest) / 100

    def carbon(m):
        return sum(fed(i) * food(i) * 0.15 * exp(-0.4 * (m - i) / 12) * (1 - exp(-0.4 / 12)) for i in range(m + 1))

    feed = {"waste_fed": lambda day: fed((day.year - 2021) * 12 + day.month - 1)}
    found = years(feed, samples, decay_model="monthly", crediting_end=date(2023, 12, 31))
    expected = [0.85 * METHANE * sum(map(carbon, range(12 * y, 12 * y + 12))) for y in range(3)]
    assert [year["BE_CH4"] for year in found] == approx(expected, rel=1e-12)


def test_the_monthly_model_in_a_short_last_year_and_on_weighed_types():
    weighed = {"waste_fed.food": 6000, "waste_fed.glass": 4000}
    last = years(weighed, [], decay_model="monthly", crediting_end=date(2022, 6, 30))[1]
    carbon = sum(6000 * 0.15 * (1 - exp(-0.4 * m / 12)) for m in range(13, 19))
    assert (last["complete"], last["BE_CH4"]) == (True, approx(0.85 * METHANE * carbon, rel=1e-12))


def test_the_monthly_model_knows_nothing_of_a_year_with_no_samples():
    one, two = years(samples=[Mix(date(2022, 5, 1), MIX)], decay_model="monthly")
    assert (one["missing"], one["BE_CH4"], two["BE_CH4"], two["issuable"]) == (["samples"], None, None, 0)


def test_power_both_ways():
    year = first()
    assert (year["BE_EC"], year["PE_EC"]) == approx((36_000 * 0.8 * 1.03, 600 * 0.8 * 1.2))


def test_a_calendar_years_grid_factor_wins_over_that_for_all():
    more = entries({"EF_grid": 0.6}, calendar_year=2022)
    year = first(more=more, crediting_start=date(2021, 10, 1))
    assert (year["BE_EC"], year["PE_EC"]) == approx((3000 * 7.8 * 1.03, 50 * 7.8 * 1.2))  # 3 × 0.8 + 9 × 0.6


@pytest.mark.parametrize(("period", "factor"), [("first", 0.7), ("later", 0.6)])
def test_the_grid_factor_from_its_margins(period, factor):
    year = first(own={"EF_OM": 0.9, "EF_BM": 0.5, **DIESEL}, crediting_period=period)
    assert year["BE_EC"] == approx(36_000 * factor * 1.03)


def test_a_what_if_takes_the_place_of_either_way_to_a_factor():
    margins = {"EF_OM": 0.9, "EF_BM": 0.5}
    one = first(own=margins | DIESEL, crediting_period="first", what_if={"EF_grid": 1})
    other = first(what_if={**margins, "crediting_period": "later", "w_C.diesel": 0.9})
    assert (one["BE_EC"], other["BE_EC"], other["PE_FC"]) == approx((37_080, 37_080 * 0.6, 120 * 3.3))


def test_displaced_heat_but_none_for_cement():
    options = {**HEAT, "energy_baseline": "grid_and_heat", "own": {**OWN, "EF_BL": 94.6, "eta_boiler": 0.8}}
    year = first({"heat_supplied": 5000}, **options)
    assert (year["BE_HG"], year["BE"]) == approx((60 * 94.6 / 0.8, YEAR_ONE + 29_664 + 7095))
    with_cement = {"heat_supplied": 5000, "heat_to_cement": 2000}
    assert first(with_cement, **options | {"cement": "metered"})["BE_HG"] == approx(36 * 94.6 / 0.8)
    denied = result(with_cement, **options).years[0]
    assert (denied.summary["BE_HG"], denied.warnings[0].code) == (approx(4257), "warning.heat_to_cement")
    assert "heat_to_cement 2021-01" in first({"heat_supplied": 5000}, **options | {"cement": "metered"})["missing"]


def test_cogeneration_stands_for_both():
    year = first({"heat_supplied": 5000}, energy_baseline="cogeneration", own={**OWN, "EF_BL": 56.1}, **HEAT)
    assert year["BE"] - YEAR_ONE == approx((36_000 * 0.0036 + 60) / 0.9 * 56.1) == year["BE_CG"]
    assert not {"BE_EC", "BE_HG"} & year.keys()


def test_the_compliance_rate():
    assert first(own={**OWN, "RATE_compliance": 0.49})["BE"] == approx((YEAR_ONE + 29_664) * 0.51)
    assert result(own={**OWN, "RATE_compliance": 0.49}).eligible
    half = result(more=entries({"RATE_compliance": 0.5}, year=2))
    assert (half.eligible, half.issuable) == (False, 0)


def test_fuel_by_energy_and_by_carbon():
    own = {**OWN, "NCV.natural_gas": 380, "w_C.natural_gas": 5.7}
    year = first({"natural_gas": 2}, own=own, fuels=["diesel", "natural_gas"])
    assert year["PE_FC"] == approx(120 * 43 * 0.074 + 24 * 5.7 * 44 / 12)
    assert year["fossil_energy_share"] == approx((120 * 43 + 24 * 380) / (48_000 * 3.6))


def test_the_three_options_for_fossil_carbon():
    by_type = 0.1 * 0.5 * 0.05 + 0.04 * 0.5 * 0.5 + 0.05 * 0.85 + 0.2 * 0.05
    assert first()["PE_COM_CO2"] == approx(120_000 * by_type * 44 / 12)
    unsorted = first(fossil_carbon="unsorted", own={**OWN, "FFC_waste": 0.09, "EFF_COM": 0.98})
    assert unsorted["PE_COM_CO2"] == approx(120_000 * 0.09 * 0.98 * 44 / 12)
    stack = first({"stack_gas": 4e7, "stack_fossil_carbon": 20}, fossil_carbon="stack_gas")
    assert stack["PE_COM_CO2"] == approx(4.8e8 * 20e-6 * 44 / 12)


def test_measured_stack_gases_are_weighted_by_flow_and_due_each_quarter():
    readings = {
        "stack_gas": lambda day: 6e7 if day.month == 1 else 4e7,
        "stack_n2o": lambda day: {1: 10, 4: 5, 7: 5, 10: 5}.get(day.month),
        "stack_ch4": 2,
    }
    n2o = (6 * 10 + 12 * 5) / 18
    assert first(readings, stack_gases="measured")["PE_COM_CH4_N2O"] == approx(5e8 * (n2o * 265 + 2 * 28) * 1e-9)
    late = first(readings | {"stack_ch4": lambda day: 2 if day.month > 3 else None}, stack_gases="measured")
    assert (late["missing"], late["issuable"]) == (["stack_ch4 2021-01-01/2021-03-31"], 0)


def test_measured_carbon_stays_with_its_years_waste():
    more = [*entries({"DOC.food": 0.18}, year=1), *entries({"DOC_f": 0.6, "FFC.plastics": 0.8})]
    extra = 0.85 * METHANE * 120_000 * 0.5 * 0.03 * (1 - exp(-0.4))
    for own, usual, age in zip(years(more=more), years(), (0, 1), strict=True):
        assert own["BE_CH4"] == approx((usual["BE_CH4"] + extra * exp(-0.4 * age)) * 1.2)
        assert usual["PE_COM_CO2"] - own["PE_COM_CO2"] == approx(6000 * 0.85 * 0.2 * 44 / 12)


@pytest.mark.parametrize(
    ("treatment", "methane"),
    [("anaerobic", 144), ("partly_flared", 24 + 12), ("fully_flared", 12), ("digester", 240 * 0.05 + 12 + 60)],
)
def test_each_treatment_of_wastewater(treatment, methane):
    """24,000 m3 at 0.03 t/m3 make 720 × 0.25 × 0.8 = 144 t. Of the 120 t flared, a tenth passes."""
    readings = {"wastewater": 2000, "cod": 30_000, "methane_flared": 10, "methane_produced": 20, "methane_used": 5}
    assert first(readings, wastewater=treatment, flare="enclosed", digester="uasb")["PE_ww"] == approx(methane * 28)


def test_the_fifty_per_cent_check_the_one_per_cent_rule_and_the_carryover():
    # Half of 4,000 MWh is 7,200 GJ, or 167.4 t of diesel.
    assert [first({"diesel": tonnes})["issuable"] > 0 for tonnes in (167, 168)] == [True, False]
    clean = {"own": {**OWN, "FFC_waste": 0}, "fossil_carbon": "unsorted", "stack_gases": "measured"}
    stack = {"stack_gas": 1, "stack_ch4": 0, "stack_n2o": 0, "electricity_purchased": 0}
    second = years(stack, one_percent_rule=True, **clean)[1]
    assert (second["one_percent_applied"], second["PE"]) == (True, approx(second["BE"] / 100))
    one, two = years(own={**OWN, "FFC_waste": 0.13}, fossil_carbon="unsorted")
    assert one["ER"] < 0 == one["issuable"] < two["issuable"] == int(one["ER"] + two["ER"])


def test_what_has_no_default_is_missing():
    year = first({"heat_supplied": 1}, own={}, energy_baseline="grid_and_heat", **HEAT)
    assert year["missing"] == ["EF_grid 2021", "EF_BL", "eta_boiler", "NCV.diesel", "EF_CO2.diesel"]
    assert (year["ER"], year["issuable"]) == (None, 0)
    assert first(own={"EF_OM": 0.9, **DIESEL}, crediting_period="first")["missing"] == ["EF_BM 2021"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"landfill": None}, "landfill"),
        ({"sources": {}}, "sources.landfill"),
        ({"crediting_end": date(2031, 1, 1)}, "crediting_end"),
        ({"own": {"EF_OM": 0.9}}, "crediting_period"),
        ({"own": {"EF_grid": 0.8, "EF_OM": 0.9}, "crediting_period": "first"}, "parameters[1].name"),
        ({"own": {"w_C.diesel": 0.86, **DIESEL}}, "parameters[1].name"),
        ({"own": {"eta_boiler": 0}}, "parameters[1].value"),
        ({"own": {"EF_CO2.diesel": 74.1}}, "parameters[1].value"),
        ({"own": {"DOC.plastics": 0.2}}, "parameters[1].name"),
        ({"parameters": entries({"EF_grid": 0.8}, year=1)}, "parameters[1].year"),
        ({**HEAT, "energy_baseline": "cogeneration", "cement": None}, "cement"),
        ({"estimates": [{"year": 3, "reduction": 1, "source": "made up"}]}, "estimates[1].year"),
    ],
)
def test_a_project_file_is_refused_at_its_fault(changes, field):
    with pytest.raises(Refusal) as refusal:
        read_project(settings(**changes))
    assert [problem.field for problem in refusal.value.problems] == [field]


@pytest.mark.parametrize(("skipped", "codes"), [(0, []), (5, ["sparse_samples"])])
def test_fewer_than_three_samples_a_quarter_is_a_flag_and_no_gap(skipped, codes):
    samples = [Mix(date(2021, month, 9), MIX) for month in range(1, 13) if month != skipped]
    year = result(samples=samples).years[0]
    data = YearInputs(Inputs(Monitoring({}, samples)), crediting_years(year.period)[0])
    assert (year.complete, [flag.code for flag in flags(year, data)]) == (True, codes)
