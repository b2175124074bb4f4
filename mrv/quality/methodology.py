"""What the project's methodology has to say: its own flags, its warnings, its conditions, and what it leaves out."""

from collections.abc import Iterator
from dataclasses import replace

from methodologies.core.flags import StandIn, without_parameter
from methodologies.core.project import Project
from methodologies.core.protocol import Scrutiny
from methodologies.core.text import Text, joined
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, Severity, once, say, some
from mrv.quality.plant import Plant
from mrv.quality.scope import Scope
from mrv.store.chain import canonical


def own_flags(scope: Scope) -> Iterator[Doubt]:
    calculation, number = scope.calculation, scope.year.number
    for own in calculation.project.methodology.flags(scope.result, calculation.inputs(number)):
        series = list(filter(None, map(scope.own, own.readings)))
        cautious = filter(None, [own.cautious])
        if series:
            flag = scope.about(own.code, own.text, *series, cautious=cautious)
        else:
            flag = scope.flag(own.code, None, say("of_year", year=number, text=own.text), own.records, cautious)
        yield replace(flag, own_title=own.title, severity=Severity.MAJOR if own.is_major else None)


def result_warnings(scope: Scope) -> Iterator[Doubt]:
    for warning in scope.result.warnings:
        yield scope.flag(warning.code.rpartition(".")[2], None, say("of_year", year=scope.year.number, text=warning))


def unused_readings(scope: Scope) -> Iterator[Doubt]:
    """A plant's file may hold readings that only another methodology knows. They are stored, and change nothing."""
    offered = scope.calculation.project.methodology.READING_NAMES
    for name in scope.calculation.monitoring.readings:
        figures = scope.own(name)
        if figures and name not in offered:
            yield scope.about("unused_reading", say("unused_reading", label=READINGS[name].label), figures)


def ineligible(calculation: Calculation) -> Iterator[Doubt]:
    """The result already issues nothing, so there are no tonnes to lose."""
    for condition in calculation.result.conditions:
        if not condition.met:
            text = say("ineligible", text=condition.text, finding=condition.finding)
            yield Doubt("ineligible", None, None, text, subject=condition.key, severity=Severity.MAJOR)


def setting_flags(calculation: Calculation) -> Iterator[Doubt]:
    project, plant = calculation.project, Plant(calculation.monitoring)
    scrutiny = scrutiny_of(project)
    for own in scrutiny.setting_flags(project, calculation.monitoring, calculation.result) if scrutiny else ():
        read = (ref for name in own.readings for figure in plant.series(name) for ref in figure.source.records)
        refs, cautious = once([*own.records, *read]), (own.cautious,) if own.cautious else ()
        yield Doubt(own.code, None, None, own.text, refs, "", own.text.en, cautious, own_title=own.title)


def own_parameters(calculation: Calculation) -> Iterator[Doubt]:
    """One that gains little over its default, or nothing, is only listed under what the result rests on."""
    project = calculation.project
    for name in once(entry["name"] for entry in project.own_parameters):
        if stand_in_for(project, name) is None:
            entries = [dict(entry) for entry in project.own_parameters if entry["name"] == name]
            facts = {"label": calculation.glossary.label(name), "symbol": name, "values": own_values(project, name)}
            text = say("own_parameter", sources=some(once(entry["source"] for entry in entries)), **facts)
            default = without_parameter(project, name)
            yield Doubt("own_parameter", None, None, text, (), name, canonical(entries), (default,), is_routine=True)


def own_values(project: Project, name: str) -> Text:
    """The project's values of one parameter, each with its year if it has one."""
    entries = (entry for entry in project.own_parameters if entry["name"] == name)
    return joined(
        say(f"value.{'year' if 'year' in e else 'calendar_year' if 'calendar_year' in e else 'always'}", **e)
        for e in entries
    )


def scrutiny_of(project: Project) -> Scrutiny | None:
    return getattr(project.methodology, "scrutiny", None)


def stand_in_for(project: Project, parameter: str) -> StandIn | None:
    scrutiny = scrutiny_of(project)
    return scrutiny.stand_in(project, parameter) if scrutiny else None
