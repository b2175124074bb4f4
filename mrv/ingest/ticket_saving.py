"""Storing tickets against those already stored: the same is skipped, and another weight or status conflicts."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
from sqlalchemy import func, select

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY
from mrv.ingest.locks import load_lock
from mrv.ingest.ticket_matching import Array, Matching, disagree
from mrv.ingest.ticket_totals import notes_of, totals_of
from mrv.readers.dates import SECONDS_A_DAY
from mrv.readers.notes import LISTED
from mrv.readers.tickets.spool import Spool, Tickets
from mrv.readers.tickets.tally import day_of
from mrv.records import Origin
from mrv.store.chain import Change
from mrv.store.import_models import TicketRow, TicketTotalRow
from mrv.store.records import import_ref
from mrv.store.ticket_days import block_of, load_index
from mrv.store.ticket_rows import TEXTS, TicketWriter, checksum, read_tickets
from mrv.store.tickets import kilograms
from mrv.store.tickets import say as stored_say

say = Catalog("mrv.ingest", "import")


@dataclass
class SavedTickets:
    """What became of a file's tickets. `skipped_in` and `replaced_in` count them by the import that had them."""

    added: int = 0
    unchanged: int = 0
    skipped_in: Counter[int] = field(default_factory=Counter)
    replaced_in: Counter[int] = field(default_factory=Counter)
    doubts: Counter[str] = field(default_factory=Counter)
    problems: list[Problem] = field(default_factory=list)


class TicketSaver:
    """Saves tickets within one change. The caller refuses the change if any `SavedTickets` has problems."""

    def __init__(self, change: Change, *, replace: bool, way_out: Text) -> None:
        self._change, self._replace, self._way_out = change, replace, way_out
        self._lock = load_lock(change.session, change.project)
        index = load_index(change.session, change.project)
        self._files = {id_: each.name for id_, each in index.imports.items()}
        self._replaced = set(index.replaced)
        self._standing: dict[date, list[range]] = defaultdict(list)
        for block in index.blocks:
            if index.stands(block.import_id):
                self._standing[block.day].append(block.ids)
        last = select(func.max(TicketRow.id)).where(TicketRow.project == change.project)
        self._next_id = max([(change.session.scalar(last) or 0) + 1, *(block.ids.stop for block in index.blocks)])

    def save(self, spool: Spool, import_id: int, file: str, advance: Callable[[int], None]) -> SavedTickets:
        self._files[import_id] = file
        saved, done, last = SavedTickets(), 0, None
        totals: list[TicketTotalRow] = []
        with closing(TicketWriter(self._change.session, self._change.project)) as writer:
            for batch in spool.batches():
                size = len(batch["time"])
                new = {**batch, "id": np.zeros(size, np.int64), "import_id": np.full(size, import_id)}
                own, own_totals = self._save(self._around(new, last, writer), new, saved, writer)
                last, totals = own, totals + own_totals
                advance(done := done + size)
            writer.wait()
        for total in totals:
            self._standing[total.day].append(block_of(self._change.add(total)).ids)
        return saved

    def _save(
        self, old: Tickets, new: Tickets, saved: SavedTickets, writer: TicketWriter
    ) -> tuple[Tickets | None, list[TicketTotalRow]]:
        """Returns the tickets that it wrote, and their totals."""
        stored = len(old["id"])
        both = {name: np.concatenate([old[name], column]) for name, column in new.items()} if stored else new
        matching = Matching(both, stored)
        repeats = np.flatnonzero(matching.twins >= 0)
        differs = disagree(both, repeats, matching.twins[repeats])
        skipped, replacing = repeats[~differs], repeats[differs]
        replaced = matching.twins[replacing]
        is_kept = np.arange(len(both["id"])) >= stored
        is_kept[skipped] = False
        saved.unchanged += len(skipped)
        saved.skipped_in.update(both["import_id"][matching.twins[skipped]].tolist())
        self._check(both, np.flatnonzero(is_kept), replacing, replaced, saved)
        if saved.problems or not is_kept.any():
            return None, []
        kept = np.flatnonzero(is_kept)
        both["id"][kept] = np.arange(self._next_id, self._next_id + len(kept))
        self._next_id += len(kept)
        saved.added += len(kept) - len(replaced)
        saved.replaced_in.update(both["import_id"][replaced].tolist())
        self._replaced.update(both["id"][replaced].tolist())
        own = {name: column[kept] for name, column in both.items()}
        own["checksum"] = checksum(own["time"], own["gross"], own["tare"], own["net"], own["kind"] == "waste")
        columns = {name: _listed(column) for name, column in own.items()}
        writer.write(columns)
        notes = notes_of(both, matching, is_kept, stored, replaced, saved.doubts)
        reversed_ = replaced[both["kind"][replaced] == "waste"]
        return own, list(totals_of(own, columns, both["time"][reversed_], both["net"][reversed_], notes))

    def _around(self, new: Tickets, last: Tickets | None, writer: TicketWriter) -> Tickets:
        """The tickets that stand on these days and on those next to them. `last` are still being written."""
        days = {day_of(day * SECONDS_A_DAY) for day in np.unique(new["time"] // SECONDS_A_DAY).tolist()}
        near = {day + step * DAY for day in days for step in (-1, 0, 1)}
        spans = sorted((span for day in near for span in self._standing.get(day, ())), key=lambda span: span.start)
        if spans:
            writer.wait()
        rows = read_tickets(self._change.session, self._change.project, spans)
        stands = np.array([id_ not in self._replaced for id_ in rows["id"]], bool)
        stored = {name: _array(name, rows[name])[stands] for name in new}
        if last is None:
            return stored
        recent = np.searchsorted(last["time"], new["time"][0] - SECONDS_A_DAY)
        return {name: np.concatenate([stored[name], last[name][recent:]]) for name in new}

    def _check(self, both: Tickets, kept: Array, replacing: Array, replaced: Array, saved: SavedTickets) -> None:
        for one, other in zip(replacing.tolist(), replaced.tolist(), strict=True):
            is_own = both["import_id"][one] == both["import_id"][other]
            if len(saved.problems) < LISTED and (is_own or not self._replace):
                facts = {
                    "new": _described(both, one),
                    "old": _described(both, other),
                    "other": self._place(both, other),
                }
                cause = say(
                    "ticket.twice" if is_own else "ticket.conflict",
                    what=_named(both, one),
                    ref=import_ref(both["import_id"][other]),
                    way_out=self._way_out,
                    **facts,
                )
                saved.problems.append(Problem(cause, self._place(both, one), "" if is_own else "replace"))
        touched = np.concatenate([kept[:1], replaced])
        if len(touched) and not any(problem.message.code == "locked" for problem in saved.problems):
            first = int(touched[np.argmin(both["time"][touched])])
            if locked := self._lock.against(day_of(int(both["time"][first])), _named(both, first)):
                saved.problems.append(Problem(locked, self._place(both, int(kept[0]))))

    def _place(self, tickets: Tickets, at: int) -> Text:
        file = Origin(self._files[int(tickets["import_id"][at])], tickets["sheet"][at])
        return stored_say("place", file=file.text, row=tickets["row"][at])


def _array(name: str, values: Any) -> Array:
    if name in TEXTS:
        return np.array(values, dtype=str if name == "number" else object)
    return np.array([-1 if value is None else value for value in values] if None in values else values, np.int64)


def _listed(column: Array) -> list[Any]:
    """A missing weight is -1 in an array, and NULL in the store."""
    has_gaps = column.dtype == np.int64 and column.min() < 0
    listed: list[Any] = (np.where(column < 0, np.array(None), column) if has_gaps else column).tolist()
    return listed


def _named(tickets: Tickets, at: int) -> Text:
    return say(
        "ticket.name", number=tickets["number"][at] or tickets["vehicle"][at], day=day_of(int(tickets["time"][at]))
    )


def _described(tickets: Tickets, at: int) -> Text:
    weights = {
        name: "?" if (grams := int(tickets[name][at])) < 0 else kilograms(grams) for name in ("gross", "tare", "net")
    }
    return say("ticket.state", standing=stored_say(f"standing.{tickets['kind'][at]}"), **weights)
