"""Monitoring data as terms, one crediting year at a time."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from methodologies.core.term import Source, Term, total
from methodologies.core.text import Catalog
from methodologies.monitoring import Figure, Mix, Monitoring, StandIn
from methodologies.periods import CreditingYear, Period, twelve_months
from methodologies.vocabulary import READINGS, WASTE_TYPES

say = Catalog("methodologies.core", "common")

#: Which way a reading moves if its meter is uncalibrated or its month is a declared gap: down where it earns
#: credits, up where it costs them.
Way = Literal["lowered", "raised"]
#: The symbols of a `StandIn`'s two figures, which a reading's name qualifies.
STAND_INS: dict[Way, str] = {"lowered": "stand_in_low", "raised": "stand_in_high"}


@dataclass(frozen=True, slots=True)
class SampleTerms:
    mix: Mix
    shares: dict[str, Term]


@dataclass(frozen=True, slots=True)
class _Month:
    """A month, or the part of it that is in one year. In a declared gap nothing is `measured`."""

    complete: bool
    measured: Term | None
    moved: dict[Way, Term] = field(default_factory=dict)


class Inputs:
    """All of a project's data. A month that two years share is one term in both."""

    def __init__(self, monitoring: Monitoring) -> None:
        self._readings = monitoring.readings
        self._stand_ins = monitoring.stand_ins
        self._leaves: dict[tuple[str, str, Period], Term] = {}
        self._months: dict[tuple[str, Period], _Month | None] = {}
        self.samples = _sample_terms(monitoring)

    def month(self, name: str, part: Period) -> _Month | None:
        if name not in self._readings:
            return None
        if (name, part) not in self._months:
            self._months[name, part] = self._find(name, part)
        return self._months[name, part]

    def _find(self, name: str, part: Period) -> _Month | None:
        if stand_in := self._stand_ins.get(name, {}).get(part):
            return _in_gap(name, part, stand_in)
        period = part if part in self._readings[name] else part.whole_month
        given = self._readings[name].get(period)
        if given is None:
            return None
        figure, quantity = given if isinstance(given, Figure) else Figure(given), READINGS[name]
        term = self._leaf(name, period, Term(float(figure.value), name, quantity.unit, figure.source, at=str(period)))
        if period != part and quantity.over_time == "sum":
            term = (term * part.days / period.days).named(f"shared.{name}", quantity.unit, at=str(part))
        if figure.error is None:
            return _Month(figure.complete, term)
        error = Term(figure.error.fraction, f"error.{name}", "", figure.error.source, at=str(period))
        error = self._leaf(name, period, error)
        moves: dict[Way, Term] = {"lowered": term * (1 - error), "raised": term * (1 + error)}
        moved = {way: step.named(f"{way}.{name}", quantity.unit, at=str(part)) for way, step in moves.items()}
        return _Month(figure.complete, term, moved)

    def _leaf(self, name: str, period: Period, term: Term) -> Term:
        return self._leaves.setdefault((name, term.symbol, period), term)


class YearInputs:
    """One year's view of the data."""

    def __init__(self, inputs: Inputs, year: CreditingYear) -> None:
        self._inputs = inputs
        self._parts = year.period.months()
        self._totals: dict[str, Term] = {}
        self.year = year

    def monthly(self, name: str, way: Way | None = None) -> dict[Period, Term]:
        """The months that have a figure. With no `way`, as measured, which leaves out the declared gaps."""
        terms = {part: m.moved.get(way, m.measured) if way else m.measured for part, m in self._months(name).items()}
        return {part: term for part, term in terms.items() if term is not None}

    def total(self, name: str, way: Way | None, symbol: str, calendar_year: int | None = None) -> Term:
        """The sum of the months that have a figure. With none at all it is unknown, never zero.

        An equation must give a `way`, or the months of a declared gap are left out.
        """
        if symbol not in self._totals:
            months = [t for part, t in self.monthly(name, way).items() if calendar_year in (None, part.start.year)]
            unit, number = READINGS[name].unit, self.year.number
            self._totals[symbol] = (
                total(months, "m").named(symbol, unit, year=number) if months else unknown(symbol, unit, number)
            )
        return self._totals[symbol]

    def has(self, name: str) -> bool:
        return bool(self._months(name))

    def lacking(self, name: str) -> list[Period]:
        """The months with no figure, or with days missing."""
        months = self._months(name)
        return [part for part in self._parts if part not in months or not months[part].complete]

    def is_moved(self, name: str) -> bool:
        return any(month.moved for month in self._months(name).values())

    def is_uncalibrated(self, name: str) -> bool:
        return any(month.moved and month.measured for month in self._months(name).values())

    def samples(self, crediting_start: date, *, reuse: bool) -> list[SampleTerms]:
        """The year's own; or with `reuse` and none, those of the latest earlier 12 months that have any."""
        every = self._inputs.samples
        found, number = [s for s in every if s.mix.day in self.year.period], self.year.number
        earlier = [s for s in every if s.mix.day < self.year.period.start]
        while reuse and earlier and not found:
            number -= 1
            found = [s for s in earlier if s.mix.day in twelve_months(crediting_start, number)]
        return found

    def _months(self, name: str) -> dict[Period, _Month]:
        return {part: month for part in self._parts if (month := self._inputs.month(name, part))}


def unknown(symbol: str, unit: str, year: int) -> Term:
    return Term(None, symbol, unit, Source("records", say("monitoring.no_records")), year)


def _in_gap(name: str, part: Period, stand_in: StandIn) -> _Month:
    quantity, month = READINGS[name], part.whole_month
    figures: dict[Way, Figure] = {"lowered": stand_in.low, "raised": stand_in.high}
    moved: dict[Way, Term] = {}
    for way, figure in figures.items():
        term = Term(figure.value, f"{STAND_INS[way]}.{name}", quantity.unit, figure.source, at=str(part))
        if part != month and quantity.over_time == "sum":
            term = term * part.days / month.days
        moved[way] = term.named(f"gap_{way}.{name}", quantity.unit, at=str(part))
    return _Month(True, None, moved)


def _sample_terms(monitoring: Monitoring) -> list[SampleTerms]:
    samples: dict[str, SampleTerms] = {}
    for mix in sorted(monitoring.samples, key=lambda mix: (mix.day, mix.name, mix.point)):
        at = f"{mix.day} {mix.name}".strip()
        while at in samples:
            at += "′"
        shares = {
            waste: Term(
                float(mix.shares.get(waste, 0)), f"P.{waste}", "%", mix.share_sources.get(waste, mix.source), at=at
            )
            for waste in WASTE_TYPES
        }
        samples[at] = SampleTerms(mix, shares)
    return list(samples.values())
