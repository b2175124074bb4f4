"""Findings: the verifier raises one, the owner replies, and the verifier closes it."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from mrv.calculation.calculation import calculation_of
from mrv.ingest.evidence import attach
from mrv.review.workflow import is_submitter, next_step
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.findings import Finding
from mrv.store.review_models import FindingRow, ReplyRow
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.review", "review")

KINDS = ("CAR", "CL", "FAR")

Files = Sequence[str | Path]


def kind_label(kind: str) -> Text:
    return say(f"kind.{kind}")


def add_finding(
    db: Database, project: str, year: int, kind: str, text: str, subject: str = "", *, month: str = ""
) -> int:
    """`subject` is a record's reference or a symbol of that year. Returns the finding's number.

    `month` is one of the year's, as ``2019-03``. A finding on a record of one month has that month by default.
    """
    with db.change(project, "finding") as change:
        return raise_finding(change, load_snapshot(change.session, project), year, kind, text, subject, month)


def raise_finding(
    change: Change, snapshot: ProjectSnapshot, year: int, kind: str, text: str, subject: str, month: str
) -> int:
    kind, subject = kind.upper(), subject.strip()
    state = snapshot.state(snapshot.year(year).number)
    month = month.strip() or only_month(snapshot, year, _period_of(snapshot, subject))
    if problems := [*_wrong(snapshot, year, kind, subject), *_wrong_month(snapshot, year, month), *_empty(text)]:
        raise Refusal(*problems)
    if kind != "FAR" and state in ("verified", "issued"):
        raise Refusal(say("finding.too_late", year=year, kind=kind, way_out=next_step(snapshot, year)))
    return change.add(FindingRow(year=year, kind=kind, subject=subject, text=text.strip(), month=month or None)).id


def reply_to_finding(
    db: Database, project: str, number: int, text: str, *, files: Files = (), evidence: Sequence[str] = ()
) -> None:
    """With new documents in `files`, or those already attached in `evidence`."""
    with db.change(project, "reply") as change:
        snapshot = load_snapshot(change.session, project)
        _open_finding(snapshot, number)
        if problems := list(_empty(text)):
            raise Refusal(*problems)
        attached = _attached(change, snapshot, number, files, evidence)
        change.add(ReplyRow(finding_id=number, text=text.strip(), closes=False, evidence=attached))


def close_finding(
    db: Database, project: str, number: int, text: str = "", *, files: Files = (), evidence: Sequence[str] = ()
) -> None:
    """The closing note takes documents as a reply does."""
    with db.change(project, "close") as change:
        snapshot = load_snapshot(change.session, project)
        finding = _open_finding(snapshot, number)
        if change.user != finding.event.user:
            if is_submitter(snapshot, finding.year, change.user):
                raise Refusal(say("finding.own_year", user=change.user, year=finding.year))
            if not snapshot.submissions(finding.year):
                raise Refusal(say("finding.not_raiser", user=finding.event.user, year=finding.year))
        attached = _attached(change, snapshot, number, files, evidence)
        change.add(ReplyRow(finding_id=number, text=text.strip(), closes=True, evidence=attached))


def _months_of(snapshot: ProjectSnapshot, year: int) -> list[str]:
    return [str(part.whole_month) for part in snapshot.year(year).period.months()]


def only_month(snapshot: ProjectSnapshot, year: int, period: Period | None) -> str:
    """The month of that year in which the whole period lies. Empty if there is none."""
    if period is None or len(period.months()) > 1 or str(period.whole_month) not in _months_of(snapshot, year):
        return ""
    return str(period.whole_month)


def _period_of(snapshot: ProjectSnapshot, ref: str) -> Period | None:
    periods = {record.ref: record.data.period for record in snapshot.readings}
    periods |= {record.ref: Period.day(record.data.day) for record in snapshot.samples}
    periods |= {gap.ref: gap.period for gap in snapshot.all_gaps}
    return periods.get(ref)


def _attached(
    change: Change, snapshot: ProjectSnapshot, number: int, files: Files, evidence: Sequence[str]
) -> str | None:
    """Store a reply's documents. Returns their references as its row keeps them."""
    cited = [ref.strip().upper() for ref in evidence]
    if problems := uncitable(snapshot, cited):
        raise Refusal(*problems)
    cited += [attach(change, snapshot, Path(file), f"finding:{number}") for file in dict.fromkeys(files)]
    return " ".join(dict.fromkeys(cited)) or None


def uncitable(snapshot: ProjectSnapshot, refs: Sequence[str]) -> list[Problem]:
    """A reply or an answer cites only documents that are attached and have not been withdrawn."""
    unknown = [ref for ref in refs if ref not in {each.ref for each in snapshot.evidence}]
    return [Problem(say("unknown_evidence", refs=joined(unknown)), field="evidence")] if unknown else []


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


def _wrong_month(snapshot: ProjectSnapshot, year: int, month: str) -> Iterator[Problem]:
    months = _months_of(snapshot, year)
    if month and month not in months:
        yield Problem(say("finding.bad_month", month=month, year=year, first=months[0], last=months[-1]), field="month")


def _empty(text: str) -> Iterator[Problem]:
    if not text.strip():
        yield Problem(say("finding.no_text"), field="text")
