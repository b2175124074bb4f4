"""The made-up methodology as `methodologies.core.protocol.Methodology` asks for it."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from methodologies.boiler import planning as _planning
from methodologies.boiler.calculation import calculate
from methodologies.boiler.declared import DEFAULTS, GLOSSARY, KEY, PACKAGE, READING_NAMES, report_text, say

from methodologies.core.flags import OwnFlag, amount
from methodologies.core.inputs import YearInputs
from methodologies.core.outline import Line, Outline, YearlyCondition
from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.project_file import common_problems, load_settings
from methodologies.core.protocol import Planning, Preference
from methodologies.core.result import YearResult
from methodologies.core.settings import Setting, check_table
from methodologies.core.text import Text
from methodologies.tools.plans import plan_problems

__all__ = ["GLOSSARY", "KEY", "PACKAGE", "READING_NAMES", "calculate"]

SAMPLED = False
USUAL_READINGS = READING_NAMES
MOST_YEARS = 10
#: In GJ/t.
MOST_YIELD = 10


def title() -> Text:
    return say("title")


@cache
def settings() -> tuple[Setting, ...]:
    return tuple(load_settings(PACKAGE, READING_NAMES, sampled=SAMPLED).values())


def read_project(table: Mapping[str, Any]) -> Project:
    values, problems = check_table(table, settings())
    faulty = {problem.field for problem in problems}
    problems += common_problems(values, KEY, MOST_YEARS)
    problems += plan_problems(values, faulty, DEFAULTS, READING_NAMES, sampled=SAMPLED)
    if problems:
        raise Refusal(*problems)
    return Project(values)


def preference(project: Project, reading: str) -> Preference:
    """Of two records of one month, the one that earns fewer credits counts."""
    return "", "lower" if reading == "heat_exported" else "higher"


@cache
def outline() -> Outline:
    least_yield = YearlyCondition(
        "yield_ok",
        measure="heat_yield",
        text=report_text("yield.condition"),
        heading=report_text("yield.heading"),
        failure=say.entries["low_yield"],
    )
    return Outline(
        baseline=[Line("BE_heat")],
        emissions=[Line("PE_stack"), Line("PE_startup")],
        conditions=[least_yield],
        ledger=[Line("earned", only_if=_repays), Line("excess_in", only_if=_repays)],
        methods={name: report_text(f"method.{name}") for name in READING_NAMES},
    )


def _repays(year: YearResult) -> bool:
    return year.excess_in > 0


def flags(year: YearResult, data: YearInputs) -> Iterator[OwnFlag]:
    heat_yield = year.figures["heat_yield"].value
    if year.complete and heat_yield is not None and heat_yield > MOST_YIELD:
        text = say("high_yield.text", value=amount(heat_yield, "GJ/t"))
        yield OwnFlag("high_yield", text, ("heat_exported", "waste_received"), say("high_yield.title"))


def planning() -> Planning:
    return _planning
