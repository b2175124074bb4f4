"""Click's own words ("Usage:", "Missing option") in Chinese.

Click asks gettext's process-wide domain for them, which can follow neither --lang nor our catalogs, so its
modules are handed other functions to ask.
"""

import sys
from functools import cache

from methodologies.core.text import Catalog, language

say = Catalog("mrv.cli", "click")


def translate_click() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("click."):
            vars(module).update({key: ask for key, ask in (("_", _one), ("ngettext", _many)) if key in vars(module)})


def _one(message: str) -> str:
    return _chinese().get(message, message) if language() == "zh" else message


def _many(singular: str, plural: str, count: int) -> str:
    return _one(singular if count == 1 else plural)


@cache
def _chinese() -> dict[str, str]:
    return {text.en: text.zh for text in say.entries.values()}
