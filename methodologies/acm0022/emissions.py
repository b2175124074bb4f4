"""Project emissions from power, fuel and combustion."""

from collections.abc import Iterable

from methodologies.core.term import Citation, Term
from methodologies.tools import combustion
from methodologies.tools.electricity import grid_emissions_by_year
from methodologies.tools.fuel import over_fuels

_GRAMS_PER_TONNE = 1_000_000
_MILLIGRAMS_PER_TONNE = 1_000_000_000


def project_emissions(electricity: Term, fuel: Term, co2: Term, gases: Term, wastewater: Term, symbol: str) -> Term:
    """tCO2e from its sources, each in tCO2e."""
    return (electricity + fuel + co2 + gases + wastewater).named(symbol, "tCO2e")


def purchased_electricity(purchases: Iterable[tuple[Term, Term]], losses: Term) -> Term:
    """Paragraph 68: tCO2e from each calendar year's purchased MWh and tCO2/MWh, and the fraction lost."""
    return (grid_emissions_by_year(purchases) * (1 + losses)).named("PE_EC", "tCO2e", citation=Citation("TOOL05", 1))


def factor_from_energy(fuel: str, unit: str, calorific_value: Term, factor: Term) -> Term:
    """TOOL03: tCO2 per `unit`, from GJ per `unit` and tCO2/GJ. It has no oxidation factor."""
    return (calorific_value * factor).named(f"COEF.{fuel}", f"tCO2/{unit}")


def factor_from_carbon(fuel: str, unit: str, carbon: Term) -> Term:
    """TOOL03: tCO2 per `unit`, from tC per `unit`."""
    return (carbon * combustion.CO2_PER_CARBON).named(f"COEF.{fuel}", f"tCO2/{unit}")


def fuel_combustion(fuels: Iterable[tuple[Term, Term]], year: int) -> Term:
    """TOOL03: tCO2e from each fuel's amount (t, or 10^4 Nm3 of gas) and its tCO2 per unit."""
    return over_fuels(fuels).named("PE_FC", "tCO2e", citation=Citation("TOOL03", 1), year=year)


def fossil_co2_by_type(efficiency: Term, types: Iterable[tuple[Term, Term, Term]]) -> Term:
    """Eq. 22 (option 1): tCO2e from the fraction that burns, and each type's wet t, tC/t and fossil fraction."""
    return combustion.fossil_carbon_dioxide(types, efficiency).named("PE_COM_CO2", "tCO2e", equation=22)


def fed_of_type(waste_type: str, fed: Term, share: Term) -> Term:
    """Eq. 23: t of one type, from t fed and that type's fraction of it."""
    return (fed * share).named(f"Q.{waste_type}", "t", equation=23)


def fossil_co2_unsorted(efficiency: Term, fed: Term, fossil_content: Term) -> Term:
    """Eq. 24 (option 2): tCO2e from the fraction that burns, t fed, and its fossil tC/t."""
    return combustion.carbon_dioxide(fed * fossil_content, efficiency).named("PE_COM_CO2", "tCO2e", equation=24)


def fossil_co2_in_stack(gas: Term, fossil_carbon: Term) -> Term:
    """Eq. 25 (option 3): tCO2e from Nm3 of stack gas and its fossil carbon in g/Nm3."""
    carbon = gas * fossil_carbon / _GRAMS_PER_TONNE
    return (combustion.CO2_PER_CARBON * carbon).named("PE_COM_CO2", "tCO2e", equation=25)


def measured_stack_gases(gas: Term, n2o: Term, gwp_n2o: Term, ch4: Term, gwp_ch4: Term) -> Term:
    """Eq. 26: tCO2e from Nm3 of stack gas, and for each gas its mg/Nm3 and its tCO2e per t."""
    milligrams = combustion.methane_and_nitrous_oxide(gas, n2o, gwp_n2o, ch4, gwp_ch4)
    return (milligrams / _MILLIGRAMS_PER_TONNE).named("PE_COM_CH4_N2O", "tCO2e", equation=26)


def default_stack_gases(fed: Term, ef_n2o: Term, gwp_n2o: Term, ef_ch4: Term, gwp_ch4: Term) -> Term:
    """tCO2e from t fed, and for each gas its default t per t of waste and its tCO2e per t."""
    return combustion.methane_and_nitrous_oxide(fed, ef_n2o, gwp_n2o, ef_ch4, gwp_ch4).named("PE_COM_CH4_N2O", "tCO2e")
