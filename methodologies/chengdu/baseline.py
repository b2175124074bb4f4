"""Baseline emissions (section 5.3): eq. 1 to 5."""

from collections.abc import Iterable

from methodologies.core.term import Term, total
from methodologies.tools.decay import decayed_carbon, methane_avoided, methane_generated
from methodologies.tools.electricity import grid_emissions_by_year


def baseline_emissions(methane: Term, energy: Term) -> Term:
    """Eq. 1: tCO2e from the landfill methane and the energy that are displaced, both in tCO2e."""
    return (methane + energy).named("BE", "tCO2e", equation=1)


def landfill_methane(
    model_correction: Term,
    captured: Term,
    gwp: Term,
    oxidised: Term,
    methane_share: Term,
    decomposing: Term,
    site_correction: Term,
    decayed: Iterable[Term],
) -> Term:
    """Eq. 2: tCO2e from the tC of each summand of its double sum.

    `gwp` is in tCO2e/tCH4. The others are fractions: in order φ, f, OX, F, DOC_f and MCF.
    """
    carbon = total(decayed, "x,j").named("D", "tC", equation=2)
    methane = methane_generated(carbon, methane_share, decomposing, site_correction)
    return methane_avoided(methane, model_correction, captured, gwp, oxidised).named("BE_CH4", "tCO2e", equation=2)


def decayed_in_year(waste_type: str, waste: Term, carbon: Term, rate: Term, y: Term, x: Term, t: Term | None) -> Term:
    """A summand of eq. 2: the tC that decay in year y, which lasts t years, of the waste of year x.

    `waste` is in wet t, `carbon` in tC/t and `rate` in 1/a.
    The text prints W_j,y. It is W_j,x, as its own eq. 3 has it.
    """
    return decayed_carbon(waste, carbon, rate, y - x, t).named(f"D_jx.{waste_type}.{x.year}", "tC", equation=2)


def waste_of_type(waste_type: str, waste: Term, share: Term) -> Term:
    """Eq. 3: t of one type, from t of waste and that type's fraction of it."""
    return (waste * share).named(f"W.{waste_type}", "t", equation=3)


def displaced_energy(electricity: Term) -> Term:
    """Eq. 4: tCO2e from the tCO2e of the electricity displaced."""
    return electricity.named("BE_EN", "tCO2e", equation=4)


def displaced_electricity(exports: Iterable[tuple[Term, Term]], losses: Term) -> Term:
    """Eq. 5: tCO2e from each calendar year's exported MWh and tCO2/MWh, and the fraction lost in transmission.

    It has (1 - TDL), where CDM TOOL05 has (1 + TDL).
    """
    return (grid_emissions_by_year(exports) * (1 - losses)).named("BE_EC", "tCO2e", equation=5)
