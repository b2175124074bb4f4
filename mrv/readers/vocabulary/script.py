"""Traditional characters, which are compared as the simplified ones that the vocabulary lists."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

_TRADITIONAL_IN_GB2312 = frozenset("乾後於徵摺夥麽菸")


@lru_cache(maxsize=2**14)
def simplified(text: str) -> str:
    # Most text needs no dictionary, since it is all in GB 2312.
    if text.isascii() or (b"?" not in text.encode("gb2312", "replace") and _TRADITIONAL_IN_GB2312.isdisjoint(text)):
        return text
    return str(_converter().convert(text.encode("utf-8", "ignore").decode("utf-8")))


class Pattern:
    """A regular expression in simplified characters that finds traditional ones too, in either case."""

    def __init__(self, expression: str) -> None:
        self._compiled = re.compile(expression, re.IGNORECASE)

    def search(self, text: str) -> re.Match[str] | None:
        return self._compiled.search(simplified(text))

    def fullmatch(self, text: str) -> re.Match[str] | None:
        return self._compiled.fullmatch(simplified(text))

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        return self._compiled.finditer(simplified(text))

    def removed(self, text: str) -> str:
        """The text, simplified, without what matches."""
        return self._compiled.sub("", simplified(text))

    def before(self, text: str) -> str:
        """The text, simplified, up to the first match."""
        return self._compiled.split(simplified(text), maxsplit=1)[0]


@cache
def _converter() -> Any:
    import opencc

    return opencc.OpenCC("t2s")
