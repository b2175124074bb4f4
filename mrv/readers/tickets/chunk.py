"""A run of rows of a weighbridge export: which of them are tickets, and what is wrong with those."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from methodologies.core.text import Catalog, Text
from mrv.readers.cells import Cell, is_figure, shown
from mrv.readers.dates import Order, order_of
from mrv.readers.layout.page import Page
from mrv.readers.notes import LISTED
from mrv.readers.tickets.cells import (
    BLANK,
    FAULTY,
    LONGEST_TEXT,
    Array,
    Column,
    cell_text,
    fault_of,
    or_faulty,
    seconds_of,
    texts_of,
    times_of,
)
from mrv.readers.tickets.header import WEIGHTS, TicketHeader, find_header
from mrv.readers.tickets.tally import Tally
from mrv.readers.vocabulary.labels import Labels, key, pattern
from mrv.readers.vocabulary.script import Pattern
from mrv.readers.vocabulary.units import caption_units, find_unit, split_unit

say = Catalog("mrv.readers", "tickets")

_ROUNDED_BY_EXCEL = re.compile(r"\d(?:\.\d+)?[eE]\+\d+")
_COUNT_OF_TRUCKS = Pattern(r"共? ?\d+ ?(?:车次?|辆|趟|笔|条|trips|loads)")


@dataclass
class Export:
    """One sheet of tickets, and what is remembered from one chunk of it to the next.

    `labels` know the layout's own words, and `met` gathers what each cargo and status turned out to mean.
    """

    page: Page
    header: TicketHeader
    labels: Labels
    units: Mapping[str, str]
    weigh: Mapping[str, Callable[[str], int]]
    order: Order = ""
    last_day: str = ""
    met: dict[str, str] = field(default_factory=dict)
    tally: Tally = field(default_factory=Tally)


class Chunk:
    """`start` is the number of its first row, from 0."""

    def __init__(self, export: Export, columns: list[Array], start: int) -> None:
        self.export, self.page, self.header, self.start = export, export.page, export.header, start
        self._values, self._size = columns, len(columns[0])
        self._columns: dict[int | None, Column] = {}
        self.skipped_rows = self.rows_among(at for at, fix in self.page.corrections.items() if fix.value is None)
        self.numbers = self._numbers()
        self._clock = self._clocks()
        export.order = export.order or order_of(map(cell_text, self._clock[:: self._size // 300 + 1].tolist()))
        self._read_time = partial(seconds_of, order=export.order, period=self.page.place.period)
        self.times = times_of(self._clock, self._read_time)
        self.weights = {role: self._weights(role) for role in WEIGHTS}
        if "net" not in self.header.roles:
            gross, tare = self.weights["gross"], self.weights["tare"]
            self.weights["net"] = np.where((tare >= 0) & (gross >= tare), gross - tare, BLANK)

    def rows_among(self, cells: Iterable[tuple[int, int]]) -> set[int]:
        """The rows of those cells that are in this chunk, by their number on the sheet."""
        return {row for row, _ in cells if self.start <= row < self.start + self._size}

    def column(self, which: str | int) -> Column:
        """By role or by place. A role that the file lacks is blank throughout."""
        at = self.header.roles.get(which) if isinstance(which, str) else which
        if at not in self._columns:
            self._columns[at] = Column(np.full(self._size, "", dtype=object) if at is None else self._values[at])
        return self._columns[at]

    def cell(self, at: int, which: str | int) -> Cell:
        column = self.header.roles.get(which, 0) if isinstance(which, str) else which
        return Cell(cell_text(self._values[column][at]), self.start + at, column)

    def _numbers(self) -> Array:
        at = self.header.roles.get("ticket")
        numbers = np.full(self._size, "") if at is None else texts_of(self._values[at])
        for row in np.flatnonzero(np.char.find(numbers, "+") > 0).tolist():
            if _ROUNDED_BY_EXCEL.fullmatch(numbers[row]):
                self.page.notes.warn(self.page.sheet.origin, say("numbers_rounded"))
                numbers[row] = ""
        return numbers

    def _clocks(self) -> Array:
        """The date and the time of day may each have a column."""
        columns = [self._values[at] for role in ("day", "time") if (at := self.header.roles.get(role)) is not None]
        if "day" not in self.header.roles:
            return columns[0]
        days = texts_of(columns[0]).tolist()
        times = texts_of(columns[1]).tolist() if len(columns) > 1 else [""] * self._size
        moments = []
        for day, time in zip(days, times, strict=True):
            # A book that is kept by hand has the date once a day.
            self.export.last_day = day = day or self.export.last_day
            moments.append(_moment(f"{day}日" if len(day) < 3 and day.isdecimal() else day, time))
        return np.array(moments, dtype=object)

    def _weights(self, role: str) -> Array:
        if role not in self.export.weigh:
            return np.full(self._size, BLANK, np.int64)
        return self.column(role).spread(or_faulty(self.export.weigh[role]), np.int64)

    def find_tickets(self) -> Array:
        """Which rows are tickets. The others are totals, repeated headers and footers, or are refused."""
        roles = self.header.roles
        is_ticket = (self.times >= 0) & ~self.column("cargo").spread(_is_total, bool)
        is_ticket &= self.column("vehicle" if "vehicle" in roles else "ticket").spread(_is_name, bool)
        is_ticket &= (np.char.find(self.numbers, "计") < 0) & (np.char.find(self.numbers, "計") < 0)
        if "day" in roles:
            is_ticket &= self.column("day").spread(bool, bool)
        is_ticket[[row - self.start for row in self.skipped_rows]] = False
        for at in np.flatnonzero(~is_ticket).tolist():
            is_ticket[at] = self._is_ticket(at)
        return np.asarray(is_ticket)

    def _is_ticket(self, at: int) -> bool:
        """The slow way, for a row that is not plainly one."""
        texts = [cell_text(column[at]) for column in self._values]
        if not any(texts):
            return False
        if self.start + at in self.skipped_rows:
            return False
        own = {role: texts[column] for role, column in self.header.roles.items()}
        has_weight = any(is_figure(own.get(role, "")) for role in WEIGHTS)
        is_named = _is_name(own.get("ticket", "")) and _is_name(own.get("vehicle", ""))
        if not is_named and (total := next(filter(_is_total, texts), None)):
            self.export.tally.total(self.cell(at, "net"), total, int(self.weights["net"][at]))
        elif self.times[at] >= 0 and (is_named or (has_weight and self._says_more_than_a_weight(own))):
            return True
        elif has_weight or self.export.labels.find("cargoes", own.get("cargo", "")):
            cause = fault_of(self._read_time, cell_text(self._clock[at])) or say("no_time")
            self.page.refuse(self.cell(at, "time" if "time" in own else "day"), cause)
            self.export.tally.is_faulty = True
        else:
            self._check_caption(at, texts)
        return False

    def _says_more_than_a_weight(self, own: Mapping[str, str]) -> bool:
        """A weight alone under a day's tickets is their sum, though no label says so."""
        return any(text for role, text in own.items() if role not in WEIGHTS)

    def _check_caption(self, at: int, texts: list[str]) -> None:
        """A further header, or a further line of units, must say the same as the first."""
        if all(cell.text == text for cell, text in zip(self.header.cells, texts, strict=False)):
            return
        again, roles = find_header([texts], self.export.labels), self.header.roles
        captioned = {find_unit(unit) for text in texts for unit in caption_units(text)} if not again else set()
        known = {role: find_unit(unit) for role, unit in self.export.units.items()}
        differs = any(not unit or (unit.measure == "mass" and unit not in known.values()) for unit in captioned)
        if again:
            headed = {role: find_unit(split_unit(texts[roles[role]])[1]) for role in known}
            differs = again.roles != roles or any(unit and unit != known[role] for role, unit in headed.items())
        if differs:
            self.page.refuse(self.cell(at, 0), say("header_changes"))

    def check_weights(self, among: Array) -> Array:
        """Which rows pass."""
        is_sound = np.ones(self._size, bool)
        for role in WEIGHTS:
            is_bad = among & (self.weights[role] <= (BLANK if role == "net" else FAULTY))
            is_sound &= ~is_bad
            for at in np.flatnonzero(is_bad)[: LISTED + 1].tolist():
                cell, weigh = self.cell(at, role if role in self.header.roles else "gross"), self.export.weigh.get(role)
                cause = (fault_of(weigh, cell.text) if weigh else None) or say("no_net")
                self.page.refuse(cell, say("about", label=self.header.cells[cell.column].text, cause=cause))
        return is_sound

    def check_texts(self, among: Array) -> Array:
        """Which rows pass. In a text table, a cell beyond the header means that a number was split."""
        lengths = {role: self.column(role).spread(len, np.int64) for role in ("vehicle", "cargo")}
        is_sound = np.ones(self._size, bool)
        for role, length in {**lengths, "ticket": np.char.str_len(self.numbers)}.items():
            is_sound &= self._refuse(among & (length > LONGEST_TEXT), role, lambda t: say("too_long", text=shown(t)))
        if self.header.unit:
            known = {find_unit(unit) for unit in self.export.units.values()}
            differs = self.column("weight_unit").spread(lambda text: bool(text) and {find_unit(text)} != known, bool)
            is_sound &= self._refuse(among & differs, "weight_unit", lambda _: say("header_changes"))
        beyond = max(cell.column for cell in self.header.cells if cell.text) + 1
        for column in range(beyond, len(self._values) if self.page.sheet.delimiter else 0):
            if any(self._values[column].tolist()):
                is_filled = self.column(column).spread(bool, bool)
                is_sound &= self._refuse(among & is_filled, column, lambda _: say("beyond_header"))
        return is_sound

    def _refuse(self, is_bad: Array, which: str | int, cause: Callable[[str], Text]) -> Array:
        for cell in (self.cell(at, which) for at in np.flatnonzero(is_bad)[: LISTED + 1].tolist()):
            self.page.refuse(cell, cause(cell.text))
        return ~is_bad


def _moment(day: str, time: str) -> str:
    """The time may have a date of its own. 1899-12-30 is none: Access keeps a time of day on it."""
    if len(time) > 12:
        return _moment(day, time.partition(" ")[2]) if time.startswith("1899") else time
    return f"{day.removesuffix(' 00:00:00')} {time}".strip()


def _is_total(text: str) -> bool:
    return len(text) < 40 and bool(pattern("ticket_total").search(key(text)))


def _is_name(text: str) -> bool:
    return bool(text) and not _is_total(text) and not _COUNT_OF_TRUCKS.fullmatch(text)
