"""A what-if: other choices or parameter values for one calculation. No source is asked for, and nothing is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.chengdu.defaults import defaults
from methodologies.chengdu.project import lacking_equipment, settings
from methodologies.chengdu.wording import say
from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.protocol import Project
from methodologies.core.settings import Setting, check_value, in_range
from methodologies.vocabulary import WASTE_TYPES


@dataclass(frozen=True, slots=True)
class WhatIf:
    choices: Mapping[str, Any]
    parameters: Mapping[str, float]


def read_what_if(project: Project, given: Mapping[str, Any]) -> WhatIf:
    """Values may come as text, as a command line has them. Raises `Refusal` with every problem."""
    choosable = {s.key: s for s in settings() if s.kind in ("choice", "flag")}
    symbols = _symbols(project)
    choices: dict[str, Any] = {}
    parameters: dict[str, float] = {}
    problems: list[Problem] = []
    for name, value in given.items():
        try:
            if name in choosable:
                choices[name] = _choice(value, choosable[name])
            elif name in symbols:
                parameters[name] = _number(value, defaults()[name.partition(".")[0]].maximum)
            else:
                raise Refusal(say("what_if.unknown", way_out=suggest(name, [*choosable, *symbols])))
        except Refusal as refusal:
            problems += [Problem(problem.message, f"{name}={value}", name) for problem in refusal.problems]
    problems += lacking_equipment({**project.settings, **choices})
    for waste in WASTE_TYPES.keys() - defaults()["k"].values.keys():
        if parameters.get(f"DOC.{waste}") and f"k.{waste}" not in parameters:
            problems.append(Problem(say("what_if.needs_rate", waste=waste), f"DOC.{waste}", f"DOC.{waste}"))
    if problems:
        raise Refusal(*problems)
    return WhatIf(choices, parameters)


def _symbols(project: Project) -> list[str]:
    calendar_years = range(project.crediting.start.year, project.crediting.end.year + 1)
    rows = {"k": list(WASTE_TYPES), "EF_grid": [str(year) for year in calendar_years]}
    symbols = ["EF_grid"]
    for name, default in defaults().items():
        has_rows = default.values and not default.by
        symbols += [f"{name}.{row}" for row in rows.get(name, default.values)] if has_rows else [name]
    return symbols


def _choice(value: Any, setting: Setting) -> Any:
    return check_value({"true": True, "false": False}.get(str(value).lower(), value), setting)


def _number(value: Any, maximum: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise Refusal(say("what_if.not_number")) from None
    return in_range(number, 0, min(maximum, 1e6))
