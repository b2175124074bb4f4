"""Whether the energy that a scenario recovers is there in its waste, and at an efficiency that a machine can have."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text
from methodologies.estimation.mixed_waste import KG_PER_TONNE
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.plausibility import unusual
from methodologies.estimation.scenario import Given
from methodologies.estimation.schema import fault
from methodologies.tools.electricity import MJ_PER_KWH

say = Catalog("methodologies.lifecycle", "lifecycle")

#: The key that holds each of an incinerator's outputs as metered, and the megajoules in its unit.
METERED = {"power": ("generated_kwh", MJ_PER_KWH), "heat": ("generated_mj", 1)}
#: In percent: more than the best combined-cycle power station.
MOST_POWER = 65
#: In MJ/kg: what waste is taken to hold at least and at most, where a scenario gives no heating value.
HEATING_VALUES = (3, 15)
#: Usual efficiencies in percent, by the use of the gas or of an incinerator's heat. They only prompt a note.
GAS_EFFICIENCIES = {"flare": (50, 100), "power": (20, 45), "heat": (50, 100)}
FURNACE_EFFICIENCIES = {"power": (5, 35), "heat": (1, 90)}
#: Tonnes of carbon in a cubic metre of CH4 or CO2 at 0 °C: 12 kg in 22.414 m3.
CARBON_PER_M3 = 12 / 22.414 / KG_PER_TONNE


@dataclass(frozen=True, slots=True)
class _Output:
    """An incinerator's power or heat, given by `key`. `percent` of the waste's energy is the least that it can be."""

    use: str
    table: Given
    key: str
    percent: float


def generator_faults(given: Given) -> Iterator[Problem]:
    """Of a pathway that burns gas."""
    if given.get("use") == "power" and given.get("efficiency_percent", 0) > MOST_POWER:
        yield fault(
            given, "efficiency_percent", say("over_power", percent=given["efficiency_percent"], most=MOST_POWER)
        )


def biogas_faults(given: Given, p: Parameters) -> Iterator[Problem]:
    """A digester takes food and garden waste, whose degradable carbon is all that can become gas."""
    most = max(float(p["DOC", kind]) for kind in ("food", "garden")) / CARBON_PER_M3
    if given.get("biogas_m3_per_t", 0) > most:
        yield fault(given, "biogas_m3_per_t", say("over_biogas", value=given["biogas_m3_per_t"], most=most))


def furnace_faults(given: Given) -> Iterator[Problem]:
    recovered = 0.0
    for output in _outputs(given):
        recovered += output.percent
        most = MOST_POWER if output.use == "power" else 100
        if output.percent <= most and recovered <= 100 + 1e-9:
            continue
        if output.percent <= most:
            message = say("over_recovered", total=recovered)
        elif output.key == "efficiency_percent":
            message = say("over_power", percent=output.percent, most=most)
        elif output.percent == inf:
            message = say("from_nothing")
        else:
            message = say("over_metered", most=most, **_described(output, given))
        yield fault(output.table, output.key, message)
        return


def warnings(case: Given) -> Iterator[Text]:
    """Of one checked scenario."""
    for gas in map(case.table, ("landfill_gas", "digestion")):
        if "efficiency_percent" in gas:
            yield from _efficiency(gas, gas["use"], *GAS_EFFICIENCIES[gas["use"]])
    furnace = case.table("incineration")
    yield from unusual(furnace.term("heating_value_mj_per_kg"), *HEATING_VALUES)
    for output in _outputs(furnace):
        low, high = FURNACE_EFFICIENCIES[output.use]
        if output.key == "efficiency_percent":
            yield from _efficiency(output.table, output.use, low, high)
        elif output.percent and not low * _leanest(furnace) / _richest(furnace) <= output.percent <= high:
            key = output.table.path + output.key
            yield say("note.check.metered", key=key, low=low, high=high, **_described(output, furnace))


def _efficiency(given: Given, use: str, low: float, high: float) -> Iterator[Text]:
    if not low <= (percent := given["efficiency_percent"]) <= high:
        key, machine = f"{given.path}efficiency_percent", say(f"machine.{use}")
        yield say("note.check.efficiency", key=key, percent=percent, machine=machine, low=low, high=high)


def _outputs(furnace: Given) -> Iterator[_Output]:
    for use, (metered, megajoules) in METERED.items():
        output = furnace.table(use)
        if "efficiency_percent" in output:
            yield _Output(use, output, "efficiency_percent", output["efficiency_percent"])
        elif output.get(metered) and "waste_t" in furnace:
            held = furnace["waste_t"] * KG_PER_TONNE * _richest(furnace)
            yield _Output(use, output, metered, 100 * output[metered] * megajoules / held if held else inf)


def _leanest(furnace: Given) -> float:
    return float(furnace.get("heating_value_mj_per_kg", HEATING_VALUES[0]))


def _richest(furnace: Given) -> float:
    return float(furnace.get("heating_value_mj_per_kg", HEATING_VALUES[1]))


def _described(output: _Output, furnace: Given) -> dict[str, object]:
    amount = output.table.term(output.key)
    basis = "given" if "heating_value_mj_per_kg" in furnace else "assumed"
    waste = say(f"energy.{basis}", waste=furnace["waste_t"], heating_value=_richest(furnace))
    return {"value": float(amount), "unit": amount.unit, "percent": output.percent, "waste": waste}
