"""A wrong scenario is refused with the key at fault, and nothing else."""

import copy
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from methodologies.core.problems import Refusal
from mrv.estimates import EXAMPLES, as_json, example, run

GONE = object()


def changed(name, changes):
    """An example with dotted keys set or removed. A number in a key counts from 0."""
    scenario = example(name)
    for path, value in changes.items():
        *tables, last = (int(part) if part.isdigit() else part for part in path.split("."))
        table = scenario
        for part in tables:
            table = table[part]
        if value is GONE:
            del table[last]
        else:
            table[last] = copy.deepcopy(value)
    return scenario


def faults(name, changes):
    with pytest.raises(Refusal) as refused:
        run(changed(name, changes))
    return {problem.field: problem.message.en for problem in refused.value.problems}


@pytest.mark.parametrize(
    ("key", "value", "field", "words"),
    [
        ("estimator", "lifecylce", "estimator", "Did you mean lifecycle?"),
        ("estimator", GONE, "estimator", "required"),
        ("climate", GONE, "climate", "required with landfill_gas"),
        ("mix.food", 44, "mix", "add up to 90"),
        ("mix.food", "54", "mix.food", "not a number"),
        ("parameters.GWP_CH5", 28, "parameters.GWP_CH5", "Did you mean GWP_CH4?"),
        ("parameters.DOC", {"food": 15}, "parameters.DOC.food", "as a fraction"),
        ("scenario", [], "scenario", "no scenario"),
        ("scenario.1", {"name": "x"}, "scenario[2]", "no waste"),
        ("scenario.1.name", "Today", "scenario[2].name", "already called"),
        ("scenario.0.landfill.diesel_l", GONE, "scenario[1].landfill", "energy used is missing"),
        ("scenario.0.landfill.diesel_l", -1, "scenario[1].landfill.diesel_l", "out of range"),
        ("scenario.0.landfill.waste_t", float("nan"), "scenario[1].landfill.waste_t", "out of range"),
        ("scenario.0.landfill_gas.last_year", 2014, "scenario[1].landfill_gas.last_year", "before first_year"),
        ("scenario.0.landfill_gas.use", "heat", "scenario[1].landfill_gas.replaces", "required"),
        ("scenario.0.composting.compost_t", 2700, "scenario[1].composting.waste_t", "cannot make 2,700 t"),
        ("scenario.0.recycling", {}, "scenario[1].recycling", "no waste"),
        ("scenario.1.recycling.plastics.yield_percent", GONE, "scenario[2].recycling.plastics.yield_percent", "with"),
        ("scenario.1.digestion.biogas_m3_per_t", GONE, "scenario[2].digestion.biogas_m3_per_t", "required"),
        ("scenario.1.digestion.efficiency_percent", GONE, "scenario[2].digestion.efficiency_percent", "required"),
        ("scenario.1.mbt.compost_t", GONE, "scenario[2].mbt.compost_t", "required with compost_used_percent"),
        ("scenario.1.incineration.power.generated_kwh", 5, "scenario[2].incineration.power", "not both"),
        ("scenario.1.incineration.mix.food", 50, "scenario[2].incineration.mix", "add up to 104"),
    ],
)
def test_lifecycle(key, value, field, words):
    found = faults("city", {key: value})
    assert list(found) == [field]
    assert words in found[field]


@pytest.mark.parametrize(
    ("name", "key", "value", "field", "words"),
    [
        ("china-2020", "tonnage", [], "tonnage", "no tonnage"),
        ("china-2020", "tonnage.2.year", 2020, "tonnage", "2020 is given more than once"),
        ("china-2020", "landfill.decay", "yearly", "tonnage", "2004, 2005"),
        ("china-2020", "incineration", GONE, "incineration", "required with incineration_t"),
        ("china-2020", "digestion", GONE, "digestion", "required with zero_landfill"),
        ("china-2020", "forecast.last_year", 2020, "forecast.last_year", "already runs to 2020"),
        ("china-2020", "forecast.composting", GONE, "forecast.composting", "at least 2 years"),
        ("china-2020", "zero_landfill.first_year", 2030, "zero_landfill.first_year", "end in 2025"),
        ("china-2020", "mix", {"paper": 100}, "mix.food", "has none"),
        ("china-2020", "mix", {"food": 100}, "mix.food", "nothing is left"),
        ("zhejiang-2022", "generation", {}, "generation", "no tonnage"),
        ("zhejiang-2022", "generation.urban_percent", GONE, "generation.urban_percent", "required"),
        ("zhejiang-2022", "landfill.share_percent", 50, "landfill.share_percent", "110 %"),
        ("zhejiang-2022", "landfill.doc_after_tc_per_t", GONE, "landfill.doc_after_tc_per_t", "required"),
        ("zhejiang-2022", "mix", {"paper": 100}, "mix", "nothing is left to fill"),
    ],
)
def test_national_and_provincial(name, key, value, field, words):
    found = faults(name, {key: value})
    assert list(found) == [field]
    assert words in found[field]


def test_every_problem_is_told_at_once():
    changes = {
        "mix": GONE,
        "scenario.0.incineration.heating_value_mj_per_kg": 6500,
        "scenario.1.incineration.heat.efficiency_percent": 90,
    }
    assert set(faults("city", changes)) == {"mix"} | {
        "scenario[1].incineration.heating_value_mj_per_kg",
        "scenario[2].incineration.heat.efficiency_percent",
    }


def warnings(name, changes):
    return [note.en for note in run(changed(name, changes)).notes if note.code.startswith("note.check.")]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_raises_no_doubt(name):
    assert warnings(name, {}) == []


@pytest.mark.parametrize("blank", [None, ""])
def test_a_tonnage_that_is_blank_in_every_row_is_not_zero(blank):
    assert "Anaerobic digestion is named" in faults("china-2020", {"tonnage.3.digestion_t": blank})["tonnage"]


def test_digestion_with_a_factor_and_no_tonnage_is_noted():
    notes = run(changed("china-2020", {"zero_landfill": GONE})).notes
    assert any("not counted: Anaerobic digestion" in note.en for note in notes)


FURNACE, GAS, DIGESTER = "scenario.0.incineration", "scenario.0.landfill_gas", "scenario.1.digestion"
NO_HEATING_VALUE = {f"{FURNACE}.heating_value_mj_per_kg": GONE}


def power(kwh):
    """Of the furnace that burns 10,000 t at 6.5 MJ/kg, which hold 65 million MJ."""
    return {f"{FURNACE}.power": {"generated_kwh": kwh, "own_use_percent": 0}}


def heat(mj):
    return {f"{FURNACE}.heat": {"generated_mj": mj, "own_use_percent": 0, "replaces": "diesel"}}


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        (power(45_600_000), "power.generated_kwh", "253 %"),
        (power(45_600_000) | NO_HEATING_VALUE, "power.generated_kwh", "109 %"),
        (power(1) | {f"{FURNACE}.waste_t": 0}, "power.generated_kwh", "no energy"),
        (heat(130e6), "heat.generated_mj", "200 %"),
        (heat(58.5e6), "heat.generated_mj", "111 %"),
        (power(3_250_000) | heat(58.5e6), "heat.generated_mj", "108 %"),
        ({f"{FURNACE}.power.efficiency_percent": 95}, "power.efficiency_percent", "no generator"),
        ({f"{GAS}.efficiency_percent": 95}, "landfill_gas.efficiency_percent", "no generator"),
        ({f"{DIGESTER}.efficiency_percent": 95}, "digestion.efficiency_percent", "no generator"),
        # 200 kg of carbon are 16.67 kmol, of 22.414 m3 each.
        ({f"{DIGESTER}.biogas_m3_per_t": 600}, "digestion.biogas_m3_per_t", "374 m3 at most"),
    ],
)
def test_more_energy_than_the_waste_can_give_is_refused(changes, key, words):
    ((field, message),) = faults("city", changes).items()
    assert field.endswith(key)
    assert words in message


def test_landfill_power_needs_the_methane_for_it():
    # DOC 0.0961 × 0.6 × 0.96 × 0.5 × 16/12 is 36.9 kg of CH4, of which 1 % at 14 kWh/kg is 5.17 kWh.
    message = faults("china-2020", {"landfill.methane_recovered_percent": 1})["landfill.power.power_kwh_per_t"]
    assert "15.96 kWh from a tonne, but the methane recovered from it holds only 5.166 kWh" in message


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("city", {f"{GAS}.use": "flare"}, "35 %, taken as the efficiency of a flare"),
        ("city", {f"{DIGESTER}.use": "heat"}, "35 %, taken as the efficiency of heat recovery"),
        ("city", {f"{GAS}.efficiency_percent": 60}, "60 %, taken as the efficiency of power"),
        ("city", {f"{FURNACE}.power.efficiency_percent": 50}, "50 %, taken as the efficiency of power"),
        ("city", power(9_000_000), "49.8 % of the energy"),
        ("city", power(380) | NO_HEATING_VALUE, "in kWh a month"),
        ("city", {f"{FURNACE}.heating_value_mj_per_kg": 1.55}, "1.55 MJ/kg"),
        ("city", {"parameters.EF_grid": 0.03}, "0.03 (kgCO2e/kWh), far from the default of 0.855"),
        ("china-2020", {"incineration.power_kwh_per_t": 0.294}, "0.294 kWh/t"),
        ("china-2020", {"composting.direct_kg_per_t": 5.9}, "5.9 (kgCO2e/t), far from the default of 189.4"),
        ("zhejiang-2022", {"parameters.GWP_CH4": 1}, "far from the default of 25"),
    ],
)
def test_an_unusual_figure_is_doubted(name, changes, words):
    (warning,) = warnings(name, changes)
    assert words in warning


@pytest.mark.parametrize(
    "changes",
    [
        power(3_800_000),
        power(1_500_000) | NO_HEATING_VALUE,
        power(0),
        {f"{GAS}.use": "flare", f"{GAS}.efficiency_percent": 90},
        {"parameters": {"EF_grid": 0, "M": 1, "GWP_CH4": 84, "OX": {"unmanaged_deep": 0.001}}},
    ],
)
def test_an_ordinary_figure_or_a_zero_is_not_doubted(changes):
    assert warnings("city", changes) == []


@pytest.mark.parametrize(
    ("name", "key", "value", "unit"),
    [
        ("city", "parameters.EF_N2O_incineration", {"continuous": 50}, "kg/t"),
        ("city", "parameters.EF_CH4_incineration", {"continuous_fluidised_bed": 188}, "kg/t"),
        ("city", "parameters.EF_grid", 0.000855, "kgCO2e/kWh"),
        ("china-2020", "parameters.EF_grid", 0.000619, "kgCO2e/kWh"),
        ("china-2020", "composting.direct_kg_per_t", 0.059, "kgCO2e/t"),
        ("zhejiang-2022", "parameters.CCW", 0.0002, "tC/t"),
    ],
)
def test_a_value_in_another_unit_is_refused_with_the_right_one(name, key, value, unit):
    ((field, message),) = faults(name, {key: value}).items()
    assert field.startswith(key)
    assert f"({unit})" in message


def paths(value, path=""):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield f"{path}{key}"
        yield from paths(value[key], f"{path}{key}.")


@given(st.data())
def test_any_one_slip_gives_a_refusal_or_finite_figures(data):
    name = data.draw(st.sampled_from(EXAMPLES))
    path = data.draw(st.sampled_from(list(paths(example(name)))))
    value = data.draw(st.sampled_from([GONE, 0, 1, 100, 1e12, -1, "", "x", True, [], {}, [{}], [1]]))
    try:
        outcome = json.dumps(as_json(run(changed(name, {path: value}))), allow_nan=False)
    except Refusal as refusal:
        outcome = refusal.problems
    assert outcome
