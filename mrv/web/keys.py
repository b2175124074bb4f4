"""Keys such as ``waste_fed`` are made of English words. A Chinese page shows a label or the methodology's notation."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from markupsafe import Markup

from methodologies.core.glossary import Glossary
from methodologies.core.registry import known_methodologies
from methodologies.core.settings import Setting
from methodologies.core.text import Text, language

#: A key in brackets after its label, alone or before a comma: （waste_fed） or （如 diesel，t）.
_ASIDE = re.compile(r"（(?:如 |参数 |项目文件中写作 )?(?P<key>[A-Za-z][A-Za-z0-9_.]*)(?P<end>[，）])")


def without_keys(message: Text | str) -> str:
    """Without the keys that a Chinese message gives for the project file's sake. A form has no use for them."""

    def rest(aside: re.Match[str]) -> str:
        if aside["key"] not in _wordy_keys():
            return aside[0]
        return "（" if aside["end"] == "，" else ""

    return _ASIDE.sub(rest, str(message))


def with_key(label: Text, key: str) -> str:
    """A choice that documents cite by its key. Chinese keeps only a key that is a symbol in capitals."""
    return str(label) if language() == "zh" and key in _wordy_keys() else f"{key} · {label}"


def written_symbol(glossary: Glossary, name: str) -> Markup:
    """A term's name, such as ``Z.food[Y1]``. In Chinese that is Z with the subscript 厨余, and then ``[Y1]``."""
    if language() != "zh":
        return Markup.escape(name)
    symbol, bracket, when = name.partition("[")
    letter, subscripts = glossary.notation(symbol)
    stands_for = glossary.qualifiers(symbol)
    # A reading is written as its label, which needs no subscript.
    below = "" if isinstance(letter, Text) else ",".join(str(stands_for.get(each, each)) for each in subscripts)
    return Markup("{}<sub>{}</sub>{}").format(letter, below, bracket + when)


@cache
def _wordy_keys() -> frozenset[str]:
    """The keys of every setting and choice, but for those that are only a symbol in capitals."""
    keys = (key for methodology in known_methodologies().values() for key in _keys(methodology.settings()))
    return frozenset(key for key in keys if key[0].islower() or "." in key)


def _keys(settings: Sequence[Setting]) -> Iterator[str]:
    for setting in settings:
        yield setting.key
        yield from setting.choices
        yield from _keys(setting.fields)
