"""What a label means: by ``spellings.toml``, and by what the project has mapped."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any

from methodologies.core.text import Catalog, Text, packaged_toml
from methodologies.vocabulary import FUELS, READINGS, WASTE_TYPES
from mrv.readers.vocabulary.script import Pattern, simplified
from mrv.readers.vocabulary.units import split_unit
from mrv.readers.vocabulary.words import Words, words_of

say = Catalog("mrv.readers", "meanings")

IGNORE = "ignore"
#: 年度 heads years, but 年度完成 heads figures.
_DATE_ROLES = ("year", "month", "date")
_BILINGUAL = re.compile(r"(.*[\u4e00-\u9fff]\)?)[\s/(]*([A-Za-z][A-Za-z _]+)\)?")


@lru_cache(maxsize=2**14)
def key(text: str) -> str:
    """A label as it is compared: without case, width, spaces or punctuation."""
    folded = unicodedata.normalize("NFKC", simplified(text)).casefold().replace("&", "and")
    return re.sub(r"[\s_\-—:.,、/\\()\[\]【】*·'\"]", "", folded)


@cache
def _data() -> dict[str, Any]:
    return packaged_toml("mrv.readers.vocabulary", "spellings.toml")


@cache
def pattern(name: str) -> Pattern:
    return Pattern(_data()["patterns"][name])


@lru_cache(maxsize=2**12)
def mentions(name: str, *texts: str) -> bool:
    return any(pattern(name).search(key(text)) for text in texts)


@lru_cache(maxsize=2**12)
def _by_its_words(section: str, label: str) -> str:
    return next((name for name, form in _data()["fallback"][section].items() if re.search(form, label)), "")


@cache
def spellings(section: str) -> dict[str, str]:
    """Each spelling's meaning, in the order of preference."""
    worded = {"readings": {name: q.label for name, q in READINGS.items()}, "waste_types": WASTE_TYPES}.get(section, {})
    listed = {key(text): name for name, texts in _data()[section].items() for text in [name, *texts]}
    return listed | {key(text): name for name, label in worded.items() for text in (name, label.en, label.zh)}


def meanings(*sections: str) -> tuple[tuple[str, Text], ...]:
    """What an unknown label may be mapped to, with its wording."""
    names = dict.fromkeys([*(name for section in sections for name in spellings(section).values()), IGNORE])
    return tuple((name, meaning_label(name)) for name in names)


def meaning_label(name: str) -> Text:
    return READINGS[name].label if name in READINGS else WASTE_TYPES.get(name) or say(name)


@dataclass(frozen=True, slots=True)
class Tag:
    """All that one label says. `name` is the reading, and `role` the heading, that the spellings give it as a whole.

    `words` are its parts, and `remark` is what stands in brackets and is not understood.
    """

    text: str
    label: str = ""
    unit: str = ""
    name: str = ""
    role: str = ""
    words: Words = field(default_factory=Words)
    remark: str = ""
    is_mapped: bool = False
    ignored: bool = False

    @property
    def rest(self) -> str:
        """What was not understood."""
        return "" if self.name or self.role or self.ignored else self.words.rest

    @property
    def things(self) -> tuple[str, ...]:
        return (self.name,) if self.name in FUELS else self.words.names("thing")

    @property
    def actions(self) -> tuple[str, ...]:
        return self.words.names("action")

    @property
    def asides(self) -> tuple[str, ...]:
        return () if self.name or self.role == "value" else self.words.names("aside")

    @property
    def sums(self) -> tuple[str, ...]:
        return self.words.names("sum")

    @property
    def is_sum(self) -> bool:
        """Whether it is a total, or a running one, and no more than that."""
        return bool({"total", "subtotal", "running"} & set(self.sums)) and not (self.rest or self.is_subject)

    @property
    def is_subject(self) -> bool:
        """Whether it says what is measured, or what was done with it."""
        return bool(self.name or self.things or self.actions)


def _is_a_direction(remark: str) -> bool:
    """Beside a meter's name, 上网 or 下网 says what it measures."""
    words = words_of(key(remark))
    return not words.rest and words.names("action") in (("exported",), ("purchased",))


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

    def guess(self, section: str, text: str) -> str:
        """As `find`, or else by the words in it."""
        return self.find(section, text) or _by_its_words(section, key(text))

    def is_mapped(self, text: str) -> bool:
        return key(text) in self._mapped

    def waste_type(self, text: str) -> str:
        label = pattern("numbering").removed(split_unit(text)[0])
        # 厨余类(果皮、剩饭) and 厨余类 Food are what their first word says.
        first_word = re.sub(r"(?<=[\u4e00-\u9fff])(?:\s*\(.*\)|[\s/]*[A-Za-z][A-Za-z &/,]*)$", "", label)
        last_word = pattern("composition_prefix").removed(label)
        shortened = (pattern("waste_type").removed(key(each)) for each in (label, first_word, last_word))
        guesses = (self.guess("waste_types", each) for each in shortened)
        return self.find("waste_types", label) or next(filter(None, guesses), "")

    def tag(self, text: str) -> Tag:
        if text not in self._tags:
            self._tags[text] = self._tag(text)
        return self._tags[text]

    def _tag(self, text: str) -> Tag:
        label, unit = split_unit(text)
        tag = Tag(text, label, unit, is_mapped=self.is_mapped(label))
        if len(halves := re.split(r"[\\/]|\s{2,}", label)) == 2:  # A corner split by a diagonal: 项目\月份.
            roles = [self.find("headings", half) for half in halves]
            if all(roles):
                return replace(tag, role=roles[roles[0] in ("item", "unit")])
        bare = pattern("exclusion").removed(pattern("numbering").removed(label))
        tag = replace(tag, words=words_of(key(bare)))
        known = self._known(tag, label) or self._without_qualifiers(tag)
        if known or not tag.words.rest:
            return known or tag
        found = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", bare)
        if not found or words_of(key(found[2])).names("aside"):
            return tag
        # ``diesel (gal)`` is diesel in a unit that must be refused. 入炉量(吊车计) only carries a remark.
        inner = self.tag(found[1])
        if not inner.name and _is_a_direction(found[2]):
            return tag
        if not unit and pattern("unit_like").fullmatch(found[2]):
            return replace(inner, text=text, unit=found[2])
        return replace(inner, text=text, label=label, unit=unit or inner.unit, remark=found[2])

    def _without_qualifiers(self, tag: Tag) -> Tag | None:
        """``1#炉本月入炉量`` is known if ``入炉量`` is, or is mapped."""
        if tag.words.only("aside") and not tag.label.isascii():
            return None
        core = tag.words.without("part", "sum", "span")
        fuel = pattern("fuel_use").removed(core)
        for rest in (core, pattern("plain").removed(core), *[fuel] * (self.find("readings", fuel) in FUELS)):
            if rest and (known := self._known(tag, rest)) and (rest == core or known.role not in _DATE_ROLES):
                return replace(known, is_mapped=self.is_mapped(rest))
        return None

    def _known(self, tag: Tag, label: str) -> Tag | None:
        if not key(label):
            return tag
        if name := self.find("readings", label):
            return replace(tag, ignored=True) if name == IGNORE else replace(tag, name=name)
        role = self.find("headings", label)
        return replace(tag, role=role) if role else None
