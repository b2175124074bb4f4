"""What the project's methodology has to say: its own flags, its warnings, its conditions, and what it leaves out."""

from collections.abc import Iterator
from dataclasses import replace

from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Flag, say
from mrv.quality.scope import Scope


def own_flags(scope: Scope) -> Iterator[Flag]:
    calculation, number = scope.calculation, scope.year.number
    for own in calculation.project.methodology.flags(scope.result, calculation.inputs(number)):
        series = list(filter(None, map(scope.own, own.readings)))
        if series:
            flag = scope.about(own.code, own.text, *series)
        else:
            flag = scope.flag(own.code, None, say("of_year", year=number, text=own.text))
        yield replace(flag, own_title=own.title)


def result_warnings(scope: Scope) -> Iterator[Flag]:
    for warning in scope.result.warnings:
        yield scope.flag(warning.code.rpartition(".")[2], None, say("of_year", year=scope.year.number, text=warning))


def unused_readings(scope: Scope) -> Iterator[Flag]:
    """A plant's file may hold readings that only another methodology knows. They are stored, and change nothing."""
    offered = scope.calculation.project.methodology.READING_NAMES
    for name in scope.calculation.monitoring.readings:
        figures = scope.own(name)
        if figures and name not in offered:
            yield scope.about("unused_reading", say("unused_reading", label=READINGS[name].label), figures)


def ineligible(calculation: Calculation) -> Iterator[Flag]:
    for condition in calculation.result.conditions:
        if not condition.met:
            yield Flag("ineligible", None, None, say("ineligible", text=condition.text, finding=condition.finding))
