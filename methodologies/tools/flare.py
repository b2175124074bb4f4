"""Methane that a flare fails to destroy."""

from methodologies.core.term import Term


def unburnt_methane(flared: Term, without_flame: Term | None, efficiency: Term) -> Term:
    """tCH4, from the tCH4 sent to the flare, the tCH4 of it sent with no flame, and the fraction that a flame destroys.

    Methane sent while there was no flame escapes whole.
    """
    if without_flame is None:
        return flared * (1 - efficiency)
    return (flared - without_flame) * (1 - efficiency) + without_flame
