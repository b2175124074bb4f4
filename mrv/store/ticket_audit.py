"""Checking the stored tickets against their daily totals, which the event chain covers."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text, joined
from mrv.store.import_models import TicketRow, TicketTotalRow
from mrv.store.integrity import as_stored
from mrv.store.records import import_ref
from mrv.store.ticket_days import block_of
from mrv.store.ticket_rows import Columns, checksum, digest_of, merged, read_tickets

say = Catalog("mrv.store", "ticket")

_NAMED = 10


def ticket_faults(session: Session, project: str) -> Iterator[Problem]:
    """Every day whose tickets were edited or deleted, and every ticket that no import stored."""
    totals = select(*as_stored(TicketTotalRow.__table__)).where(TicketTotalRow.project == project)
    totals = totals.order_by(TicketTotalRow.first_id)
    spans = []
    for total in session.connection().execute(totals).all():
        place = say("day", day=total.day, ref=import_ref(total.import_id))
        try:
            block = block_of(total)
            replaced = [range(id_, id_ + 1) for id_ in block.notes.get("replaced", ())]
        except (TypeError, ValueError, AttributeError):
            yield Problem(say("fault.total"), place)
            continue
        spans.append(block.ids)
        tickets, earlier = (read_tickets(session, project, ids) for ids in ([block.ids], replaced))
        yield from (Problem(fault, place) for fault in _faults(total, tickets, earlier))
    for before, after in pairwise([None, *merged(spans), None]):
        strays = select(TicketRow.id, TicketRow.number, TicketRow.import_id).where(TicketRow.project == project)
        strays = strays.where(TicketRow.id >= before.stop) if before else strays
        strays = strays.where(TicketRow.id < after.start) if after else strays
        for stray in session.execute(strays.order_by(TicketRow.id).limit(1000)):
            yield Problem(say("fault.added", number=stray.number, id=stray.id), import_ref(stray.import_id))


def _faults(total: Any, tickets: Columns, earlier: Columns) -> Iterator[Text]:
    if lost := total.tickets - len(tickets["id"]):
        present = set(tickets["id"])
        absent = (id_ for id_ in range(total.first_id, total.first_id + total.tickets) if id_ not in present)
        yield say("fault.deleted", count=lost, ids=joined(map(str, islice(absent, _NAMED))))
    if digest_of(tickets, 0, len(tickets["id"])) != total.digest:
        edited = [at for at in range(len(tickets["id"])) if not _is_intact(tickets, at)]
        for at in edited[:_NAMED]:
            yield say("fault.edited", number=tickets["number"][at], row=tickets["row"][at], id=tickets["id"][at])
        if not edited and not lost:
            yield say("fault.some_edited")
        return
    added, reversed_ = (
        [net for net, kind in zip(each["net"], each["kind"], strict=True) if kind == "waste" and isinstance(net, int)]
        for each in (tickets, earlier)
    )
    if (total.loads, total.grams, total.reversals) != (
        len(added) + len(reversed_),
        sum(added) - sum(reversed_),
        len(reversed_),
    ):
        yield say("fault.total")


def _is_intact(tickets: Columns, at: int) -> bool:
    numbers = [-1 if (value := tickets[name][at]) is None else value for name in ("time", "gross", "tare", "net")]
    if not all(isinstance(value, int) for value in numbers):
        return False
    time, gross, tare, net = numbers
    return bool(checksum(time, gross, tare, net, tickets["kind"][at] == "waste") == tickets["checksum"][at])
