"""Project emissions from wastewater (section 5.4.4): eq. 14 and 15.

As printed, they lose a minus sign and mix tCH4 with tCO2e. Here methane stays in tCH4 until the last step, and
the `literal_` functions give what the printed text would, for the report to show beside it.
"""

from collections.abc import Sequence

from methodologies.core.term import Term, choose, less, maximum, total
from methodologies.tools.wastewater import wastewater_methane

_GRAMS_PER_TONNE = 1_000_000


def mean_cod(months: Sequence[tuple[Term, Term]], year: int) -> Term:
    """P_COD of eq. 14, from each month's COD in mg/L and its wastewater. With no flow to weigh by, the highest."""
    flow = total((volume for _, volume in months), "m")
    weighted = total((cod * volume for cod, volume in months), "m") / flow
    mean = weighted if flow.value else choose(less(0, flow), weighted, maximum(0, *(cod for cod, _ in months)))
    return (mean / _GRAMS_PER_TONNE).named("P_COD", "tCOD/m3", equation=14, year=year)


def methane_made(volume: Term, cod: Term, capacity: Term, correction: Term) -> Term:
    """The methane of eq. 14's first line."""
    return wastewater_methane(volume, cod, capacity, correction).named("G_CH4", "tCH4", equation=14)


def flare_slip(flared: Term, unburnt: Term | None, efficiency: Term) -> Term:
    """Eq. 15, with the flare's own efficiency. Methane sent while there was no flame escapes whole."""
    slip = flared * (1 - efficiency) if unburnt is None else (flared - unburnt) * (1 - efficiency) + unburnt
    return slip.named("slip", "tCH4", equation=15)


def partly_flared(made: Term, flared: Term, slip: Term) -> Term:
    """Eq. 14's second line, in tCH4."""
    return maximum(made - flared, 0) + slip


def digester_losses(produced: Term, leak: Term, flared: Term, used: Term, slip: Term) -> Term:
    """CDM TOOL14, in tCH4. Methane that the year leaves unaccounted for is taken as vented."""
    vented = maximum(produced - flared - used, 0).named("vented", "tCH4")
    return produced * leak + slip + vented


def wastewater_emissions(methane: Term, gwp: Term) -> Term:
    """Eq. 14."""
    return (methane * gwp).named("PE_ww", "tCO2e", equation=14)


def literal_partly_flared(made: Term, gwp: Term, slip: Term, flared: Term) -> Term:
    return (made * gwp + slip - flared).named("PE_ww_literal", "tCO2e", equation=14)


def literal_fully_flared(slip: Term) -> Term:
    return slip.named("PE_ww_literal", "tCO2e", equation=14)
