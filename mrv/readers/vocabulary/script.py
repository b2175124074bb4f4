"""Traditional characters, which are compared as the simplified ones that the vocabulary lists."""

from functools import cache, lru_cache
from typing import Any


@lru_cache(maxsize=2**14)
def simplified(text: str) -> str:
    # GB 2312 holds no traditional character, so most text needs no dictionary.
    if text.isascii() or b"?" not in text.encode("gb2312", "replace"):
        return text
    return str(_converter().convert(text.encode("utf-8", "ignore").decode("utf-8")))


@cache
def _converter() -> Any:
    import opencc

    return opencc.OpenCC("t2s")
