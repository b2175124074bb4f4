"""Reading the event log: who changed what, when and why."""

import json
from collections import namedtuple
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from mrv.store.models import ChainedRow, EventRow


@dataclass(frozen=True, slots=True)
class Event:
    """One change to a project. `at` is ISO 8601, in UTC, and `hash` covers all that was stored up to it."""

    number: int
    at: str
    user: str
    action: str
    reason: str
    detail: Mapping[str, Any]
    hash: str


def load_events(session: Session, project: str) -> dict[int, Event]:
    """By number, oldest first. A loader that is given only the first of them shows the project as it was then."""
    rows = session.scalars(select(EventRow).filter_by(project=project).order_by(EventRow.number))
    return {r.number: Event(r.number, r.at, r.user, r.action, r.reason, json.loads(r.detail), r.hash) for r in rows}


def entries(
    session: Session, table: type[ChainedRow], project: str, events: Mapping[int, Event] | None = None
) -> list[Any]:
    """A project's rows in the order of storing: those that `events` wrote, or else all."""
    rows = session.execute(select(table.__table__).where(table.project == project).order_by(table.id))
    # A named tuple's fields are read ten times quicker than a `Row`'s.
    plain = map(_row_type(tuple(rows.keys()))._make, rows.all())
    return [row for row in plain if events is None or row.event in events]


@cache
def _row_type(columns: tuple[str, ...]) -> Any:
    return namedtuple("Entry", columns)
