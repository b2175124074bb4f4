"""Emissions and energy from fossil fuel. A fuel's amount is in its reading's unit: t, or 10^4 Nm3 of gas."""

from collections.abc import Iterable

from methodologies.core.term import Term, total
from methodologies.tools.combustion import carbon_dioxide


def emission_factor(calorific_value: Term, carbon: Term, oxidised: Term) -> Term:
    """tCO2 per unit of fuel, from its GJ per unit, its tC/GJ and the fraction of its carbon that burns."""
    return carbon_dioxide(calorific_value * carbon, oxidised)


def over_fuels(fuels: Iterable[tuple[Term, Term]]) -> Term:
    """tCO2 or GJ, from each fuel's amount and its tCO2 or GJ per unit."""
    return total((burnt * per_unit for burnt, per_unit in fuels), "i")
