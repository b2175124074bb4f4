"""This methodology's settings held against the plant's records: `methodologies.core.protocol.Scrutiny`."""

from collections.abc import Iterator

from methodologies.acm0022.declared import RULES, say
from methodologies.core.flags import Cautious, OwnFlag, StandIn, amount
from methodologies.core.project import PARAMETERS, Project
from methodologies.core.result import Result
from methodologies.core.text import explained, joined
from methodologies.monitoring import Monitoring
from methodologies.tools.incineration.scrutiny import FRESH_WASTE, LEAST_OF_IMPLIED, shared_flags, shared_stand_in

__all__ = ["FRESH_WASTE", "setting_flags", "stand_in"]


def setting_flags(project: Project, monitoring: Monitoring, result: Result) -> Iterator[OwnFlag]:
    yield from shared_flags(RULES, project, monitoring, result)
    yield from _beyond_the_usual(project)
    if project.settings["fossil_carbon"] == "stack_gas":
        yield from _stack_carbon(project, monitoring, result)


def stand_in(project: Project, parameter: str) -> StandIn | None:
    return shared_stand_in(parameter)


def _beyond_the_usual(project: Project) -> Iterator[OwnFlag]:
    """A parameter with no default has nothing to be held against but the bounds of what is usual."""
    entries, cases = [], []
    for entry in project.own_parameters:
        default = RULES.default_of(entry["name"])
        low, high = default.usual
        has_default = default.value is not None or bool(default.values)
        nearest = entry["value"] if has_default else min(max(entry["value"], low), high)
        entries.append({**entry, "value": nearest})
        if nearest != entry["value"]:
            name = explained(entry["name"], RULES.glossary.label(entry["name"]))
            cases.append(say("beyond.case", name=name, value=entry["value"], bound=nearest))
    if cases:
        text = say("beyond.text", cases=joined(cases))
        yield OwnFlag("beyond_the_usual", text, (), say("beyond.title"), Cautious({PARAMETERS: entries}))


def _stack_carbon(project: Project, monitoring: Monitoring, result: Result) -> Iterator[OwnFlag]:
    """Under option 3 the samples still say how much fossil carbon was burnt."""
    by_type = {"fossil_carbon": "by_type"}
    cases = []
    for year, other in zip(
        result.years, project.methodology.calculate(project, monitoring, by_type).years, strict=True
    ):
        measured, implied = (each.figures["PE_COM_CO2"].value for each in (year, other))
        if year.complete and measured is not None and implied and measured < LEAST_OF_IMPLIED * implied:
            cases.append(say("stack.case", year=year.number, measured=amount(measured), implied=amount(implied)))
    if cases:
        text, readings = say("stack.text", cases=joined(cases)), ("stack_gas", "stack_fossil_carbon")
        yield OwnFlag("stack_carbon_low", text, readings, say("stack.title"), Cautious(by_type))
