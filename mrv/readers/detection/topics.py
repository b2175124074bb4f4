"""What a table is about, which gives bare words their meaning: 出库 in a diesel ledger, 净重 in a gate summary."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from methodologies.vocabulary import FUELS
from mrv.readers.detection.captions import Captions
from mrv.readers.layout.model import Parts
from mrv.readers.vocabulary.labels import Labels, key, mentions, pattern
from mrv.readers.vocabulary.units import split_unit
from mrv.readers.vocabulary.words import Words, title_words

#: The reading that each word for a fuel stands for. The oil of an incinerator's burners is diesel.
FUEL_THINGS = {name: name for name in FUELS} | {"oil": "diesel"}
WASTE_THINGS = frozenset({"waste", "municipal"})
POWER_ACTIONS = {
    "exported": "electricity_exported",
    "purchased": "electricity_purchased",
    "generated": "electricity_generated",
}


@dataclass(frozen=True, slots=True)
class Topic:
    """`subject` is ``waste``, ``power``, ``fuel``, ``leachate``, or empty. `means` is the one reading, if it has one.

    `directions` are the readings that 正向 and 反向 stand for, where the sheet says. A table that `is_weighed`
    lists what crossed the weighbridge, so its diesel was delivered and not burnt.
    """

    subject: str = ""
    means: str = ""
    directions: tuple[tuple[str, str], ...] = ()
    is_weighed: bool = False
    speaks_of_registers: bool = False


def topic_of(captions: Captions, headers: Sequence[str], labels: Labels) -> Topic:
    """By the nearest text that tells. `headers` are the table's own headings, which tell least."""
    boxes = [text.partition(":")[2] for text in captions.texts if mentions("subject_box", text.partition(":")[0])]
    found = [_of_text(text, labels) for text in (*boxes, *captions.about, *captions.titles)]
    subject = next((topic.subject for topic in found if topic.subject), "")
    means = next((topic.means for topic in found if topic.subject == subject and topic.means), "")
    everything = [*captions.texts, *headers, captions.tab, *captions.names[:1]]
    if subject in ("power", "") and not means:
        is_sold, is_bought = (mentions(way, *everything) for way in ("sold", "bought"))
        is_of_power = subject == "power" or any(mentions("power_bill", text) for text in everything)
        if is_of_power and is_sold != is_bought:
            subject, means = "power", POWER_ACTIONS["exported" if is_sold else "purchased"]
    is_weighed = subject in ("waste", "") and any(pattern("weighed").search(text) for text in headers)
    roles = [labels.guess("headings", split_unit(text)[0]) for text in headers[:3]]
    is_by_place = subject == "waste" and "place" in roles
    if (is_weighed or is_by_place) and not means:
        subject, means = "waste", "waste_received"
    directions = _directions([*captions.texts, *headers])
    return Topic(subject, means, directions, is_weighed, mentions("registers", *captions.about))


def parts_of(captions: Captions) -> Parts:
    """By the sheet's name, or else by the nearest title that says. A shift there is only who was on duty.

    Under the main title, a line such as 2#炉停炉检修 is news of the day, and the table is still the whole plant's.
    """
    news = [text for text in captions.own_titles[:-1] if mentions("event", text) and not mentions("title_word", text)]
    for text in [captions.tab, *(title for title in captions.own_titles if title not in news)]:
        words = title_words(key(text))
        if "whole" in words.names("sum") or (text == captions.tab and is_whole_plant(text)):
            break
        parts = tuple(part for part in words.parts if part[0] in ("phase", "line"))
        if parts and not re.search("[一二三12][、和及]?[二三23][期#号號]", text):
            return parts
    return ()


def is_whole_plant(tab: str) -> bool:
    return not key(tab).isdecimal() and bool({"whole", "total"} & set(title_words(key(tab)).names("sum")))


def _of_text(text: str, labels: Labels) -> Topic:
    bare = pattern("organisation").removed(key(re.sub(r"\([单單]位.*?\)", "", text)))
    if name := labels.tag(pattern("title_ends").removed(bare)).name:
        return Topic(_subject(title_words(bare)) or ("fuel" if name in FUELS else ""), name)
    words = title_words(bare)
    subject, things, actions = _subject(words), set(words.names("thing")), set(words.names("action"))
    if subject == "fuel":
        fuels = {FUEL_THINGS[thing] for thing in things & FUEL_THINGS.keys()}
        return Topic(subject, fuels.pop() if len(fuels) == 1 else "")
    if subject == "power":
        is_grids_view = mentions("sold", bare) and actions & POWER_ACTIONS.keys() <= {"purchased", "exported"}
        ways = {"exported"} if is_grids_view and not re.search("下网|外购", bare) else actions & POWER_ACTIONS.keys()
        is_both = mentions("both_ways", bare) or (ways == {"generated"} and not mentions("amount_generated", bare))
        return Topic(subject, POWER_ACTIONS[ways.pop()] if len(ways) == 1 and not is_both else "")
    if subject == "waste":
        is_received = bool(actions & {"received", "stored"}) or mentions("gate_summary", bare)
        is_fed = mentions("amount_fed", bare)  # 焚烧 alone is in the name of every such plant.
        return Topic(subject, "" if is_received == is_fed else "waste_received" if is_received else "waste_fed")
    return Topic(subject, "wastewater" if subject == "leachate" and "cod" not in things else "")


def _subject(words: Words) -> str:
    """Empty where the words speak of several."""
    things, actions = set(words.names("thing")), set(words.names("action"))
    subjects = {
        "fuel": bool(things & FUEL_THINGS.keys()),
        "leachate": bool(things & {"leachate", "cod"}),
        "power": "power" in things
        or bool(actions & {"exported", "generated"})
        or mentions("power_bill", words.without()),
        "waste": bool(things & WASTE_THINGS) or (not things and bool(actions & {"received", "fed"})),
    }
    named = [subject for subject, is_named in subjects.items() if is_named]
    is_of_something_else = bool(things & {"other", "other_waste"}) and not named
    return named[0] if len(named) == 1 else "other" if is_of_something_else else ""


def _directions(texts: Sequence[str]) -> tuple[tuple[str, str], ...]:
    found = {}
    for text in map(key, texts):
        for word, way in re.findall(
            r"([正反])向(?:有功)?(?:总|电量|电能)*(?:为|即|是|表示|计|=)?(上网|送出|售电|下网|购|受|用网)", text
        ):
            found["forward" if word == "正" else "reverse"] = (
                "exported" if way in ("上网", "送出", "售电") else "purchased"
            )
    for known, other in (("forward", "reverse"), ("reverse", "forward")):
        if known in found:
            found.setdefault(other, "purchased" if found[known] == "exported" else "exported")
    return tuple(sorted(found.items()))
