"""An estimator's defaults, each with its unit and source, and what a scenario puts in their place."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from methodologies.core.term import Source, Term
from methodologies.core.text import Catalog, packaged_toml
from methodologies.tools.defaults import Default, read_defaults

say = Catalog("methodologies.estimation", "estimation")

CLIMATES = ("temperate_dry", "temperate_wet", "tropical_dry", "tropical_wet")
SITES = ("managed", "unmanaged_deep", "unmanaged_shallow", "uncategorised")


@cache
def defaults(package: str) -> Mapping[str, Default]:
    """The parameters of the estimator in `package`: its own, and those that it takes from this one."""
    common = packaged_toml("methodologies.estimation", "parameters.toml")
    own = packaged_toml(package, "parameters.toml")
    entries = {name: common[name] for name in own.pop("shared")} | own
    return read_defaults(entries, say)


@dataclass(frozen=True, slots=True)
class Parameters:
    """``p["GWP_CH4"]`` or ``p["DOC", "food"]``: the scenario's own value if it has one, else the default."""

    defaults: Mapping[str, Default]
    own: Mapping[str, Any]
    climate: str = ""

    def __getitem__(self, key: str | tuple[str, str]) -> Term:
        name, qualifier = (key, "") if isinstance(key, str) else key
        symbol = ".".join(filter(None, ("parameters", name, qualifier)))
        own = self.own.get(name, {}).get(qualifier) if qualifier else self.own.get(name)
        default = self.defaults[name]
        if own is not None:
            return Term(float(own), symbol, default.unit, Source("project", say("source.scenario")))
        value = float(self.default_values(name)[qualifier])
        return Term(value, symbol, default.unit, Source("methodology", default.source_of(qualifier)))

    def default_values(self, name: str) -> dict[str, float]:
        """In the scenario's climate, by qualifier. That of a lone number is empty."""
        default = self.defaults[name]
        climate = self.climate if default.by else ""
        values = {row: default.at(climate, row) for row in default.rows or [""]}
        return {row: value for row, value in values.items() if value is not None}

    def among(self, name: str, qualifiers: Iterable[str]) -> list[str]:
        """Those of `qualifiers` that the parameter applies to: glass has no DOC, say."""
        return [qualifier for qualifier in qualifiers if qualifier in self.defaults[name].rows]
