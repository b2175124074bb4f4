"""All that `mrv` asks of a crediting methodology. A second one is a folder with a ``methodology.py``."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.resources import files
from typing import Any, Literal, Protocol

from methodologies.core.glossary import Glossary
from methodologies.core.planning import Assumption, Range
from methodologies.core.problems import Refusal, suggest
from methodologies.core.result import Result
from methodologies.core.settings import Setting, at_key
from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text
from methodologies.monitoring import Monitoring
from methodologies.periods import CreditingYear, Period, crediting_years

say = Catalog("methodologies.core", "common")

#: Which of a month's records counts: the named kind if there is one, else the lower or the higher.
Preference = tuple[str, Literal["lower", "higher"]]


@dataclass(frozen=True)
class Project:
    """A project file that has passed its methodology's checks. `settings` has the defaults filled in."""

    settings: Mapping[str, Any]

    @property
    def id(self) -> str:
        return str(self.settings["id"])

    @property
    def name(self) -> str:
        return str(self.settings["name"])

    @property
    def methodology(self) -> "Methodology":
        return find_methodology(self.settings["methodology"])

    @property
    def crediting(self) -> Period:
        return Period(self.settings["crediting_start"], self.settings["crediting_end"])

    @property
    def years(self) -> tuple[CreditingYear, ...]:
        return crediting_years(self.crediting)


class Methodology(Protocol):
    """A ``methodology.py`` module meets this."""

    KEY: str
    GLOSSARY: Glossary

    def title(self) -> Text: ...

    def settings(self) -> tuple[Setting, ...]:
        """The keys of a project file. They include id, name, owner, methodology and the crediting dates."""

    def read_project(self, table: Mapping[str, Any]) -> Project:
        """Raises `Refusal` with every problem."""

    def planning(self) -> "Planning": ...

    def preference(self, project: Project, reading: str) -> Preference: ...

    def calculate(
        self, project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None
    ) -> Result: ...


class Planning(Protocol):
    """What looking ahead needs besides."""

    #: The setting whose choices a forecast compares.
    SIDE_BY_SIDE: str

    def assumable(self, project: Project) -> Mapping[str, float]:
        """The parameters that a year may lack, each with the most that it can be."""

    def assume_parameters(
        self, project: Project, result: Result, given: Mapping[str, float]
    ) -> tuple[Project, list[Assumption]]:
        """The project with each parameter that `result` lacks, as far as one is `given` or can be carried on."""

    def input_range(self, settings: Mapping[str, Any], term: Term) -> Range | None:
        """None for a term that is held, or that only follows from others."""

    def caveats(self, settings: Mapping[str, Any]) -> list[Text]:
        """What a reader must know of these ranges."""


@cache
def known_methodologies() -> dict[str, Methodology]:
    folders = sorted(f.name for f in files("methodologies").iterdir() if f.joinpath("methodology.py").is_file())
    modules = [import_module(f"methodologies.{folder}.methodology") for folder in folders]
    return {module.KEY: module for module in modules}


def find_methodology(key: object) -> Methodology:
    known = known_methodologies()
    if not isinstance(key, str) or key not in known:
        raise Refusal(at_key("methodology", say("unknown_methodology", key=key, way_out=suggest(str(key), known))))
    return known[key]


def read_project(table: Mapping[str, Any]) -> Project:
    """Check a project file's content against the methodology that it names."""
    # Where the key is missing, any methodology can say so, along with whatever else is wrong.
    return find_methodology(table.get("methodology", next(iter(known_methodologies())))).read_project(table)
