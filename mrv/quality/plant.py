"""A plant's monthly figures through all its years: what is usual for it, and the same figures with some changed."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

from methodologies.core.flags import Cautious
from methodologies.core.term import Source
from methodologies.monitoring import Figure, Monitoring
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.quality.flag import limit

RECEIVED, FED = "waste_received", "waste_fed"
GENERATED, EXPORTED, PURCHASED = "electricity_generated", "electricity_exported", "electricity_purchased"
#: The readings that rise and fall with the plant's load.
LOAD = (RECEIVED, FED, GENERATED, EXPORTED)
KWH_PER_MWH = 1000


@dataclass(frozen=True, slots=True)
class Counted:
    """The figure that counts for a month. Where dated records split a month between years, for one part of it."""

    name: str
    period: Period
    value: float
    source: Source


#: Two readings' figures for the same days.
Pair = tuple[Counted, Counted]


class Plant:
    def __init__(self, monitoring: Monitoring) -> None:
        self._gaps = monitoring.stand_ins
        self._figures: dict[str, dict[Period, Figure]] = defaultdict(dict)
        for name, given in monitoring.readings.items():
            self._figures[name] = {p: f if isinstance(f, Figure) else Figure(f) for p, f in sorted(given.items())}

    def series(self, name: str) -> list[Counted]:
        """A reading through all years, but for declared gaps and months with days missing, which say nothing."""
        return [
            Counted(name, period, figure.value, figure.source)
            for period, figure in self._figures[name].items()
            if figure.complete and not any(gap.overlap(period) for gap in self._gaps.get(name, ()))
        ]

    def pairs(self, first: str, second: str) -> list[Pair]:
        """The months that have both. Against a part of a month, a whole month is shared out by days."""
        others = self.series(second)
        return [
            (_within(one, days), _within(other, days))
            for one in self.series(first)
            for other in others
            if one.period.start.month == other.period.start.month and (days := one.period.overlap(other.period))
        ]

    def usual_ratio(self, first: str, second: str, leaving_out: Container[Period] = ()) -> float | None:
        """The median month's, if there are enough months to tell."""
        pairs = [pair for pair in self.pairs(first, second) if pair[0].period.whole_month not in leaving_out]
        ratios = [one.value / other.value for one, other in pairs if one.value and other.value]
        return median(ratios) if len(ratios) >= limit("balance_months") else None

    def usual_values(self, name: str, months: set[Period]) -> dict[Counted, float]:
        """What these months would have had, by the plant's other months. Waste fed is told from the generation."""
        ratio = self.usual_ratio(FED, GENERATED, months) if name == FED else None
        if ratio:
            pairs = self.pairs(FED, GENERATED)
            return {fed: ratio * generated.value for fed, generated in pairs if fed.period.whole_month in months}
        series, adds_up = self.series(name), READINGS[name].over_time == "sum"
        length = {figure: figure.period.days if adds_up else 1 for figure in series}
        rates = [f.value / length[f] for f in series if f.value and f.period.whole_month not in months]
        return {f: median(rates) * length[f] for f in series if rates and f.period.whole_month in months}

    def changed(self, values: Mapping[Counted, float]) -> Cautious:
        """With these figures in place of those. A part of a month changes the month by as much."""
        readings: dict[str, dict[Period, float]] = defaultdict(dict)
        for figure, value in values.items():
            stored = self._figures[figure.name]
            period = figure.period if figure.period in stored else figure.period.whole_month
            before = readings[figure.name].get(period, stored[period].value)
            readings[figure.name][period] = max(before + value - figure.value, 0.0)
        return Cautious(readings=dict(readings))

    def scaled(self, names: Iterable[str], factors: Mapping[Period, float]) -> Cautious:
        """With each figure that touches one of the periods multiplied by its factor."""
        readings = {
            name: {
                period: figure.value * factor
                for period, figure in self._figures[name].items()
                for days, factor in factors.items()
                if days.overlap(period)
            }
            for name in names
        }
        return Cautious(readings={name: values for name, values in readings.items() if values})

    def without(self, periods: Iterable[Period]) -> Cautious:
        """As if the plant had done nothing in those periods."""
        amounts = [name for name in list(self._figures) if READINGS[name].over_time == "sum"]
        idle = dict.fromkeys(periods, 0.0)
        return replace(self.scaled(amounts, idle), idle=tuple(idle))

    def either_way(self, parts: Sequence[Counted], wholes: Sequence[Counted], ratio: float) -> list[Cautious]:
        """Either of two readings may be the wrong one, so each in turn is set to give that `ratio` of part to whole."""
        pairs = list(zip(parts, wholes, strict=True))
        new_parts = {part: whole.value * ratio for part, whole in pairs}
        with_new_parts = self.changed(new_parts)
        if parts[0].name == GENERATED:
            exports = self.scaled([EXPORTED], {f.period: value / f.value for f, value in new_parts.items() if f.value})
            with_new_parts = Cautious(readings={**with_new_parts.readings, **exports.readings})
        return [with_new_parts, self.changed({whole: part.value / ratio for part, whole in pairs})]


def sum_of(figures: Iterable[Counted]) -> float:
    return sum(figure.value for figure in figures)


def _within(figure: Counted, days: Period) -> Counted:
    if days == figure.period:
        return figure
    return replace(figure, period=days, value=figure.value * days.days / figure.period.days)
