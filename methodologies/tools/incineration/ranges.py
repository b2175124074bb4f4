"""How far each input may be off: the project's own range, or else the default of ``ranges.toml``."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any, Literal

from methodologies.core.planning import LOAD, MIX, Range, load_label, share_label
from methodologies.core.term import Term
from methodologies.core.text import Text, packaged_toml
from methodologies.tools.incineration.parameters import picked_row
from methodologies.tools.incineration.rules import Rules
from methodologies.tools.incineration.wording import PACKAGE, planning_text
from methodologies.tools.ranges import StatedRange, own_range
from methodologies.vocabulary import READINGS

_MEAN_SHARES = ("P_gate", "P_furnace", "P_u")


def input_range(rules: Rules, settings: Mapping[str, Any], term: Term) -> Range | None:
    """A mix varies as the year's mean of its samples, so the number of samples costs nothing."""
    name = _name(rules, term.symbol)
    if name is None or term.value is None:
        return None
    stated = own_range(settings, name) or _default_range(rules, name, term.value, settings)
    if stated is None:
        return None
    family = name.partition(".")[0]
    maximum = rules.defaults[family].maximum if family in rules.defaults else math.inf
    mix = f"{term.symbol.rpartition('.')[0]} {term.year}" if family == MIX else ""
    return stated.about(term, name, _label(rules, name), maximum, mix)


def _name(rules: Rules, symbol: str) -> str | None:
    """One scale weighs every type of waste, and one grid lies behind every year's factor."""
    family = symbol.partition(".")[0]
    if family in _MEAN_SHARES:
        return f"{MIX}.{symbol.rpartition('.')[2]}"
    if family in READINGS or family == LOAD:
        return family
    if family not in rules.defaults:
        return None
    return family if rules.defaults[family].is_by_calendar_year else symbol


def _default_range(rules: Rules, name: str, value: float, settings: Mapping[str, Any]) -> StatedRange | None:
    row = _default_row(rules, name, value, settings)
    if row is None:
        return None
    source = planning_text(f"source.{row['source']}")
    origin: Literal["cited", "assumption"] = "assumption" if row["source"] == "assumed" else "cited"
    if "percent" in row:
        return StatedRange(origin, source, percent=row["percent"])
    return StatedRange(origin, source, ends=(row["low"], row["high"]))


def _default_row(rules: Rules, name: str, value: float, settings: Mapping[str, Any]) -> Mapping[str, Any] | None:
    family, _, row = name.partition(".")
    table = _table(rules).get("fuel" if family in READINGS and READINGS[family].is_fuel else family)
    if table is None or "percent" in table:
        return table
    ends = table["ends"]
    if isinstance(ends, dict):
        ends = ends.get(row or picked_row(rules.defaults[family], settings))
    if ends is None:
        return None
    low, high = ends
    return {"low": low, "high": high, "source": table["source"]} if low <= value <= high else _table(rules)["outside"]


@cache
def _label(rules: Rules, name: str) -> Text:
    family, _, row = name.partition(".")
    if family == MIX:
        return share_label(row)
    return load_label() if name == LOAD else rules.glossary.label(name)


@cache
def _table(rules: Rules) -> dict[str, dict[str, Any]]:
    return packaged_toml(PACKAGE, "ranges.toml") | packaged_toml(rules.package, "ranges.toml")
