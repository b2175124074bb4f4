"""A year's tonnage by waste type: weighed by type, or else from its samples."""

from collections.abc import Callable, Sequence
from functools import cached_property

from methodologies.core.inputs import SampleTerms, Way, unknown
from methodologies.core.term import Source, Term, total
from methodologies.tools.incineration.context import Context
from methodologies.tools.incineration.wording import say
from methodologies.vocabulary import MIX_TOLERANCE, READINGS, TONNAGES, WASTE_TYPES


def mean_share(shares: Sequence[Term], count: Term) -> Term:
    """The mean of some samples, as a fraction, from their shares in per cent and their number."""
    return total(shares, "n") / count / 100


class Composition:
    """The mix of `reading`, which is the waste received or the waste fed."""

    def __init__(self, context: Context, reading: str) -> None:
        self._context = context
        self._reading = reading
        self._point = TONNAGES[reading]

    @property
    def is_known(self) -> bool:
        return self.is_weighed or bool(self.samples)

    def tonnages(self, whole: Term, symbol: str, way: Way, split: Callable[[str, Term, Term], Term]) -> dict[str, Term]:
        """By waste type, as ``symbol.type``. Unless they were weighed, `split` works them out of `whole`."""
        if not self.is_weighed:
            return {waste: split(waste, whole, share) for waste, share in self._shares.items()}
        data, none = self._context.data, Source("records", say("source.not_weighed"))
        return {
            waste: data.total(f"{self._reading}.{waste}", way, f"{symbol}.{waste}")
            if data.has(f"{self._reading}.{waste}")
            else Term(0.0, f"{symbol}.{waste}", "t", none, data.year.number)
            for waste in WASTE_TYPES
        }

    @cached_property
    def is_weighed(self) -> bool:
        """Only if every month has the types, and they add up: a type left out must not pass for zero."""
        context, data = self._context, self._context.data
        names = [name for waste in WASTE_TYPES if data.has(name := f"{self._reading}.{waste}")]
        if not names:
            return False
        label = READINGS[self._reading].label
        if any(data.lacking(name) for name in [self._reading, *names]):
            context.warn(say("warning.types_partial", label=label))
            return False
        parts = sum(float(month) for name in names for month in data.monthly(name).values())
        whole = sum(map(float, data.monthly(self._reading).values()))
        if abs(parts - whole) > whole * MIX_TOLERANCE / 100:
            context.warn(say("warning.types_differ", label=label, parts=parts, whole=whole))
            return False
        context.rests_on("weighed_by_type")
        return True

    @cached_property
    def samples(self) -> list[SampleTerms]:
        context, settings = self._context, self._context.settings
        samples = context.data.samples(settings["crediting_start"], reuse=settings["reuse_samples"])
        if samples:
            context.rests_on("mean_of_samples")
        if any(sample.mix.day not in context.data.year.period for sample in samples):
            context.rests_on("reused_samples")
        if any(sample.mix.point for sample in samples):
            context.rests_on("sampling_points")
        return [sample for sample in samples if sample.mix.stands_for(self._point)] or samples

    @cached_property
    def _shares(self) -> dict[str, Term]:
        year, family = self._context.data.year.number, f"P_{self._point}"
        if not self.samples:
            return {waste: unknown(f"{family}.{waste}", "", year) for waste in WASTE_TYPES}
        records = tuple(ref for sample in self.samples for ref in sample.mix.source.records)
        count = Term(len(self.samples), f"Z_{self._point}", "", Source("records", say("source.count"), records), year)
        return {
            waste: mean_share([sample.shares[waste] for sample in self.samples], count).named(f"{family}.{waste}", "")
            for waste in WASTE_TYPES
        }
