"""Methane from wastewater (2006 IPCC Guidelines, volume 5, chapter 6)."""

from methodologies.core.term import Term


def wastewater_methane(volume: Term, cod: Term, capacity: Term, correction: Term) -> Term:
    """Tonnes of CH4 from m³ of wastewater, given its tCOD/m³, B_o in tCH4/tCOD and the fraction MCF."""
    return volume * cod * capacity * correction
