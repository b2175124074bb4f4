"""What a label means: by ``spellings.toml``, and by what the project has mapped."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from methodologies.core.text import Catalog, Text, packaged_toml
from methodologies.vocabulary import FUELS, READINGS, WASTE_TYPES
from mrv.readers.vocabulary.units import split_unit

say = Catalog("mrv.readers", "meanings")

IGNORE = "ignore"
#: The ways in which a plant's figure is split up, widest first.
LEVELS = ("phase", "line", "invoice", "meter", "shift", "time_of_use")

_NUMERALS = dict(zip(["一", "二", "三", "四", "五", "六", "i", "ii", "iii"], "123456123", strict=True))
_BILINGUAL = re.compile(r"(.*[\u4e00-\u9fff]\)?)[\s/(]*([A-Za-z][A-Za-z _]+)\)?")


@lru_cache(maxsize=2**14)
def key(text: str) -> str:
    """A label as it is compared: without case, width, spaces or punctuation."""
    folded = unicodedata.normalize("NFKC", text).casefold().replace("&", "and")
    return re.sub(r"[\s_\-—:.,、/\\()\[\]【】*·'\"]", "", folded)


@cache
def _data() -> dict[str, Any]:
    return packaged_toml("mrv.readers.vocabulary", "spellings.toml")


@cache
def pattern(name: str) -> re.Pattern[str]:
    return re.compile(_data()["patterns"][name], re.IGNORECASE)


def mentions(name: str, *texts: str) -> bool:
    return any(pattern(name).search(key(text)) for text in texts)


@cache
def spellings(section: str) -> dict[str, str]:
    """Each spelling's meaning, in the order of preference."""
    worded = {"readings": {name: q.label for name, q in READINGS.items()}, "waste_types": WASTE_TYPES}.get(section, {})
    listed = {key(text): name for name, texts in _data()[section].items() for text in [name, *texts]}
    return listed | {key(text): name for name, label in worded.items() for text in (name, label.en, label.zh)}


def meanings(*sections: str) -> tuple[tuple[str, Text], ...]:
    """What an unknown label may be mapped to, with its wording."""
    worded = {name: quantity.label for name, quantity in READINGS.items()} | dict(WASTE_TYPES)
    names = dict.fromkeys([*(name for section in sections for name in spellings(section).values()), IGNORE])
    return tuple((name, worded.get(name) or say(name)) for name in names)


@dataclass(frozen=True, slots=True)
class Tag:
    """All that one label says about the figures that it heads. `rest` is what was not understood."""

    text: str
    label: str = ""
    unit: str = ""
    name: str = ""
    role: str = ""
    parts: tuple[tuple[str, str], ...] = ()
    whole: bool = False
    total: bool = False
    running: bool = False
    other: bool = False
    ignored: bool = False
    rest: str = ""

    @property
    def qualifies(self) -> bool:
        """Whether it narrows down, or sets aside, whatever stands under it."""
        return bool(self.parts) or self.whole or self.total or self.running or self.other or self.ignored


class Labels:
    """Looks labels up, the project's own mappings first."""

    def __init__(self, mapped: Mapping[str, str]) -> None:
        self._mapped = mapped
        self._tags: dict[str, Tag] = {}

    def find(self, section: str, text: str) -> str:
        """The meaning of a whole label in one section of the spellings, `IGNORE`, or nothing."""
        mapped, known = self._mapped.get(key(text)), spellings(section)
        if mapped and (mapped == IGNORE or key(mapped) in known):
            return known.get(key(mapped), IGNORE)
        if halves := _BILINGUAL.fullmatch(text):
            chinese, english = (known.get(key(half), "") for half in halves.groups())
            if chinese and chinese == english:
                return chinese
        return known.get(key(text), "")

    def is_mapped(self, text: str) -> bool:
        return key(text) in self._mapped

    def waste_type(self, text: str) -> str:
        label = pattern("numbering").sub("", split_unit(text)[0])
        return self.find("waste_types", label) or self.find("waste_types", pattern("waste_type").sub("", key(label)))

    def tag(self, text: str) -> Tag:
        if text not in self._tags:
            self._tags[text] = self._tag(text)
        return self._tags[text]

    def _tag(self, text: str) -> Tag:
        label, unit = split_unit(text)
        tag = Tag(text, label, unit)
        if known := self._known(tag, label):
            return known
        if len(halves := re.split(r"[\\/]|\s{2,}", label)) == 2:  # A corner split by a diagonal: 项目\月份.
            roles = [self.find("headings", half) for half in halves]
            if all(roles):
                return replace(tag, role=roles[roles[0] == "item"])
        rest = key(pattern("numbering").sub("", label))
        for peel in (_without_nothing, _without_parts, _without_sums, _without_plain_words):
            tag, rest = peel(tag, rest)
            if known := self._known(tag, rest):
                return known
        if mentions("other", label):
            return Tag(text, label, unit, other=True)
        return self._with_unknown_unit(tag) or replace(tag, rest=rest)

    def _known(self, tag: Tag, label: str) -> Tag | None:
        if not key(label):
            return tag
        name = self.find("readings", label)
        if not name and (fuel := self.find("readings", pattern("fuel_use").sub("", key(label)))) in FUELS:
            name = fuel
        if name:
            return replace(tag, ignored=True) if name == IGNORE else replace(tag, name=name)
        role = self.find("headings", label)
        return replace(tag, role=role) if role else None

    def _with_unknown_unit(self, tag: Tag) -> Tag | None:
        """``diesel (gal)`` is diesel in a unit that must be refused, and not some other thing."""
        found = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", tag.text)
        if found and not tag.unit and (inner := self.tag(found[1])).name:
            return replace(inner, text=tag.text, unit=found[2])
        return None


def without_parts(text: str) -> tuple[tuple[tuple[str, str], ...], str]:
    """The phase, line or shift that a label or a title names, and the rest of it. Two of one level make a whole."""
    parts, rest = [], key(text)
    for level in ("phase", "line", "shift"):
        found = {"".join(match.groups("")) for match in pattern(level).finditer(rest)}
        if len(found) == 1 and not re.search("[一二三12](?:二|三|2|3)期", rest):
            number = found.pop()
            parts.append((level, _NUMERALS.get(number, number)))
            rest = pattern(level).sub("", rest)
    return tuple(parts), rest


def _without_nothing(tag: Tag, rest: str) -> tuple[Tag, str]:
    return tag, rest


def _without_parts(tag: Tag, rest: str) -> tuple[Tag, str]:
    parts, rest = without_parts(rest)
    if tariff := pattern("time_of_use").search(rest):
        parts, rest = (*parts, ("time_of_use", tariff[1])), rest.replace(tariff[0], "", 1)
    rest, wholes = pattern("whole").subn("", pattern("main_meter").sub("", rest))
    return replace(tag, parts=parts, whole=bool(wholes)), rest


def _without_sums(tag: Tag, rest: str) -> tuple[Tag, str]:
    rest, runnings = pattern("running").subn("", rest)
    rest, totals = pattern("total").subn("", rest)
    return replace(tag, running=bool(runnings), total=bool(totals)), rest


def _without_plain_words(tag: Tag, rest: str) -> tuple[Tag, str]:
    return tag, pattern("total").sub("", pattern("plain").sub("", rest))
