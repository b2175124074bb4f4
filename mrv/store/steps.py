"""A year's steps through review, and its issuance, as stored."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.text import Catalog, Text
from mrv.store.events import Event, entries
from mrv.store.models import EventRow
from mrv.store.review_models import IssuanceRow, StepRow

say = Catalog("mrv.store", "store")

State = Literal["draft", "submitted", "verified", "issued"]


def state_label(state: State) -> Text:
    return say(f"state.{state}")


@dataclass(frozen=True, slots=True)
class Step:
    """A year's move into `state`.

    A submission has the `sha256` of its frozen state, and in `tonnes` what that state makes issuable.
    """

    year: int
    action: str
    state: State
    last_day: date
    sha256: str | None
    tonnes: int | None
    note: str
    event: Event


@dataclass(frozen=True, slots=True)
class Issuance:
    """What the authority issued for a year, and what that held back for another year's excess."""

    year: int
    tonnes: int
    repaid: int
    reference: str
    event: Event

    @property
    def serials(self) -> list[str]:
        """The registry's serial ranges, as they were typed. The event holds them."""
        return list(self.event.detail.get("serials", ()))


def load_steps(session: Session, project: str, events: Mapping[int, Event]) -> list[Step]:
    """Oldest first. A year with no step is a draft."""
    return [
        Step(row.year, row.action, row.state, row.last_day, row.sha256, row.tonnes, row.note, events[row.event])
        for row in entries(session, StepRow, project, events)
    ]


def load_issuances(session: Session, project: str, events: Mapping[int, Event]) -> dict[int, Issuance]:
    rows = entries(session, IssuanceRow, project, events)
    return {row.year: Issuance(row.year, row.tonnes, row.repaid, row.reference, events[row.event]) for row in rows}


def recorded_serials(session: Session) -> list[tuple[str, str]]:
    """Every serial range in the database, each after its project."""
    events = session.execute(select(EventRow.project, EventRow.detail).filter_by(action="issue"))
    return [(project, text) for project, detail in events for text in json.loads(detail).get("serials", ())]
