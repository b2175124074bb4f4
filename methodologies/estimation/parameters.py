"""An estimator's defaults, each with its unit and source, and what a scenario puts in their place."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from methodologies.core.term import Source, Term
from methodologies.core.text import Catalog, Text, packaged_toml

say = Catalog("methodologies.estimation", "estimation")

CLIMATES = ("temperate_dry", "temperate_wet", "tropical_dry", "tropical_wet")
SITES = ("managed", "unmanaged_deep", "unmanaged_shallow", "uncategorised")


@dataclass(frozen=True, slots=True)
class Default:
    """One entry of a parameters.toml: a number, or a number for each of its `qualifiers`."""

    label: Text
    unit: str
    source: str | Mapping[str, str]
    value: float | Mapping[str, float] | None = None
    by_climate: Mapping[str, Mapping[str, float]] | None = None
    at_least: float = 0
    at_most: float | None = None

    @property
    def qualifiers(self) -> tuple[str, ...]:
        values = self.by_climate[CLIMATES[0]] if self.by_climate else self.value
        return tuple(values) if isinstance(values, Mapping) else ()

    def values(self, climate: str) -> Mapping[str, float]:
        """By qualifier. That of a lone number is empty."""
        values: Any = self.by_climate[climate] if self.by_climate else self.value
        return values if isinstance(values, Mapping) else {"": values}

    def term(self, symbol: str, qualifier: str, climate: str) -> Term:
        source = self.source if isinstance(self.source, str) else self.source[qualifier]
        return Term(
            float(self.values(climate)[qualifier]), symbol, self.unit, Source("methodology", say(f"source.{source}"))
        )


@cache
def defaults(package: str) -> Mapping[str, Default]:
    """The parameters of the estimator in `package`: its own, and those that it takes from this one."""
    common = packaged_toml("methodologies.estimation", "parameters.toml")
    own = packaged_toml(package, "parameters.toml")
    entries = {name: common[name] for name in own.pop("shared")} | own
    return {name: Default(Text(row.pop("en"), row.pop("zh")), **row) for name, row in entries.items()}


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
        if own is None:
            return self.defaults[name].term(symbol, qualifier, self.climate)
        return Term(float(own), symbol, self.defaults[name].unit, Source("project", say("source.scenario")))

    def among(self, name: str, qualifiers: Iterable[str]) -> list[str]:
        """Those of `qualifiers` that the parameter applies to: glass has no DOC, say."""
        return [qualifier for qualifier in qualifiers if qualifier in self.defaults[name].qualifiers]
