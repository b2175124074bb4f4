"""What a crediting methodology is given: monthly figures, samples, and what has been issued."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from methodologies.core.problems import Problem, suggest
from methodologies.core.term import Source
from methodologies.core.text import Catalog
from methodologies.periods import CreditingYear, Period
from methodologies.vocabulary import MIX_TOLERANCE, POINTS, READINGS, WASTE_TYPES

say = Catalog("methodologies.core", "common")


def _given() -> Source:
    return Source("records", say("monitoring.given"))


@dataclass(frozen=True, slots=True)
class MeterError:
    """The `fraction` by which a figure may be off, because it was read on an uncalibrated meter."""

    fraction: float
    source: Source


@dataclass(frozen=True, slots=True)
class Figure:
    """A reading for one month, in the vocabulary's unit. It is not `complete` if some of its days are missing."""

    value: float
    source: Source = field(default_factory=_given)
    complete: bool = True
    error: MeterError | None = None


@dataclass(frozen=True, slots=True)
class StandIn:
    """What takes a reading's place in the declared `gap`. Each figure is for a whole month.

    The `low` one counts where the reading earns credits, and the `high` one where it costs them. The `usual` one
    enters no result: the gap's cost is measured against it.
    """

    gap: str
    low: Figure
    high: Figure
    usual: float


@dataclass(frozen=True, slots=True)
class Mix:
    """One sample's composition, in per cent by waste type. A type that it omits is 0."""

    day: date
    shares: Mapping[str, float]
    name: str = ""
    point: str = ""
    source: Source = field(default_factory=_given)
    share_sources: Mapping[str, Source] = field(default_factory=dict)

    def stands_for(self, point: str) -> bool:
        """A sample that names no point stands for both."""
        return self.point in ("", point)


@dataclass(frozen=True, slots=True)
class Monitoring:
    """A plant's data.

    `readings` are by name, then by calendar month. Where a crediting year cuts a month, its figure is shared out
    by days, unless the parts are given instead. By crediting year, `issued` holds the tonnes already issued, and
    `repaid` those that each issuance held back for another year's excess. `stand_ins` are by name, then by a
    month's days in one crediting year, and set aside any figure that `readings` has for those days.
    """

    readings: Mapping[str, Mapping[Period, Figure | float]]
    samples: Sequence[Mix] = ()
    issued: Mapping[int, int] = field(default_factory=dict)
    repaid: Mapping[int, int] = field(default_factory=dict)
    stand_ins: Mapping[str, Mapping[Period, StandIn]] = field(default_factory=dict)

    def problems(self, years: Sequence[CreditingYear]) -> Iterator[Problem]:
        """All that would otherwise be misread or passed over."""
        parts = {part for year in years for part in year.period.months()}
        for name, figures in self.readings.items():
            if name not in READINGS:
                yield Problem(say("monitoring.unknown", name=name, way_out=suggest(name, READINGS)))
            for period, figure in figures.items():
                if period not in parts and period != period.whole_month:
                    yield Problem(say("monitoring.not_month"), f"{name} {period}")
                if not _is_amount(value := figure.value if isinstance(figure, Figure) else figure):
                    yield Problem(say("monitoring.not_amount", value=value), f"{name} {period}")
        for mix in self.samples:
            yield from _mix_problems(mix)


def _mix_problems(mix: Mix) -> Iterator[Problem]:
    place = f"{mix.day} {mix.name}".strip()
    if mix.point and mix.point not in POINTS:
        yield Problem(say("monitoring.unknown", name=mix.point, way_out=suggest(mix.point, POINTS)), place)
    for waste, share in mix.shares.items():
        if waste not in WASTE_TYPES:
            yield Problem(say("monitoring.unknown", name=waste, way_out=suggest(waste, WASTE_TYPES)), place)
        if not _is_amount(share):
            yield Problem(say("monitoring.not_amount", value=share), place)
    if abs((whole := round(sum(mix.shares.values()), 9)) - 100) > MIX_TOLERANCE:
        yield Problem(say("monitoring.mix_sum", total=whole, tolerance=MIX_TOLERANCE), place)


def _is_amount(value: float) -> bool:
    return math.isfinite(value) and value >= 0
