"""Submitting, verifying and issuing: what a person is shown first, and making sure that it is what they confirm."""

import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from flask import render_template, request
from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.core.result import YearResult
from methodologies.core.text import Text
from mrv.auth.invitations import inviting_a_verifier
from mrv.calculation.calculation import calculation_of
from mrv.quality import Flag
from mrv.review.flags import unsettled_in
from mrv.review.frozen import frozen_calculation
from mrv.review.several_years import run_of_years
from mrv.review.workflow import is_final
from mrv.store.accounts import load_users
from mrv.store.chain import canonical
from mrv.store.database import Database
from mrv.store.findings import Finding
from mrv.store.records import Record, TicketDay
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.store.steps import State, state_label
from mrv.web.forms import Form, typed
from mrv.web.site import database, snapshot
from mrv.web.wording import say

Action = Literal["submit", "verify", "issue"]

#: The state in which a year waits for each action.
_WAITS_IN: dict[Action, State] = {"submit": "draft", "verify": "submitted", "issue": "verified"}


@dataclass(frozen=True)
class Locked:
    """All the data up to a day. Each year builds on the earlier ones, so their data is part of it."""

    last_day: date
    readings: Sequence[Record[Any]]
    samples: Sequence[Record[Any]]
    ticket_days: Sequence[TicketDay]

    @property
    def tickets(self) -> int:
        return sum(day.loads for day in self.ticket_days)


@dataclass(frozen=True)
class Decision:
    """An action on a run of years. `flags` are the major ones that are not settled, and `owed` is a liability."""

    action: Action
    snapshot: ProjectSnapshot
    years: Sequence[YearResult]
    flags: Sequence[Flag]
    owed: int

    @property
    def numbers(self) -> list[int]:
        return [year.number for year in self.years]

    @property
    def tonnes(self) -> int:
        return max(sum(year.issuable for year in self.years) - self.owed, 0)

    @property
    def findings(self) -> list[Finding]:
        return [finding for finding in self.snapshot.findings if finding.year in self.numbers and finding.is_open]

    @property
    def locked(self) -> Locked:
        stored, last_day = self.snapshot, self.years[-1].period.end
        return Locked(
            last_day,
            [each for each in stored.readings if each.status == "current" and each.data.period.start <= last_day],
            [each for each in stored.samples if each.status == "current" and each.data.day <= last_day],
            [each for each in stored.ticket_days if each.day <= last_day],
        )

    @property
    def obstacles(self) -> list[Text]:
        """What plainly stands in the way, so that nobody fills in a form in vain. The workflow has the last word."""
        state = self.snapshot.state
        if others := [number for number in self.numbers if state(number) != _WAITS_IN[self.action]]:
            return [say(f"decide.not_waiting.{self.action}", year=n, state=state_label(state(n))) for n in others]
        if earlier := [number for number in waiting_years(self.snapshot, self.action) if number < self.numbers[0]]:
            return [say("decide.earlier_first", year=earlier[0])]
        return [say("decide.lacks", year=year.number, gap=gap.text) for year in self.years for gap in year.missing]

    @property
    def fingerprint(self) -> str:
        """It changes with anything that the page shows or would lock, but not with each reading of a later year."""
        locked = self.locked
        facts = {
            "action": self.action,
            "years": [[year.number, year.summary] for year in self.years],
            "owed": self.owed,
            "steps": [step.event.number for step in self.snapshot.steps if step.year in self.numbers],
            "flags": [[flag.id, flag.basis, flag.status, len(flag.notes)] for flag in self.flags],
            "findings": [finding.number for finding in self.findings],
            "records": [record.ref for record in (*locked.readings, *locked.samples)],
            "tickets": locked.ticket_days,
            "settings": dict(self.snapshot.project.settings),
        }
        return hashlib.sha256(canonical(facts).encode("utf-8")).hexdigest()


def decision_of(session: Session, project: str, action: Action, years: Iterable[int]) -> Decision:
    """A year that has been submitted shows its frozen figures."""
    stored = load_snapshot(session, project)
    numbers, live = run_of_years(stored, years), calculation_of(stored)

    def result(year: int) -> YearResult:
        if stored.state(year) == "draft":
            return live.year(year)
        return frozen_calculation(session, project, stored.submissions(year)[-1]).year(year)

    owed = math.ceil(float(live.result.liability)) if action == "issue" else 0
    return Decision(action, stored, [result(year) for year in numbers], unsettled_in(session, stored, numbers), owed)


def confirmation(project: str, action: Action, years: Iterable[int], form: Form, back: str) -> str:
    """The page that comes before an action. `back` is the address that cancelling leads to."""
    with database().reading() as session:
        decision = decision_of(session, project, action, years)
    return render_template(
        "decide.html", decision=decision, f=form, back=back, missing_verifier=action == "submit" and missing_verifier()
    )


def as_shown(project: str, action: Action, years: Iterable[int]) -> Database:
    """The database, refusing a change if the confirmation page would no longer show what it did.

    A program that posts without having asked for that page has no `shown` to be held to.
    """
    unchecked = [typed("shown")] if was_confirmed() else []

    def condition(session: Session) -> None:
        # Only before the first of several years: each of them changes what the page would show.
        if unchecked and unchecked.pop() != decision_of(session, project, action, years).fingerprint:
            raise Refusal(say("decide.changed"))

    return database().provided(condition)


def was_confirmed() -> bool:
    return "shown" in request.form


def waiting_years(stored: ProjectSnapshot, action: Action) -> list[int]:
    numbers = [year.number for year in stored.project.years]
    return [year for year in numbers if stored.state(year) == _WAITS_IN[action] and not is_final(stored, year)]


def asked_years(action: Action) -> range:
    """From `first` to `last` in the address or the form. By default, all the years that wait for the action."""
    waiting = waiting_years(snapshot(), action) or [1]
    return range(request.values.get("first", waiting[0], int), request.values.get("last", waiting[-1], int) + 1)


def missing_verifier() -> Literal["invited", "not_invited"] | None:
    """None if someone who can sign in is a verifier of the route's project."""
    project = snapshot().project.id
    with database().reading() as session:
        if any(user.roles.get(project) == "verifier" and not user.disabled for user in load_users(session)):
            return None
        return "invited" if project in inviting_a_verifier(session) else "not_invited"
