"""What a what-if may change."""

from collections.abc import Mapping
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.settings import in_range
from methodologies.tools.incineration.project import lacking_equipment
from methodologies.tools.incineration.rules import Rules
from methodologies.tools.incineration.wording import say
from methodologies.tools.what_if import WhatIf, check_what_if
from methodologies.vocabulary import WASTE_TYPES


def read_what_if(rules: Rules, project: Project, given: Mapping[str, Any]) -> WhatIf:
    """Raises `Refusal` with every problem."""
    maxima = {symbol: rules.default_of(symbol).maximum for symbol in _symbols(rules, project)}
    what_if, problems = check_what_if(project, given, maxima)
    problems += lacking_equipment(what_if.applied_to(project).settings, project.methodology.settings())
    for symbol, value in what_if.parameters.items():
        try:
            in_range(value, rules.default_of(symbol).minimum, maxima[symbol])
        except Refusal as refusal:
            problems.append(Problem(refusal.problems[0].message, f"{symbol}={value}", symbol))
    for waste in WASTE_TYPES.keys() - rules.defaults["k"].rows:
        if what_if.parameters.get(f"DOC.{waste}") and f"k.{waste}" not in what_if.parameters:
            problems.append(Problem(say("what_if.needs_rate", waste=waste), f"DOC.{waste}", f"DOC.{waste}"))
    if problems:
        raise Refusal(*problems)
    return what_if


def _symbols(rules: Rules, project: Project) -> list[str]:
    """A what-if may also fill a row that its table lacks."""
    symbols: list[str] = []
    for name, default in rules.defaults.items():
        if default.is_by_calendar_year:
            symbols += by_calendar_year(name, project)
        else:
            symbols += [f"{name}.{row}" for row in (WASTE_TYPES if name == "k" else default.rows)] or [name]
    return symbols


def by_calendar_year(name: str, project: Project) -> list[str]:
    """The parameter's symbol for all years, and that for each calendar year of the crediting period."""
    years = range(project.crediting.start.year, project.crediting.end.year + 1)
    return [name, *(f"{name}.{year}" for year in years)]
