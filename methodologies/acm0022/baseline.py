"""Baseline emissions: eq. 1, and the energy that the plant displaces."""

from collections.abc import Iterable

from methodologies.core.term import Citation, Term, maximum, total
from methodologies.tools.electricity import GJ_PER_MWH, grid_emissions_by_year

_GJ_PER_TJ = 1000


def baseline_emissions(methane: Term, energy: Term, compliance: Term) -> Term:
    """Eq. 1: tCO2e from the methane and energy displaced, in tCO2e, and the fraction that the law would divert."""
    return ((methane + energy) * (1 - compliance)).named("BE", "tCO2e", equation=1)


def displaced_energy(parts: Iterable[Term]) -> Term:
    """tCO2e from the tCO2e of power and of heat, or of the cogeneration that stands for both."""
    return total(parts).named("BE_EN", "tCO2e")


def combined_margin(year: int, operating: Term, operating_weight: Term, build: Term, build_weight: Term) -> Term:
    """TOOL07: a calendar year's tCO2/MWh, from its two margins in tCO2/MWh and their weights."""
    return (operating * operating_weight + build * build_weight).named(f"EF_grid.{year}", "tCO2e/MWh")


def displaced_electricity(exports: Iterable[tuple[Term, Term]], losses: Term) -> Term:
    """Paragraph 47: tCO2e from each calendar year's exported MWh and tCO2/MWh, and the fraction lost."""
    return (grid_emissions_by_year(exports) * (1 + losses)).named("BE_EC", "tCO2e", citation=Citation("TOOL05", 2))


def credited_heat(supplied: Term, to_cement: Term | None) -> Term:
    """TJ from the GJ supplied, and the GJ of them that went to cement plants, which earn nothing."""
    heat = supplied if to_cement is None else maximum(supplied - to_cement, 0)
    return (heat / _GJ_PER_TJ).named("HG_PJ", "TJ")


def displaced_heat(heat: Term, fuel_factor: Term, efficiency: Term) -> Term:
    """Eq. 14: tCO2e from TJ of heat, the displaced fuel's tCO2/TJ and the boiler's efficiency as a fraction."""
    return (heat * fuel_factor / efficiency).named("BE_HG", "tCO2e", equation=14)


def displaced_cogeneration(exported: Term, heat: Term, efficiency: Term, fuel_factor: Term) -> Term:
    """Eq. 15: tCO2e from MWh, TJ of heat, the displaced plant's efficiency as a fraction, and its fuel's tCO2/TJ."""
    energy = exported * (GJ_PER_MWH / _GJ_PER_TJ) + heat
    return (energy / efficiency * fuel_factor).named("BE_CG", "tCO2e", equation=15)
