"""Findings: the verifier raises one, the owner replies, and the verifier closes it."""

from collections.abc import Iterator

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined
from mrv.calculation.calculation import calculation_of
from mrv.review.workflow import is_submitter, next_step
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.findings import Finding
from mrv.store.review_models import FindingRow, ReplyRow
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.review", "review")

KINDS = ("CAR", "CL", "FAR")


def kind_label(kind: str) -> Text:
    return say(f"kind.{kind}")


def add_finding(db: Database, project: str, year: int, kind: str, text: str, subject: str = "") -> int:
    """`subject` is a record's reference or a symbol of that year. Returns the finding's number."""
    with db.change(project, "finding") as change:
        return raise_finding(change, load_snapshot(change.session, project), year, kind, text, subject)


def raise_finding(change: Change, snapshot: ProjectSnapshot, year: int, kind: str, text: str, subject: str) -> int:
    kind, subject = kind.upper(), subject.strip()
    state = snapshot.state(snapshot.year(year).number)
    if problems := [*_wrong(snapshot, year, kind, subject), *_empty(text)]:
        raise Refusal(*problems)
    if kind != "FAR" and state in ("verified", "issued"):
        raise Refusal(say("finding.too_late", year=year, kind=kind, way_out=next_step(snapshot, year)))
    return change.add(FindingRow(year=year, kind=kind, subject=subject, text=text.strip())).id


def reply_to_finding(db: Database, project: str, number: int, text: str) -> None:
    with db.change(project, "reply") as change:
        _open_finding(load_snapshot(change.session, project), number)
        if problems := list(_empty(text)):
            raise Refusal(*problems)
        change.add(ReplyRow(finding_id=number, text=text.strip(), closes=False))


def close_finding(db: Database, project: str, number: int, text: str = "") -> None:
    with db.change(project, "close") as change:
        snapshot = load_snapshot(change.session, project)
        finding = _open_finding(snapshot, number)
        if change.user != finding.event.user:
            if is_submitter(snapshot, finding.year, change.user):
                raise Refusal(say("finding.own_year", user=change.user, year=finding.year))
            if not snapshot.submissions(finding.year):
                raise Refusal(say("finding.not_raiser", user=finding.event.user, year=finding.year))
        change.add(ReplyRow(finding_id=number, text=text.strip(), closes=True))


def _open_finding(snapshot: ProjectSnapshot, number: int) -> Finding:
    finding = next((finding for finding in snapshot.findings if finding.number == number), None)
    if finding is None:
        raise Refusal(say("finding.unknown", number=number, project=snapshot.project.id))
    if not finding.is_open:
        raise Refusal(say("finding.closed", number=number))
    return finding


def _wrong(snapshot: ProjectSnapshot, year: int, kind: str, subject: str) -> Iterator[Problem]:
    if kind not in KINDS:
        yield Problem(say("finding.bad_kind", kind=kind, kinds=joined(KINDS)), field="kind")
    if subject and subject not in snapshot.refs():
        result = calculation_of(snapshot).year(year)
        if not result.find(subject):
            way_out = result.suggest(subject)
            yield Problem(say("finding.bad_subject", subject=subject, year=year, way_out=way_out), field="subject")


def _empty(text: str) -> Iterator[Problem]:
    if not text.strip():
        yield Problem(say("finding.no_text"), field="text")
