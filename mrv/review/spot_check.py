"""A repeatable random sample of a year's records and tickets, for a site visit."""

import hashlib
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, islice

from sqlalchemy.orm import Session

from methodologies.periods import Period
from mrv.records import Reading, Sample
from mrv.store.database import Database
from mrv.store.records import Record
from mrv.store.snapshot import load_snapshot
from mrv.store.ticket_days import load_index
from mrv.store.tickets import Ticket, tickets_by_id


@dataclass(frozen=True)
class SpotCheck:
    readings: list[Record[Reading]]
    samples: list[Record[Sample]]
    tickets: list[Ticket]


def spot_check(db: Database, project: str, year: int, *, size: int = 20, seed: str = "1") -> SpotCheck:
    """Up to `size` current readings and samples, and as many of the tickets that count.

    The same seed and the same data give the same draw, on any machine and version.
    """
    with db.reading() as session:
        snapshot = load_snapshot(session, project)
        period = snapshot.year(year).period
        tickets = list(islice(_counted_tickets(session, project, period, seed), size))
    readings = [r for r in snapshot.readings if r.status == "current" and r.data.period.overlap(period)]
    samples = [r for r in snapshot.samples if r.status == "current" and r.data.day in period]
    drawn = set(islice(shuffled(len(readings) + len(samples), f"{seed}/records"), size))
    return SpotCheck(
        [record for position, record in enumerate(readings) if position in drawn],
        [record for position, record in enumerate(samples, len(readings)) if position in drawn],
        sorted(tickets, key=lambda ticket: ticket.time),
    )


def shuffled(count: int, seed: str) -> Iterator[int]:
    """The positions below `count`, in random order: a Fisher–Yates shuffle whose dice are SHA-256."""
    moved: dict[int, int] = {}
    for step in range(count):
        roll = int.from_bytes(hashlib.sha256(f"{seed}/{step}".encode()).digest())
        chosen = step + roll % (count - step)
        yield moved.get(chosen, chosen)
        moved[chosen] = moved.get(step, step)


def _counted_tickets(session: Session, project: str, period: Period, seed: str) -> Iterator[Ticket]:
    index = load_index(session, project)
    spans = [block.ids for block in index.blocks if block.day in period and index.stands(block.import_id)]
    starts = [0, *accumulate(map(len, spans))]
    for position in shuffled(starts[-1], f"{seed}/tickets"):
        span = bisect_right(starts, position) - 1
        yield from (
            t for t in tickets_by_id(session, project, [spans[span][position - starts[span]]], index) if t.counts
        )
