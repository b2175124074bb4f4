"""All that `mrv` asks of a crediting methodology. A second one is a folder with a ``methodology.py``."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol

from methodologies.core.flags import OwnFlag, StandIn
from methodologies.core.glossary import Glossary
from methodologies.core.inputs import YearInputs
from methodologies.core.outline import Outline
from methodologies.core.planning import Assumption, Range
from methodologies.core.project import Project
from methodologies.core.result import Result, YearResult
from methodologies.core.settings import Setting
from methodologies.core.term import Term
from methodologies.core.text import Text
from methodologies.monitoring import Monitoring

#: Which of a month's records counts: the named kind if there is one, else the lower or the higher.
Preference = tuple[str, Literal["lower", "higher"]]


class Methodology(Protocol):
    """A ``methodology.py`` module meets this."""

    #: What a project file names it by.
    KEY: str
    #: The package that holds its report's ``templates/`` and ``messages/report.toml``.
    PACKAGE: str
    GLOSSARY: Glossary
    #: Whether it reads composition samples.
    SAMPLED: bool

    @property
    def READING_NAMES(self) -> tuple[str, ...]:
        """The readings that a project may record."""

    @property
    def USUAL_READINGS(self) -> tuple[str, ...]:
        """Those that nearly every plant will, which head a new project's blank table."""

    def title(self) -> Text: ...

    def settings(self) -> tuple[Setting, ...]:
        """The keys of a project file. They include those of ``settings.toml``."""

    def read_project(self, table: Mapping[str, Any]) -> Project:
        """Raises `Refusal` with every problem."""

    def outline(self) -> Outline: ...

    def flags(self, year: YearResult, data: YearInputs) -> Iterable[OwnFlag]:
        """Its own checks of a year. The result may be a frozen one."""

    def planning(self) -> "Planning": ...

    def preference(self, project: Project, reading: str) -> Preference: ...

    def calculate(self, project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None) -> Result:
        """Where a reading's size decides between two equations, `choose` must keep both in the derivation.

        The workbook, the uncertainty run and a flag's tonnes at stake all put other readings into the same terms.
        """


class Planning(Protocol):
    """What looking ahead needs besides."""

    #: The setting whose choices a forecast compares, if there is one.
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


class Scrutiny(Protocol):
    """A methodology's checks of its own settings. If it has any, its ``methodology.py`` names them `scrutiny`."""

    #: The key of the condition that admits only fresh waste, or nothing.
    FRESH_WASTE: str

    def setting_flags(self, project: Project, monitoring: Monitoring, result: Result) -> Iterable[OwnFlag]:
        """Settings and own parameters that the records of all years speak against."""

    def stand_in(self, project: Project, parameter: str) -> StandIn | None:
        """For an own parameter that has no default. `setting_flags` then judges it, and `mrv` does not."""
