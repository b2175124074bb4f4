"""Project emissions from power, fuel and combustion (sections 5.4.1 to 5.4.3): eq. 6 to 13."""

from collections.abc import Iterable

from methodologies.core.term import Term
from methodologies.tools.combustion import carbon_dioxide, fossil_carbon_dioxide, methane_and_nitrous_oxide
from methodologies.tools.electricity import grid_emissions
from methodologies.tools.fuel import emission_factor, over_fuels


def project_emissions(electricity: Term, fuel: Term, combustion: Term, wastewater: Term, symbol: str = "PE") -> Term:
    """Eq. 6: tCO2e from its four sources, each in tCO2e."""
    return (electricity + fuel + combustion + wastewater).named(symbol, "tCO2e", equation=6)


def purchased_electricity(purchased: Term, factor: Term) -> Term:
    """Eq. 7: tCO2e from purchased MWh and tCO2/MWh."""
    return grid_emissions(purchased, factor).named("PE_EC", "tCO2e", equation=7)


def fuel_factor(fuel: str, unit: str, calorific_value: Term, carbon: Term, oxidised: Term) -> Term:
    """EF_i of eq. 8: tCO2 per `unit`, from table A.1's GJ per `unit`, tC/GJ and fraction oxidised."""
    return emission_factor(calorific_value, carbon, oxidised).named(f"EF.{fuel}", f"tCO2/{unit}", equation=8)


def fuel_combustion(fuels: Iterable[tuple[Term, Term]], year: int) -> Term:
    """Eq. 8: tCO2e from each fuel's amount (t, or 10^4 Nm3 of gas) and its tCO2 per unit."""
    return over_fuels(fuels).named("PE_FC", "tCO2e", equation=8, year=year)


def waste_combustion(co2: Term, other_gases: Term) -> Term:
    """Eq. 9: tCO2e from the fossil CO2 and the stack's other gases, both in tCO2e."""
    return (co2 + other_gases).named("PE_COM", "tCO2e", equation=9)


def fossil_co2_by_type(efficiency: Term, types: Iterable[tuple[Term, Term, Term]]) -> Term:
    """Eq. 10 (option 1): tCO2e from the fraction that burns, and each type's t fed, tC/t and fossil fraction.

    The tonnes are wet: the text has no dry-matter term.
    """
    return fossil_carbon_dioxide(types, efficiency).named("PE_COM_CO2", "tCO2e", equation=10)


def fed_of_type(waste_type: str, fed: Term, share: Term) -> Term:
    """Eq. 11: t of one type, from t fed and that type's fraction of it."""
    return (fed * share).named(f"Q.{waste_type}", "t", equation=11)


def fossil_co2_unsorted(efficiency: Term, fed: Term, fossil_content: Term) -> Term:
    """Eq. 12 (option 2): tCO2e from the fraction that burns, t fed, and its fossil tC/t."""
    return carbon_dioxide(fed * fossil_content, efficiency).named("PE_COM_CO2", "tCO2e", equation=12)


def stack_gases(fed: Term, ef_n2o: Term, gwp_n2o: Term, ef_ch4: Term, gwp_ch4: Term) -> Term:
    """Eq. 13: tCO2e from t fed, and for each gas its t per t of waste and its tCO2e per t."""
    emitted = methane_and_nitrous_oxide(fed, ef_n2o, gwp_n2o, ef_ch4, gwp_ch4)
    return emitted.named("PE_COM_CH4_N2O", "tCO2e", equation=13)
