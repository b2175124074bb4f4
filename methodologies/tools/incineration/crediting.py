"""From emissions to credits: the 50 % check, the reduction and the 1 % rule."""

from collections.abc import Iterable

from methodologies.core.term import Term, choose, less, minimum
from methodologies.tools.electricity import GJ_PER_MWH
from methodologies.tools.fuel import over_fuels

FOSSIL_LIMIT = 0.5
ONE_PERCENT = 0.01


def fossil_energy(fuels: Iterable[tuple[Term, Term]], year: int) -> Term:
    """GJ from each fuel's amount (t, or 10^4 Nm3 of gas) and its GJ per unit."""
    return over_fuels(fuels).named("EG_FF", "GJ", year=year)


def fossil_energy_check(fossil: Term, heat: Term | None, generated: Term) -> tuple[Term, Term]:
    """The fossil share, and whether it is strictly below half, from GJ of fuel, GJ of heat and MWh generated.

    Leaving heat out only makes the check stricter.
    """
    electricity = (GJ_PER_MWH * generated).named("EG", "GJ")
    energy = electricity if heat is None else heat + electricity
    return (
        (fossil / energy).named("fossil_energy_share", ""),
        less(fossil, FOSSIL_LIMIT * energy).named("fossil_energy_ok", ""),
    )


def emission_reduction(baseline: Term, project: Term, leakage: Term, equation: int | None) -> Term:
    """tCO2e from the baseline, the project emissions and the leakage, each in tCO2e."""
    return (baseline - project - leakage).named("ER", "tCO2e", equation=equation)


def earns_one_percent(baseline: Term, project: Term, leakage: Term) -> Term:
    """The test that the first full year must pass: 1 or 0, from three figures in tCO2e."""
    return less(project + leakage, ONE_PERCENT * baseline).named("one_percent_earned", "")


def one_percent_emissions(earned: Term, baseline: Term, leakage: Term, measured: Term) -> Term:
    """A later year's PE: with leakage, 1 % of its own baseline if `earned` is 1. The other inputs are in tCO2e."""
    return choose(earned, ONE_PERCENT * baseline - leakage, measured).named("PE", "tCO2e")


def counted_reduction(reduction: Term, fossil_energy_ok: Term) -> Term:
    """tCO2e that enter the carryover, from the reduction in tCO2e and the 50 % check's 1 or 0.

    A year that fails the check repays nothing, but its loss still counts.
    """
    return choose(fossil_energy_ok, reduction, minimum(reduction, 0)).named("ER_counted", "tCO2e")
