"""The period of a table, from its captions, its sheet's name, or its file's."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from methodologies.periods import Period
from mrv.readers.dates import LONGEST_SPAN, MONTH_NAMES, Stamp, in_digits, span_of, stamp_of, whole_year
from mrv.readers.detection.captions import Caption, Captions
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import Labels, mentions, pattern
from mrv.readers.vocabulary.script import simplified

_DATE = re.compile(
    r"(?<![\d.a-z])(20\d\d|\d\d(?=年\d))(?! ?(?:吨|t\b|[km]w|号|kv))"
    r"(?:(?:年度?|[-/.])(\d\d?)(?![\d#号期季]|月?[-~至—、]\d+月)(?:(?:月|[-/.])(\d\d?)(?![\d#期月]|日?[-~至—]\d+日))?|(\d\d)(\d\d)?)?(?!\d)"
)
_MONTH = re.compile(r"(?<![\d~至—、-])(1[0-2]|0?[1-9])月(?![-~至—]\d+月)(?:(\d\d?)[日号])?")
_END = r"(?:20\d\d[年./-])?\d\d?[月./-]\d\d?[日号]?|20\d{6}"
_CLOCK = r"(?: ?\d\d?[:时点](?:\d\d分?(?::\d\d)?)?)?"
_SPAN = re.compile(rf"(?<![\d.])((?:{_END}){_CLOCK}) ?(?:[~至到—–-]+) ?((?:{_END}|\d\d?[日号]){_CLOCK})(?![\d.])")
_MONTHS_SPAN = re.compile(r"(20\d\d)(?:年|\.)?(?:(\d\d?)月?)?[~至到—–-]+(20\d\d)(?:年|\.)?(?:(\d\d?)(?!\d))?")
_PARTS = {"上半月": (1, 15), "下半月": (16, 31), "上旬": (1, 10), "中旬": (11, 20), "下旬": (21, 31)}
_PART_OF_MONTH = re.compile(r"(?<=[月份(])([上下]半月|[上中下]旬)|(?<=[月(])(\d\d?)日?[-~至—](\d\d?)日")
_OWN_MONTH = re.compile(r"上月(\d\d)[日号].{0,8}[至到~—-]+[本当]月(\d\d)[日号]")
_NO_DATE = Stamp()


class Found(NamedTuple):
    """`source` is a cell, ``sheet``, ``file`` or ``clash``."""

    period: Period | None = None
    source: str = ""


def period_of(captions: Captions, labels: Labels, *, year: int = 0, of_samples: bool = False) -> Found:
    """`year` is the one that the file's other sheets give."""
    found = _named_period(captions, labels, year, of_samples)
    month = found.period
    return (
        (_within_month(month, captions) or found) if month and month == month.whole_month and not of_samples else found
    )


def _within_month(month: Period, captions: Captions) -> Found | None:
    """A month's table may be for a part of it, such as 上旬, or say in a note under it which days it covers."""
    for caption in captions.below:
        span = span_in(caption.text) if mentions("of_the_period", caption.text) else None
        period = span and _completed_span(span, [Stamp(month.end.year)])
        if period and period.overlap(month) and period.days <= LONGEST_SPAN and not mentions("event", caption.text):
            return Found(period, caption.address)
    for caption in captions.own:
        if not caption.is_prose and (part := _PART_OF_MONTH.search(simplified(caption.text))):
            first, last = _PARTS[part[1]] if part[1] else (int(part[2]), int(part[3]))
            if 0 < first <= min(last, month.end.day):
                days = (month.start.replace(day=min(day, month.end.day)) for day in (first, last))
                return Found(Period(*days), caption.address)
    return None


def _named_period(captions: Captions, labels: Labels, year: int, of_samples: bool) -> Found:
    own, above = _dating(captions)
    titled, source = _captioned(own, labels, of_samples)
    earlier, earlier_source = _captioned(above, labels, of_samples)
    if isinstance(titled, Stamp) and not titled.month and (titled == _NO_DATE or of_samples):
        titled, source = (earlier, earlier_source) if earlier != _NO_DATE else (titled, source)
    if isinstance(titled, Period):
        return Found(titled, source)
    if not titled.year and isinstance(earlier, Stamp):
        titled = Stamp(earlier.year, titled.month, titled.day)
    tab = _of_tab(captions, titled)
    if any(a and b and a != b for a, b in ((titled.year, tab.year), (titled.month, tab.month))):
        if captions.earlier or (of_samples and titled.day):
            return Found(_period(titled), source)
        if not (titled.day and tab.month and not tab.day):  # Else the title's date is the day of writing.
            return Found(_period(Stamp(titled.year)) if tab.year in (0, titled.year) else None, "clash")
        titled = Stamp(titled.year and titled.year - (tab.month > titled.month))
    stamp = Stamp(titled.year or tab.year, titled.month or tab.month, titled.day or tab.day)
    source = source if stamp == titled else "sheet"
    is_whole_date = stamp.year and stamp.month and stamp.day
    for name in () if is_whole_date else captions.names:
        named = _of_name(name, stamp, captions)
        if isinstance(named, Period):
            if not (stamp.year or stamp.month):
                return Found(named, "file")
            named = Stamp(named.start.year if named.start.year == named.end.year else 0)
        completed = _completed(stamp, named)
        stamp, source = completed, source if completed == stamp else "file"
    return Found(_period(Stamp(stamp.year or year, stamp.month, stamp.day)), source)


def month_starts(captions: Captions) -> int:
    """From a note such as 统计周期为上月26日至本月25日."""
    found = next(filter(None, (_OWN_MONTH.search(simplified(text).replace(" ", "")) for text in captions.texts)), None)
    return int(found[1]) if found and 1 < int(found[1]) <= 28 and int(found[1]) - int(found[2]) in (0, 1) else 1


def _dating(captions: Captions) -> tuple[list[Caption], list[Caption]]:
    """Of its own captions and the earlier ones, those that may date a table.

    Prose does only if it speaks of the period, or if nothing else has a date. The day of a repair never does.
    """
    is_titled = any(stamps_in(c.text) for c in (*captions.own, *captions.earlier) if not c.is_prose)

    def may_date(caption: Caption) -> bool:
        if mentions("of_the_period", caption.text) or not (caption.is_prose or mentions("remark", caption.text)):
            return True
        return not is_titled and not mentions("event", caption.text)

    return list(filter(may_date, captions.own)), list(filter(may_date, captions.earlier))


def _completed(stamp: Stamp, named: Stamp) -> Stamp:
    if any(a and b and a != b for a, b in ((stamp.year, named.year), (stamp.month, named.month))):
        return stamp if stamp.year else Stamp(named.year, stamp.month, stamp.day)
    return Stamp(stamp.year or named.year, stamp.month or named.month, stamp.day or named.day)


def _period(stamp: Stamp) -> Period | None:
    with suppress(Unreadable):
        return stamp.period
    return whole_year(stamp.year) if stamp.year else None


def _captioned(captions: Sequence[Caption], labels: Labels, of_samples: bool) -> tuple[Stamp | Period, str]:
    """As much of a date as they agree on, and the cell that gives the most of it."""
    usable = [caption for caption in captions if len(caption.text) <= 100]
    if not usable:
        return _NO_DATE, ""
    if of_samples and (sampled := [c for c in usable if mentions("sampled", c.text)]):
        days = [s for c in sampled[-1:] for s in stamps_in(re.split(r"[采取抽]样", simplified(c.text), maxsplit=1)[-1])]
        if days:
            return days[0], sampled[-1].address
    ends = {labels.guess("headings", c.text.partition(":")[0]): c for c in usable if ":" in c.text}
    if "start" in ends and "end" in ends:
        first, last = (ends[end].text.partition(":")[2] for end in ("start", "end"))
        usable.append(ends["start"]._replace(text=f"{first}至{last}"))
    spans = [(span, c.address) for c in usable if (span := span_in(c.text))]
    stamps = [(stamp, c.address) for c in usable for stamp in stamps_in(c.text)]
    if spans and (found := _completed_span(spans[-1][0], [stamp for stamp, _ in stamps])):
        return (Stamp.of(found.start) if of_samples else found), spans[-1][1]
    kept = _without_day_of_writing([stamp for stamp, _ in stamps])
    agreed = _agreed(kept)
    if agreed == _NO_DATE and len(usable) > 1:
        agreed = _agreed(stamps_in(usable[-1].text))
    finest = max(
        (each for each in stamps if each[0] in kept),
        key=lambda each: (bool(each[0].day), bool(each[0].month)),
        default=None,
    )
    return agreed, finest[1] if finest else ""


def _completed_span(span: Stamp, beside: list[Stamp]) -> Period | None:
    year = span.year or next((stamp.year for stamp in beside if stamp.year), 0)
    with suppress(Unreadable):
        return span.within(Stamp(year)).period
    return None


def _without_day_of_writing(stamps: list[Stamp]) -> list[Stamp]:
    """A single day that lies outside the year or month of the title is the day of writing."""
    days, wider = [s for s in stamps if s.day], [s for s in stamps if not s.day]
    is_within = any(s.year in (0, day.year) and s.month in (0, day.month) for s in wider for day in days)
    has_other_month = any(s.month and s.month != day.month for s in wider for day in days)
    if len(set(days)) != 1 or not wider or (is_within and not has_other_month):
        return stamps
    if any(stamp.year for stamp in wider):
        return wider
    return [*wider, Stamp(days[0].year and days[0].year - (wider[0].month > days[0].month))]


def _agreed(stamps: list[Stamp]) -> Stamp:
    """As much as they have in common."""
    years = {stamp.year for stamp in stamps if stamp.year}
    months = {stamp.month for stamp in stamps if stamp.month}
    days = {stamp.day for stamp in stamps if stamp.day}
    if len(years) > 1:
        return _NO_DATE
    month = months.pop() if len(months) == 1 else 0
    return Stamp(min(years, default=0), month, days.pop() if len(days) == 1 and month else 0)


def _of_tab(captions: Captions, titled: Stamp) -> Stamp:
    """A sheet may be called 3月, 5日, 3.5, 0305 or just 5."""
    tab, is_daily = captions.tab.strip(), mentions("daily", *captions.about)
    if found := re.fullmatch(r"(\d\d?)[-.](\d\d?)|(0\d|1[0-2])([0-3]\d)", tab):
        month, day = int(found[1] or found[3]), int(found[2] or found[4])
        return Stamp(0, month, day) if 0 < month <= 12 and 0 < day <= 31 and (is_daily or titled.day) else _NO_DATE
    if re.fullmatch(r"\d\d?", tab) and not titled.day:
        if is_daily and 0 < int(tab) <= 31:
            return Stamp(day=int(tab))
        return (
            Stamp(0, int(tab))
            if mentions("monthly", *captions.about) and not titled.month and int(tab) <= 12
            else _NO_DATE
        )
    with suppress(Unreadable):
        if (stamp := stamp_of(tab)) and not stamp.since:
            return Stamp(stamp.year, stamp.month, stamp.day)
    return _agreed(stamps_in(tab))


def _of_name(name: str, known: Stamp, captions: Captions) -> Stamp | Period:
    """A whole date in a file's name is usually the day of the export, unless it is a daily report."""
    is_daily = mentions("daily", *captions.about)
    name = re.sub(r"^\d{1,3}[-_、. ]+(?=\D|20\d\d)", "", name).replace("_", "-")
    if (span := span_in(name)) and (period := _completed_span(span, [known])) and period.days > LONGEST_SPAN:
        return period
    named = _agreed(stamps_in(name))
    if (
        named == _NO_DATE
        and is_daily
        and (found := re.fullmatch(r"\D*?(?:(0\d|1[0-2])[-.]?(?=\d\d))?(\d\d?)[日号]?\D*", name))
    ):
        named = Stamp(0, int(found[1] or 0), int(found[2]))
    if named.day and not is_daily:
        return _NO_DATE
    # The title of a year's table is not narrowed by the month in which its file was saved.
    return Stamp(named.year) if known.year and not known.month and not known.day and not is_daily else named


@lru_cache(maxsize=2**4)
def _tidied(text: str) -> str:
    """Without the dates that a label says are not the period, and without spaces within a date."""
    text = in_digits(" ".join(simplified(text).casefold().split()))
    text = re.sub(r"(?<=\d) (?=[年月日])|(?<=[年月]) (?=\d)", "", text)
    pieces = re.split(r"(?<=[\d日]) (?=\D{2,8}:)|[;。]", text)
    kept = [pattern("not_the_period").before(piece) for piece in pieces]
    return re.sub(r"[a-z/]+ ?t? ?\d+(?:\.\d+)?-(?:19|20)\d\d", " ", " ".join(kept))  # CJ/T 313-2009


@lru_cache(maxsize=2**12)
def span_in(text: str) -> Stamp | None:
    text = _tidied(text)
    with suppress(Unreadable):
        if (found := _SPAN.search(text)) and not _MONTHS_SPAN.fullmatch(found[0]):
            return stamp_of(f"{found[1]}至{found[2]}")
    if (found := _MONTHS_SPAN.search(text)) and found[1] < found[3]:
        first, last = int(found[2] or 1), int(found[4] or 12)
        return span_of(Stamp(int(found[1]), first), Stamp(int(found[3]), last)) if max(first, last) <= 12 else None
    return None


@lru_cache(maxsize=2**12)
def stamps_in(title: str) -> list[Stamp]:
    """The dates that a title names, other than the day on which it was printed."""
    text = _tidied(title)
    for found in re.finditer(r"\b([a-z]{3,9})\.?,? (20\d\d)", text):
        text = text.replace(found[0], f"{found[2]}-{MONTH_NAMES[found[1]]}") if found[1] in MONTH_NAMES else text
    stamps = [
        Stamp(int(found[1]) % 2000 + 2000, int(found[2] or found[4] or 0), int(found[3] or found[5] or 0))
        for found in _DATE.finditer(text)
    ]
    stamps = [stamp if stamp.month <= 12 and stamp.day <= 31 else Stamp(stamp.year) for stamp in stamps]
    if not any(stamp.month for stamp in stamps) and not re.search(r"\d月?[-~至—、]\d+月", text):
        stamps += [Stamp(0, int(found[1]), int(found[2] or 0)) for found in _MONTH.finditer(text)]
    return stamps
