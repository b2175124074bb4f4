"""Attaching invoices, laboratory reports and certificates to what they back."""

from collections.abc import Sequence
from pathlib import Path

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.evidence import Evidence
from mrv.store.files import keep_file, read_file
from mrv.store.models import WithdrawalRow
from mrv.store.review_models import EvidenceRow
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.ingest", "evidence")

MOST_MEGABYTES = 200


def add_evidence(db: Database, project: str, file: str | Path, subjects: Sequence[str], *, note: str = "") -> list[str]:
    """Keep a document by its hash, once, for each of `subjects`. Returns the references of the new attachments.

    A submitted year takes evidence too: it changes no figure, and is often the answer to a finding.
    """
    path = Path(file)
    with db.change(project, "evidence") as change:
        snapshot = load_snapshot(change.session, project)
        if problems := [*_file_problems(path), *_subject_problems(snapshot, subjects)]:
            raise Refusal(*problems)
        with path.open("rb") as stream:
            sha256 = keep_file(change, stream)
        attached = {evidence.subject for evidence in snapshot.evidence if evidence.sha256 == sha256}
        return [
            f"E{change.add(EvidenceRow(subject=subject, name=path.name, sha256=sha256, note=note.strip())).id}"
            for subject in dict.fromkeys(subjects)
            if subject not in attached
        ]


def attach(change: Change, snapshot: ProjectSnapshot, path: Path, subject: str) -> str:
    """Within another change, to a subject that the caller has checked. Returns the attachment's reference."""
    if problems := _file_problems(path):
        raise Refusal(*problems)
    with path.open("rb") as stream:
        sha256 = keep_file(change, stream)
    same = (each.ref for each in snapshot.evidence if (each.subject, each.sha256) == (subject, sha256))
    return next(same, None) or f"E{change.add(EvidenceRow(subject=subject, name=path.name, sha256=sha256, note='')).id}"


def withdraw_evidence(db: Database, project: str, ref: str, reason: str) -> Evidence:
    """From now on it backs nothing. The document is kept, and the reports name it with the reason."""
    with db.change(project, "withdraw", reason) as change:
        attached = load_snapshot(change.session, project).all_evidence
        evidence = next((each for each in attached if ref.strip().upper() in (each.ref, each.ref[1:])), None)
        if evidence is None:
            raise Refusal(Problem(say("unknown", ref=ref, project=project), field="ref"))
        if evidence.withdrawal:
            raise Refusal(Problem(say("withdrawn", ref=evidence.ref, user=evidence.withdrawal.user), field="ref"))
        if not change.reason:
            raise Refusal(Problem(say("needs_reason"), field="reason"))
        change.add(WithdrawalRow(record=evidence.ref))
    return evidence


def get_evidence(db: Database, project: str, ref: str) -> tuple[Evidence, bytes]:
    """By its reference, or by its SHA-256."""
    with db.reading() as session:
        for evidence in load_snapshot(session, project).all_evidence:
            if ref.upper() in (evidence.ref, evidence.ref[1:], evidence.sha256.upper()):
                return evidence, read_file(session, project, evidence.sha256)
    raise Refusal(say("unknown", ref=ref, project=project))


def _file_problems(path: Path) -> list[Problem]:
    if not path.is_file():
        return [Problem(say("no_file"), str(path), "file")]
    if not 0 < path.stat().st_size <= MOST_MEGABYTES * 2**20:
        return [Problem(say("size", most=MOST_MEGABYTES), path.name, "file")]
    return []


def _subject_problems(snapshot: ProjectSnapshot, subjects: Sequence[str]) -> list[Problem]:
    named, refs = snapshot.subjects(), snapshot.refs()
    causes = [] if subjects else [say("no_subject")]
    for subject in subjects:
        if ":" in subject and subject not in named:
            causes.append(say("unknown_subject", subject=subject, way_out=suggest(subject, named)))
        elif ":" not in subject and subject not in refs:
            causes.append(say("unknown_record", ref=subject, project=snapshot.project.id))
    return [Problem(cause, field="subject") for cause in causes]
