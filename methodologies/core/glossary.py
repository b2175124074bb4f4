"""What each symbol of a methodology is called, and how it is written."""

from functools import cached_property
from typing import Any

from methodologies.core.text import Catalog, Text, joined, packaged_toml
from methodologies.vocabulary import READINGS, WASTE_TYPES

say = Catalog("methodologies.core", "common")


class Glossary:
    """A package's ``glossary.toml``, together with the vocabulary's readings.

    An entry's `notation` is a letter, an underscore and its subscripts (``W_j,y``). `over` names the subscripts
    that a symbol's qualifiers stand for, so that ``W.food`` is W with j = food.
    """

    def __init__(self, package: str) -> None:
        self._package = package

    @cached_property
    def _entries(self) -> dict[str, Any]:
        return packaged_toml(self._package, "glossary.toml")

    def label(self, symbol: str) -> Text:
        """``k.food`` is "Decay rate (Food)", and plain ``k`` "Decay rate"."""
        if symbol in READINGS:
            return READINGS[symbol].label
        entry = self._entries[symbol.partition(".")[0]]
        whole, qualifiers = Text(entry["en"], entry["zh"]), self.qualifiers(symbol)
        parts = [f"{index} = {name}" if index == "x" else name for index, name in qualifiers.items()]
        return say("qualified", whole=whole, part=joined(parts)) if parts else whole

    def qualifiers(self, symbol: str) -> dict[str, Text | str]:
        """What each subscript stands for in this symbol."""
        family, _, rest = symbol.partition(".")
        if symbol in READINGS or not rest:
            return {}
        over = self._entries[family]["over"]
        return {index: _name(part) for index, part in zip(over, rest.split(".", len(over) - 1), strict=True)}

    def notation(self, symbol: str) -> tuple[Text | str, tuple[str, ...]]:
        """The letter and the general subscripts. A reading is written as its label, with the subscript m."""
        if symbol in READINGS:
            return READINGS[symbol].label, ("m",)
        letter, _, subscripts = self._entries[symbol.partition(".")[0]]["notation"].partition("_")
        return letter, tuple(filter(None, subscripts.split(",")))


def _name(qualifier: str) -> Text | str:
    return READINGS[qualifier].label if qualifier in READINGS else WASTE_TYPES.get(qualifier, qualifier)
