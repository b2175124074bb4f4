"""Dates as plants write them. What one cell leaves open, the others of its row or column may settle."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal

from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY, Period
from mrv.readers.cells import shown, text_of
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.script import simplified

say = Catalog("mrv.readers", "cells")

#: Which of the first two fields of 01/02/2019 is the day; empty while that is unknown.
Order = Literal["", "day_first", "month_first"]

#: The most days that one figure may stand for. A quarter's or a year's is not shared out among its months.
LONGEST_SPAN = 45
YEARS = range(2000, 2100)
SECONDS_A_DAY = 86_400
_EXCEL_EPOCH = datetime(1899, 12, 30)

_ENGLISH = "january february march april may june july august september october november december"
MONTH_NAMES = {name[:size]: number for number, name in enumerate(_ENGLISH.split(), 1) for size in (3, 4, 9)}
_DIGITS = str.maketrans("〇○零一二三四五六七八九元", "0001234567891")
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?) ?[日号.]?",
        r"(?P<year>\d{4}) ?[-/.年m] ?(?P<month>\d\d?) ?(?:月份?)?",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)?(?:\.0+)?",
        r"(?P<year>\d{4}|\d\d) ?年度?(?:(?P<month>\d\d?)月份?(?:(?P<day>\d\d?)[日号])?)?",
        r"第?(?P<month>\d\d?) ?月[份度]?(?: ?(?P<day>\d\d?) ?[日号]?)?",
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
    r" ?(?P<latin>[ap]m)?$"
)
_OFFSET = r"(?:0\d|1[0-4]):?(?:00|30|45)"
_ZONE_NAMES = "z|[ecmp][sd]t|a[kec][sd]t|[wce]es?t|[abhijk]st|ict|sgt|hkt|wib|myt|pht|brt|sast|nz[sd]t"
#: A time is the plant's own as it is written, so its zone is dropped. 08:00-12:00 is a shift, and keeps its end.
_ZONE = re.compile(
    rf"(?P<clock>:\d\d(?:\.\d+)?(?: ?[ap]m)?|\d[时点分秒])"
    rf" ?(?:\+{_OFFSET}|\+\d\d|-[01]\d(?:00|30)|(?:utc|gmt)(?:[+-]\d\d?(?::?\d\d)?)?|{_ZONE_NAMES})$"
    rf"|(?P<exact>:\d\d:\d\d(?:\.\d+)?|t\d\d:\d\d) ?-{_OFFSET}$"
)
_WEEKDAY = re.compile(
    r" ?\(?(?:星期|周)[一二三四五六日天]\)?"
    r"|^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?[.,]* "
)
_RANGE = re.compile(r" ?(?:~|至|到|—+|–| to | - |(?<=[日月])-|(?<=\d)[-/](?=20\d\d[-/.年]|20\d{6}$)|--) ?")
_MINGUO = re.compile(r"(?:民国 ?)?(?<![\d./-])(1[0-2]\d)(?= ?年|([-/.])[01]?\d\2[0-3]?\d(?![\d.]))")
_SHORT_SPAN = re.compile(r"(?:(20\d\d)[./])?(\d\d?)[./](\d\d?) ?(?:[-~至到—–]+) ?(?:(20\d\d)[./])?(\d\d?)[./](\d\d?)")


@dataclass(frozen=True, slots=True)
class Stamp:
    """As much of a date as a cell gives: 0 stands for a part that it lacks. `clock` is in seconds.

    The stamp of a span, such as 26 January to 25 February, is its last day, and has its first as `since`.
    """

    year: int = 0
    month: int = 0
    day: int = 0
    clock: int | None = None
    since: "Stamp | None" = None

    @classmethod
    def of(cls, day: date) -> "Stamp":
        return cls(day.year, day.month, day.day)

    def within(self, outer: "Stamp") -> "Stamp":
        """With the wider parts that it lacks taken from `outer`."""
        month = self.month or (outer.month if self.day or not self.year else 0)
        day = self.day or (0 if self.month or self.year else outer.day)
        return Stamp(self.year or outer.year, month, day, self.clock, self.since)

    @property
    def period(self) -> Period:
        return _period_of(self)


@lru_cache(maxsize=2**12)
def _period_of(stamp: Stamp) -> Period:
    if not stamp.year or not stamp.month:
        raise Unreadable(say("no_month" if stamp.year else "no_year"))
    try:
        whole = Period.month(stamp.year, stamp.month)
        own = Period.day(whole.start.replace(day=stamp.day)) if stamp.day else whole
    except ValueError:
        raise Unreadable(say("no_such_day", text=f"{stamp.year}-{stamp.month:02d}-{stamp.day:02d}")) from None
    if stamp.since is None:
        return own
    year = stamp.year - (stamp.since.month > stamp.month)
    first = stamp.since.within(Stamp(year, stamp.month)).period.start
    if stamp.since.clock == SECONDS_A_DAY and first < own.end:  # From 24:00 on the 25th to 24:00 on the 25th.
        return Period(first + DAY, own.end)
    return spanned(first, own.end, stamp.clock == 0)


def spanned(first: date, last: date, ends_at_midnight: bool = False) -> Period:
    """Meters are read once, so 1 January to 1 February, or the 25th to the 25th, does not include its last day."""
    if last < first:
        raise Unreadable(say("ends_before_start", first=first, last=last))
    if first < last and (first + DAY).day == (last + DAY).day == 1:  # From one month's end to the next.
        return Period(first + DAY, last)
    is_open = first < last and (first.day == last.day or ends_at_midnight)
    return Period(first, last - DAY if is_open else last)


def period_from(text: str) -> Period:
    """As a user or a layout gives one: 2021, 2021-03, 2021-03-05 or 2021-01-26/2021-02-25."""
    if found := re.fullmatch(r"(20\d\d-\d\d-\d\d)/(20\d\d-\d\d-\d\d)", text):
        first, last = (period_from(end).start for end in found.groups())
        return Period(first, last) if first <= last else spanned(first, last)
    stamp = stamps_of([text_of(text)], "year")[0]
    if isinstance(stamp, Stamp) and stamp.year:
        return stamp.period if stamp.month else whole_year(stamp.year)
    raise Unreadable(stamp if isinstance(stamp, Text) else say("not_a_period", text=shown(text)))


def whole_year(year: int) -> Period:
    return Period(date(year, 1, 1), date(year, 12, 31))


def period_text(period: Period) -> str:
    """What `period_from` reads."""
    return str(period.start.year) if period == whole_year(period.start.year) else str(period)


def order_of(texts: Iterable[str]) -> Order:
    """Day first or month first, if some date can only be one, and none can only be the other."""
    fields = [(int(found[1]), int(found[3])) for found in map(_YEAR_LAST.match, texts) if found]
    day_first, month_first = (any(pair[side] > 12 for pair in fields) for side in (0, 1))
    return "" if day_first == month_first else "day_first" if day_first else "month_first"


def stamp_of(text: str, hint: str = "", order: Order = "") -> Stamp | None:
    """None if the text is no date. A bare number is one only under a `hint`: the role of its heading."""
    if not text or len(text) > 60:
        return None
    text = _WEEKDAY.sub("", " ".join(simplified(text).casefold().split()))
    text = _ZONE.sub(r"\g<clock>\g<exact>", text)
    if span := _span(text, order):
        return span
    clock = None
    if found := _CLOCK.search(text):
        text, clock = text[: found.start()].rstrip(" t"), _clock(found)
        if not text:
            return Stamp(clock=clock)
    stamp = _date(text, hint, order)
    return replace(stamp, clock=clock) if stamp and clock is not None else stamp


def zone_offset(text: str) -> int:
    """The seconds by which a time's zone is ahead of UTC. It is 0 unless the zone is written in figures."""
    zone = _ZONE.search(text.strip().casefold())
    found = zone and re.search(r"([+-])(\d\d?):?(\d\d)?$", zone[0])
    return int(f"{found[1]}1") * (int(found[2]) * 3600 + int(found[3] or 0) * 60) if found else 0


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
    if (found := _SHORT.fullmatch(text)) and (month := MONTH_NAMES.get(found["name"] or found["last"])):
        if hint != "month":
            raise Unreadable(say("day_or_year", text=text))
        return Stamp(2000 + int(found["number"] or found["first"]), month)
    digits = in_digits(text)
    found = next(filter(None, (form.fullmatch(digits) for form in _FORMS)), None)
    parts = found.groupdict() if found else {}
    name = parts.get("name")
    if found is None or (name and name not in MONTH_NAMES):
        return None
    year, month, day = (int(parts[each]) if parts.get(each) else None for each in ("year", "month", "day"))
    return _checked(text, year + 2000 if year and year < 100 else year, MONTH_NAMES[name] if name else month, day)


def in_digits(text: str) -> str:
    """二〇一九年十二月 as 2019年12月, and a year of the Minguo calendar, 民国110年, as 2021年."""
    text = _MINGUO.sub(lambda year: str(int(year[1]) + 1911), text)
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


def _span(text: str, order: Order) -> Stamp | None:
    if found := _SHORT_SPAN.fullmatch(text):
        year, month, day, last_year, last_month, last_day = (int(part) if part else None for part in found.groups())
        ends = [_checked(text, year, month, day), _checked(text, last_year, last_month, last_day)]
    else:
        pieces = _RANGE.split(text)
        ends = [end for piece in pieces if (end := stamp_of(piece, "", order))] if len(pieces) == 2 else []
    if len(ends) != 2 or not (ends[0].month or ends[0].day):
        return None
    return span_of(ends[0], ends[1])


def span_of(first: Stamp, last: Stamp) -> Stamp:
    """The last day may leave out the year and month that it shares with the first."""
    year = last.year or (first.year and first.year + (0 < last.month < first.month))
    is_timed = first.clock is not None and first.clock == last.clock != SECONDS_A_DAY
    since = first if first.clock == SECONDS_A_DAY else replace(first, clock=None)
    return Stamp(year, last.month or first.month, last.day, 0 if is_timed else None, since)


def stamps_of(texts: Sequence[str], hint: str = "") -> list[Stamp | Text | None]:
    """The dates along one row or column. A `Text` says why a date cannot be read."""
    texts = _months_and_days(texts, hint)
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
            stamps[index] = _january_or_october(index, [(at, texts[at]) for at in dated], found)
    return stamps


def _months_and_days(texts: Sequence[str], hint: str) -> Sequence[str]:
    """1-5, 01/05 or 1.5 is the 5th of January, in a line whose other dates show that the day comes second."""
    found = [re.fullmatch(r"(\d\d?)[-/.](\d\d?)" if hint else r"(\d\d?)[-/](\d\d?)", text) for text in texts]
    pairs = [(int(each[1]), int(each[2])) for each in found if each]
    is_run = len(pairs) > 2 and len({month for month, _ in pairs}) == 1 and hint == "date"
    if not (is_run or any(day > 12 for _, day in pairs)) or any(month > 12 for month, _ in pairs):
        return texts
    dates, before = [], (0, 0)
    for each, text in zip(found, texts, strict=True):
        if each:
            month, day = int(each[1]), int(each[2])
            # A spreadsheet turns 3.10 into 3.1, which the day before it shows.
            lost_zero = "." in text and len(each[2]) == 1 and day <= 3 and month == before[0] and day < before[1]
            before = month, day * 10 if lost_zero else day
        dates.append(f"{before[0]}月{before[1]}日" if each else text)
    return dates


def _january_or_october(
    index: int, line: list[tuple[int, str]], stamps: Mapping[str, Stamp | Text | None]
) -> Stamp | Text:
    """A spreadsheet turns 2019.10 into 2019.1. The other months' spelling, or its neighbours, tell them apart."""
    texts = dict(line)
    text = texts[index]
    year = int(text[:4])
    if f"{text}0" in texts.values() or f"{year}.01" in texts.values():
        return Stamp(year, 1 if f"{text}0" in texts.values() else 10)
    before = next((other for at, other in reversed(line) if at < index and other != text), "")
    after = next((other for at, other in line if at > index and other != text), "")
    neighbours = {stamps.get(before), stamps.get(after)}
    january = {Stamp(year, 2), Stamp(year - 1, 12)} & neighbours
    october = {Stamp(year, 9), Stamp(year, 11)} & neighbours
    if bool(january) == bool(october):
        return say("january_or_october", text=text, year=year)
    return Stamp(year, 1 if january else 10)
