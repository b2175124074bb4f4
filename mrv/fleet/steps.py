"""What is to be done for a plant, in order. A project's page lists the steps, and the home page names the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.fleet.plant import SAMPLES, PlantBrief, YearBrief, say


class Progress(StrEnum):
    """A step is for `LATER` while it waits for the calendar, an earlier step or an invited guest."""

    DONE = "done"
    OPEN = "open"
    LATER = "later"


@dataclass(frozen=True)
class Step:
    """`key` names the wording and the place where it is done. `role` is who does it; an issuance is an "admin"'s."""

    key: str
    progress: Progress
    year: int
    note: Text | str = ""
    month: Period | None = None
    role: str = "owner"

    @property
    def title(self) -> Text:
        return say(f"step.{self.key}", year=self.year)

    @property
    def is_awaited(self) -> bool:
        """Whether the other side of a review is waiting for it."""
        return self.progress == Progress.OPEN and self.key in ("answer", "close", "verify", "resubmit")


def steps_of(plant: PlantBrief, today: date) -> list[Step]:
    """The years that are in review come first, then the way to the next submission."""
    steps = [step for year in plant.years for step in _in_review(year)]
    if year := plant.year_in_hand:
        return [*steps, *_to_submission(plant, year, today)]
    if not plant.has_verifier and any(year.state == "submitted" for year in plant.years):
        steps.append(_invite(plant, plant.years[-1]))
    return steps


def next_step(steps: Sequence[Step], role: str) -> Step | None:
    """The first that someone in this role can take; or else that another can; or else the first that waits."""
    to_do = [step for step in steps if step.progress != Progress.DONE]
    can_be_taken = [step for step in to_do if step.progress == Progress.OPEN]
    own = [step for step in can_be_taken if step.role == role]
    return next(iter(own or can_be_taken or to_do), None)


def _in_review(year: YearBrief) -> Iterator[Step]:
    if year.findings_to_answer:
        yield Step("answer", Progress.OPEN, year.number, say("note.findings", count=year.findings_to_answer))
    if year.answers_to_review:
        yield Step("close", Progress.OPEN, year.number, role="verifier")
    if year.state == "submitted":
        yield Step("verify", Progress.OPEN, year.number, role="verifier")
    if year.state == "verified" and not year.is_final:
        yield Step("issue", Progress.OPEN, year.number, role="admin")


def _to_submission(plant: PlantBrief, year: YearBrief, today: date) -> list[Step]:
    eligible = Step("settings", Progress.DONE if plant.is_eligible else Progress.OPEN, year.number)
    preparing = [eligible, _months(plant, year, today), *_other_data(plant, year, today), _flags(plant, year)]
    key, invite = "resubmit" if year.was_submitted else "submit", _invite(plant, year)
    if year.period.end >= today:
        submit = Step(key, Progress.LATER, year.number, say("note.year_ends", day=year.period.end))
    else:
        submit = Step(key, Progress.LATER if year.issuable is None else Progress.OPEN, year.number)
    # Why a year came back is on its own page, so that is where its correction starts.
    if year.was_submitted:
        return [submit, *preparing, invite]
    # An earlier year that awaits verification needs its verifier before this one needs its data.
    if any(earlier.state == "submitted" for earlier in plant.years):
        return [invite, *preparing, submit]
    return [*preparing, invite, submit]


def _months(plant: PlantBrief, year: YearBrief, today: date) -> Step:
    key, due = "months" if plant.has_data else "first_data", year.months_due(today)
    if due:
        note = say("note.month" if len(due) == 1 else "note.months", count=len(due), month=due[0])
        return Step(key, Progress.OPEN, year.number, note, due[0])
    if year.lacking:
        month = Period.day(year.lacking[0]).whole_month
        return Step(key, Progress.LATER, year.number, say("note.month_ahead", month=month), month)
    return Step(key, Progress.DONE, year.number)


def _other_data(plant: PlantBrief, year: YearBrief, today: date) -> Iterator[Step]:
    """Samples must be taken while the year runs. A parameter for it may be published only afterwards."""
    if any(gap.item == SAMPLES for gap in year.gaps):
        yield Step("samples", Progress.OPEN if year.period.start <= today else Progress.LATER, year.number)
    elif plant.is_sampled:
        yield Step("samples", Progress.DONE, year.number)
    others = [gap for gap in year.gaps if gap.item != SAMPLES]
    readings = [gap.text for gap in others if gap.item in READINGS]
    parameters = [gap.text for gap in others if gap.item not in READINGS]
    progress = Progress.OPEN if year.period.end < today else Progress.LATER
    for key, lacking in (("measurements", readings), ("parameters", parameters)):
        if lacking:
            yield Step(key, progress, year.number, joined(lacking, SEMICOLON))


def _flags(plant: PlantBrief, year: YearBrief) -> Step:
    """An incomplete year has no flags yet to speak of, so their absence proves nothing."""
    if plant.flags_in_hand:
        return Step("flags", Progress.OPEN, year.number, say("note.flags", count=plant.flags_in_hand))
    return Step("flags", Progress.LATER if year.issuable is None else Progress.DONE, year.number)


def _invite(plant: PlantBrief, year: YearBrief) -> Step:
    if plant.has_invited_verifier and not plant.has_verifier:
        return Step("invite", Progress.LATER, year.number, say("note.invited"))
    return Step("invite", Progress.DONE if plant.has_verifier else Progress.OPEN, year.number)
