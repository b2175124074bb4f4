"""What the shared calculation needs to know of the methodology that it serves."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from methodologies.core.glossary import Glossary
from methodologies.core.text import Catalog, Text, packaged_toml
from methodologies.tools.defaults import Default, read_defaults
from methodologies.tools.incineration.wording import PACKAGE, interpretation


@dataclass(frozen=True, eq=False)
class Rules:
    """`package` holds its data files, and `say` the wording that cites its text.

    `equations` has its numbers for the shared equations: of each wastewater treatment, of ``slip`` and of ``ER``.
    """

    key: str
    package: str
    say: Catalog
    glossary: Glossary
    equations: Mapping[str, int]

    @cached_property
    def defaults(self) -> Mapping[str, Default]:
        shared, own = (packaged_toml(package, "parameters.toml") for package in (PACKAGE, self.package))
        return read_defaults({name: shared.get(name, {}) | entry for name, entry in own.items()}, self.say)

    def default_of(self, symbol: str) -> Default:
        return self.defaults[symbol.partition(".")[0]]

    @cached_property
    def interpretations(self) -> Mapping[str, Text]:
        return Catalog(self.package, "interpretation").entries | interpretation.entries
