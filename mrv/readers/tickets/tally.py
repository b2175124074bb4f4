"""Counting a sheet's tickets as they pass: for the summary, and to compare with the sheet's own totals."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

import numpy as np

from methodologies.core.text import Catalog
from methodologies.periods import DAY, Period
from methodologies.vocabulary import READINGS
from mrv.readers.cells import Cell, address, shown
from mrv.readers.dates import SECONDS_A_DAY
from mrv.readers.layout.page import Page
from mrv.readers.notes import Fate, ReadAs, Unread
from mrv.readers.tickets.cells import Array
from mrv.readers.tickets.spool import Tickets
from mrv.readers.vocabulary.materials import cofired_kind, likely_reading
from mrv.records import plain

say = Catalog("mrv.readers", "tickets")

#: What a ticket carried, or why it does not count. Only waste does. The last is what is not known.
KINDS = ("waste", "slag", "fly_ash", "leachate", "not_waste", "outgoing", "void", "")
WASTE, VOID, UNKNOWN = map(KINDS.index, ("waste", "void", ""))

#: The mean net weight, in tonnes, outside which the unit is probably wrong.
_USUAL_LOAD = (Decimal("0.1"), Decimal(100))
#: Above this, kilograms were labelled as tonnes.
_IMPOSSIBLE_LOAD = 1000


def tonnes(grams: int) -> Decimal:
    return Decimal(plain(Decimal(grams).scaleb(-6)))


def day_of(seconds: int) -> date:
    return date(1970, 1, 1) + seconds // SECONDS_A_DAY * DAY


@dataclass
class _Group:
    place: str
    first: int
    last: int
    count: int = 0
    grams: int = 0


@dataclass
class Tally:
    is_faulty: bool = False
    _groups: dict[tuple[str, str], _Group] = field(default_factory=dict)
    _waiting: list[tuple[Cell, int]] = field(default_factory=list)
    _totals: list[tuple[Cell, int, Array]] = field(default_factory=list)
    _sums: Array = field(default_factory=lambda: np.zeros(3, np.int64))
    _labels: list[tuple[Cell, str]] = field(default_factory=list)
    _asked: set[str] = field(default_factory=set)

    def ask(self, page: Page, cell: Cell, text: str, is_cargo: bool) -> None:
        """Once for each unknown cargo or status."""
        if text not in self._asked:
            self._asked.add(text)
            page.ask(cell, text, what="cargo" if is_cargo else "status")
            page.refuse(cell, say("unknown_cargo" if is_cargo else "unknown_status", text=shown(text)), "map")

    def total(self, cell: Cell, label: str, grams: int) -> None:
        """A row of totals in the chunk that is counted next."""
        self._labels.append((cell, label))
        if grams >= 0:
            self._waiting.append((cell, grams))

    def count(self, tickets: Tickets, kinds: Array, cargoes: Array, names: list[str], cargo_column: int) -> None:
        net, times, pairs = tickets["net"], tickets["time"], cargoes * len(KINDS) + kinds
        for pair in np.flatnonzero(np.bincount(pairs)).tolist():
            own = np.flatnonzero(pairs == pair)
            first, last = int(times[own].min()), int(times[own].max())
            place = address(int(tickets["row"][own[0]]) - 1, cargo_column)
            group = self._groups.setdefault(
                (names[pair // len(KINDS)], KINDS[pair % len(KINDS)]), _Group(place, first, last)
            )
            group.first, group.last = min(group.first, first), max(group.last, last)
            group.count, group.grams = group.count + len(own), group.grams + int(net[own].sum())
        # A total may add up all tickets, those that are not void, or only the waste.
        added = np.stack([net, net * (kinds != VOID), net * (kinds == WASTE)], axis=1)
        running = np.vstack([self._sums, self._sums + added.cumsum(axis=0)])
        self._totals += [
            (c, grams, running[np.searchsorted(tickets["row"], c.row + 1)].copy()) for c, grams in self._waiting
        ]
        self._waiting, self._sums = [], running[-1].copy()

    def report(self, page: Page, unit: str) -> None:
        quantity = READINGS["waste_received"]
        for (cargo, kind), group in self._groups.items():
            weight, place = tonnes(group.grams), page.sheet.at(group.place)
            if kind == "waste":
                period = Period(day_of(group.first), day_of(group.last))
                page.notes.read.append(
                    ReadAs(cargo, quantity.name, quantity.label, unit, "tickets", group.count, period, weight, "t")
                )
                if not _USUAL_LOAD[0] <= (mean := weight / group.count) <= _USUAL_LOAD[1]:
                    tell = page.notes.refuse if mean > _IMPOSSIBLE_LOAD else page.notes.warn
                    tell(place, say("odd_loads", cargo=cargo, mean=plain(round(mean, 4)), unit=unit))
            elif kind:
                page.notes.leave_out(place, cargo, say(f"not_counted.{kind}", tonnes=plain(weight)), group.count)
                if kind == "not_waste" and (cofired_kind(cargo) or "coal" in likely_reading(cargo)):
                    period = Period(day_of(group.first), day_of(group.last))
                    page.notes.unread.append(Unread(cargo, "t", period, weight, place))
        for cell, label in self._labels:
            page.leave_out([cell], label, say("total_row"), Fate.CHECKED)
        if not self.is_faulty:
            self._check_totals(page)

    def _check_totals(self, page: Page) -> None:
        before = np.zeros(3, np.int64)
        by_cargo = {group.grams for group in self._groups.values()}
        for cell, stated, so_far in self._totals:
            since = so_far - before
            if stated not in {*so_far.tolist(), *since.tolist(), *self._sums.tolist(), *by_cargo}:
                found = tonnes(int(since[0] or self._sums[0]))
                page.warn(cell, say("total_differs", stated=plain(tonnes(stated)), sum=plain(found)))
            before = so_far
