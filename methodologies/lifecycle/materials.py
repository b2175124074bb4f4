"""Carrying waste and recycling it (the manual's sections 3 and 8)."""

from methodologies.core.term import Term, total
from methodologies.estimation.mixed_waste import KG_PER_TONNE
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Given
from methodologies.lifecycle.energy import operations
from methodologies.lifecycle.pathway import Pathway

TONNES_PER_SHORT_TON = 0.90718474


def transport(given: Given, p: Parameters) -> Pathway:
    """A month's kgCO2e from each fleet's L or kg of fuel, and its kWh."""
    return Pathway(_waste(given), {fleet: operations(given.table(fleet), p) for fleet in given})


def recycling(given: Given, p: Parameters) -> Pathway:
    """A material without data of its own takes a net default, which counts wholly as avoided."""
    emitted, avoided = {}, {}
    for name in given:
        material = given.table(name)
        waste = material.term("waste_t")
        if "virgin_kg_per_t" in material:
            emitted[name] = operations(material, p)
            avoided[name] = waste * material.share("yield_percent") * material.term("virgin_kg_per_t")
        else:
            avoided[name] = waste / TONNES_PER_SHORT_TON * p["recycling_saving", name] * KG_PER_TONNE
    return Pathway(_waste(given), emitted, avoided)


def _waste(given: Given) -> Term:
    return total(given.table(part).term("waste_t") for part in given)
