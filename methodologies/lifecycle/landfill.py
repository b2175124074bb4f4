"""Landfills and dumps (the manual's section 4), over the whole life of the waste."""

from methodologies.core.term import Term, total
from methodologies.estimation.mixed_waste import KG_PER_TONNE, carbon_decayed, degradable_carbon, landfill_methane
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Given
from methodologies.lifecycle.energy import methane_used, operations
from methodologies.lifecycle.pathway import Pathway
from methodologies.tools.decay import methane_emitted


def landfill(given: Given, p: Parameters) -> Pathway:
    """Part 1: no gas is recovered, so the decay rates do not matter."""
    escaped = _escaped(given, given["site"], Term(0), p)
    return Pathway(given.term("waste_t"), {"operations": operations(given, p), "methane": escaped})


def landfill_gas(given: Given, p: Parameters) -> Pathway:
    """Part 2: a managed site that collects gas in some years. What a flare fails to burn escapes."""
    waste = given.term("waste_t")
    collectable = _generated(waste, _decayed_while_collecting(given, p), "managed", p)
    collected = collectable * given.share("collection_percent")
    emitted = {"operations": operations(given, p), "methane": _escaped(given, "managed", collected, p)}
    if given["use"] == "flare":
        unburnt = collected * (1 - given.share("efficiency_percent"))
        return Pathway(waste, emitted | {"flare": unburnt * p["GWP_CH4"]})
    return Pathway(waste, emitted, {given["use"]: methane_used(collected, given, p)})


def _decayed_while_collecting(given: Given, p: Parameters) -> Term:
    """Eq. 5 to 8, in tC per tonne, averaged over the site's years. Each year takes the same waste."""
    years = range(given["first_year"], given["last_year"] + 1)
    first, last = given["collection_first_year"], given["collection_last_year"]
    mix = given.mix()
    return total((carbon_decayed(mix, p, first - year, last - year) for year in years), "T") / len(years)


def _generated(waste: Term, carbon: Term, site: str, p: Parameters) -> Term:
    """Eq. 4 and 9: kgCH4."""
    return landfill_methane(waste * KG_PER_TONNE * carbon, site, p)


def _escaped(given: Given, site: str, collected: Term, p: Parameters) -> Term:
    """Eq. 10, summed over all years."""
    generated = _generated(given.term("waste_t"), degradable_carbon(given.mix(), p), site, p)
    return methane_emitted(generated, collected, p["OX", site]) * p["GWP_CH4"]
