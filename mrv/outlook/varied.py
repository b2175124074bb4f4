"""Which terms of a result vary, and over what range."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import fsum
from statistics import fmean

from methodologies.core.inputs import Inputs
from methodologies.core.planning import LOAD, Assumption, Range
from methodologies.core.term import Term, walk
from methodologies.monitoring import Mix, Monitoring
from methodologies.vocabulary import READINGS, WASTE_TYPES

#: No equation reads it. It multiplies each amount that `is_filled_in`.
LOAD_TERM = Term(1.0, LOAD)


def samples_by_term(monitoring: Monitoring) -> dict[str, Mix]:
    """Each sample, by the `at` of its terms."""
    return {leaf.at: sample.mix for sample in Inputs(monitoring).samples for leaf in sample.shares.values()}


def ranges_under(
    roots: Sequence[Term], samples: Mapping[str, Mix], range_of: Callable[[Term], Range | None]
) -> dict[Term, Range]:
    """With the load, where any amount is filled in, and with every share of each mix."""
    found = {term: one for term in walk(roots) if term.symbol and (one := range_of(term))}
    further = [*_unread_shares(found, samples), *([LOAD_TERM] if any(map(is_filled_in, found)) else [])]
    return found | {term: one for term in further if (one := range_of(term))}


def only_assumed(ranges: Mapping[Term, Range], assumptions: Sequence[Assumption]) -> dict[Term, Range]:
    return {term: one for term, one in ranges.items() if term is LOAD_TERM or _is_assumed(term, assumptions)}


def recorded_parts(ranges: Mapping[Term, Range], samples: Mapping[str, Mix]) -> dict[Term, float]:
    """How much of each mean share comes from samples that were really taken."""

    def part(share: Term) -> float:
        waste, behind = share.symbol.rpartition(".")[2], _behind(share, samples)
        return fsum(mix.shares.get(waste, 0) for mix in behind if mix.source.kind != "assumption") / len(behind) / 100

    return {term: part(term) for term, one in ranges.items() if one.mix}


def _behind(share: Term, samples: Mapping[str, Mix]) -> list[Mix]:
    return [samples[leaf.at] for leaf in share.inputs() if leaf.at]


def is_filled_in(term: Term) -> bool:
    is_amount = term.symbol in READINGS and READINGS[term.symbol].over_time == "sum"
    return is_amount and term.source is not None and term.source.kind == "assumption"


def _is_assumed(term: Term, assumptions: Sequence[Assumption]) -> bool:
    if any(leaf.source and leaf.source.kind == "assumption" for leaf in walk([term])):
        return True
    is_parameter = term.source is not None and term.source.kind == "project"
    return is_parameter and any(one.name == term.symbol and term.year in (None, *one.years) for one in assumptions)


def _unread_shares(ranges: Mapping[Term, Range], samples: Mapping[str, Mix]) -> Iterator[Term]:
    """The landfill's equation never reads the share of plastics, yet more plastics means less food.

    Each takes the operands of a share that is read, by which it is known to be assumed or not.
    """
    mixes: dict[str, dict[str, Term]] = {}
    for term, one in ranges.items():
        if one.mix:
            mixes.setdefault(one.mix, {})[term.symbol] = term
    for read in mixes.values():
        sibling = next(iter(read.values()))
        taken = _behind(sibling, samples)
        for waste in WASTE_TYPES:
            if (symbol := f"{sibling.symbol.rpartition('.')[0]}.{waste}") not in read:
                yield replace(sibling, symbol=symbol, value=fmean(mix.shares.get(waste, 0) for mix in taken) / 100)
