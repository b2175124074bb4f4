"""Telling by a label's words whether it names a fuel, waste that was burnt, or waste that is not fresh."""

import re
from functools import cache
from typing import Any

from methodologies.core.text import packaged_toml
from mrv.readers.vocabulary.labels import key


@cache
def _patterns() -> dict[str, Any]:
    return packaged_toml("mrv.readers.vocabulary", "materials.toml")


def cofired_kind(label: str) -> str:
    """``aged``, ``sludge``, ``medical``, ``industrial``, ``unnamed``, or nothing."""
    return _first_match("cofired", label)


def is_only_cofired(label: str) -> bool:
    """False for a total of which such waste is a part, as in 入厂垃圾量（含陈腐垃圾）."""
    return bool(cofired_kind(re.split("含|包括|includ", label.casefold())[0]))


def likely_reading(label: str) -> str:
    """A fuel's name, ``waste_fed``, or nothing."""
    return _first_match("readings", label)


def _first_match(section: str, label: str) -> str:
    words = re.sub(_patterns()["excluded"], "", key(label))
    if re.search(_patterns()["no_input"], words):
        return ""
    return next((name for name, pattern in _patterns()[section].items() if re.search(pattern, words)), "")
