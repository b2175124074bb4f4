"""Flags in review: a submission's frozen list, the owner's answers, and what the verifier makes of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.calculation.calculation import calculation_of
from mrv.ingest.evidence import attach
from mrv.quality import Flag, find_doubts, flags_of, later_doubts
from mrv.quality.flag import Severity, Status
from mrv.quality.people import same_person
from mrv.quality.reliance import Reliance, rests_on
from mrv.quality.status import with_status
from mrv.review.findings import only_month, raise_finding, uncitable
from mrv.review.frozen import frozen_calculation, frozen_checks
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.flag_notes import Act
from mrv.store.review_models import FlagNoteRow
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.review", "flags")


@dataclass(frozen=True, slots=True)
class Checked:
    flags: Sequence[Flag]
    rests_on: Sequence[Reliance]


def checked(db: Database, project: str, year: int | None = None) -> Checked:
    """A submitted year's list as it was frozen, with the answers so far. Otherwise that of the data as it stands."""
    with db.reading() as session:
        return _of_year(session, load_snapshot(session, project), year)


def flags_in(session: Session, snapshot: ProjectSnapshot, year: int) -> Sequence[Flag]:
    """The flags of `checked`, without the work of weighing what a draft's result rests on."""
    if snapshot.state(snapshot.year(year).number) != "draft":
        return _submitted(session, snapshot, year).flags
    calculation = calculation_of(snapshot)
    return flags_of(calculation, find_doubts(session, calculation, year))


def unsettled(db: Database, project: str, years: Iterable[int]) -> list[Flag]:
    with db.reading() as session:
        return unsettled_in(session, load_snapshot(session, project), years)


def unsettled_in(session: Session, snapshot: ProjectSnapshot, years: Iterable[int]) -> list[Flag]:
    """The years' major flags that are open or await the verifier, each once."""
    flags = [flag for year in years for flag in flags_in(session, snapshot, year)]
    return list({flag.id: flag for flag in flags if flag.is_open_major or flag.awaits_verifier}.values())


def find_flag(db: Database, project: str, flag: str) -> Flag | None:
    """Where submitted years froze it on other data, the one that is furthest from being settled."""
    with db.reading() as session:
        versions = _all_versions(session, load_snapshot(session, project), flag)
    return min(versions, key=lambda each: list(Status).index(each.status), default=None)


def answer_flag(
    db: Database, project: str, flag: str, text: str, *, files: Sequence[str | Path] = (), evidence: Sequence[str] = ()
) -> str:
    """With new documents in `files`, or those already attached in `evidence`. Returns the flag's id.

    A major flag needs at least one. The answer holds until the data under the flag changes, and giving it again
    changes nothing.
    """
    with db.change(project, "answer") as change:
        snapshot = load_snapshot(change.session, project)
        versions = [each for each in _versions(change.session, snapshot, flag) if not each.is_settled]
        if not versions:
            raise Refusal(say("settled", flag=flag))
        found, cited = versions[0], [ref.strip().upper() for ref in evidence]
        if found.severity == Severity.BLOCKING:
            raise Refusal(say("blocking", flag=found.id))
        if found.status == Status.FINDING:
            raise Refusal(say("is_finding", flag=found.id, number=found.notes[-1].finding))
        problems = [] if text.strip() else [Problem(say("no_text"), field="text")]
        problems += uncitable(snapshot, cited)
        if not (files or cited) and any(each.severity == Severity.MAJOR for each in versions):
            problems.append(Problem(say("no_evidence"), field="file"))
        if problems:
            raise Refusal(*problems)
        cited += [attach(change, snapshot, Path(file), f"flag:{found.id}") for file in files]
        unanswered = [each for each in versions if not _has_answer(each, text, cited)]
        _note(change, unanswered, Act.ANSWER, text, evidence=" ".join(dict.fromkeys(cited)))
        return found.id


def accept_answer(db: Database, project: str, flag: str, text: str = "") -> str:
    """The verifier's acceptance. Returns the flag's id."""
    with db.change(project, "accept") as change:
        snapshot = load_snapshot(change.session, project)
        versions = _versions(change.session, snapshot, flag)
        answered = [each for each in versions if each.status == Status.ANSWERED]
        if not answered:
            raise Refusal(say("not_answered", flag=versions[0].id, status=versions[0].status_label))
        owners = [each.notes[-1].event.user for each in answered]
        owners += [step.event.user for step in snapshot.steps if step.action == "submit"]
        if same_person(change.user) in map(same_person, owners):
            raise Refusal(say("own_answer", user=change.user))
        _note(change, answered, Act.ACCEPT, text)
        return answered[0].id


def make_finding(db: Database, project: str, flag: str, kind: str, text: str = "", year: int | None = None) -> int:
    """Raise a finding that quotes the flag. Returns its number.

    A flag about the whole project goes to `year`, or else to the first year that is not yet verified.
    """
    with db.change(project, "finding") as change:
        snapshot = load_snapshot(change.session, project)
        versions = _versions(change.session, snapshot, flag)
        found = versions[0]
        if found.status == Status.FINDING:
            raise Refusal(say("is_finding", flag=found.id, number=found.notes[-1].finding))
        years = [each.number for each in snapshot.project.years]
        waiting = next((number for number in years if snapshot.state(number) in ("draft", "submitted")), years[-1])
        quoted = str(say("quoted", flag=found.line, text=text.strip())).strip()
        year = year or found.year or waiting
        number = raise_finding(change, snapshot, year, kind, quoted, "", only_month(snapshot, year, found.period))
        _note(change, versions, Act.FINDING, text, finding_id=number)
        return number


def _of_year(session: Session, snapshot: ProjectSnapshot, year: int | None) -> Checked:
    if year is not None and snapshot.state(snapshot.year(year).number) != "draft":
        return _submitted(session, snapshot, year)
    calculation = calculation_of(snapshot)
    return Checked(flags_of(calculation, find_doubts(session, calculation, year)), rests_on(calculation))


def _submitted(session: Session, snapshot: ProjectSnapshot, year: int) -> Checked:
    """A year that was verified shows the answers as they stood then."""
    project, submission = snapshot.project.id, snapshot.submissions(year)[-1]
    calculation = frozen_calculation(session, project, submission)
    stored = frozen_checks(session, project, submission)
    flags, reliance = stored or (flags_of(calculation, find_doubts(session, calculation, year)), rests_on(calculation))
    since, frozen_ids = replace(calculation, snapshot=snapshot), {flag.id for flag in flags}
    later = flags_of(since, [doubt for doubt in later_doubts(session, since, year) if doubt.id not in frozen_ids])
    if snapshot.state(year) != "submitted":
        verified = max(step.event.number for step in snapshot.steps if step.year == year and step.action == "verify")
        snapshot = load_snapshot(session, project, verified)
    return Checked([*later, *with_status(flags, snapshot)], reliance)


def _versions(session: Session, snapshot: ProjectSnapshot, wanted: str) -> list[Flag]:
    versions = _all_versions(session, snapshot, wanted)
    if not versions:
        raise Refusal(Problem(say("unknown", flag=wanted, project=snapshot.project.id), field="flag"))
    return versions


def _all_versions(session: Session, snapshot: ProjectSnapshot, wanted: str) -> list[Flag]:
    """The flag as it stands, and as each year that awaits verification froze it, where the data under it differs."""
    wanted, calculation = wanted.strip().upper(), calculation_of(snapshot)
    flags = flags_of(calculation, [doubt for doubt in find_doubts(session, calculation) if doubt.id == wanted])
    for year in snapshot.project.years:
        if snapshot.state(year.number) == "submitted":
            flags += _submitted(session, snapshot, year.number).flags
    if not any(flag.id == wanted for flag in flags):
        flags = [flag for year in snapshot.project.years for flag in _of_year(session, snapshot, year.number).flags]
    return list({flag.basis: flag for flag in flags if flag.id == wanted}.values())


def _has_answer(flag: Flag, text: str, evidence: Sequence[str]) -> bool:
    if flag.status != Status.ANSWERED:
        return False
    return (flag.notes[-1].text, set(flag.notes[-1].evidence)) == (text.strip(), set(evidence))


def _note(
    change: Change, versions: list[Flag], act: Act, text: str, evidence: str = "", finding_id: int | None = None
) -> None:
    for flag in versions:
        said = {"act": act.value, "text": text.strip(), "evidence": evidence, "finding_id": finding_id}
        change.add(FlagNoteRow(flag=flag.id, basis=flag.basis, **said))
