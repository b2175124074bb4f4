"""The one way to change a project's data, which holds submitted years still."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.calculation.calculation import calculation_of
from mrv.ingest.locks import Lock, load_lock
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.events import Event
from mrv.store.projects import load_settings
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.ingest", "ingest")


@contextmanager
def amending(db: Database, project: str, action: str, reason: str = "") -> Iterator[Change]:
    """A change to a known project, refused at its end if it moved any input of a locked year.

    Callers check the obvious cases first, where they can name a cell. This catches the rest, such as a day just
    after a locked year that changes which record counts for the month that they share.
    """
    with db.change(project, action, reason) as change:
        load_settings(change.session, project)
        lock = load_lock(change.session, project)
        before = load_snapshot(change.session, project) if lock.steps else None
        yield change
        if before and not change.is_empty:
            _hold_still(lock, before, load_snapshot(change.session, project, pending=pending_event(change)))


def pending_event(change: Change) -> Event:
    """The event that the change will become, so that the project can be read as it will then stand."""
    now = datetime.now(UTC).isoformat(timespec="seconds")
    return Event(change.number, now, change.user, change.action, change.reason, change.detail, "")


def _hold_still(lock: Lock, before: ProjectSnapshot, after: ProjectSnapshot) -> None:
    old, new = calculation_of(before), calculation_of(after)
    for step in lock.steps:
        inputs = [
            Counter((t.symbol, t.at, t.value) for t in calculation.year(step.year).terms() if t.source)
            for calculation in (old, new)
        ]
        if moved := (inputs[1] - inputs[0]) + (inputs[0] - inputs[1]):
            symbol, at, _ = next(iter(moved))
            label = before.project.methodology.GLOSSARY.label(symbol)
            raise Refusal(lock.explain(step, say("a_reading", label=label, period=at) if at else label))
