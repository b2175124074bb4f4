"""How a change becomes an event in its project's SHA-256 chain.

These hashes are a stored format. A column that a later migration adds must be NULL in the rows before it,
which leaves their hashes as they were.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, TypeVar

from sqlalchemy import func, insert, select
from sqlalchemy.orm import Session

from mrv.store.models import ChainedRow, ChainRow, EventRow

E = TypeVar("E", bound=ChainedRow)

_ENCODER = json.JSONEncoder(sort_keys=True, separators=(",", ":"), ensure_ascii=False, default=str)


def canonical(value: object) -> str:
    """JSON with one spelling for each value. Dates and decimals are written as text."""
    return _ENCODER.encode(value)


def digest(columns: Mapping[str, Any]) -> str:
    """The hash of a row: its columns that are not NULL, each as text. An event's own `hash` is left out."""
    texts = {name: str(value) for name, value in columns.items() if value is not None and name != "hash"}
    return hashlib.sha256(canonical(texts).encode("utf-8")).hexdigest()


def columns_of(row: ChainedRow | EventRow) -> dict[str, Any]:
    return {column.key: getattr(row, column.key) for column in row.__table__.columns}


class Change:
    """One transaction on one project, under its write lock. `detail` goes into the event."""

    def __init__(self, session: Session, chain: ChainRow, user: str, action: str, reason: str) -> None:
        self.session = session
        self.project = chain.project
        self.user = user
        self.action = action
        self.reason = reason.strip()
        self.number = chain.length + 1
        self.detail: dict[str, Any] = {}
        self._chain = chain
        self._added: list[ChainedRow] = []
        self._digests: dict[str, dict[int, str]] = {}
        self._last_ids: dict[type[ChainedRow], int] = {}
        self._discarded = False

    def add(self, row: E) -> E:
        """Give a row its keys and write it. Its hash is taken when the change is sealed."""
        row.project, row.id, row.event = self.project, self._next_id(type(row)), self.number
        self.session.add(row)
        self._added.append(row)
        return row

    def insert(self, table: type[ChainedRow], rows: Sequence[Mapping[str, Any]]) -> list[int]:
        """As `add`, for many rows at once, each given as all its other columns. Returns their ids."""
        keyed = [{**row, "project": self.project, "id": self._next_id(table), "event": self.number} for row in rows]
        if keyed:
            self.session.connection().execute(insert(table), keyed)
            self._digests.setdefault(table.__tablename__, {}).update({row["id"]: digest(row) for row in keyed})
        return [row["id"] for row in keyed]

    def _next_id(self, table: type[ChainedRow]) -> int:
        if table not in self._last_ids:
            last = self.session.scalar(select(func.max(table.id)).where(table.project == self.project))
            self._last_ids[table] = last or 0
        self._last_ids[table] += 1
        return self._last_ids[table]

    def discard(self) -> None:
        """Store nothing after all: a dry run, or data that turns out to be there already."""
        self._discarded = True

    @property
    def is_empty(self) -> bool:
        return self._discarded or not (self._added or self._digests)

    def seal(self) -> None:
        """Append the event that covers every row added."""
        for row in self._added:
            self._digests.setdefault(row.__tablename__, {})[row.id] = digest(columns_of(row))
        event = EventRow(
            project=self.project,
            number=self.number,
            at=datetime.now(UTC).isoformat(timespec="seconds"),
            user=self.user,
            action=self.action,
            reason=self.reason,
            detail=canonical(self.detail),
            digests=canonical(self._digests),
            previous=self._chain.head,
        )
        event.hash = digest(columns_of(event))
        self.session.add(event)
        self._chain.length, self._chain.head = event.number, event.hash
