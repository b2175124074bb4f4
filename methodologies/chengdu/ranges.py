"""How far each input may be off: the project's own range, or else the default of ``ranges.toml``."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any, Literal

from methodologies.chengdu.defaults import defaults
from methodologies.chengdu.plans import MIX, say
from methodologies.chengdu.wording import GLOSSARY
from methodologies.core.planning import LOAD, Range, load_label, share_label
from methodologies.core.term import Term
from methodologies.core.text import Text, packaged_toml
from methodologies.vocabulary import READINGS

_MEAN_SHARES = ("P_gate", "P_furnace")


def input_range(settings: Mapping[str, Any], term: Term) -> Range | None:
    """A mix varies as the year's mean of its samples, so the number of samples costs nothing."""
    name = _name(term.symbol)
    if name is None or term.value is None:
        return None
    family = name.partition(".")[0]
    origin: Literal["cited", "assumption", "project"] = "project"
    own = {entry["name"]: entry for entry in settings.get("uncertainty", ())}
    if row := own.get(name, own.get(family)):
        source = Text.of(row["source"])
    elif row := _default_row(name, term.value, settings):
        source, origin = say(f"source.{row['source']}"), "cited" if row["source"] != "assumed" else "assumption"
    else:
        return None
    maximum = defaults()[family].maximum if family in defaults() else math.inf
    if (percent := row.get("percent")) is None:
        low, high = row["low"], row["high"]
    else:
        low, high = term.value * (1 - percent / 100), min(term.value * (1 + percent / 100), maximum)
    mix = f"{term.symbol.partition('.')[0]} {term.year}" if family == MIX else ""
    return Range(name, _label(name), low, high, origin, source, percent, maximum, mix)


def _name(symbol: str) -> str | None:
    """One scale weighs every type of waste, and one grid lies behind every year's factor."""
    family, _, row = symbol.partition(".")
    if family in _MEAN_SHARES:
        return f"{MIX}.{row}"
    if family in READINGS or family in ("EF_grid", LOAD):
        return family
    return symbol if family in defaults() else None


def _default_row(name: str, value: float, settings: Mapping[str, Any]) -> Mapping[str, Any] | None:
    family, _, row = name.partition(".")
    table = _table().get("fuel" if family in READINGS and READINGS[family].is_fuel else family)
    if table is None or "percent" in table:
        return table
    ends = table["ends"]
    if isinstance(ends, dict):
        ends = ends.get(row or defaults()[family].row_for(settings))
    if ends is None:
        return None
    low, high = ends
    return {"low": low, "high": high, "source": table["source"]} if low <= value <= high else _table()["outside"]


@cache
def _label(name: str) -> Text:
    family, _, row = name.partition(".")
    if family == MIX:
        return share_label(row)
    return load_label() if name == LOAD else GLOSSARY.label(name)


@cache
def _table() -> dict[str, dict[str, Any]]:
    return packaged_toml("methodologies.chengdu", "ranges.toml")
