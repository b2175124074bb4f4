"""ACM0022 as `methodologies.core.protocol.Methodology` asks for it."""

from collections.abc import Mapping
from typing import Any

from methodologies.acm0022 import scrutiny
from methodologies.acm0022.declared import GLOSSARY, PACKAGE, READING_NAMES, RULES, USUAL_READINGS, say
from methodologies.acm0022.eligibility import conditions
from methodologies.acm0022.flags import flags
from methodologies.acm0022.outline import outline
from methodologies.acm0022.project import lacking_choices, read_project, settings
from methodologies.acm0022.year import AcmYear
from methodologies.core.inputs import Inputs
from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.protocol import Planning, Preference
from methodologies.core.result import Result
from methodologies.core.text import Text
from methodologies.monitoring import Monitoring
from methodologies.tools.incineration.calculation import crediting_result
from methodologies.tools.incineration.preference import preferred
from methodologies.tools.incineration.what_if import read_what_if

__all__ = [
    "GLOSSARY",
    "PACKAGE",
    "READING_NAMES",
    "USUAL_READINGS",
    "flags",
    "outline",
    "read_project",
    "scrutiny",
    "settings",
]

KEY = RULES.key
SAMPLED = True


def title() -> Text:
    return say("title")


def planning() -> Planning:
    """Imported here, since a plain calculation needs none of it."""
    from methodologies.tools.incineration.planning import Planner

    return Planner(RULES)


def preference(project: Project, reading: str) -> Preference:
    return preferred(project, reading, also_earning=["heat_supplied"])


def calculate(project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None) -> Result:
    """Every crediting year. `what_if` replaces choices or parameters by name, for this result alone."""
    supposed = read_what_if(RULES, project, what_if or {})
    project = supposed.applied_to(project)
    problems = [*lacking_choices(project.settings, supposed.parameters), *monitoring.problems(project.years)]
    if problems:
        raise Refusal(*problems)
    met = conditions(project, supposed.parameters)
    return crediting_result(RULES, AcmYear, project, monitoring, Inputs(monitoring), supposed, met)
