"""The values that the inputs take: at random, or each in turn at the ends of its range."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from zlib import crc32

import numpy as np

from methodologies.core.planning import Range
from methodologies.core.term import Term
from mrv.outlook.arrays import Values, evaluate
from mrv.outlook.varied import LOAD_TERM, is_filled_in

#: The values of a term that has this value and this range.
Pick = Callable[[float, Range], Values]

_BATCH = 10_000
#: A normal variable lies within this many standard deviations 95 times in 100.
_Z95 = 1.959963984540054
_STEPS = np.linspace(0, 5, 251)
_WITHIN = np.array([math.erf(step / math.sqrt(2)) for step in _STEPS])


class Model:
    """Some `roots` of a result, and the `ranges` of what varies under them. Of a share, a part may be `held`."""

    def __init__(
        self, roots: Sequence[Term], ranges: Mapping[Term, Range], held: Mapping[Term, float] | None = None
    ) -> None:
        self._held = held or {}
        self._roots = roots
        self._terms = ranges
        self._mixes: dict[str, list[Term]] = {}
        for term, one in ranges.items():
            self._mixes.setdefault(one.mix, []).append(term)
        self._load = ranges.get(LOAD_TERM)
        self.ranges = {term: one for term, one in ranges.items() if not one.low == term.value == one.high}

    def drawn(self, draws: int, seed: int) -> Values:
        """A row for each root. An input's draws follow from the seed and its name, whatever else varies."""
        batches = enumerate(range(0, draws, _BATCH))
        return np.hstack([self._batch(min(_BATCH, draws - start), (seed, number)) for number, start in batches])

    def swung(self) -> dict[str, Values]:
        """By input: a row for each root, with that input alone at the low end of its range, and at the high end."""
        names = list(dict.fromkeys(one.name for one in self.ranges.values()))

        def pick(value: float, one: Range) -> Values:
            values = np.full((len(names), 2), float(value))
            if one.name in names:
                values[names.index(one.name)] = one.low, one.high
            return values.ravel()

        rows = self._evaluate(pick, 2 * len(names))
        return {name: rows[:, 2 * n : 2 * n + 2] for n, name in enumerate(names)}

    def _batch(self, size: int, seed: tuple[int, int]) -> Values:
        @cache
        def chances(name: str) -> Values:
            return np.random.default_rng([*seed, crc32(name.encode())]).random(size)

        @cache
        def factor(name: str, percent: float) -> Values:
            return quantiles(chances(name), 1, 1 - percent / 100, 1 + percent / 100)

        def pick(value: float, one: Range) -> Values:
            if one.percent is not None and one.maximum == math.inf:
                return value * factor(one.name, one.percent)
            return quantiles(chances(one.name), value, one.low, one.high, one.maximum)

        return self._evaluate(pick, size)

    def _evaluate(self, pick: Pick, size: int) -> Values:
        def moving(term: Term) -> float:
            return max(float(term) - self._held.get(term, 0), 0)

        @cache
        def to_its_sum(mix: str) -> Values:
            shares = self._mixes[mix]
            picked = np.sum([pick(moving(share), self._terms[share]) for share in shares], axis=0)
            return np.asarray(math.fsum(map(moving, shares)) / np.where(picked == 0, np.nan, picked))

        def values_of(term: Term) -> Values:
            one = self._terms[term]
            values = pick(moving(term), one)
            if one.mix:
                return self._held.get(term, 0) + values * to_its_sum(one.mix)
            return values * pick(1, self._load) if self._load and is_filled_in(term) else values

        return evaluate(self._roots, self._terms, values_of, size)


def quantiles(chances: Values, value: float, low: float, high: float, maximum: float = math.inf) -> Values:
    """Those of a split normal distribution, cut off at 0 and at `maximum`.

    Its peak is at `value`, or at the nearer end if that is outside the range. Each side is half a normal curve
    with 95 % of its weight within that end, so a range that is even gives a normal distribution.
    """
    peak = min(max(value, low), high)
    if low == high:
        return np.full(chances.shape, float(peak))
    below, above = (peak - low) / _Z95, (high - peak) / _Z95
    values = np.concatenate([peak - below * _STEPS[::-1], peak + above * _STEPS[1:]])
    weights = np.concatenate([below * (1 - _WITHIN[::-1]), below + above * _WITHIN[1:]])
    least = np.interp(0, values, weights) if below else 0
    most = np.interp(maximum, values, weights) if above else below
    drawn: Values = np.interp(least + chances * (most - least), weights, values)
    return drawn.clip(0, maximum)
