"""Incineration and open burning (the manual's sections 9 and 10)."""

from methodologies.core.term import Term
from methodologies.estimation.mixed_waste import KG_PER_TONNE, fossil_carbon_dioxide
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Given
from methodologies.lifecycle.energy import displaced_fuel, grid_emissions, operations
from methodologies.lifecycle.pathway import Pathway
from methodologies.tools.combustion import methane_and_nitrous_oxide
from methodologies.tools.electricity import MJ_PER_KWH


def incineration(given: Given, p: Parameters) -> Pathway:
    """A month's kgCO2e from its t of waste, the mix and the heating value in MJ/kg."""
    waste = given.term("waste_t")
    ef_n2o = p["EF_N2O_incineration", given["operation"]]
    ef_ch4 = p["EF_CH4_incineration", f"{given['operation']}_{given['furnace']}"]
    emitted = {
        "operations": operations(given, p),
        "fossil_carbon": _combustion(given, p["OF_incineration"], p),
        "furnace_gases": methane_and_nitrous_oxide(waste, ef_n2o, p["GWP_N2O"], ef_ch4, p["GWP_CH4"]),
    }
    energy = waste * KG_PER_TONNE * given.term("heating_value_mj_per_kg")
    avoided = {}
    if "power" in given:
        avoided["power"] = grid_emissions(_sold(given.table("power"), "generated_kwh", energy / MJ_PER_KWH), p)
    if "heat" in given:
        heat = given.table("heat")
        avoided["heat"] = displaced_fuel(_sold(heat, "generated_mj", energy), heat, p)
    return Pathway(waste, emitted, avoided)


def open_burning(given: Given, p: Parameters) -> Pathway:
    """A month's kgCO2e from its t of waste and the mix."""
    return Pathway(given.term("waste_t"), {"fossil_carbon": _combustion(given, p["OF_open_burning"], p)})


def _combustion(given: Given, oxidised: Term, p: Parameters) -> Term:
    """CE = Σ SW × dm × CF × FCF × OF × 44/12."""
    return given.term("waste_t") * KG_PER_TONNE * fossil_carbon_dioxide(given.mix(), oxidised, p)


def _sold(output: Given, metered: str, in_waste: Term) -> Term:
    """The energy that leaves the plant: as metered, or else a share of that in the waste, less own use."""
    generated = output.term(metered) if metered in output else in_waste * output.share("efficiency_percent")
    return generated * (1 - output.share("own_use_percent"))
