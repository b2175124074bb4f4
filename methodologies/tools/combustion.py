"""Emissions from burning waste and fuel (2006 IPCC Guidelines, volume 5, chapter 5)."""

from collections.abc import Iterable

from methodologies.core.term import Term, total

CO2_PER_CARBON = Term(44) / 12


def fossil_carbon(waste: Term, carbon: Term, fossil_share: Term) -> Term:
    """Fossil tC in one type of waste, from its t, its tC/t on the same basis (wet or dry), and a fraction."""
    return waste * carbon * fossil_share


def carbon_dioxide(carbon: Term, oxidised: Term) -> Term:
    """tCO2 from tC, of which the fraction `oxidised` burns."""
    return oxidised * CO2_PER_CARBON * carbon


def fossil_carbon_dioxide(types: Iterable[tuple[Term, Term, Term]], oxidised: Term) -> Term:
    """tCO2 from each type's t, tC/t and fossil fraction, of which the fraction `oxidised` burns."""
    return carbon_dioxide(total((fossil_carbon(*each) for each in types), "j"), oxidised)


def methane_and_nitrous_oxide(waste: Term, ef_n2o: Term, gwp_n2o: Term, ef_ch4: Term, gwp_ch4: Term) -> Term:
    """tCO2e from t of waste, and for each gas its t per t and its GWP. Factors in kg per t give kgCO2e."""
    return waste * (ef_n2o * gwp_n2o + ef_ch4 * gwp_ch4)
