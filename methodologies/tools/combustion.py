"""Emissions from burning waste and fuel (chapter 5)."""

from methodologies.core.term import Term

CO2_PER_CARBON = Term(44) / 12


def fossil_carbon(waste: Term, carbon: Term, fossil_share: Term) -> Term:
    """Tonnes of fossil carbon in one type of waste. `waste` and `carbon` share a basis, wet or dry."""
    return waste * carbon * fossil_share


def carbon_dioxide(carbon: Term, oxidised: Term) -> Term:
    """The CO2 from carbon of which the share `oxidised` burns."""
    return oxidised * CO2_PER_CARBON * carbon


def methane_and_nitrous_oxide(waste: Term, ef_n2o: Term, gwp_n2o: Term, ef_ch4: Term, gwp_ch4: Term) -> Term:
    """The CO2 equivalent of the N2O and CH4 that treating `waste` gives off."""
    return waste * (ef_n2o * gwp_n2o + ef_ch4 * gwp_ch4)
