"""Wording in Chinese and English.

A `Text` carries both languages, because the one who reads it (in a frozen submission, say) need not be the
one who caused it. Wording lives in TOML catalogs in each package's ``messages/`` folder, the languages side by side::

    [negative]
    en = "{label} is {value}; it cannot be negative."
    zh = "{label}为 {value}，不能为负数。"
"""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from typing import Any

LANGUAGES = ("zh", "en")

_language: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    """The language in which a `Text` prints here and now."""
    return _language.get()


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Print every `Text` in this language, in this thread, until the block ends."""
    if code not in LANGUAGES:
        raise ValueError(f"language must be one of {LANGUAGES}, not {code!r}")
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


@dataclass(frozen=True, slots=True)
class Text:
    """A piece of wording. `code` is its catalog key, the same in either language."""

    en: str
    zh: str
    code: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.zh if language() == "zh" else self.en

    @classmethod
    def of(cls, text: "Text | str") -> "Text":
        """A user's own words read the same in both languages."""
        return text if isinstance(text, Text) else cls(text, text)

    def fill(self, /, **values: object) -> "Text":
        """Put values into the `{fields}`. A value that is a `Text` follows the language."""
        en = {name: value.en if isinstance(value, Text) else value for name, value in values.items()}
        zh = {name: value.zh if isinstance(value, Text) else value for name, value in values.items()}
        return Text(self.en.format_map(en), self.zh.format_map(zh), self.code)


COMMA = Text(", ", "、")
CLAUSE = Text(", ", "，")
SEMICOLON = Text("; ", "；")


def joined(parts: Iterable[Text | str], separator: Text = COMMA) -> Text:
    """Several pieces as one, punctuated as each language does it."""
    en, zh = [], []
    for part in parts:
        en.append(part.en if isinstance(part, Text) else part)
        zh.append(part.zh if isinstance(part, Text) else part)
    return Text(separator.en.join(en), separator.zh.join(zh))


def explained(key: str, label: Text) -> Text:
    """A key such as ``k.food``. It is made of English words, so in Chinese its `label` goes before it."""
    return Text(key, f"{label.zh}（{key}）")


def packaged_toml(package: str, name: str) -> dict[str, Any]:
    """A data file that ships inside a package."""
    return tomllib.loads(files(package).joinpath(name).read_text(encoding="utf-8"))


class Catalog:
    """A package's ``messages/NAME.toml``, read when first needed: ``say("negative", label=…, value=…)``."""

    def __init__(self, package: str, name: str) -> None:
        self.package = package
        self.name = name

    @cached_property
    def entries(self) -> dict[str, Text]:
        """Every piece by its dotted key."""
        table = packaged_toml(self.package, f"messages/{self.name}.toml")
        return {text.code: text for text in _texts(table, "")}

    def __call__(self, key: str, /, **values: object) -> Text:
        return self.entries[key].fill(**values)


def _texts(table: Mapping[str, Any], key: str) -> Iterator[Text]:
    if "en" in table:
        yield Text(table["en"], table["zh"], key)
    for name, inner in table.items():
        if isinstance(inner, dict):
            yield from _texts(inner, f"{key}.{name}" if key else name)
