"""What a table's dates stand for: days, whole months, the entries of a ledger, or the days a meter was read."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise

from methodologies.periods import DAY, Period
from methodologies.vocabulary import FUELS, READINGS
from mrv.readers.detection.captions import Captions
from mrv.readers.detection.senses import Sense
from mrv.readers.layout.line_dates import within_period
from mrv.readers.layout.lines import Line
from mrv.readers.layout.model import Dates, Heading, Use
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import mentions

#: A figure dated this late in each month is that of the plant's own month, which ends on that day.
_LATE_IN_THE_MONTH = 20


def days_of(lines: Sequence[Line], period: Period | None) -> list[date]:
    """Of the lines that are dated by the day, in their order."""
    days = []
    for line in lines:
        if line.date.stamp and line.date.precision == 3 and not line.is_empty:
            with suppress(Unreadable):
                days.append(within_period(line.date.stamp, period).period.start)
    return days


def is_once_a_month(days: Sequence[date]) -> bool:
    distinct = set(days)
    return bool(days) and len({(day.year, day.month) for day in distinct}) == len(distinct)


def dates_of(
    senses: Sequence[Sense],
    means: str,
    period: Period | None,
    headings: Sequence[Heading],
    headers: Sequence[str],
    captions: Captions,
) -> Dates:
    """`headers` are the texts of the table's headings."""
    lines = [sense.line for sense in senses]
    days = days_of(lines, period)
    if not days:
        return Dates.AS_WRITTEN
    names = {sense.rule.means or means for sense in senses if sense.is_open} - {""}
    uses = {sense.rule.use for sense in senses}
    if Heading.INVOICE in headings:
        return Dates.ENTRIES
    is_metered = bool(uses & {Use.CURRENT, Use.REGISTER}) or mentions("reading_date", *headers)
    is_by_event = Use.PREVIOUS in uses and not is_once_a_month(days) and not mentions("reading_date", *headers)
    if (
        names
        and names <= set(FUELS)
        and (is_by_event or not is_metered)
        and _is_ledger(days, headers, senses, is_by_event)
    ):
        return Dates.ENTRIES
    if is_once_a_month(days) and not mentions("daily", *captions.about):
        return _of_months(sorted(set(days)), names, Heading.MONTH in headings, is_metered, captions)
    # A book that runs from the 1st to the 1st of the next month was read as each day began.
    if Use.REGISTER in uses and min(days).day == max(days).day == 1:
        return Dates.READ_AT_START
    is_irregular = any(later - day > DAY for day, later in pairwise(sorted(set(days)))) and is_metered
    return Dates.READ_AT_END if is_irregular and len(set(days)) * 3 < (max(days) - min(days)).days else Dates.AS_WRITTEN


def _is_ledger(days: Sequence[date], headers: Sequence[str], senses: Sequence[Sense], is_by_event: bool) -> bool:
    """A ledger has a row for each time that fuel was drawn, and none for the other days."""
    in_order = sorted(days)
    is_every_day = all(later - day == DAY for day, later in pairwise(in_order)) and len(days) > 1
    is_month_ends = is_once_a_month(days) and len(days) > 2 and len({(day + DAY).day for day in days}) == 1
    keys = [(sense.line.date.stamp, sense.line.label) for sense in senses if sense.line.date.precision == 3]
    has_repeats = len(set(keys)) < len(keys) and any(sense.line.notes for sense in senses)
    return (mentions("ledger", *headers) or has_repeats or is_by_event) and not is_every_day and not is_month_ends


def _of_months(days: list[date], names: set[str], heads_months: bool, is_metered: bool, captions: Captions) -> Dates:
    months = [Period.day(day).whole_month for day in days]
    are_firsts = all(day.day == 1 for day in days)
    are_lasts = all((day + DAY).day == 1 for day in days)
    is_run = len(days) > 2 and all(later.start - month.end == DAY for month, later in pairwise(months))
    is_monthly = is_run or mentions("monthly", *captions.about[:-1]) or mentions("settlement", *captions.about[:-1])
    if heads_months:
        return Dates.MONTHS
    if are_firsts and is_monthly:
        return Dates.READ_AT_START if is_metered else Dates.MONTHS
    if are_lasts and is_monthly:
        return Dates.MONTHS
    adds_up = bool(names) and all(READINGS[name].over_time == "sum" for name in names if name in READINGS)
    if not (is_run and adds_up) or (names <= set(FUELS) and not is_metered):
        return Dates.AS_WRITTEN
    is_late = all(day.day >= _LATE_IN_THE_MONTH for day in days)
    return Dates.READ_AT_END if is_metered or is_late else Dates.ASK
