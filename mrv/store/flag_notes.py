"""What the owner and the verifier said about flags, as stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy.orm import Session

from mrv.store.events import Event, entries
from mrv.store.review_models import FlagNoteRow


class Act(StrEnum):
    ANSWER = "answer"
    ACCEPT = "accept"
    FINDING = "finding"


@dataclass(frozen=True, slots=True)
class FlagNote:
    """It holds only while the flag has that `basis`. `evidence` cites documents, as ``E4``."""

    flag: str
    basis: str
    act: Act
    text: str
    evidence: tuple[str, ...]
    finding: int | None
    event: Event


def load_flag_notes(session: Session, project: str, events: Mapping[int, Event]) -> list[FlagNote]:
    return [
        FlagNote(r.flag, r.basis, Act(r.act), r.text, tuple(r.evidence.split()), r.finding_id, events[r.event])
        for r in entries(session, FlagNoteRow, project, events)
    ]
