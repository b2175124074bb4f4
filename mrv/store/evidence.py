"""Documents attached as evidence, as stored."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy.orm import Session

from mrv.store.events import Event, entries
from mrv.store.records import load_withdrawals
from mrv.store.review_models import EvidenceRow


@dataclass(frozen=True, slots=True)
class Evidence:
    """A document, cited as ``E4``, and the one `subject` that it backs.

    That is a reference (``R12``, ``S3``, ``G1``, or ``I2`` for all that an import stored), or a kind and a name:
    ``parameter:SYMBOL``, ``setting:KEY``, ``declaration:KEY``, ``meter:NAME``, ``flag:ID``, ``finding:NUMBER``.
    """

    ref: str
    subject: str
    name: str
    sha256: str
    note: str
    event: Event
    withdrawal: Event | None


def load_evidence(session: Session, project: str, events: Mapping[int, Event]) -> list[Evidence]:
    """That which was withdrawn too."""
    withdrawals = load_withdrawals(session, project, events)
    rows = {f"E{row.id}": row for row in entries(session, EvidenceRow, project, events)}
    return [
        Evidence(ref, row.subject, row.name, row.sha256, row.note, events[row.event], withdrawals.get(ref))
        for ref, row in rows.items()
    ]
