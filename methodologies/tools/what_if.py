"""A what-if: other choices or parameter values for one calculation. No source is asked for, and nothing is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.project import Project
from methodologies.core.settings import Setting, check_value, in_range
from methodologies.core.text import Catalog

say = Catalog("methodologies.tools", "tools")

_LARGEST = 1e6


@dataclass(frozen=True, slots=True)
class WhatIf:
    choices: Mapping[str, Any]
    parameters: Mapping[str, float]

    def applied_to(self, project: Project) -> Project:
        """The project as it would be with these choices."""
        return Project({**project.settings, **self.choices})

    def as_dict(self) -> dict[str, Any]:
        return {**self.choices, **self.parameters}


def check_what_if(
    project: Project, given: Mapping[str, Any], maxima: Mapping[str, float]
) -> tuple[WhatIf, list[Problem]]:
    """What is valid, and a problem for the rest. Values may come as text, as a command line has them.

    Any choice or flag among the settings may be changed, and any parameter whose symbol is in `maxima`.
    """
    choosable = {key: setting for key, setting in project.declared.items() if setting.kind in ("choice", "flag")}
    choices: dict[str, Any] = {}
    parameters: dict[str, float] = {}
    problems: list[Problem] = []
    for name, value in given.items():
        try:
            if name in choosable:
                choices[name] = _choice(value, choosable[name])
            elif name in maxima:
                parameters[name] = _number(value, maxima[name])
            else:
                raise Refusal(say("what_if.unknown", way_out=suggest(name, [*choosable, *maxima])))
        except Refusal as refusal:
            problems += [Problem(problem.message, f"{name}={value}", name) for problem in refusal.problems]
    return WhatIf(choices, parameters), problems


def _choice(value: Any, setting: Setting) -> Any:
    return check_value({"true": True, "false": False}.get(str(value).lower(), value), setting)


def _number(value: Any, maximum: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise Refusal(say("what_if.not_number")) from None
    return in_range(number, 0, min(maximum, _LARGEST))
