"""A crediting project's parameters as terms: a what-if's value, else the project's own, else the default."""

from collections.abc import Mapping
from typing import Any

from methodologies.core.project import Project
from methodologies.core.term import Source, Term
from methodologies.core.text import Catalog, Text, joined
from methodologies.tools.defaults import Default
from methodologies.vocabulary import READINGS

say = Catalog("methodologies.tools", "tools")


def unit_of(symbol: str, defaults: Mapping[str, Default]) -> str:
    """A fuel's parameter is for one unit of that fuel: ``NCV.diesel`` is in GJ/t."""
    name, _, row = symbol.partition(".")
    unit = defaults[name].unit
    return unit.format(unit=READINGS[row].unit) if row in READINGS else unit


class ProjectParameters:
    """Gives the same term each time, so that a derivation holds each parameter once."""

    def __init__(self, project: Project, defaults: Mapping[str, Default], what_if: Mapping[str, float]) -> None:
        self.project = project
        self._defaults = defaults
        self._what_if = what_if
        self._terms: dict[tuple[str, int | None], Term] = {}

    def get(self, symbol: str, year: int) -> Term:
        """`symbol` is ``OX`` or ``k.food``. Only what a project may set by year belongs to `year`."""
        default = self._defaults[symbol.partition(".")[0]]
        own_year = year if default.own in ("yearly", "upward") else None
        if (symbol, own_year) not in self._terms:
            value, source = self._value(symbol, default, year)
            self._terms[symbol, own_year] = Term(value, symbol, unit_of(symbol, self._defaults), source, own_year)
        return self._terms[symbol, own_year]

    def picked(self, default: Default) -> tuple[str, Text]:
        """The key that the project's settings pick in a table that goes `by` one of them, and its label."""
        choice = self.project.settings[default.by]
        return choice, self.project.declared[default.by].choices[choice]

    def _value(self, symbol: str, default: Default, year: int) -> tuple[float | None, Source]:
        name, _, row = symbol.partition(".")
        supposed = self._what_if.get(symbol, self._what_if.get(name))
        if supposed is not None:
            return supposed, Source("what_if", say("source.what_if"))
        if own := self._own(name, row, year):
            return own["value"], Source("project", _cited(own, default))
        return self._default(symbol, default)

    def _own(self, name: str, row: str, year: int) -> Mapping[str, Any] | None:
        """An entry for one year wins over one for all years."""
        entries = [
            entry
            for entry in self.project.own_parameters
            if entry["name"] in (name, f"{name}.{row}")
            and str(entry.get("calendar_year", row)) == row
            and entry.get("year", year) == year
        ]
        return max(entries, key=lambda entry: "year" in entry or "calendar_year" in entry, default=None)

    def _default(self, symbol: str, default: Default) -> tuple[float | None, Source]:
        row = symbol.partition(".")[2]
        choice, labels = "", list(self.project.methodology.GLOSSARY.qualifiers(symbol).values())
        if default.by:
            choice, label = self.picked(default)
            labels.insert(0, label)
        value = default.at(choice, row)
        if value is None:
            return None, Source("project", say("source.not_given"))
        table = default.source_of(row)
        return value, Source("methodology", say("source.row", table=table, row=joined(labels)) if labels else table)


def _cited(own: Mapping[str, Any], default: Default) -> Text:
    if "rank" not in own:
        return say("source.project", source=own["source"])
    return say("source.ranked", source=own["source"], rank=own["rank"], meaning=default.ranks[own["rank"]])
