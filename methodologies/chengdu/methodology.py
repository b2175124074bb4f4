"""能源替代类-03 as `methodologies.core.protocol.Methodology` asks for it."""

from methodologies.chengdu import scrutiny
from methodologies.chengdu.calculation import calculate
from methodologies.chengdu.flags import flags
from methodologies.chengdu.outline import outline
from methodologies.chengdu.project import KEY, read_project, settings
from methodologies.chengdu.readings import FUELS, READING_NAMES, USUAL_READINGS
from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.core.project import Project
from methodologies.core.protocol import Planning, Preference
from methodologies.core.text import Text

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

_EARN_CREDITS = {"waste_received", "electricity_exported", "electricity_generated", "heat_generated", "methane_used"}


def title() -> Text:
    return say("title")


def planning() -> Planning:
    """Imported here, since a plain calculation needs none of it."""
    from methodologies.chengdu import planning as module

    return module


def preference(project: Project, reading: str) -> Preference:
    """Section 6.1 puts invoices first. Where it is silent, the figure that gives fewer credits counts."""
    whole = reading.partition(".")[0]
    if whole == "electricity_purchased" or whole in FUELS:
        return "settlement", "higher"
    if whole == "waste_fed":
        return "month", "higher"
    # Flared methane is subtracted from what the wastewater makes, except where all of it is flared.
    subtracted = whole == "methane_flared" and project.settings["wastewater"] != "fully_flared"
    return "", "lower" if whole in _EARN_CREDITS or subtracted else "higher"
