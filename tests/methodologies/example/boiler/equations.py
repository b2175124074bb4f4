"""One function for each equation."""

from methodologies.core.term import Citation, Term, less

LEAST_YIELD = 1


def displaced_heat(heat: Term, factor: Term, efficiency: Term) -> Term:
    """Eq. 3 of a made-up tool: tCO2e from GJ of heat, the fuel's tCO2/GJ and the boiler's efficiency as a fraction."""
    return (heat * factor / efficiency).named("BE_heat", "tCO2e", citation=Citation("HEAT01", 3))


def baseline(displaced: Term) -> Term:
    """Eq. 1: tCO2e from the tCO2e displaced."""
    return displaced.named("BE", "tCO2e", equation=1)


def stack(waste: Term, factor: Term) -> Term:
    """Eq. 2: tCO2e from t of waste and tCO2e/t."""
    return (waste * factor).named("PE_stack", "tCO2e", equation=2)


def startup(diesel: Term, factor: Term) -> Term:
    """Eq. 3: tCO2e from t of diesel and tCO2/t."""
    return (diesel * factor).named("PE_startup", "tCO2e", equation=3)


def project_emissions(from_stack: Term, from_startup: Term) -> Term:
    """Eq. 4: tCO2e from its two sources, each in tCO2e."""
    return (from_stack + from_startup).named("PE", "tCO2e", equation=4)


def leakage(displaced: Term, pipe_loss: Term) -> Term:
    """Eq. 5: tCO2e from the baseline in tCO2e, and the fraction that the pipes lose."""
    return (displaced * pipe_loss).named("LE", "tCO2e", equation=5)


def reduction(displaced: Term, emitted: Term, leaked: Term) -> Term:
    """Eq. 6: tCO2e from the baseline, the project emissions and the leakage, each in tCO2e."""
    return (displaced - emitted - leaked).named("ER", "tCO2e", equation=6)


def yield_test(heat: Term, waste: Term) -> tuple[Term, Term]:
    """GJ/t from GJ of heat and t of waste, and 1 if that is above the least."""
    return (heat / waste).named("heat_yield", "GJ/t"), less(LEAST_YIELD * waste, heat).named("yield_ok", "")
