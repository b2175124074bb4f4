"""Emissions from grid electricity, whether it is bought or displaced."""

from collections.abc import Iterable

from methodologies.core.term import Term, total

GJ_PER_MWH = MJ_PER_KWH = 3.6


def grid_emissions(electricity: Term, factor: Term) -> Term:
    """tCO2 from MWh, and the grid's tCO2/MWh."""
    return electricity * factor


def grid_emissions_by_year(years: Iterable[tuple[Term, Term]]) -> Term:
    """tCO2 from each calendar year's MWh and tCO2/MWh."""
    return total((grid_emissions(electricity, factor) for electricity, factor in years), "c")
