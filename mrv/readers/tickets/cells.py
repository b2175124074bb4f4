"""Whole columns of a weighbridge export, read at once. Each distinct text is worked out only once."""

import re
import string
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.readers.amounts import amount_of
from mrv.readers.cells import Style, is_blank, number, shown, text_of
from mrv.readers.dates import SECONDS_A_DAY, YEARS, Order, Stamp, stamp_of
from mrv.readers.formats.sheets import SHORT_BYTES
from mrv.readers.layout.line_dates import within_period
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.units import find_unit

say = Catalog("mrv.readers", "tickets")

Array = NDArray[Any]

#: In a column of times or weights: a blank cell, and one that cannot be read.
BLANK, FAULTY = -1, -2
LONGEST_TEXT = 64
GRAMS_PER_TONNE = 10**6
_NAN = "nan"
_EPOCH = date(1970, 1, 1)
_HEAVIEST_GRAMS = 10**12
#: By byte: whether it needs no tidying, and its shape, in which every digit is 0.
_IS_PLAIN = np.array([byte == 0 or chr(byte) in string.ascii_letters + string.digits + "-_/:#" for byte in range(256)])
_SHAPES = np.frombuffer(bytes.maketrans(b"123456789T", b"000000000 "), np.uint8)
_PADDED = b"0000-00-00 00:00:00"
_PAIRS = (0, 2, 5, 8, 11, 14, 17)
_QUICK_TIMES = {
    r"\d{4}-\d\d?-\d\d? \d\d?:\d\d:\d\d": "%Y-%m-%d %H:%M:%S",
    r"\d{4}/\d\d?/\d\d? \d\d?:\d\d:\d\d": "%Y/%m/%d %H:%M:%S",
    r"\d{4}-\d\d?-\d\d?T\d\d?:\d\d:\d\d": "%Y-%m-%dT%H:%M:%S",
    r"\d{4}-\d\d?-\d\d? \d\d?:\d\d": "%Y-%m-%d %H:%M",
    r"\d{4}/\d\d?/\d\d? \d\d?:\d\d": "%Y/%m/%d %H:%M",
}


class Column:
    """A column as its distinct `texts`, and for each row which of them it holds."""

    def __init__(self, values: Array) -> None:
        self.codes, distinct = pd.factorize(values.astype(object) if values.dtype.kind in "SU" else values)
        self.texts = [cell_text(value) for value in distinct.tolist()] + [_NAN] * int(self.codes.min(initial=0) < 0)

    def spread(self, meaning: Callable[[str], object], dtype: Any) -> Array:
        """The meaning of each row's text."""
        meanings: Array = np.array([meaning(text) for text in self.texts], dtype=dtype)
        return np.asarray(meanings[self.codes])

    def text(self, at: int) -> str:
        return self.texts[int(self.codes[at])]


def cell_text(value: Any) -> str:
    """Also of a cell that came as bytes. One that fills them all was cut short, and is given as too long to pass."""
    if not isinstance(value, bytes):
        return text_of(value)
    text = text_of(value.decode("utf-8", "ignore"))
    return text if len(value) < SHORT_BYTES else text.ljust(LONGEST_TEXT + 1, "…")


def texts_of(values: Array) -> Array:
    """For a column with few repeats. Bytes that need no tidying become text without a Python object for each."""
    if values.dtype.kind == "S":
        letters = _letters(values)
        width = int(np.flatnonzero(letters.any(axis=0)).max(initial=0)) + 1
        if width < SHORT_BYTES and _IS_PLAIN[letters[:, :width]].all():
            return letters[:, :width].astype(np.uint32).view(f"U{width}").ravel()
    return np.array([cell_text(value)[: LONGEST_TEXT + 1] for value in values.tolist()], dtype=str)


def _letters(values: Array) -> Array:
    return np.ascontiguousarray(values).view(np.uint8).reshape(len(values), -1)


def grams_of(text: str, style: Style, grams_per_unit: Decimal) -> int:
    if is_blank(text):
        return BLANK
    is_plain = text.isdecimal() and len(text) < 13
    if not is_plain and (unit := find_unit((amount := amount_of(text)).unit)) and not amount.remark:
        is_the_columns = unit.measure == "mass" and unit.size * GRAMS_PER_TONNE == grams_per_unit
        text = amount.digits if is_the_columns else text
    grams = round((int(text) if is_plain else number(text, style)) * grams_per_unit)
    if grams > _HEAVIEST_GRAMS:
        raise Unreadable(say("too_heavy", text=shown(text)))
    return grams


def or_faulty(read: Callable[[str], int]) -> Callable[[str], int]:
    def marked(text: str) -> int:
        try:
            return read(text)
        except Unreadable:
            return FAULTY

    return marked


def fault_of(read: Callable[[str], int], text: str) -> Text | None:
    try:
        read(text)
    except Unreadable as error:
        return error.cause
    return None


def seconds_of(text: str, order: Order, period: Period | None) -> int:
    """Since 1970, on the plant's own clock. `period` is the title's, for a date that lacks a part."""
    if is_blank(text):
        return BLANK
    stamp = stamp_of(text, "period", order)
    if stamp and period and period.days == 1:
        stamp = stamp.within(Stamp.of(period.start))
    if stamp and stamp == Stamp(clock=stamp.clock):
        raise Unreadable(say("no_day", text=shown(text)))
    if stamp is None or not stamp.day or stamp.since:
        raise Unreadable(say("not_a_time", text=shown(text)))
    day = within_period(stamp, period).period.start
    return (day - _EPOCH).days * SECONDS_A_DAY + (stamp.clock or 0)


def times_of(values: Array, read: Callable[[str], int]) -> Array:
    """The quickest way that fits each cell: numpy for 2019-03-05 08:00:00, pandas for the usual forms, else `read`."""
    times = np.full(len(values), FAULTY, dtype=np.int64)
    first, last = ((date(year, 1, 1) - _EPOCH).days * SECONDS_A_DAY for year in (YEARS.start, YEARS.stop))
    for quick in (_padded_times, _workbook_times, _usual_times):
        if len(rest := np.flatnonzero(times == FAULTY)):
            seconds = quick(values[rest]).astype("datetime64[s]").astype(np.int64)
            times[rest] = np.where((seconds >= first) & (seconds < last), seconds, FAULTY)
    rest = np.flatnonzero(times == FAULTY)
    times[rest] = Column(values[rest]).spread(or_faulty(read), np.int64)
    return times


def _padded_times(values: Array) -> Array:
    """Worked out from the digits. Numpy's own cast from bytes ends the process at a day that does not exist."""
    times = np.full(len(values), "NaT", "datetime64[s]")
    if values.dtype.kind != "S" or values.dtype.itemsize <= len(_PADDED):
        return times
    letters = _letters(values)[:, : len(_PADDED) + 1]
    padded = np.flatnonzero(_SHAPES[letters].view(f"S{len(_PADDED) + 1}").ravel() == _PADDED)
    digits = letters[padded].astype(np.int32) - ord("0")
    century, year, month, day, hour, minute, second = (digits[:, at] * 10 + digits[:, at + 1] for at in _PAIRS)
    months = ((century * 100 + year - _EPOCH.year) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    # Any other is left for the slower ways, which read 24:00:00 and name 30 February.
    exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    exists &= (hour < 24) & (minute < 60) & (second < 60)
    times[padded[exists]] = (days + (hour * 3600 + minute * 60 + second).astype("timedelta64[s]"))[exists]
    return times


def _workbook_times(values: Array) -> Array:
    """Cells that hold a date and a time, rounded to the second as `text_of` does."""
    times = np.full(len(values), "NaT", "datetime64[s]")
    if values.dtype.kind == "O":
        dated = np.flatnonzero([type(value) is datetime for value in values.tolist()])
        exact = pd.to_datetime(values[dated], errors="coerce", cache=False).to_numpy("datetime64[ms]")
        times[dated] = exact + np.timedelta64(500, "ms")
    return times


def _usual_times(values: Array) -> Array:
    listed = values.tolist()
    texts = [value.decode("utf-8", "ignore") for value in listed] if values.dtype.kind == "S" else map(text_of, listed)
    # pandas would read "now" and "today" in any format.
    dated = np.array([text if text[:1] == "2" else "" for text in texts], dtype=object)
    samples = dated[:: len(dated) // 5 + 1]
    forms = (form for text in samples for shape, form in _QUICK_TIMES.items() if re.fullmatch(shape, text))
    # It would also read a 60th second as the next minute.
    dated[[text.endswith((":60", ":61")) for text in dated]] = ""
    return np.asarray(pd.to_datetime(dated, format=next(forms, "%Y-%m-%d"), errors="coerce", cache=False).to_numpy())
