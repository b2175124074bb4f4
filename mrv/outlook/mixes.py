"""Assumed samples: for each year that has none, and for the rest of a year that is under way."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from math import ceil, fsum
from statistics import fmean

from methodologies.core.planning import Assumption, share_label
from methodologies.core.problems import Problem, Refusal
from methodologies.core.result import Result, YearResult
from methodologies.core.term import Source
from methodologies.core.text import Text, joined
from methodologies.monitoring import Mix
from methodologies.vocabulary import MIX_TOLERANCE, POINTS, TONNAGES, WASTE_TYPES
from mrv.calculation.calculation import Calculation
from mrv.outlook.origins import Basis, design_basis, given_basis
from mrv.outlook.plausibility import far_share
from mrv.outlook.timeline import months_to_come
from mrv.outlook.wording import say

Shares = dict[str, Basis]

_YEAR = timedelta(days=365)


@dataclass(frozen=True)
class FilledSamples:
    """`samples` go beside the recorded ones. `warnings` are about the shares that the user gave."""

    samples: Sequence[Mix] = ()
    assumptions: Sequence[Assumption] = ()
    warnings: Sequence[Text] = ()


def fill_samples(
    calculation: Calculation, earlier: Calculation | None, result: Result, given: Mapping[str, float]
) -> FilledSamples:
    """The gate and the furnace are listed apart only where their mixes differ."""
    years = [year for year in result.years if _wants_mix(calculation, year)]
    if not years or not calculation.project.methodology.SAMPLED:
        return FilledSamples()
    known = {point: _known(calculation, earlier, point) for point in POINTS}
    mixes = {point: _changed(known[point], point, given) for point in POINTS}
    samples = [
        sample
        for year in years
        for point, shares in mixes.items()
        if shares
        for sample in _further(calculation, year, point, shares)
    ]
    listed = {"": mixes["gate"]} if mixes["gate"] == mixes["furnace"] else mixes
    numbers = tuple(year.number for year in years)
    assumptions = [
        share.assumption(f"{point}.{waste}".lstrip("."), share_label(waste, point), "%", numbers)
        for point, shares in listed.items()
        for waste, share in shares.items()
        if share.value or share.origin == "given"
    ]
    return FilledSamples(samples, assumptions, list(dict.fromkeys(_warnings(known, given))))


def _wants_mix(calculation: Calculation, year: YearResult) -> bool:
    """A year still to come that would reuse old samples gets one too, so that its mix is listed and can be changed."""
    if year.complete:
        return False
    if own := _taken_in(calculation, year):
        return any(_samples_to_come(calculation, year, _at(own, point)) for point in POINTS)
    is_ahead = all(mix.day < year.period.start for mix in calculation.monitoring.samples)
    return is_ahead or any(gap.item == "samples" for gap in year.missing)


def _taken_in(calculation: Calculation, year: YearResult) -> list[Mix]:
    return [mix for mix in calculation.monitoring.samples if mix.day in year.period]


def _at(samples: list[Mix], point: str) -> list[Mix]:
    """A point with no samples of its own takes the other's."""
    return [mix for mix in samples if mix.stands_for(point)] or samples


def _samples_to_come(calculation: Calculation, year: YearResult, taken: Sequence[Mix]) -> int:
    """At the year's pace so far, rounded up. The year's mean then weighs them as it will weigh the real ones."""
    if not taken:
        return 1
    to_come = len(months_to_come(calculation, year.number, max(mix.day for mix in taken)))
    return ceil(len(taken) * to_come / (len(year.period.months()) - to_come))


def _further(calculation: Calculation, year: YearResult, point: str, shares: Shares) -> list[Mix]:
    """A point that borrows the other's samples gets copies of them, or its assumed ones would push them out."""
    taken, source = _at(_taken_in(calculation, year), point), Source("assumption", say("origin.mix"))
    borrowed = [replace(mix, point=point) for mix in taken if not mix.stands_for(point)]
    values = {waste: share.value for waste, share in shares.items()}
    count = _samples_to_come(calculation, year, taken)
    return [*borrowed, *(Mix(year.period.end, values, f"{point} {n}", point, source) for n in range(count))]


def _warnings(known: Mapping[str, Shares], given: Mapping[str, float]) -> Iterator[Text]:
    for name, value in given.items():
        point, _, waste = name.rpartition(".")
        for shares in [known.get(point, {})] if point else known.values():
            if waste in shares:
                yield from far_share(name, share_label(waste, point), value, shares[waste])


def _known(calculation: Calculation, earlier: Calculation | None, point: str) -> Shares:
    designed = {waste: basis for waste in WASTE_TYPES if (basis := design_basis(calculation.project, waste))}
    return (
        _sampled(calculation, point)
        or _weighed(calculation, point)
        or (earlier and _weighed(earlier, point))
        or designed
    )


def _sampled(calculation: Calculation, point: str) -> Shares:
    """The mean over the twelve months that end with the last sample."""
    every = calculation.monitoring.samples
    if not every:
        return {}
    last = max(mix.day for mix in every)
    latest = _at([mix for mix in every if last - mix.day < _YEAR], point)
    days = sorted(mix.day for mix in latest)
    span = say("origin.span", first=days[0], last=days[-1]) if days[0] != days[-1] else str(days[0])
    source = say("origin.samples", count=len(latest), days=span)
    return {waste: Basis(fmean(m.shares.get(waste, 0) for m in latest), "record", source) for waste in WASTE_TYPES}


def _weighed(calculation: Calculation, point: str) -> Shares:
    """From the latest year whose tonnages by type add up to the whole: a type left out must not pass for zero."""
    for reading in sorted(TONNAGES, key=lambda name: TONNAGES[name] != point):
        if not any(name.startswith(f"{reading}.") for name in calculation.monitoring.readings):
            continue
        for year in reversed(calculation.project.years):
            totals = calculation.totals(year.number)
            tonnes = {waste: totals.get(f"{reading}.{waste}", 0) for waste in WASTE_TYPES}
            whole = fsum(tonnes.values())
            if whole and abs(whole - totals.get(reading, 0)) <= whole * MIX_TOLERANCE / 100:
                source = say("origin.weighed", first=year.period.start, last=year.period.end)
                return {waste: Basis(100 * part / whole, "record", source) for waste, part in tonnes.items()}
    return {}


def _changed(known: Shares, point: str, given: Mapping[str, float]) -> Shares:
    """The shares that are given stand, and the others divide the rest in their old proportions."""
    own = {w: basis for w in WASTE_TYPES if (basis := given_basis(given, f"{point}.{w}") or given_basis(given, w))}
    if not own:
        return known
    taken = fsum(share.value for share in own.values())
    others = {waste: share for waste, share in known.items() if waste not in own}
    rest = fsum(share.value for share in others.values())
    if taken > 100 + MIX_TOLERANCE or (not rest and taken < 100 - MIX_TOLERANCE):
        raise Refusal(Problem(say("given.mix_sum", total=taken), joined(own), next(iter(own))))
    factor = max(100 - taken, 0) / rest if rest else 0
    scaled = {
        waste: replace(share, value=share.value * factor, source=say("origin.scaled", source=share.source))
        for waste, share in others.items()
    }
    return {waste: share for waste in WASTE_TYPES if (share := own.get(waste, scaled.get(waste)))}
