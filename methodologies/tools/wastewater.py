"""Methane from wastewater (chapter 6)."""

from methodologies.core.term import Term


def wastewater_methane(volume: Term, cod: Term, capacity: Term, correction: Term) -> Term:
    """Tonnes of CH4 from m³ of wastewater, given its tCOD/m³, B_o and MCF."""
    return volume * cod * capacity * correction
