"""From emissions to credits (sections 3 and 5.6): the 50 % check, eq. 16, the 1 % rule and the carryover."""

from collections.abc import Iterable

from methodologies.core.term import Term, choose, floor, less, maximum, minimum, rounded, total

FOSSIL_LIMIT = 0.5
ONE_PERCENT = 0.01
_GJ_PER_MWH = 3.6


def fossil_energy(fuels: Iterable[tuple[Term, Term]], year: int) -> Term:
    """EG_FF of section 6.1, from each fuel's amount and calorific value."""
    return total((burnt * calorific_value for burnt, calorific_value in fuels), "i").named("EG_FF", "GJ", year=year)


def fossil_energy_check(fossil: Term, heat: Term | None, generated: Term) -> tuple[Term, Term]:
    """The fossil share, and whether it is strictly below half. Leaving heat out only makes the check stricter."""
    electricity = (_GJ_PER_MWH * generated).named("EG", "GJ")
    energy = electricity if heat is None else heat + electricity
    return (
        (fossil / energy).named("fossil_energy_share", ""),
        less(fossil, FOSSIL_LIMIT * energy).named("fossil_energy_ok", ""),
    )


def emission_reduction(baseline: Term, project: Term, leakage: Term) -> Term:
    """Eq. 16."""
    return (baseline - project - leakage).named("ER", "tCO2e", equation=16)


def earns_one_percent(baseline: Term, project: Term, leakage: Term) -> Term:
    """The test that the first full year must pass."""
    return less(project + leakage, ONE_PERCENT * baseline).named("one_percent_earned", "")


def one_percent_emissions(earned: Term, baseline: Term, leakage: Term, measured: Term) -> Term:
    """A later year's PE: with leakage, 1 % of its own baseline if the first year earned that."""
    return choose(earned, ONE_PERCENT * baseline - leakage, measured).named("PE", "tCO2e")


def running_balance(reduction: Term, fossil_energy_ok: Term, deficit_in: Term) -> Term:
    """A year that fails the 50 % check repays nothing, but its loss still counts.

    Rounding to 6 decimals keeps 69.9999999999 from becoming 69.
    """
    counted = choose(fossil_energy_ok, reduction, minimum(reduction, 0)).named("ER_counted", "tCO2e")
    return rounded(counted - deficit_in, 6).named("balance", "tCO2e")


def carried_deficit(balance: Term) -> Term:
    return maximum(0, -balance).named("deficit_out", "tCO2e")


def issuable_credits(balance: Term, eligible: Term, settled: Term) -> Term:
    """Whole tonnes, rounded down. A year is `settled` if it and every earlier year are complete."""
    return choose(eligible * settled, floor(maximum(balance, 0)), 0).named("issuable", "tCO2e")


def excess_issued(issued: Term, issuable: Term) -> Term:
    """What a correction shows to have been issued too much. An issuance that fell short offsets nothing."""
    return maximum(issued - issuable, 0).named("excess", "tCO2e")
