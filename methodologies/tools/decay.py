"""Methane from waste in a landfill (2006 IPCC Guidelines, volume 5, chapter 3)."""

from methodologies.core.term import Term, exp, maximum

METHANE_PER_CARBON = Term(16) / 12


def decayed_carbon(waste: Term, carbon: Term, rate: Term, age: Term, duration: Term | None = None) -> Term:
    """First-order decay: the tC that decay in one stretch of time, from a deposit's t, its tC/t and a rate in 1/a.

    The stretch begins when the waste has been decaying for `age` years, and lasts `duration` years, or one.
    """
    return waste * carbon * exp(-rate * age) * (1 - exp(-rate if duration is None else -rate * duration))


def decayed_between(waste: Term, carbon: Term, rate: Term, month: Term, first: int, last: int) -> Term:
    """The tC of one year's deposit (t, tC/t, 1/a) that decay from year `first` to year `last` after it, inclusive.

    Year 0 is the year of deposit. Decay begins on the first of its month `month`, where 13 is next January.
    """
    start, end = (maximum(0, year + (13 - month) / 12) for year in (first - 1, last))
    return decayed_carbon(waste, carbon, rate, start, end - start)


def methane_generated(carbon: Term, methane_share: Term, decomposing: Term, correction: Term) -> Term:
    """Tonnes of CH4 from tonnes of degradable carbon, given the fractions F, DOC_f and MCF."""
    return METHANE_PER_CARBON * methane_share * decomposing * correction * carbon


def methane_emitted(generated: Term, recovered: Term, oxidised: Term) -> Term:
    """Eq. 3.1: tCH4 from the tCH4 generated and recovered, and the fraction oxidised.

    Only the methane that is not recovered passes through the cover, where some is oxidised.
    """
    return (generated - recovered) * (1 - oxidised)


def methane_avoided(generated: Term, model_correction: Term, captured: Term, gwp: Term, oxidised: Term) -> Term:
    """CDM TOOL04: tCO2e from the tCH4 that a landfill would generate, the fractions φ, f and OX, and tCO2e/tCH4."""
    return model_correction * (1 - captured) * gwp * (1 - oxidised) * generated
