"""A project's settings, once its methodology has checked them.

Every project has the keys of ``settings.toml``. A methodology may also declare any of three tables, which `mrv`
then treats alike whatever the methodology: `DECLARATIONS`, `SOURCES` and `PARAMETERS`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from methodologies.core.registry import find_methodology
from methodologies.core.settings import Setting
from methodologies.periods import CreditingYear, Period, crediting_years

if TYPE_CHECKING:
    from methodologies.core.protocol import Methodology

#: A table of flags, each a statement that the owner makes.
DECLARATIONS = "declarations"
#: A table that names the document behind a setting, by that setting's key.
SOURCES = "sources"
#: Tables of the project's own values. Each has a name, a value and a source, and perhaps a year or a calendar_year.
PARAMETERS = "parameters"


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

    @cached_property
    def declared(self) -> Mapping[str, Setting]:
        """The methodology's declaration of each setting, by key."""
        return {setting.key: setting for setting in self.methodology.settings()}

    @property
    def declarations(self) -> Mapping[str, bool]:
        return dict(self.settings.get(DECLARATIONS, {}))

    @property
    def sources(self) -> Mapping[str, str]:
        return dict(self.settings.get(SOURCES, {}))

    @property
    def own_parameters(self) -> Sequence[Mapping[str, Any]]:
        return list(self.settings.get(PARAMETERS, ()))
