"""能源替代类-03 as `methodologies.core.protocol.Methodology` asks for it."""

from methodologies.chengdu import scrutiny
from methodologies.chengdu.calculation import calculate
from methodologies.chengdu.defaults import RULES
from methodologies.chengdu.outline import outline
from methodologies.chengdu.project import KEY, read_project, settings
from methodologies.chengdu.readings import READING_NAMES, USUAL_READINGS
from methodologies.chengdu.wording import GLOSSARY, planning_text, say
from methodologies.core.project import Project
from methodologies.core.protocol import Planning, Preference
from methodologies.core.text import Text
from methodologies.tools.incineration.flags import flags
from methodologies.tools.incineration.preference import preferred

__all__ = [
    "GLOSSARY",
    "KEY",
    "PACKAGE",
    "READING_NAMES",
    "SAMPLED",
    "USUAL_READINGS",
    "calculate",
    "flags",
    "outline",
    "planning",
    "preference",
    "read_project",
    "scrutiny",
    "settings",
    "title",
]

PACKAGE = "methodologies.chengdu"
SAMPLED = True


def title() -> Text:
    return say("title")


def planning() -> Planning:
    """Imported here, since a plain calculation needs none of it."""
    from methodologies.tools.incineration.planning import Planner

    return Planner(RULES, [planning_text("caveat.lopsided")])


def preference(project: Project, reading: str) -> Preference:
    """Section 6.1 puts invoices first. Where it is silent, the figure that gives fewer credits counts."""
    return preferred(project, reading)
