"""The conditions of paragraphs 2 to 4 and 15. The 50 % limit on fossil energy is checked year by year."""

from collections.abc import Mapping

from methodologies.acm0022.declared import RULES, say
from methodologies.core.project import Project
from methodologies.core.result import Condition
from methodologies.tools.incineration.eligibility import dates_in_words, furnace_and_declarations
from methodologies.tools.parameters import ProjectParameters

COMPLIANCE_LIMIT = 0.5


def conditions(project: Project, what_if: Mapping[str, float]) -> tuple[Condition, ...]:
    parameters = ProjectParameters(project, RULES.defaults, what_if)
    rate = max(float(parameters.get("RATE_compliance", year.number)) for year in project.years)
    is_running = project.settings["commissioned"] <= project.crediting.start
    return (
        Condition("commissioned", say("condition.commissioned"), dates_in_words(project), is_running),
        *furnace_and_declarations(project),
        Condition("compliance", say("condition.compliance"), say("condition.rate", rate=rate), rate < COMPLIANCE_LIMIT),
    )
