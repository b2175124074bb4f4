"""What the estimators share: a checked scenario read as terms, and the shape of an answer."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.term import Source, Term, total, walk
from methodologies.core.text import Catalog, Text
from methodologies.estimation.mixed_waste import Mix

say = Catalog("methodologies.estimation", "estimation")

#: A key ends in its unit, so that none is guessed. The longer endings come first.
UNITS = {
    "_kg_per_head_day": "kg/head/day",
    "_kwh_per_t": "kWh/t",
    "_mj_per_kg": "MJ/kg",
    "_kg_per_t": "kgCO2e/t",
    "_m3_per_t": "m3/t",
    "_tc_per_t": "tC/t",
    "_percent": "%",
    "_kwh": "kWh",
    "_kg": "kg",
    "_mj": "MJ",
    "_l": "L",
    "_t": "t",
}


def unit_of(key: str) -> str:
    return next((unit for ending, unit in UNITS.items() if key.endswith(ending)), "")


@dataclass(frozen=True, slots=True)
class Given:
    """One checked table of a scenario. `path` leads to it, and `outer` is the table around it."""

    values: Mapping[str, Any]
    path: str = ""
    outer: "Given | None" = None

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def table(self, key: str) -> "Given":
        """The table within this one; empty if the scenario has none."""
        return Given(self.values.get(key, {}), f"{self.path}{key}.", self)

    def tables(self, key: str) -> list["Given"]:
        rows = enumerate(self.values.get(key, ()), 1)
        return [Given(row, f"{self.path}{key}[{number}].", self) for number, row in rows]

    def get(self, key: str, default: Any = None) -> Any:
        return self.values.get(key, default)

    def term(self, key: str, unit: str = "") -> Term:
        """A number as it was typed. One that is absent is unknown."""
        value = float(self[key]) if key in self else None
        return Term(value, self.path + key, unit or unit_of(key), Source("project", say("source.scenario")))

    def share(self, key: str) -> Term:
        """A percentage, as a fraction."""
        return self.term(key, "%") / 100

    def mix(self) -> Mix:
        """This table's own mix, or else that of the nearest table around it."""
        if "mix" not in self and self.outer is not None:
            return self.outer.mix()
        shares = self.table("mix")
        return {kind: shares.share(kind) for kind in shares}


@dataclass(frozen=True, slots=True)
class Balance:
    """The emissions of treating `waste` tonnes: what is given off, and what is avoided elsewhere."""

    waste: Term
    direct: Term
    avoided: Term

    @property
    def net(self) -> Term:
        return self.direct - self.avoided

    @property
    def per_tonne(self) -> "Balance":
        """Unknown where there is no waste."""
        return Balance(Term(1), self.direct / self.waste, self.avoided / self.waste)


def combined(balances: Iterable[Balance]) -> Balance:
    parts = list(balances)
    return Balance(
        total(part.waste for part in parts),
        total(part.direct for part in parts),
        total(part.avoided for part in parts),
    )


def saving(before: Term, after: Term) -> tuple[Term, Term]:
    """How much lower `after` is, and that in percent, which means nothing unless `before` is positive."""
    is_positive = before.value is not None and before.value > 0
    return before - after, 100 * (before - after) / before if is_positive else Term(None)


@dataclass(frozen=True, slots=True, kw_only=True)
class Estimate:
    """`notes` say what a reader must know before quoting a figure.

    `scenario` is as checked, with its defaults filled in, and `parameters` are those that the figures rest on.
    """

    estimator: str
    name: str
    notes: tuple[Text, ...]
    scenario: Mapping[str, Any]
    parameters: tuple[Term, ...]


def background(given: Given, figures: Iterable[Term], notes: Iterable[Text]) -> dict[str, Any]:
    """The fields of an `Estimate`. The scenario's own notes come first."""
    inputs = {term.symbol: term for term in walk(figures) if term.source and term.value is not None}.values()
    warnings = [
        say("note.fraction", key=term.symbol, value=float(term), percent=100 * float(term))
        for term in inputs
        if term.symbol.endswith("_percent") and 0 < float(term) <= 1
    ]
    own = [Text.of(line.strip()) for line in given.get("note", "").splitlines() if line.strip()]
    parameters = [term for term in inputs if term.symbol.startswith("parameters.")]
    return {
        "estimator": given["estimator"],
        "name": given["name"],
        "notes": tuple(dict.fromkeys([*own, *warnings, *notes])),
        "scenario": given.values,
        "parameters": tuple(sorted(parameters, key=lambda term: term.symbol.casefold())),
    }


def treatment_label(name: str) -> Text:
    return say(f"treatment.{name}")
