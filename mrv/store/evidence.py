"""Documents attached as evidence, as stored."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy.orm import Session

from mrv.store.events import Event, entries
from mrv.store.review_models import EvidenceRow


@dataclass(frozen=True, slots=True)
class Evidence:
    """A document, cited as ``E4``, and the one `subject` that it backs.

    That is a reference (``R12``, ``S3``, or ``I2`` for all that an import stored), or a kind and a name:
    ``parameter:SYMBOL``, ``setting:KEY``, ``declaration:KEY``, ``meter:NAME``, ``flag:ID``.
    """

    ref: str
    subject: str
    name: str
    sha256: str
    note: str
    event: Event


def load_evidence(session: Session, project: str, events: Mapping[int, Event]) -> list[Evidence]:
    rows = entries(session, EvidenceRow, project, events)
    return [Evidence(f"E{row.id}", row.subject, row.name, row.sha256, row.note, events[row.event]) for row in rows]
