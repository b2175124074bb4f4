"""A verifier's findings and the answers to them, as stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from mrv.store.events import Event, entries
from mrv.store.evidence import Evidence
from mrv.store.review_models import FindingRow, ReplyRow


@dataclass(frozen=True, slots=True)
class Reply:
    text: str
    closes: bool
    event: Event
    attachments: tuple[Evidence, ...]


@dataclass(frozen=True, slots=True)
class Finding:
    """A corrective action request (CAR), a clarification request (CL) or a forward action request (FAR).

    `month` is the one that it was raised on, as ``2019-03``, if any.
    """

    number: int
    year: int
    kind: str
    subject: str
    text: str
    event: Event
    replies: tuple[Reply, ...]
    month: str | None

    @property
    def is_open(self) -> bool:
        return not any(reply.closes for reply in self.replies)

    @property
    def blocks(self) -> bool:
        """A FAR looks ahead to a later year, so it may stay open."""
        return self.is_open and self.kind != "FAR"


def load_findings(
    session: Session, project: str, events: Mapping[int, Event], evidence: Sequence[Evidence]
) -> list[Finding]:
    rows = entries(session, ReplyRow, project, events)

    def attachments(refs: str | None) -> tuple[Evidence, ...]:
        return tuple(each for each in evidence if each.ref in (refs or "").split())

    def replies(finding: int) -> tuple[Reply, ...]:
        own = (row for row in rows if row.finding_id == finding)
        return tuple(Reply(row.text, row.closes, events[row.event], attachments(row.evidence)) for row in own)

    return [
        Finding(row.id, row.year, row.kind, row.subject, row.text, events[row.event], replies(row.id), row.month)
        for row in entries(session, FindingRow, project, events)
    ]
