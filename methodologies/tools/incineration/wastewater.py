"""Project emissions from wastewater: Chengdu's eq. 14 and 15, and ACM0022's eq. 28 to 31.

As printed, they mix tCH4 with tCO2e. Here methane stays in tCH4 until the last step, and
the `literal_` functions give what the printed text would, for the report to show beside it.
"""

from collections.abc import Sequence

from methodologies.core.term import Term, choose, less, maximum, total
from methodologies.tools.digester import escaped_methane, unaccounted_methane
from methodologies.tools.flare import unburnt_methane
from methodologies.tools.wastewater import wastewater_methane

_GRAMS_PER_TONNE = 1_000_000


def flow_weighted(months: Sequence[tuple[Term, Term]]) -> Term:
    """The mean of each month's concentration, weighted by its volume. With no flow to weigh by, it is the highest."""
    flow = total((volume for _, volume in months), "m")
    weighted = total((value * volume for value, volume in months), "m") / flow
    return weighted if flow.value else choose(less(0, flow), weighted, maximum(0, *(value for value, _ in months)))


def mean_cod(months: Sequence[tuple[Term, Term]], year: int, equation: int | None) -> Term:
    """tCOD/m3 from each month's mg/L and m3."""
    return (flow_weighted(months) / _GRAMS_PER_TONNE).named("P_COD", "tCOD/m3", equation=equation, year=year)


def methane_made(volume: Term, cod: Term, capacity: Term, correction: Term, equation: int | None) -> Term:
    """tCH4 from m3, tCOD/m3, tCH4/tCOD and the fraction MCF."""
    return wastewater_methane(volume, cod, capacity, correction).named("G_CH4", "tCH4", equation=equation)


def flare_slip(flared: Term, unburnt: Term | None, efficiency: Term, equation: int | None) -> Term:
    """tCH4 from the tCH4 flared and sent with no flame, and the flare's own efficiency as a fraction."""
    return unburnt_methane(flared, unburnt, efficiency).named("slip", "tCH4", equation=equation)


def partly_flared(made: Term, flared: Term, slip: Term) -> Term:
    """tCH4 from the tCH4 made, flared and passed by the flare."""
    return maximum(made - flared, 0) + slip


def digester_losses(produced: Term, leak: Term, flared: Term, used: Term, slip: Term) -> Term:
    """CDM TOOL14, in tCH4 but for the fraction `leak`. Methane that is unaccounted for is taken as vented."""
    vented = unaccounted_methane(produced, flared, used).named("vented", "tCH4")
    return escaped_methane(produced, leak, slip, vented)


def wastewater_emissions(methane: Term, gwp: Term, equation: int | None) -> Term:
    """tCO2e from tCH4 and tCO2e/tCH4."""
    return (methane * gwp).named("PE_ww", "tCO2e", equation=equation)


def literal_partly_flared(made: Term, gwp: Term, slip: Term, flared: Term, equation: int | None) -> Term:
    """Partial flaring as printed, from tCH4 and, for `gwp`, tCO2e/tCH4."""
    return (made * gwp + slip - flared).named("PE_ww_literal", "tCO2e", equation=equation)


def literal_fully_flared(slip: Term, equation: int | None) -> Term:
    """Full flaring as printed: the tCH4 that pass the flare, taken for tCO2e."""
    return slip.named("PE_ww_literal", "tCO2e", equation=equation)
