"""Dates as plants write them. What one cell leaves open, the others of its row or column may settle."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal

from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY, Period
from mrv.readers.cells import shown, text_of
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import pattern

say = Catalog("mrv.readers", "cells")

#: Which of the first two fields of 01/02/2019 is the day; empty while that is unknown.
Order = Literal["", "day_first", "month_first"]

YEARS = range(2000, 2100)
SECONDS_A_DAY = 86_400
_EXCEL_EPOCH = datetime(1899, 12, 30)

_ENGLISH = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: number for number, name in enumerate(_ENGLISH.split(), 1) for size in (3, 4, 9)}
_DIGITS = str.maketrans("〇○零一二三四五六七八九元", "0001234567891")
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?) ?[日号.]?",
        r"(?P<year>\d{4}) ?[-/.年m] ?(?P<month>\d\d?) ?(?:月份?)?",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)?(?:\.0+)?",
        r"(?P<year>\d{4}|\d\d) ?年度?(?:(?P<month>\d\d?)月份?(?:(?P<day>\d\d?)[日号])?)?",
        r"(?P<month>\d\d?) ?月份?(?: ?(?P<day>\d\d?) ?[日号]?)?",
        r"(?P<day>\d\d?) ?(?:[日号]|st|nd|rd|th)",
        r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
        rf"{_NAME}(?:[-/ ,]*(?P<year>\d{{4}}))?",
        rf"(?P<year>\d{{4}})[-/ ]{_NAME}(?:[-/ ](?P<day>\d\d?))?",
        rf"(?P<day>\d\d?)[-/ ]{_NAME}[-/ ,]+(?P<year>\d{{4}}|\d\d)",
        rf"{_NAME} (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{{4}})",
    )
]
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)")
_SHORT = re.compile(rf"{_NAME}[- ']+(?P<number>\d\d)|(?P<first>\d\d)-(?P<last>[a-z]{{3}})")
_CLOCK = re.compile(
    r"(?:^|(?<=[ t日号]))(?P<half>[上下]午)? ?(?P<hour>\d\d?)"
    r"(?:[:时点](?P<minute>\d\d?)分?(?::?(?P<second>\d\d?)(?:\.\d+)?秒?)?|[时点])"
    r" ?(?P<latin>[ap]m)?(?: ?\+08:?00)?$"
)
_WEEKDAY = re.compile(
    r" ?\(?(?:星期|周)[一二三四五六日天]\)?"
    r"|^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?[.,]* "
)
_RANGE = re.compile(r" ?(?:~|至|到|—+|–| to | - |(?<=[日月])-|(?<=\d)[-/](?=20\d\d[-/.年])) ?")
_IN_TITLE = re.compile(
    r"(?<![\d.])(20\d\d)(?! ?(?:吨|t\b|[km]w|号))"
    r"(?:(?: ?年 ?|[-/.])(\d\d?)(?![\d#号期季]|\s*月?[-~至—]\s*\d+\s*月)"
    r"(?:(?: ?月 ?|[-/.])(\d\d?)(?![\d#期月]))?|(\d\d)(\d\d)?)?(?!\d)"
)


@dataclass(frozen=True, slots=True)
class Stamp:
    """As much of a date as a cell gives: 0 stands for a part that it lacks. `clock` is in seconds."""

    year: int = 0
    month: int = 0
    day: int = 0
    clock: int | None = None

    @classmethod
    def of(cls, day: date) -> "Stamp":
        return cls(day.year, day.month, day.day)

    def within(self, outer: "Stamp") -> "Stamp":
        """With the wider parts that it lacks taken from `outer`."""
        month = self.month or (outer.month if self.day or not self.year else 0)
        day = self.day or (0 if self.month or self.year else outer.day)
        return Stamp(self.year or outer.year, month, day, self.clock)

    @property
    def period(self) -> Period:
        if not self.year or not self.month:
            raise Unreadable(say("no_month" if self.year else "no_year"))
        try:
            whole = Period.month(self.year, self.month)
            return Period.day(whole.start.replace(day=self.day)) if self.day else whole
        except ValueError:
            raise Unreadable(say("no_such_day", text=f"{self.year}-{self.month:02d}-{self.day:02d}")) from None


def order_of(texts: Iterable[str]) -> Order:
    """Day first or month first, if some date can only be one, and none can only be the other."""
    fields = [(int(found[1]), int(found[3])) for found in map(_YEAR_LAST.match, texts) if found]
    day_first, month_first = (any(pair[side] > 12 for pair in fields) for side in (0, 1))
    return "" if day_first == month_first else "day_first" if day_first else "month_first"


def stamp_of(text: str, hint: str = "", order: Order = "") -> Stamp | None:
    """None if the text is no date. A bare number is one only under a `hint`: the role of its heading."""
    if not text or len(text) > 60:
        return None
    text = _WEEKDAY.sub("", " ".join(text.casefold().split()))
    if len(ends := _RANGE.split(text)) == 2 and all(stamps := [stamp_of(end, "", order) for end in ends]):
        return _range(text, *filter(None, stamps))
    clock = None
    if found := _CLOCK.search(text):
        text, clock = text[: found.start()].rstrip(" t"), _clock(found)
        if not text:
            return Stamp(clock=clock)
    stamp = _date(text, hint, order)
    return replace(stamp, clock=clock) if stamp and clock is not None else stamp


def _clock(found: re.Match[str]) -> int:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if (half := found["half"] or found["latin"]) and hour <= 12:
        hour = hour % 12 + (12 if half in ("下午", "pm") else 0)
    clock = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 59 or clock > SECONDS_A_DAY:
        raise Unreadable(say("no_such_day", text=found.string))
    return clock


@lru_cache(maxsize=2**13)
def _date(text: str, hint: str, order: Order) -> Stamp | None:
    if hint and (bare := _bare(text, hint)):
        return bare
    if found := _YEAR_LAST.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        if not (order := order or order_of([text])) and first != second:
            raise Unreadable(say("day_or_month", text=text))
        return _checked(text, int(found[4]), *((second, first) if order == "day_first" else (first, second)))
    if (found := _SHORT.fullmatch(text)) and (month := _MONTHS.get(found["name"] or found["last"])):
        if hint != "month":
            raise Unreadable(say("day_or_year", text=text))
        return Stamp(2000 + int(found["number"] or found["first"]), month)
    digits = _in_digits(text)
    found = next(filter(None, (form.fullmatch(digits) for form in _FORMS)), None)
    if found is None or ((name := found.groupdict().get("name")) and name not in _MONTHS):
        return None
    year, month, day = (int(part) if (part := found.groupdict().get(f)) else None for f in ("year", "month", "day"))
    return _checked(text, year + 2000 if year and year < 100 else year, _MONTHS[name] if name else month, day)


def _in_digits(text: str) -> str:
    """二〇一九年十二月 as 2019年12月."""
    if not re.search("[年月日]", text):
        return text
    return re.sub(r"(\d?)十(\d?)", lambda ten: f"{ten[1] or 1}{ten[2] or 0}", text.translate(_DIGITS))


def _bare(text: str, hint: str) -> Stamp | None:
    if re.fullmatch(r"20\d{12}", text):
        return stamp_of(re.sub(r"(\d{8})(\d\d)(\d\d)(\d\d)", r"\1 \2:\3:\4", text))
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
        return stamp_of(text_of(_EXCEL_EPOCH + timedelta(days=float(text.replace(",", ".")))))
    if re.fullmatch(r"20\d\d", text):
        return Stamp(int(text))
    if re.fullmatch(r"\d\d?", text) and hint in ("month", "date"):
        return _checked(text, None, *((int(text), None) if hint == "month" else (None, int(text))))
    return None


def _checked(text: str, year: int | None, month: int | None, day: int | None) -> Stamp:
    allowed = zip((year, month, day), (YEARS, range(1, 13), range(1, 32)), strict=True)
    if any(part is not None and part not in possible for part, possible in allowed):
        raise Unreadable(say("no_such_day", text=shown(text)))
    return Stamp(year or 0, month or 0, day or 0)


def _range(text: str, first: Stamp, last: Stamp) -> Stamp:
    if first.year and first.day and last.day:
        return spanned(first.period.start, last.within(first).period.end)
    raise Unreadable(say("not_a_month", text=text))


def spanned(first: date, last: date) -> Stamp:
    """The month from `first` to `last`. Meters are read at midnight, so `last` may be the 1st of the next."""
    month = Period.month(first.year, first.month)
    if first == month.start and last in (month.end, month.end + DAY):
        return Stamp(first.year, first.month)
    if first == last:
        return Stamp.of(first)
    raise Unreadable(say("not_a_month", text=f"{first} – {last}"))


def stamps_of(texts: Sequence[str], hint: str = "") -> list[Stamp | Text | None]:
    """The dates along one row or column. A `Text` says why a date cannot be read."""
    texts = _months_and_days(texts)
    order, distinct = order_of(texts), list(dict.fromkeys(texts))
    found: dict[str, Stamp | Text | None] = {}
    for text in distinct:
        try:
            found[text] = stamp_of(text, hint, order)
        except Unreadable as error:
            found[text] = error.cause
    stamps = [found[text] for text in texts]
    dated = [index for index, stamp in enumerate(stamps) if isinstance(stamp, Stamp) and stamp.month]
    for index in dated:
        if re.fullmatch(r"20\d\d\.1", texts[index]):
            stamps[index] = _january_or_october(index, [(at, texts[at]) for at in dated])
    return stamps


def _months_and_days(texts: Sequence[str]) -> Sequence[str]:
    """1-5 or 01/05 is the 5th of January, in a line whose other dates show that the day comes second."""
    found = [re.fullmatch(r"(\d\d?)[-/](\d\d?)", text) for text in texts]
    if any(each and int(each[2]) > 12 for each in found) and not any(each and int(each[1]) > 12 for each in found):
        return [f"{each[1]}月{each[2]}日" if each else text for each, text in zip(found, texts, strict=True)]
    return texts


def _january_or_october(index: int, line: list[tuple[int, str]]) -> Stamp | Text:
    """A spreadsheet turns 2019.10 into 2019.1. The other months' spelling, or its neighbours, tell them apart."""
    texts = dict(line)
    text = texts[index]
    year = int(text[:4])
    if f"{text}0" in texts.values() or f"{year}.01" in texts.values():
        return Stamp(year, 1 if f"{text}0" in texts.values() else 10)
    before = next((other for at, other in reversed(line) if at < index and other != text), "")
    after = next((other for at, other in line if at > index and other != text), "")
    neighbours = {stamp_of(before), stamp_of(after)}
    january = {Stamp(year, 2), Stamp(year - 1, 12)} & neighbours
    october = {Stamp(year, 9), Stamp(year, 11)} & neighbours
    if bool(january) == bool(october):
        return say("january_or_october", text=text, year=year)
    return Stamp(year, 1 if january else 10)


def stamps_in(title: str) -> list[Stamp]:
    """The dates that a title names, other than the day on which it was printed."""
    text = _in_digits(pattern("not_the_period").sub(" ", title.casefold()))
    for found in re.finditer(r"\b([a-z]{3,9})\.?,? (20\d\d)", text):
        text = text.replace(found[0], f"{found[2]}-{_MONTHS[found[1]]}") if found[1] in _MONTHS else text
    stamps = [
        Stamp(int(found[1]), int(found[2] or found[4] or 0), int(found[3] or found[5] or 0))
        for found in _IN_TITLE.finditer(text)
    ]
    stamps = [stamp if stamp.month <= 12 and stamp.day <= 31 else Stamp(stamp.year) for stamp in stamps]
    if not stamps and (found_month := re.search(r"(?<![\d~至—-])(1[0-2]|0?[1-9]) ?月(?:(\d\d?)日)?", text)):
        return [Stamp(0, int(found_month[1]), int(found_month[2] or 0))]
    return stamps
