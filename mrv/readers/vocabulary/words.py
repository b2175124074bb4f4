"""Understanding a label from its parts, by ``words.toml``. No list of whole labels would hold every plant's."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from methodologies.core.text import packaged_toml

_NUMERALS = dict(zip(["一", "二", "三", "四", "五", "六", "i", "ii", "iii"], "123456123", strict=True))
#: A name of a district, a haulier or a power line, which ends in a word that says so.
_PLACE = re.compile(
    r".+(?:[区县镇乡村市城园]|街道|街办|办事处|[转缩]站|运站|环卫[处所局]?|管[局委]|公司|车队|[^在]线|线路|变电?站)"
)
_LONGEST_LABEL = 80


class Word(NamedTuple):
    """`group` and `name` are the table and the entry of ``words.toml``. Both are empty for what is not known."""

    text: str
    group: str = ""
    name: str = ""
    part: str = ""


@dataclass(frozen=True, slots=True)
class Words:
    words: tuple[Word, ...] = ()

    def names(self, group: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(word.name for word in self.words if word.group == group))

    @property
    def rest(self) -> str:
        """What was not understood."""
        return self.only("")

    def only(self, *groups: str) -> str:
        return "".join(word.text for word in self.words if word.group in groups)

    def without(self, *groups: str) -> str:
        return "".join(word.text for word in self.words if word.group not in groups)

    @property
    def parts(self) -> tuple[tuple[str, str], ...]:
        """Two of one level make a whole, as in 一期二期. A crew is not on duty every day, so it is no shift."""
        by_level: dict[str, list[str]] = {}
        for word in self.words:
            if word.group == "part":
                by_level.setdefault("place" if word.name in ("crew", "other") else word.name, []).append(word.part)
        named = {level: list(dict.fromkeys(own)) for level, own in by_level.items()}
        return tuple((level, "".join(own)) for level, own in named.items() if len(own) == 1 or level == "place")


@cache
def _patterns() -> list[tuple[str, str, re.Pattern[str]]]:
    groups = packaged_toml("mrv.readers.vocabulary", "words.toml")
    return [(group, name, re.compile(text)) for group, entries in groups.items() for name, text in entries.items()]


@lru_cache(maxsize=2**14)
def words_of(label: str) -> Words:
    """Of a label that has been through `mrv.readers.vocabulary.labels.key`."""
    if len(label) > _LONGEST_LABEL:
        return Words((Word(label),))
    plain = Words(tuple(_split(label)))
    place = _PLACE.match(label) if plain.rest else None
    if place is None:
        return plain
    inner = Words(tuple(_split(place[0])))
    if not inner.rest or {"plan", "comparison"} & set(inner.names("aside")):
        return plain
    among = [word for word in inner.words[:1] if word.name == "among"]
    return Words((*among, Word(place[0], "part", "place", place[0]), *_split(label[place.end() :])))


def title_words(title: str) -> Words:
    """A title names no part by a word that only ends like a place."""
    return Words(tuple(_split(title[:200])))


def _split(label: str) -> Iterator[Word]:
    at = 0
    while at < len(label):
        matches = [(found, group, name) for group, name, pattern in _patterns() if (found := pattern.match(label, at))]
        found, group, name = max(matches, key=lambda match: match[0].end(), default=(None, "", ""))
        if found is None or not found[0] or _is_within_a_word(label, found, group):
            yield Word(label[at])
            at += 1
            continue
        part = "".join(found.groups("")) if group == "part" else ""
        yield Word(found[0], group, name, _NUMERALS.get(part, part))
        at = found.end()


def _is_within_a_word(label: str, found: re.Match[str], group: str) -> bool:
    """English has lost its spaces, so a word of a few letters counts only where no letter touches it."""
    around = label[max(found.start() - 1, 0) : found.start()] + label[found.end() : found.end() + 1]
    is_short = len(found[0]) < 4 and found[0].isascii() and found[0].isalpha() and group != "plain"
    return is_short and bool(re.search("[a-z]", around))
