"""The crediting methodologies by key."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from methodologies.core.discovery import methodology_folders
from methodologies.core.problems import Refusal, suggest
from methodologies.core.settings import at_key
from methodologies.core.text import Catalog

if TYPE_CHECKING:
    from methodologies.core.project import Project
    from methodologies.core.protocol import Methodology

say = Catalog("methodologies.core", "common")

#: The methodology of a new project, unless its owner chooses another.
DEFAULT_METHODOLOGY = "chengdu-energy-03"


@cache
def known_methodologies() -> dict[str, "Methodology"]:
    """The default comes first."""
    known: dict[str, Methodology] = {}
    for package in methodology_folders():
        module: Methodology = import_module(f"{package}.methodology")
        if known.setdefault(module.KEY, module) is not module:
            raise ValueError(f"{package} has the key {module.KEY}, which another methodology has taken")
    return {DEFAULT_METHODOLOGY: known[DEFAULT_METHODOLOGY], **known}


def find_methodology(key: object) -> "Methodology":
    known = known_methodologies()
    if not isinstance(key, str) or key not in known:
        raise Refusal(at_key("methodology", say("unknown_methodology", key=key, way_out=suggest(str(key), known))))
    return known[key]


def read_project(table: Mapping[str, Any]) -> "Project":
    """Check a project file's content against the methodology that it names."""
    # Where the key is missing, the default says so, along with whatever else is wrong.
    return find_methodology(table.get("methodology", DEFAULT_METHODOLOGY)).read_project(table)
