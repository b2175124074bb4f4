"""Emissions per tonne of each treatment, in tCO2e/t. Equation numbers are those of Li et al. (2023)."""

from methodologies.core.term import Term
from methodologies.estimation import mixed_waste
from methodologies.estimation.mixed_waste import KG_PER_TONNE, Mix
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Balance, Given
from methodologies.tools.decay import methane_emitted

TONNE = Term(1)
JANUARY = Term(1)


def avoided_power(kilowatt_hours: Term, p: Parameters) -> Term:
    """Eq. 2: tCO2e/t from kWh/t."""
    return kilowatt_hours * p["EF_grid"] / KG_PER_TONNE


def landfill(given: Given, p: Parameters) -> Balance:
    """Under year-by-year decay this is what a tonne comes to in the end."""
    emitted = first_year if given["decay"] == "first_year_only" else whole_life
    avoided = Term(0)
    if "power" in given:
        power = given.table("power")
        avoided = avoided_power(power.term("power_kwh_per_t") * power.share("used_percent"), p)
    return Balance(TONNE, emitted(landfilled_mix(given), given, p), avoided)


def landfilled_mix(given: Given) -> Mix:
    """Eq. 4 as printed has no share in it: unweighted, each type counts as if it were the whole tonne."""
    mix = given.mix()
    return mix if given["weighted"] else dict.fromkeys(mix, TONNE)


def whole_life(mix: Mix, given: Given, p: Parameters) -> Term:
    """tCO2e/t over all the years of decay, from each type's fraction of the waste."""
    return _landfill_emissions(mixed_waste.degradable_carbon(mix, p), given, p)


def first_year(mix: Mix, given: Given, p: Parameters) -> Term:
    """Eq. 4: tCO2e/t from each type's fraction, over one full year of decay, (1 − e^−k), and none after it."""
    return _landfill_emissions(mixed_waste.carbon_decayed(mix, p, 0, 0, JANUARY), given, p)


def at_age(years: int, given: Given, p: Parameters) -> Term:
    """What a tonne emits in the year that is `years` after its deposit."""
    return _landfill_emissions(mixed_waste.carbon_decayed(landfilled_mix(given), p, years, years), given, p)


def _landfill_emissions(carbon: Term, given: Given, p: Parameters) -> Term:
    """Eq. 3."""
    generated = mixed_waste.landfill_methane(carbon, given["site"], p)
    recovered = generated * given.share("methane_recovered_percent")
    return methane_emitted(generated, recovered, p["OX", given["site"]]) * p["GWP_CH4"]


def incineration(given: Given, p: Parameters) -> Balance:
    """Eq. 5: tCO2e/t from the mix and the kWh/t generated. It counts fossil CO2 only."""
    direct = mixed_waste.fossil_carbon_dioxide(given.mix(), p["OF_incineration"], p)
    return Balance(TONNE, direct, avoided_power(given.term("power_kwh_per_t"), p))


def composting(given: Given, p: Parameters) -> Balance:
    """Eq. 6: tCO2e/t from the factors in kg/t, with nothing recovered."""
    return Balance(TONNE, _own_factor_or(mixed_waste.composting_gases(TONNE, p), given), Term(0))


def digestion(given: Given, p: Parameters) -> Balance:
    """Eq. 7: tCO2e/t from the leakage in kg/t, the kWh/t generated and the share of it that is used."""
    power = given.term("power_kwh_per_t") * given.share("used_percent")
    return Balance(TONNE, _own_factor_or(mixed_waste.digester_leakage(TONNE, p), given), avoided_power(power, p))


def _own_factor_or(default: Term, given: Given) -> Term:
    return (given.term("direct_kg_per_t") if "direct_kg_per_t" in given else default) / KG_PER_TONNE
