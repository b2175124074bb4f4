"""Putting a doubt into tonnes, by calculating again with the cautious value in place of the doubtful one."""

from dataclasses import dataclass

from methodologies.core.flags import Cautious
from methodologies.core.problems import Refusal
from methodologies.core.result import Result
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, Flag, Severity, limit, title_of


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
    project, monitoring = cautious.applied_to(calculation.project, calculation.monitoring)
    try:
        other = project.methodology.calculate(project, monitoring)
    except Refusal:
        return None
    by_year = {}
    for year, instead in zip(calculation.result.years, other.years, strict=True):
        if year.reduction.value is not None:
            if instead.reduction.value is None:
                return None
            by_year[year.number] = year.reduction.value - instead.reduction.value
    return Gain(by_year, _fails_a_condition(calculation, other)) if by_year else None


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


def _fails_a_condition(calculation: Calculation, other: Result) -> bool:
    return any(
        condition.is_met(year) and condition.is_met(instead) is False
        for condition in calculation.outline.conditions
        for year, instead in zip(calculation.result.years, other.years, strict=True)
    )
