"""Putting a doubt into tonnes, by calculating again with the cautious value in place of the doubtful one."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from methodologies.core.flags import Cautious
from methodologies.core.problems import Refusal
from methodologies.core.result import REDUCTION, Result
from methodologies.monitoring import Monitoring
from methodologies.vocabulary import WASTE_TYPES
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, Flag, Severity, limit, title_of

#: Gives a figure by its crediting year and its symbol.
Figures = Callable[[int, str], float | None]


@dataclass(frozen=True, slots=True)
class Gain:
    """What the doubtful value adds to the reduction of each year. One that `decides` also makes a year qualify."""

    by_year: dict[int, float]
    decides: bool

    @property
    def tonnes(self) -> float:
        return round(sum(self.by_year.values()), 2) + 0.0


def gain_over(calculation: Calculation, cautious: Cautious) -> Gain | None:
    """None if the cautious value leaves unknown a reduction that is known, or if none is known."""
    try:
        instead = figures_with(calculation, cautious)
    except Refusal:
        return None
    by_year, decides = {}, False
    for year in calculation.result.years:
        if year.reduction.value is not None:
            reduction = instead(year.number, REDUCTION)
            if reduction is None:
                return None
            by_year[year.number] = year.reduction.value - reduction
        passed = [condition for condition in calculation.outline.conditions if condition.is_met(year)]
        decides |= any(instead(year.number, condition.symbol) == 0 for condition in passed)
    return Gain(by_year, decides) if by_year else None


def figures_with(calculation: Calculation, cautious: Cautious) -> Figures:
    """Where it can, it works out only what follows from the changed readings, which is some fifty times quicker."""
    if _only_moves_readings(cautious, calculation.monitoring):
        moved = {(name, str(month)): new for name, months in cautious.readings.items() for month, new in months.items()}
        value_of = calculation.derivation.supposing(moved)
        return lambda year, symbol: value_of(calculation.year(year).figures[symbol])
    project, monitoring = cautious.applied_to(calculation.project, calculation.monitoring)
    years = project.methodology.calculate(project, monitoring).years
    return lambda year, symbol: years[year - 1].figures[symbol].value


def _only_moves_readings(cautious: Cautious, monitoring: Monitoring) -> bool:
    """Whether the same equations hold as before, with other numbers in them.

    A new month or a zero may call for others. So may tonnages by waste type, which count only while they add up.
    """
    if cautious.settings or cautious.samples is not None or cautious.idle:
        return False
    if any(name.rpartition(".")[2] in WASTE_TYPES for name in monitoring.readings):
        return False
    return all(
        month in monitoring.readings.get(name, ()) and 0 < value < inf
        for name, months in cautious.readings.items()
        for month, value in months.items()
    )


def whole_reduction(result: Result) -> float | None:
    known = [year.reduction.value for year in result.years if year.reduction.value is not None]
    return sum(known) if known else None


def weighed(calculation: Calculation, doubt: Doubt) -> Flag | None:
    """None for a routine doubt that turns out to be small. A value that errs toward fewer credits has 0 at stake."""
    gains = list(filter(None, (gain_over(calculation, cautious) for cautious in doubt.cautious)))
    worst = max(gains, key=lambda gain: gain.tonnes, default=None)
    is_major = any(gain.decides for gain in gains) or (worst is not None and _is_material(calculation, doubt, worst))
    severity = doubt.severity or (Severity.MAJOR if is_major else Severity.MINOR)
    if doubt.is_routine and severity == Severity.MINOR:
        return None
    found = (doubt.id, doubt.code, doubt.year, doubt.period, title_of(doubt), doubt.text, doubt.records, doubt.basis)
    return Flag(*found, severity.value, max(worst.tonnes, 0.0) if worst else None, doubt.keyed)


def _is_material(calculation: Calculation, doubt: Doubt, gain: Gain) -> bool:
    """Against the baseline of the flag's year, or else the smallest among the years that gain."""
    years = [doubt.year] if doubt.year else [number for number, tonnes in gain.by_year.items() if tonnes > 0]
    baselines = [calculation.year(number).baseline.value or 0.0 for number in years]
    return gain.tonnes > 0 and gain.tonnes >= limit("major_share") * min(baselines, default=0.0)
