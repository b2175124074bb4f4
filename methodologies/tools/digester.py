"""Methane that escapes from an anaerobic digester."""

from methodologies.core.term import Term, maximum


def unaccounted_methane(produced: Term, flared: Term, used: Term) -> Term:
    """tCH4 that was neither flared nor used, from the year's tCH4 of each."""
    return maximum(produced - flared - used, 0)


def escaped_methane(produced: Term, leak: Term, unburnt: Term, vented: Term) -> Term:
    """tCH4, from the tCH4 produced, the fraction of it that leaks, and the tCH4 that pass the flare or are vented."""
    return produced * leak + unburnt + vented
