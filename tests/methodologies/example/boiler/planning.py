"""What a forecast and an uncertainty run need. No parameter is ever missing, and no choices are compared."""

from collections.abc import Mapping
from typing import Any

from methodologies.boiler.declared import DEFAULTS, GLOSSARY, READING_NAMES, say

from methodologies.core.planning import LOAD, Assumption, Range, load_label
from methodologies.core.project import Project
from methodologies.core.result import Result
from methodologies.core.term import Term
from methodologies.core.text import Text
from methodologies.tools.ranges import StatedRange, own_range

SIDE_BY_SIDE = ""


def assumable(project: Project) -> dict[str, float]:
    return {}


def assume_parameters(project: Project, result: Result, given: Mapping[str, float]) -> tuple[Project, list[Assumption]]:
    return project, []


def input_range(settings: Mapping[str, Any], term: Term) -> Range | None:
    """Every input may be off by 5 %, unless the project gives its own range."""
    name = term.symbol
    if name not in (*DEFAULTS, *READING_NAMES, LOAD):
        return None
    stated = own_range(settings, name) or StatedRange("assumption", say("source.assumed"), percent=5)
    return stated.about(term, name, load_label() if name == LOAD else GLOSSARY.label(name))


def caveats(settings: Mapping[str, Any]) -> list[Text]:
    return []
