"""Composting, anaerobic digestion and mechanical biological treatment (the manual's sections 5 to 7)."""

from methodologies.core.term import Term
from methodologies.estimation.mixed_waste import composting_gases, digester_leakage
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Given
from methodologies.lifecycle.energy import methane_used, operations
from methodologies.lifecycle.pathway import Pathway
from methodologies.tools.combustion import methane_and_nitrous_oxide


def composting(given: Given, p: Parameters) -> Pathway:
    """A month's kgCO2e from its t of waste, with the fertiliser that the compost replaces."""
    waste = given.term("waste_t")
    emitted = {"operations": operations(given, p), "degradation": composting_gases(waste, p)}
    return Pathway(waste, emitted, {"fertiliser": _fertiliser_replaced(given, p)})


def digestion(given: Given, p: Parameters) -> Pathway:
    """A month's kgCO2e from its t of waste, the m3 of biogas per t and the methane's share of it."""
    waste = given.term("waste_t")
    methane = waste * given.term("biogas_m3_per_t") * given.share("methane_percent") * p["density_CH4"]
    emitted = {"operations": operations(given, p), "leakage": digester_leakage(waste, p)}
    return Pathway(waste, emitted, {given["use"]: methane_used(methane, given, p)})


def mbt(given: Given, p: Parameters) -> Pathway:
    """Fuel made from plastics emits what the fossil fuel would have, so it avoids only that fuel's supply."""
    waste = given.term("waste_t")
    organic = waste * given.share("organic_percent")
    emitted = {"operations": operations(given, p), "degradation": composting_gases(organic, p)}
    avoided = {"fertiliser": _fertiliser_replaced(given, p)} if "compost_t" in given else {}
    for product in (name for name in ("rdf", "oil") if name in given):
        fuel = given.table(product)
        emitted[product] = operations(fuel, p)
        avoided[product] = fuel.term("product_t") * fuel.share("used_percent") * fuel.term("upstream_kg_per_t")
    return Pathway(waste, emitted, avoided)


def _fertiliser_replaced(given: Given, p: Parameters) -> Term:
    """AC × PC_Agriculture × A_GHG."""
    used = given.term("compost_t") * given.share("compost_used_percent")
    return used * p["fertiliser", "CO2"] + methane_and_nitrous_oxide(
        used, p["fertiliser", "N2O"], p["GWP_N2O"], p["fertiliser", "CH4"], p["GWP_CH4"]
    )
