"""The methane that the waste would have given off in a landfill (TOOL04), year by year or month by month.

The monthly model sums, for each month m of the year and each month u up to it, W × DOC × e^(-k(m-u)/12) ×
(1 - e^(-k/12)). Over m that sum telescopes. So a month's waste has one term for the year in which it comes, and what
is left of a year's waste at that year's end has one term for each later year.
"""

from collections.abc import Iterable

from methodologies.core.term import Citation, Term, exp, total
from methodologies.tools.decay import decayed_carbon, methane_avoided, methane_generated

MODELS = {"yearly": Citation("TOOL04", 1), "monthly": Citation("TOOL04", 2)}


def landfill_methane(
    model_correction: Term,
    captured: Term,
    gwp: Term,
    oxidised: Term,
    methane_share: Term,
    decomposing: Term,
    site_correction: Term,
    carbon: Term,
    model: str,
) -> Term:
    """tCO2e from the tC that decay in the year. `gwp` is in tCO2e/tCH4, and φ, f, OX, F, DOC_f and MCF fractions."""
    methane = methane_generated(carbon, methane_share, decomposing, site_correction)
    avoided = methane_avoided(methane, model_correction, captured, gwp, oxidised)
    return avoided.named("BE_CH4", "tCO2e", citation=MODELS[model])


def waste_of_type(qualifiers: str, waste: Term, share: Term, family: str = "W") -> Term:
    """t of one type, from t of waste and that type's fraction of it."""
    return (waste * share).named(f"{family}.{qualifiers}", "t")


def decayed_in_year(waste_type: str, waste: Term, carbon: Term, rate: Term, y: Term, x: Term, t: Term | None) -> Term:
    """The yearly model: tC that decay in year y, which lasts t years, of year x's wet t, with tC/t and 1/a."""
    return decayed_carbon(waste, carbon, rate, y - x, t).named(f"D_jx.{waste_type}.{x.year}", "tC")


def decayed_in_own_year(qualifiers: str, waste: Term, carbon: Term, rate: Term, remaining: Term) -> Term:
    """The monthly model: tC of one month's wet t that decay in the `remaining` years until its year ends."""
    return (waste * carbon * (1 - exp(-rate * remaining))).named(f"D_u.{qualifiers}", "tC")


def left_at_year_end(waste_type: str, months: Iterable[tuple[Term, Term]], carbon: Term) -> Term:
    """tC that a year's waste still holds, from each month's wet t and the tC of it that decayed, and its tC/t."""
    return total((waste * carbon - decayed for waste, decayed in months), "u").named(f"C_left.{waste_type}", "tC")


def decayed_in_later_year(waste_type: str, left: Term, rate: Term, y: Term, x: Term, t: Term | None) -> Term:
    """The monthly model: tC that decay in year y, which lasts t years, of the tC left at the end of year x."""
    share = exp(-rate * (y - x - 1)) * (1 - exp(-rate if t is None else -rate * t))
    return (left * share).named(f"D_jx.{waste_type}.{left.year}", "tC")
