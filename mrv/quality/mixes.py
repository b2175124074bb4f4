"""A year's mix, held against what municipal waste can be, against its other years, and against the plant's power."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import sqrt
from statistics import fmean, median

from methodologies.core.flags import Cautious, amount
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.monitoring import Mix
from methodologies.vocabulary import WASTE_TYPES
from mrv.quality.flag import Doubt, limit, say, some, thresholds
from mrv.quality.gaps import samples_used
from mrv.quality.plant import FED, GENERATED, KWH_PER_MWH, RECEIVED, sum_of
from mrv.quality.scope import Scope

#: In per cent, by waste type.
Shares = Mapping[str, float]

_PLASTICS, _OTHER = "plastics", "other"
_DEGRADABLE = ("food", "paper", "textiles", "wood", "garden")
_MJ_PER_KWH = 3.6


def doubtful_mixes(scope: Scope) -> Iterator[Doubt]:
    """At most one flag for each set of samples, since one wrong share fails all three tests."""
    for mixes in _sets(scope):
        others = _other_years(scope, mixes)
        found = _impossible(mixes, others) or _unlike(mixes, others) or _too_lean(scope, mixes)
        if found:
            code, finding, cautious = found
            yield _doubt(scope, code, finding, mixes, [_with_mean(scope, mixes, cautious)])


def doubtful_sampling(scope: Scope) -> Iterator[Doubt]:
    """Samples that are not the separate looks at the waste that their number suggests."""
    every = scope.calculation.monitoring.samples
    days_by_shares = Counter(shares for shares, _ in {(_fingerprint(mix), mix.day) for mix in every})
    for mixes in _sets(scope):
        others = _other_years(scope, mixes)
        elsewhere = [_with_mean(scope, mixes, _middle(others))] if others else []
        own = Counter(map(_fingerprint, mixes))
        copies = [mix for mix in mixes if max(own[_fingerprint(mix)], days_by_shares[_fingerprint(mix)]) > 1]
        day, count = Counter(mix.day for mix in mixes).most_common(1)[0]
        if copies:
            distinct = _with_mean(scope, mixes, _mean(list({_fingerprint(mix): mix for mix in mixes}.values())))
            finding = say("copied_samples", count=len(copies), refs=some(_refs(copies)))
            yield _doubt(scope, "copied_samples", finding, mixes, [distinct, *elsewhere])
        elif count > 1 and count > limit("one_day_share") * len(mixes):
            finding = say("samples_of_one_day", count=count, all=len(mixes), day=day)
            yield _doubt(scope, "samples_of_one_day", finding, mixes, elsewhere)


def _impossible(mixes: list[Mix], others: list[list[Mix]]) -> tuple[str, Text, Shares] | None:
    mean, ranges = _mean(mixes), thresholds()["mix"]["types"]
    outside = _outside(mean)
    if not outside:
        return None
    sound = [year for year in others if not _outside(_mean(year))]
    reference = _middle(sound) if sound else {waste: row["typical"] for waste, row in ranges.items()}
    cases = (
        say("mix.case", label=WASTE_TYPES[j], share=amount(mean[j]), least=ranges[j]["least"], most=ranges[j]["most"])
        for j in outside
    )
    return "mix_impossible", say("mix.impossible", cases=joined(cases, SEMICOLON)), _moved(mean, reference, outside)


def _outside(mean: Shares) -> list[str]:
    return [j for j, row in thresholds()["mix"]["types"].items() if not row["least"] <= mean[j] <= row["most"]]


def _unlike(mixes: list[Mix], others: list[list[Mix]]) -> tuple[str, Text, Shares] | None:
    """Less plastics or more of what decays than in the other years, by more than sampling explains."""
    if not others:
        return None
    mean, usual = _mean(mixes), _middle(others)

    def is_apart(waste: str, shift: float) -> bool:
        error = _scatter(waste, [mixes, *others]) * sqrt(1 / len(mixes) + 1 / sum(map(len, others)))
        return shift > max(limit("mix_apart") * usual[waste], limit("mix_points"), limit("mix_errors") * error)

    apart = [j for j in _DEGRADABLE if is_apart(j, mean[j] - usual[j])]
    apart += [_PLASTICS] if is_apart(_PLASTICS, usual[_PLASTICS] - mean[_PLASTICS]) else []
    if not apart:
        return None
    cases = (say("mix.shift", label=WASTE_TYPES[j], share=amount(mean[j]), usual=amount(usual[j])) for j in apart)
    return "mix_unlike_other_years", say("mix.unlike", cases=joined(cases, SEMICOLON)), usual


def _scatter(waste: str, years: list[list[Mix]]) -> float:
    """The standard deviation of one sample about its own year's mean."""
    shares = [[mix.shares.get(waste, 0) for mix in year] for year in years]
    squares = sum((share - mean) ** 2 for year, mean in zip(shares, map(fmean, shares), strict=True) for share in year)
    return sqrt(squares / max(sum(len(year) - 1 for year in years), 1))


def _too_lean(scope: Scope, mixes: list[Mix]) -> tuple[str, Text, Shares] | None:
    """More power than that mix can give. The cautious mix has the plastics that a typical efficiency needs."""
    tonnage = FED if all(mix.point == "furnace" for mix in mixes) else RECEIVED
    pairs = scope.pairs(GENERATED, tonnage) or scope.pairs(GENERATED, FED)
    rates = [generated.value / waste.value for generated, waste in pairs if waste.value]
    if len(rates) < limit("balance_months"):
        return None
    mean, heat = _mean(mixes), {j: row["mj_per_kg"] for j, row in thresholds()["mix"]["types"].items()}
    kwh = min(median(rates), sum_of(pair[0] for pair in pairs) / sum_of(pair[1] for pair in pairs)) * KWH_PER_MWH
    power = kwh * _MJ_PER_KWH / 1000
    held = sum(mean[j] / 100 * heat[j] for j in mean)
    most = limit("most_lean_efficiency" if mean[_PLASTICS] < limit("lean_plastics") else "most_efficiency")
    if power <= most * held or kwh > limit("most_kwh_per_tonne"):
        return None
    lacking = (power / limit("typical_efficiency") - held) / heat[_PLASTICS] * 100
    finding = say("mix.lean", held=amount(held), kwh=f"{kwh:,.0f}", most=most)
    return "mix_too_lean", finding, _moved(mean, {_PLASTICS: mean[_PLASTICS] + lacking}, [_PLASTICS])


def _moved(mean: Shares, reference: Shares, types: Sequence[str]) -> Shares:
    """With `types` at their reference. What that frees goes first to plastics, and inert waste takes up the rest."""
    shares = {**mean, **{j: reference[j] for j in types}}
    freed = 100 - sum(shares.values())
    shares[_PLASTICS] += max(min(freed, reference[_PLASTICS] - shares[_PLASTICS]), 0)
    if _OTHER not in types:
        shares[_OTHER] = max(shares[_OTHER] + 100 - sum(shares.values()), 0)
    rest = sum(share for j, share in shares.items() if j != _PLASTICS)
    return {j: share if j == _PLASTICS else share * (100 - shares[_PLASTICS]) / rest for j, share in shares.items()}


def _sets(scope: Scope) -> Iterator[list[Mix]]:
    """Each set of the year's own samples that the result takes a mean of."""
    for refs in samples_used(scope):
        mixes = [mix for mix in scope.calculation.monitoring.samples if set(mix.source.records) & set(refs)]
        if mixes and (mixes[0].day in scope.year.period or mixes[0].day < scope.calculation.project.crediting.start):
            yield mixes


def _other_years(scope: Scope, mixes: list[Mix]) -> list[list[Mix]]:
    """The samples of the same points in each other year that has any."""
    points = {mix.point for mix in mixes}
    alike = [mix for mix in scope.calculation.monitoring.samples if mix.point in points]
    periods = [year.period for year in scope.calculation.project.years if year != scope.year]
    return list(filter(None, ([mix for mix in alike if mix.day in period] for period in periods)))


def _mean(mixes: Sequence[Mix]) -> Shares:
    return {waste: fmean(mix.shares.get(waste, 0) for mix in mixes) for waste in WASTE_TYPES}


def _middle(years: list[list[Mix]]) -> Shares:
    """The median year's share of each type, brought to 100 %."""
    means = [_mean(year) for year in years]
    shares = {waste: median(mean[waste] for mean in means) for waste in WASTE_TYPES}
    whole = sum(shares.values())
    return {waste: share * 100 / whole for waste, share in shares.items()} if whole else means[0]


def _fingerprint(mix: Mix) -> tuple[float, ...]:
    return tuple(round(mix.shares.get(waste, 0), 2) for waste in WASTE_TYPES)


def _refs(mixes: list[Mix]) -> list[str]:
    return [ref for mix in mixes for ref in mix.source.records]


def _with_mean(scope: Scope, mixes: list[Mix], shares: Shares) -> Cautious:
    every = scope.calculation.monitoring.samples
    return Cautious(samples=[replace(mix, shares=shares) if mix in mixes else mix for mix in every])


def _doubt(scope: Scope, code: str, finding: Text, mixes: list[Mix], cautious: list[Cautious]) -> Doubt:
    places = joined(dict.fromkeys([mixes[0].source.text, mixes[-1].source.text]), Text.of(" … "))
    text = say("of_year_placed", year=scope.year.number, finding=finding, places=places)
    return scope.flag(code, None, text, _refs(mixes), subject=mixes[0].point, cautious=cautious)
