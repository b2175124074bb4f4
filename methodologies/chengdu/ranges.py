"""How far each input may be off: the project's own range, or else the default of ``ranges.toml``."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any, Literal

from methodologies.chengdu.defaults import defaults, picked_row
from methodologies.chengdu.wording import GLOSSARY, planning_text
from methodologies.core.planning import LOAD, MIX, Range, load_label, share_label
from methodologies.core.term import Term
from methodologies.core.text import Text, packaged_toml
from methodologies.tools.ranges import StatedRange, own_range
from methodologies.vocabulary import READINGS

_MEAN_SHARES = ("P_gate", "P_furnace")


def input_range(settings: Mapping[str, Any], term: Term) -> Range | None:
    """A mix varies as the year's mean of its samples, so the number of samples costs nothing."""
    name = _name(term.symbol)
    if name is None or term.value is None:
        return None
    stated = own_range(settings, name) or _default_range(name, term.value, settings)
    if stated is None:
        return None
    family = name.partition(".")[0]
    maximum = defaults()[family].maximum if family in defaults() else math.inf
    mix = f"{term.symbol.partition('.')[0]} {term.year}" if family == MIX else ""
    return stated.about(term, name, _label(name), maximum, mix)


def _name(symbol: str) -> str | None:
    """One scale weighs every type of waste, and one grid lies behind every year's factor."""
    family, _, row = symbol.partition(".")
    if family in _MEAN_SHARES:
        return f"{MIX}.{row}"
    if family in READINGS or family in ("EF_grid", LOAD):
        return family
    return symbol if family in defaults() else None


def _default_range(name: str, value: float, settings: Mapping[str, Any]) -> StatedRange | None:
    row = _default_row(name, value, settings)
    if row is None:
        return None
    source = planning_text(f"source.{row['source']}")
    origin: Literal["cited", "assumption"] = "assumption" if row["source"] == "assumed" else "cited"
    if "percent" in row:
        return StatedRange(origin, source, percent=row["percent"])
    return StatedRange(origin, source, ends=(row["low"], row["high"]))


def _default_row(name: str, value: float, settings: Mapping[str, Any]) -> Mapping[str, Any] | None:
    family, _, row = name.partition(".")
    table = _table().get("fuel" if family in READINGS and READINGS[family].is_fuel else family)
    if table is None or "percent" in table:
        return table
    ends = table["ends"]
    if isinstance(ends, dict):
        ends = ends.get(row or picked_row(defaults()[family], settings))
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
