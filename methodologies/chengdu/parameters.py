"""Each parameter as a term: a what-if's value, else the project's own, else the methodology's default."""

from collections.abc import Mapping
from typing import Any

from methodologies.chengdu.defaults import Default, defaults
from methodologies.chengdu.project import setting
from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.core.term import Source, Term
from methodologies.core.text import Text, joined
from methodologies.vocabulary import READINGS


class Parameters:
    """Gives the same term each time, so that a derivation holds each parameter once."""

    def __init__(self, settings: Mapping[str, Any], what_if: Mapping[str, float]) -> None:
        self._settings = settings
        self._what_if = what_if
        self._terms: dict[tuple[str, int | None], Term] = {}

    def get(self, symbol: str, year: int) -> Term:
        """`symbol` is ``OX`` or ``k.food``. Only what a project may set by year belongs to `year`."""
        name, _, row = symbol.partition(".")
        default = defaults()[name]
        key = symbol, year if default.own in ("yearly", "upward") else None
        if key not in self._terms:
            unit = default.unit.format(unit=READINGS[row].unit) if row in READINGS else default.unit
            value, source = self._value(symbol, default, year)
            self._terms[key] = Term(value, symbol, unit, source, key[1])
        return self._terms[key]

    def _value(self, symbol: str, default: Default, year: int) -> tuple[float | None, Source]:
        name, _, row = symbol.partition(".")
        if (supposed := self._what_if.get(symbol, self._what_if.get(name))) is not None:
            return supposed, Source("what_if", say("source.what_if"))
        if own := self._own(name, row, year):
            return own["value"], Source("project", _cited(own, default))
        row = row or default.row_for(self._settings)
        if (value := default.at(row)) is None:
            return None, Source("project", say("source.not_given"))
        if not row:
            return value, Source("methodology", default.source)
        return value, Source("methodology", say("source.row", table=default.source, row=_row_label(symbol, row)))

    def _own(self, name: str, row: str, year: int) -> Mapping[str, Any] | None:
        """An entry for this year wins over one for all years."""
        entries = [
            entry
            for entry in self._settings.get("parameters", ())
            if entry["name"] == name and str(entry.get("calendar_year", "")) == row and entry.get("year", year) == year
        ]
        return max(entries, key=lambda entry: "year" in entry, default=None)


def _cited(own: Mapping[str, Any], default: Default) -> Text:
    if "rank" not in own:
        return say("source.project", source=own["source"])
    return say("source.ranked", source=own["source"], rank=own["rank"], meaning=default.ranks[own["rank"]])


def _row_label(symbol: str, row: str) -> Text:
    by = defaults()[symbol.partition(".")[0]].by
    if not by:
        return joined(GLOSSARY.qualifiers(symbol).values())
    if by != "stack":
        return setting(by).choices[row]
    operation, _, bed = row.rpartition("_")
    return joined([setting("operation").choices[operation], say(f"bed.{bed}")])
