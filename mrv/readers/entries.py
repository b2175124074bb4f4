"""The cells of a report that hold figures, each with its meaning and its date."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise

from methodologies.core.problems import suggest
from methodologies.core.text import Catalog, Text
from methodologies.vocabulary import READINGS
from mrv.readers.axes import Axes, Axis
from mrv.readers.captions import Captions
from mrv.readers.cells import Cell, is_blank, is_figure, shown
from mrv.readers.dates import Stamp
from mrv.readers.meanings import Meaning, Tagged, meaning_of
from mrv.readers.notes import Unreadable
from mrv.readers.page import Page
from mrv.readers.tables import Table
from mrv.readers.vocabulary.labels import mentions
from mrv.readers.vocabulary.units import fits

say = Catalog("mrv.readers", "tables")


@dataclass(frozen=True, slots=True)
class Entry:
    """`stamp` is as much of a date as the table gives. `is_sum` says that the cell adds up others over time."""

    cell: Cell
    meaning: Meaning
    stamp: Stamp
    is_sum: bool
    role: str
    source: str
    beside: str


def entries_of(page: Page, table: Table, axes: Axes, captions: Captions) -> list[Entry]:
    """In reading order. What is no reading is noted here, and goes no further."""
    entries = list(_entries(page, table, axes, captions))
    if _days_stand_for_months(entries, captions):
        unnamed = [entry for entry in entries if entry.stamp.day and entry.role != "month"]
        if any(entry.stamp.day == 1 and entry.meaning.role == "current" for entry in unnamed):
            page.refuse(unnamed[0].cell, say("read_on_the_first"))
        elif unnamed:
            page.notes.warn(page.sheet.origin, say("days_as_months"))
        entries = [replace(entry, stamp=Stamp(entry.stamp.year, entry.stamp.month)) for entry in entries]
    by_day = {(e.meaning.name, e.stamp.year, e.stamp.month) for e in entries if e.stamp.day and not e.is_sum}
    return [replace(entry, is_sum=True) if _sums_days(entry, by_day) else entry for entry in entries]


def _entries(page: Page, table: Table, axes: Axes, captions: Captions) -> Iterator[Entry]:
    rows_dated = any(axis.fault or (axis.stamp and (axis.stamp.month or axis.stamp.day)) for axis in axes.rows)
    is_dated = rows_dated or any(axis.stamp or axis.fault for axis in axes.columns.values())
    is_clean = any(tag.label in READINGS for axis in [*axes.rows, *axes.columns.values()] for _, tag in axis.tags)
    for cells, row in zip(table.body, axes.rows, strict=True):
        has_figures = any(is_figure(cells[at].text) for at in axes.columns)
        if not has_figures and not _is_data(row, rows_dated, cells):
            continue
        for at, column in axes.columns.items():
            cell = cells[at]
            meaning = _meaning(page, cell, row, column, captions, rows_dated, is_clean)
            if meaning is None or (at and cell == cells[at - 1] and column == axes.columns.get(at - 1)):
                continue
            if fault := row.fault or column.fault:
                if not is_blank(cell.text) or fault[0] is None:
                    page.refuse(fault[0] or table.header[-1][0], fault[1])
            elif entry := _dated(page, cell, meaning, row, column, captions, is_dated):
                yield entry


def _is_data(row: Axis, rows_dated: bool, cells: list[Cell]) -> bool:
    """Whether a row without a number still stands for figures, and is no footer."""
    if rows_dated:
        return bool(row.stamp and (row.stamp.month or row.stamp.day)) and not any(t.rest for _, t in row.tags)
    return any(tag.name and cell in cells for cell, tag in row.tags)


def _meaning(
    page: Page, cell: Cell, row: Axis, column: Axis, captions: Captions, rows_dated: bool, is_clean: bool
) -> Meaning | None:
    meaning = meaning_of(page.labels, row.tags, column.tags, captions.name)
    if meaning.name and not (column.tags or column.stamp or column.fault):
        meaning = Meaning(None, "", aside="unlabelled")
    if meaning.name:
        return meaning
    if is_blank(cell.text) and meaning.aside != "unknown":
        return None
    if meaning.cell is None:
        if is_figure(cell.text) and page.sheet.delimiter:
            page.refuse(cell, say("no_heading", text=shown(cell.text)))
        elif cell.text:
            page.leave_out(cell, "", say("aside.unlabelled"))
    elif meaning.aside == "unknown" and _is_bad_date(meaning.cell, row, column, rows_dated):
        if is_figure(cell.text):
            page.refuse(meaning.cell, say("not_a_date", text=shown(meaning.cell.text)))
    else:
        page.leave_out(meaning.cell, meaning.label, say(f"aside.{meaning.aside}"))
        if meaning.aside == "unknown":
            _ask(page, meaning.cell, meaning, is_clean)
    return None


def _is_bad_date(label: Cell, row: Axis, column: Axis, rows_dated: bool) -> bool:
    """Whether an unknown label stands where a date should."""

    def holds(tags: list[Tagged]) -> bool:
        return any(cell == label for cell, _ in tags)

    if row.stamp or column.stamp:
        return False
    if rows_dated:
        return holds(row.tags)
    return (holds(column.tags) or any(tag.name for _, tag in column.tags)) and bool(re.search(r"\d", label.text))


def _ask(page: Page, cell: Cell, meaning: Meaning, is_clean: bool) -> None:
    """Among canonical names, an unknown amount is a mistake to mend. In a plant's report it may be no reading."""
    label = meaning.label
    page.ask(cell, label)
    is_amount = label.isascii() and any(fits(name, unit) for name in READINGS for unit in meaning.units)
    if (is_clean and is_amount) or get_close_matches(label.casefold(), READINGS, n=1, cutoff=0.85):
        way_out = suggest(label, [name for name in READINGS if "." not in name])
        page.refuse(cell, say("misspelt", label=shown(label), way_out=way_out), "map")


def _dated(
    page: Page, cell: Cell, meaning: Meaning, row: Axis, column: Axis, captions: Captions, is_dated: bool
) -> Entry | None:
    both = Axis()
    for axis in (row, column):
        if axis.stamp:
            both.date(cell, axis.stamp, axis.role)
    own = both.stamp or Stamp()
    is_sum = meaning.is_running or (meaning.is_total and row.is_carried)
    is_sum |= bool(is_dated and not own.month and not own.day and (meaning.is_total or own.year or meaning.span))
    stamp = own.within(captions.when) if both.stamp else Stamp(captions.when.year) if is_dated else captions.when
    borrows = (stamp.year, stamp.month) != (own.year, own.month)
    cause: Text | None = both.fault[1] if both.fault else captions.doubt if borrows else None
    if captions.when.day and not own.year and own.month > captions.when.month:
        cause = say("only_written_on")
    if is_dated and not both.stamp:
        cause = say("no_date", label=shown(meaning.label))
    if cause and not is_sum:
        if not is_blank(cell.text):
            page.notes.refuse(page.sheet.origin if cause is captions.doubt else page.sheet.at(cell.address), cause)
        return None
    if borrows and captions.is_from_file_name and not is_sum:
        page.notes.warn(page.sheet.origin, say("date_from_file_name"))
    return Entry(cell, meaning, stamp, is_sum, both.role, row.source, row.beside)


def _days_stand_for_months(entries: list[Entry], captions: Captions) -> bool:
    """A spreadsheet keeps 2019-03 as 1 March."""
    dated = [entry for entry in entries if entry.stamp.day and not entry.is_sum]
    try:
        days = sorted({entry.stamp.period for entry in dated})
    except Unreadable:
        return False
    months = [day.whole_month for day in days]
    if not days or len(set(months)) < len(days):
        return False
    if all(entry.role == "month" for entry in dated):
        return True
    firsts, lasts = (all(getattr(d, end) == getattr(d.whole_month, end) for d in days) for end in ("start", "end"))
    in_a_run = len(days) > 2 and all((later.start - month.end).days == 1 for month, later in pairwise(months))
    is_monthly = mentions("monthly", *captions.about[:-1]) or mentions("settlement", *captions.about[:-1])
    return (firsts or lasts) and (in_a_run or is_monthly) and not mentions("daily", *captions.about)


def _sums_days(entry: Entry, by_day: set[tuple[str, int, int]]) -> bool:
    """The month's total in a daily report, or the month so far beside a day's figure."""
    meaning, stamp = entry.meaning, entry.stamp
    if stamp.day:
        return meaning.span == "month" and meaning.role == "value"
    return meaning.is_total and (meaning.name, stamp.year, stamp.month) in by_day
