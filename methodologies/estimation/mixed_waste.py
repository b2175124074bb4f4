"""What one tonne of mixed waste gives off, by the types in it (chapters 3 to 5)."""

from collections.abc import Mapping
from typing import TypeAlias

from methodologies.core.term import Term, total
from methodologies.estimation.parameters import Parameters
from methodologies.tools.combustion import carbon_dioxide, fossil_carbon, methane_and_nitrous_oxide
from methodologies.tools.decay import decayed_between, methane_generated

#: The share of each waste type in wet waste, as a fraction. A type that is left out is absent.
Mix: TypeAlias = Mapping[str, Term]

KG_PER_TONNE = 1000


def degradable_carbon(mix: Mix, p: Parameters) -> Term:
    """Eq. 3.7: tC/t, from each type's fraction of the wet waste and its tC/t."""
    return total((mix[kind] * p["DOC", kind] for kind in p.among("DOC", mix)), "j")


def carbon_decayed(mix: Mix, p: Parameters, first: int, last: int, month: Term | None = None) -> Term:
    """The tC/t that decay from year `first` to year `last` after deposit, each type at its own rate."""
    return total(
        (
            decayed_between(mix[kind], p["DOC", kind], p["k", kind], month or p["M"], first, last)
            for kind in p.among("DOC", mix)
        ),
        "j",
    )


def landfill_methane(carbon: Term, site: str, p: Parameters) -> Term:
    """The mass of CH4 that a mass of degradable carbon generates in this class of site."""
    return methane_generated(carbon, p["F"], p["DOC_f"], p["MCF", site])


def fossil_carbon_dioxide(mix: Mix, oxidised: Term, p: Parameters) -> Term:
    """Eq. 5.2: tCO2/t, from each type's fraction of the wet waste and the fraction of carbon that burns."""
    carbon = (fossil_carbon(mix[kind] * p["dm", kind], p["CF", kind], p["FCF", kind]) for kind in p.among("FCF", mix))
    return carbon_dioxide(total(carbon, "j"), oxidised)


def composting_gases(waste: Term, p: Parameters) -> Term:
    """Eq. 4.1 and 4.2: kgCO2e from tonnes of wet organic waste."""
    return methane_and_nitrous_oxide(waste, p["EF_N2O_composting"], p["GWP_N2O"], p["EF_CH4_composting"], p["GWP_CH4"])


def digester_leakage(waste: Term, p: Parameters) -> Term:
    """Eq. 4.1: kgCO2e from tonnes of wet organic waste."""
    return waste * p["EF_CH4_digestion"] * p["GWP_CH4"]
