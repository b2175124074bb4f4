"""Fuel and electricity, used or displaced. Every amount is per month, and every result in kgCO2e."""

from methodologies.core.term import Term, total
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Given
from methodologies.tools.electricity import MJ_PER_KWH

#: The key that holds the amount of each fuel, in the unit of its heating value.
FUEL_KEYS = {"diesel": "diesel_l", "natural_gas": "natural_gas_kg", "gasoline": "gasoline_kg"}
ENERGY_KEYS = (*FUEL_KEYS.values(), "electricity_kwh")


def operations(given: Given, p: Parameters) -> Term:
    """FC × NCV × EF_CO2 + EC × EF_el: kgCO2e from each fuel's L or kg, and kWh. Every pathway has it."""
    fuels = [given.term(key) * p[f"NCV_{fuel}"] * p["EF_fuel", fuel] for fuel, key in FUEL_KEYS.items() if key in given]
    grid = [grid_emissions(given.term("electricity_kwh"), p)] if "electricity_kwh" in given else []
    return total([*fuels, *grid])


def grid_emissions(kilowatt_hours: Term, p: Parameters) -> Term:
    """kgCO2e from kWh."""
    return kilowatt_hours * p["EF_grid"]


def displaced_fuel(megajoules: Term, given: Given, p: Parameters) -> Term:
    """A megajoule of heat stands in for a megajoule of the fuel that the scenario names."""
    return megajoules * p["EF_fuel", given["replaces"]]


def methane_used(methane: Term, given: Given, p: Parameters) -> Term:
    """What burning kilograms of methane for power or heat avoids. Heat may go without an efficiency."""
    energy = methane * p["NCV_CH4"]
    if "efficiency_percent" in given:
        energy *= given.share("efficiency_percent")
    if given["use"] == "power":
        return grid_emissions(energy / MJ_PER_KWH, p)
    return displaced_fuel(energy, given, p)
