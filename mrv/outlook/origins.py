"""Where an assumed value comes from. What the user gives goes before the record, and that before the design."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from methodologies.core.planning import Assumption, given_source
from methodologies.core.project import Project
from methodologies.core.text import Text
from mrv.outlook.wording import say


@dataclass(frozen=True, slots=True)
class Basis:
    value: float
    origin: Literal["record", "design", "given", "default"]
    source: Text

    def assumption(self, name: str, label: Text, unit: str, years: tuple[int, ...]) -> Assumption:
        return Assumption(name, label, self.value, unit, self.origin, self.source, years)


def given_basis(given: Mapping[str, float], name: str) -> Basis | None:
    return Basis(given[name], "given", given_source()) if name in given else None


def design_basis(project: Project, name: str) -> Basis | None:
    design = project.settings.get("design", {})
    if name not in design:
        return None
    source = say("origin.design_source", source=design["source"]) if "source" in design else say("origin.design")
    return Basis(design[name], "design", source)
