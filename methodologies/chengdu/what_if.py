"""What a what-if may change under this methodology."""

from collections.abc import Mapping
from typing import Any

from methodologies.chengdu.defaults import defaults
from methodologies.chengdu.project import lacking_equipment
from methodologies.chengdu.wording import say
from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.tools.what_if import WhatIf, check_what_if
from methodologies.vocabulary import WASTE_TYPES


def read_what_if(project: Project, given: Mapping[str, Any]) -> WhatIf:
    """Raises `Refusal` with every problem."""
    maxima = {symbol: defaults()[symbol.partition(".")[0]].maximum for symbol in _symbols(project)}
    what_if, problems = check_what_if(project, given, maxima)
    problems += lacking_equipment(what_if.applied_to(project).settings)
    for waste in WASTE_TYPES.keys() - defaults()["k"].rows:
        if what_if.parameters.get(f"DOC.{waste}") and f"k.{waste}" not in what_if.parameters:
            problems.append(Problem(say("what_if.needs_rate", waste=waste), f"DOC.{waste}", f"DOC.{waste}"))
    if problems:
        raise Refusal(*problems)
    return what_if


def _symbols(project: Project) -> list[str]:
    """A what-if may also fill a row that its table lacks."""
    calendar_years = range(project.crediting.start.year, project.crediting.end.year + 1)
    more_rows = {"k": list(WASTE_TYPES), "EF_grid": [str(year) for year in calendar_years]}
    symbols = ["EF_grid"]
    for name, default in defaults().items():
        symbols += [f"{name}.{row}" for row in more_rows.get(name, default.rows)] or [name]
    return symbols
