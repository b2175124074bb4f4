"""A project with its gaps filled by assumptions, put through the methodology's own equations."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from methodologies.core.planning import Assumption, forecast_unit
from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.result import Result
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.monitoring import Monitoring
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.outlook.mixes import fill_samples
from mrv.outlook.plausibility import check_rates, far_readings
from mrv.outlook.readings import fill_readings
from mrv.outlook.timeline import earlier_record
from mrv.outlook.wording import say

_YEAR_OF_DAYS = 330


@dataclass(frozen=True)
class Projection:
    """`result` looks complete, and so never leaves this package.

    `warnings` are assumptions that may be slips, to be read before any figure. `notes` are lesser, and follow.
    """

    monitoring: Monitoring
    result: Result
    assumptions: tuple[Assumption, ...] = ()
    notes: tuple[Text, ...] = ()
    warnings: tuple[Text, ...] = ()


def projected(
    calculation: Calculation, given: Mapping[str, float], choices: Mapping[str, Any] | None = None
) -> Projection:
    """Under the calculation's own what-if, and any further `choices`.

    Raises `Refusal` where there is nothing to go by, or what there is cannot be a plant.
    """
    project, what_if = calculation.project, {**calculation.result.what_if, **(choices or {})}
    result = project.methodology.calculate(project, calculation.monitoring, what_if) if choices else calculation.result
    if all(year.complete for year in result.years):
        return Projection(calculation.monitoring, result)
    earlier = earlier_record(calculation)
    filled = fill_readings(calculation, earlier, result, given)
    mixes = fill_samples(calculation, earlier, result, given)
    assumed, parameters = project.methodology.planning().assume_parameters(project, result, given)
    samples = [*calculation.monitoring.samples, *mixes.samples]
    monitoring = replace(calculation.monitoring, readings=filled.readings, samples=samples)
    result = project.methodology.calculate(assumed, monitoring, what_if)
    if problems := list(_unfilled(project, result)):
        raise Refusal(*problems, advice=say("lacks.advice"))
    warnings = (
        *check_rates(filled.rates, filled.assumptions),
        *far_readings(filled.assumptions, filled.known),
        *mixes.warnings,
        *(one.warning for one in parameters if one.warning),
    )
    assumptions = (*filled.assumptions, *mixes.assumptions, *parameters)
    return Projection(monitoring, result, assumptions, tuple(_notes(filled.shortest)), warnings)


def as_cautions(warnings: Iterable[Text]) -> tuple[Text, ...]:
    """Each once, marked so that it stands out in plain text."""
    return tuple(say("flagged", warning=warning) for warning in dict.fromkeys(warnings))


def ineligibility(result: Result) -> Iterator[Text]:
    if failed := [say("condition", text=c.text, finding=c.finding) for c in result.conditions if not c.met]:
        yield say("ineligible", conditions=joined(failed, SEMICOLON))


def idle(given: Mapping[str, float], assumptions: Sequence[Assumption]) -> Iterator[Text]:
    """A word on what the user set to no effect. ``food`` also sets ``gate.food``, and a parameter each of its rows."""
    names = [one.name for one in assumptions if one.origin == "given"]
    used = {*names, *(piece for name in names for piece in name.split("."))}
    if unused := [name for name in given if name not in used and name.rpartition(".")[2] not in names]:
        yield say("caution.idle", names=joined(unused))


def _unfilled(project: Project, result: Result) -> Iterator[Problem]:
    for item in dict.fromkeys(gap.item for year in result.years for gap in year.missing):
        if item == "samples":
            yield Problem(say("lacks.mix"), field="design")
        elif item in READINGS:
            yield Problem(
                say("lacks.reading", label=READINGS[item].label, name=item, unit=forecast_unit(item)), "", item
            )
        else:
            yield Problem(say("lacks.parameter", label=project.methodology.GLOSSARY.label(item), name=item), "", item)


def _notes(shortest: int | None) -> Iterator[Text]:
    if shortest is not None and shortest < _YEAR_OF_DAYS:
        yield say("caution.short", days=shortest)
