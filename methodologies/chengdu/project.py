"""Checking a project file."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from methodologies.chengdu.defaults import RULES
from methodologies.chengdu.readings import READING_NAMES
from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.project_file import common_problems, unsourced_choices
from methodologies.core.settings import Setting, check_table
from methodologies.tools.incineration.project import lacking_equipment, settings_of, table_problems

KEY = RULES.key
MOST_YEARS = 4

#: The choices that earn more than the default does.
NEED_A_SOURCE = {"landfill": ("managed", "unmanaged_deep"), "baseline_tonnage": ("received",)}


@cache
def settings() -> tuple[Setting, ...]:
    return settings_of(RULES, READING_NAMES, MOST_YEARS)


def read_project(table: Mapping[str, Any]) -> Project:
    """A project from the content of its file. Raises `Refusal` with every problem."""
    values, problems = check_table(table, settings())
    faulty = {problem.field for problem in problems}
    further = [
        *common_problems(values, KEY, MOST_YEARS),
        *lacking_equipment(values, settings()),
        *unsourced_choices(values, NEED_A_SOURCE),
    ]
    problems += [problem for problem in further if problem.field not in faulty]
    problems += table_problems(RULES, values, faulty, READING_NAMES)
    if problems:
        raise Refusal(*problems)
    return Project(values)
