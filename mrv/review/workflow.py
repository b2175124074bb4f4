"""A year's way from draft to submitted, verified and issued, and back. Years take it in order."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from mrv.calculation.calculation import Calculation, calculation_of
from mrv.calculation.figures import figures_of
from mrv.calculation.months import kinds_at_end
from mrv.calculation.stand_ins import kept_for
from mrv.quality.people import same_person
from mrv.review.audit import check_stored
from mrv.review.double_issuance import refuse_double_issuance
from mrv.review.frozen import differences, freeze, frozen_calculation
from mrv.review.serials import serial_problems
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.engine import take_lock
from mrv.store.review_models import IssuanceRow, StepRow
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.store.steps import State, state_label

say = Catalog("mrv.review", "review")

#: An issuance is checked against every other project's, so only one is made at a time. No project can have this name.
ISSUANCE_LOCK = "/issuance"


@dataclass(frozen=True)
class CheckedProject:
    """A project whose lock is held through `db`, with the `faults` of its stored rows against its chain."""

    db: Database
    id: str
    faults: Sequence[Problem]


@contextmanager
def checked_project(db: Database, project: str) -> Iterator[CheckedProject]:
    """Checking every ticket is slow, so it is done before the lock is taken, and once for all of the block's steps."""
    with db.together_after(project, lambda session: check_stored(session, project)) as (together, checked):
        yield CheckedProject(together, project, checked.faults)


def submit(db: Database, project: str, year: int) -> int:
    """Freeze a complete year and lock all that it depends on. Returns the submission's number, from 1."""
    with _acting(db, project, year, "submit", ("draft",)) as (change, snapshot):
        _require_earlier(snapshot, year, [y for y in range(1, year) if snapshot.state(y) == "draft"])
        if (last_day := snapshot.year(year).period.end) >= date.today():
            raise Refusal(say("not_over", year=year, last_day=last_day))
        calculation, change.detail["kinds"] = calculation_of(snapshot), kinds_at_end(snapshot, year)
        change.detail |= kept_for(snapshot, year, figures_of(snapshot))
        for result in calculation.result.years[:year]:
            if result.missing:
                gaps = joined((gap.text for gap in result.missing), SEMICOLON)
                raise Refusal(say("incomplete", year=result.number, gaps=gaps))
        _step(
            change,
            snapshot,
            year,
            "submitted",
            sha256=freeze(change, calculation, year),
            tonnes=calculation.year(year).issuable,
        )
        return len(snapshot.submissions(year)) + 1


def return_year(db: Database, project: str, year: int, reason: str = "") -> list[int]:
    """Send a submitted year back to draft. Returns it and the later years that went back with it."""
    with _acting(db, project, year, "return", ("submitted",), reason) as (change, snapshot):
        return _unlock(change, snapshot, year)


def recall(db: Database, project: str, year: int, reason: str = "") -> list[int]:
    """The owner takes back a submission that has no finding yet. Returns the year and those that went with it."""
    with _acting(db, project, year, "recall", ("submitted",), reason) as (change, snapshot):
        if findings := findings_against_recall(snapshot, year):
            raise Refusal(say("has_findings", project=project, year=year, findings=joined(findings)))
        return _unlock(change, snapshot, year)


def findings_against_recall(snapshot: ProjectSnapshot, year: int) -> list[str]:
    """Those raised on the submission that stands for this year, or for a later one that would go back with it."""
    return [
        f"{finding.kind} {finding.number}"
        for finding in snapshot.findings
        if finding.year >= year
        and snapshot.state(finding.year) != "draft"
        and finding.event.number > snapshot.submissions(finding.year)[-1].event.number
    ]


def verify(db: Database, project: str, year: int, opinion: str = "") -> int:
    """Accept a submitted year, with the verifier's own words if any. Returns its issuable tonnes."""
    with checked_project(db, project) as checked:
        return verify_checked(checked, year, opinion)


def verify_checked(checked: CheckedProject, year: int, opinion: str) -> int:
    project = checked.id
    with _acting(checked.db, project, year, "verify", ("submitted",)) as (change, snapshot):
        _require_earlier(snapshot, year, [y for y in range(1, year) if snapshot.state(y) == "submitted"])
        problems = []
        if is_submitter(snapshot, year, change.user):
            problems.append(say("own_submission", user=change.user, year=year))
        if blocking := [f"{f.kind} {f.number}" for f in snapshot.findings if f.year == year and f.blocks]:
            problems.append(say("open_findings", project=project, year=year, findings=joined(blocking)))
        if problems:
            raise Refusal(*problems)
        tonnes = _confirmed(change, snapshot, year, checked.faults).year(year).issuable
        # A corrected year keeps its issuance, and cannot be issued again.
        _step(change, snapshot, year, "issued" if year in snapshot.issuances else "verified", opinion, tonnes=tonnes)
        return tonnes


def issue(
    db: Database,
    project: str,
    year: int,
    reference: str,
    tonnes: int | None = None,
    *,
    reason: str = "",
    serials: Sequence[str] = (),
) -> int:
    """Record the authority's issuance for a verified year: all that is issuable, or `tonnes`. Returns the tonnes.

    A year that a liability takes whole is issued 0 `tonnes`, which puts the repayment on record.
    Months that another project was issued for the same plant need a `reason`.
    `serials` are the registry's ranges of serial numbers, if they are to be recorded.
    """
    with checked_project(db, project) as checked:
        return issue_checked(checked, year, reference, tonnes, reason=reason, serials=serials)


def issue_checked(
    checked: CheckedProject,
    year: int,
    reference: str,
    tonnes: int | None = None,
    *,
    reason: str,
    serials: Sequence[str] = (),
) -> int:
    project = checked.id
    with _acting(checked.db, project, year, "issue", ("verified",), reason) as (change, snapshot):
        take_lock(change.session.connection(), ISSUANCE_LOCK)
        refuse_double_issuance(change, snapshot, year)
        _require_earlier(snapshot, year, [y for y in range(1, year) if not is_final(snapshot, y)])
        if unsettled := [y for y in snapshot.issuances if snapshot.state(y) != "issued"]:
            raise Refusal(say("excess_unknown", year=unsettled[0], way_out=next_step(snapshot, unsettled[0])))
        calculation = _confirmed(change, snapshot, year, checked.faults)
        result, liability = calculation.year(year), math.ceil(float(calculation.result.liability))
        if not result.issuable:
            raise Refusal(say("nothing_to_issue", year=year))
        # A liability here is a later year's, which only an earlier year that is issued late can still repay.
        issuable = max(result.issuable - liability, 0)
        if not issuable and tonnes != 0:
            all_owed = say("all_owed", project=project, year=year, issuable=result.issuable, liability=liability)
            raise Refusal(Problem(all_owed, field="tonnes"))
        repaid = result.issuable - issuable + result.excess_in
        tonnes = issuable if tonnes is None else tonnes
        problems = [] if reference.strip() else [Problem(say("needs_reference"), field="reference")]
        if not min(1, issuable) <= tonnes <= issuable or tonnes != int(tonnes):
            problems.append(Problem(say("bad_tonnes", tonnes=tonnes, issuable=issuable), field="tonnes"))
        ranges = [text.strip() for text in serials if text.strip()]
        problems += serial_problems(change.session, project, ranges, tonnes)
        if problems:
            raise Refusal(*problems)
        if ranges:
            change.detail["serials"] = ranges
        change.add(IssuanceRow(year=year, tonnes=int(tonnes), repaid=repaid, reference=reference.strip()))
        _step(change, snapshot, year, "issued", tonnes=int(tonnes))
        return int(tonnes)


def reopen(db: Database, project: str, year: int, reason: str) -> list[int]:
    """Allow a correction to a verified or issued year. What was issued stands.

    Returns it and the later years that build on it, all of which must be submitted and verified again.
    """
    with _acting(db, project, year, "reopen", ("verified", "issued"), reason) as (change, snapshot):
        if not change.reason:
            raise Refusal(Problem(say("needs_reason"), field="reason"))
        return _unlock(change, snapshot, year)


def is_final(snapshot: ProjectSnapshot, year: int) -> bool:
    """Issued, or verified with nothing to issue."""
    state = snapshot.state(year)
    return state == "issued" or (state == "verified" and not snapshot.submissions(year)[-1].tonnes)


def is_submitter(snapshot: ProjectSnapshot, year: int, user: str) -> bool:
    """Whether `user` made any of the year's submissions, however they now spell their name."""
    return any(same_person(step.event.user) == same_person(user) for step in snapshot.submissions(year))


def next_step(snapshot: ProjectSnapshot, year: int) -> Text:
    """What may be done with a year as it stands."""
    key = "final" if is_final(snapshot, year) else snapshot.state(year)
    return say(f"next.{key}", project=snapshot.project.id, year=year)


@contextmanager
def _acting(
    db: Database, project: str, year: int, action: str, states: tuple[State, ...], reason: str = ""
) -> Iterator[tuple[Change, ProjectSnapshot]]:
    with db.change(project, action, reason) as change:
        snapshot = load_snapshot(change.session, project)
        state = snapshot.state(snapshot.year(year).number)
        if action == "issue" and (issued := snapshot.issuances.get(year)):
            raise Refusal(say("issued_already", year=year, tonnes=issued.tonnes, reference=issued.reference))
        if state not in states:
            verb, way_out = say(f"verb.{action}"), next_step(snapshot, year)
            raise Refusal(say("wrong_state", year=year, state=state_label(state), verb=verb, way_out=way_out))
        yield change, snapshot


def _require_earlier(snapshot: ProjectSnapshot, year: int, behind: list[int]) -> None:
    if behind:
        state, way_out = state_label(snapshot.state(behind[0])), next_step(snapshot, behind[0])
        raise Refusal(say("out_of_order", year=year, earlier=behind[0], state=state, way_out=way_out))


def _confirmed(change: Change, snapshot: ProjectSnapshot, year: int, faults: Sequence[Problem]) -> Calculation:
    """The project as it stands, if its records are those of the chain and still give the year's frozen result."""
    if faults:
        raise Refusal(*faults[:10], advice=say("tampered"))
    frozen, calculation = (
        frozen_calculation(change.session, change.project, snapshot.submissions(year)[-1]),
        calculation_of(snapshot),
    )
    then, now = frozen.year(year), calculation.year(year)
    if differing := differences(then.summary, now.summary):
        key, command = differing[0], "return" if snapshot.state(year) == "submitted" else "reopen"
        figures = {"symbol": key, "then": then.summary[key], "now": now.summary.get(key), "software": frozen.software}
        raise Refusal(say("drifted", project=change.project, year=year, command=command, **figures))
    return calculation


def _unlock(change: Change, snapshot: ProjectSnapshot, year: int) -> list[int]:
    years = [y.number for y in snapshot.project.years if y.number >= year and snapshot.state(y.number) != "draft"]
    for number in years:
        _step(change, snapshot, number, "draft")
    return years


def _step(change: Change, snapshot: ProjectSnapshot, year: int, state: State, note: str = "", **more: Any) -> None:
    last_day = snapshot.year(year).period.end
    change.add(StepRow(year=year, action=change.action, state=state, last_day=last_day, note=note.strip(), **more))
