"""What each symbol of a methodology is called, and how it is written."""

from enum import Enum
from functools import cached_property
from typing import Any

from methodologies.core.text import Catalog, Text, joined, packaged_toml
from methodologies.vocabulary import READINGS, WASTE_TYPES

say = Catalog("methodologies.core", "common")


class SymbolKind(Enum):
    """What a symbol stands for, where that changes how it is shown."""

    AMOUNT = "amount"
    #: Whole tonnes.
    CREDITS = "credits"
    #: A fraction that is shown in per cent.
    PERCENTAGE = "percentage"
    #: 1 if it holds, and 0 if not.
    CONDITION = "condition"
    #: It follows from the crediting dates, and is not listed as a parameter.
    CALENDAR = "calendar"
    #: The number of samples in a mean. Its source cites them.
    SAMPLE_COUNT = "sample_count"


class Glossary:
    """The common symbols, those in each package's ``glossary.toml``, and the vocabulary's readings.

    An entry's `notation` is a letter, an underscore and its subscripts (``W_j,y``). `over` names the subscripts
    that a symbol's qualifiers stand for, so that ``W.food`` is W with j = food. The subscript y is the crediting
    year, and x an earlier one. `kind` is the value of a `SymbolKind`. A later package may change single fields.
    """

    def __init__(self, *packages: str) -> None:
        self._packages = ("methodologies.core", *packages)

    @cached_property
    def _entries(self) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for package in self._packages:
            for symbol, entry in packaged_toml(package, "glossary.toml").items():
                entries[symbol] = entries.get(symbol, {}) | entry
        return entries

    def symbols(self) -> list[str]:
        """Without their qualifiers, and without the readings."""
        return list(self._entries)

    def kind(self, symbol: str) -> SymbolKind:
        entry = self._entries.get(symbol.partition(".")[0], {})
        return SymbolKind(entry.get("kind", "amount"))

    def label(self, symbol: str) -> Text:
        """``k.food`` is "Decay rate (Food)", and plain ``k`` "Decay rate"."""
        if symbol in READINGS:
            return READINGS[symbol].label
        entry = self._entries[symbol.partition(".")[0]]
        whole, qualifiers = Text(entry["en"], entry["zh"]), self.qualifiers(symbol)
        parts = [f"{index} = {name}" if index == "x" else name for index, name in qualifiers.items()]
        return say("qualified", whole=whole, part=joined(parts)) if parts else whole

    def qualifiers(self, symbol: str) -> dict[str, Text | str]:
        """What each subscript stands for in this symbol. One that names a group of terms has only the first few."""
        family, _, rest = symbol.partition(".")
        if symbol in READINGS or not rest:
            return {}
        over = self._entries[family]["over"]
        return {index: _name(part) for index, part in zip(over, rest.split(".", len(over) - 1), strict=False)}

    def notation(self, symbol: str) -> tuple[Text | str, tuple[str, ...]]:
        """The letter and the general subscripts. A reading is written as its label, with the subscript m."""
        if symbol in READINGS:
            return READINGS[symbol].label, ("m",)
        letter, _, subscripts = self._entries[symbol.partition(".")[0]]["notation"].partition("_")
        return letter, tuple(filter(None, subscripts.split(",")))


def _name(qualifier: str) -> Text | str:
    return READINGS[qualifier].label if qualifier in READINGS else WASTE_TYPES.get(qualifier, qualifier)
