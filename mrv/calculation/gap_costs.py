"""What each declared gap costs: the result as it is, against that with ordinary figures in the gap's place."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from methodologies.core.inputs import STAND_INS
from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.store.gaps import DeclaredGap

say = Catalog("mrv.calculation", "gaps")


@dataclass(frozen=True, slots=True)
class YearCost:
    """In tCO2e: the baseline that a year loses, the project emissions that it gains, and the reduction it loses."""

    year: int
    baseline: float
    emissions: float
    reduction: float


@dataclass(frozen=True, slots=True)
class GapCost:
    """`years` are those that the gap changes. A later year is among them if the lost waste would still decay in it."""

    gap: DeclaredGap
    years: Sequence[YearCost]
    is_known: bool

    @property
    def tonnes(self) -> float | None:
        return sum(year.reduction for year in self.years) if self.is_known else None

    def as_dict(self) -> dict[str, Any]:
        gap = self.gap
        return {
            "ref": gap.ref,
            "start": str(gap.period.start),
            "end": str(gap.period.end),
            "readings": list(gap.readings),
            **{key: getattr(gap.event, key) for key in ("reason", "user", "at")},
            "cost": self.tonnes,
            "years": [{"year": year.year, "cost": year.reduction} for year in self.years],
        }


def gap_costs(calculation: Calculation, last: int | None = None) -> list[GapCost]:
    """The gaps up to the end of year `last`, and their cost in those years. A frozen result serves as well."""
    end = calculation.result.years[:last][-1].period.end
    return [_cost(calculation, gap, last) for gap in calculation.snapshot.gaps if gap.period.start <= end]


def readings_in_words(gap: DeclaredGap) -> Text:
    return joined(READINGS[name].label for name in gap.readings) if gap.readings else say("all_readings")


def months_in_words(period: Period) -> Text:
    first, last = period.months()[0], period.months()[-1]
    if first == last:
        return Text.of(str(period))
    is_whole = first == first.whole_month and last == last.whole_month
    return say("months", first=first if is_whole else period.start, last=last if is_whole else period.end)


def _cost(calculation: Calculation, gap: DeclaredGap, last: int | None) -> GapCost:
    """It is unknown while a year of the gap has no reduction. A later year that has none yet is left out."""
    years = calculation.result.years[:last]
    usual = {
        (f"{symbol}.{name}", str(part)): stand_in.usual
        for name, parts in calculation.monitoring.stand_ins.items()
        for part, stand_in in parts.items()
        for symbol in STAND_INS.values()
        if stand_in.gap == gap.ref
    }
    otherwise = calculation.derivation.supposing(usual)

    def lost(term: Term) -> float:
        return (otherwise(term) or 0) - float(term)

    known = [year for year in years if year.reduction.value is not None]
    costs = [YearCost(y.number, lost(y.baseline), 0 - lost(y.project_emissions), lost(y.reduction)) for y in known]
    is_known = all(year.reduction.value is not None for year in years if year.period.overlap(gap.period))
    return GapCost(gap, [cost for cost in costs if cost.baseline or cost.emissions], is_known)
