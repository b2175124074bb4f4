"""Where each of a plant's steps is done, and the steps that a new project's page shows."""

from dataclasses import dataclass
from datetime import date

from flask import url_for

from methodologies.core.project import PARAMETERS
from mrv.fleet.loading import load_fleet
from mrv.fleet.steps import Step, next_step, steps_of
from mrv.web.site import database, snapshot, user


@dataclass(frozen=True)
class ListedStep:
    step: Step
    address: str
    is_next: bool


def step_address(project: str, step: Step) -> str:
    match step.key:
        case "settings":
            return url_for("settings.edit", project=project)
        case "parameters":
            return url_for("settings.edit", project=project, open=PARAMETERS, _anchor=PARAMETERS)
        case "first_data":
            return url_for("imports.listing", project=project)
        case "months" if step.month:
            return url_for("months.page", project=project, month=step.month)
        case "samples":
            return url_for("samples.page", project=project)
        case "flags":
            return url_for("project.checks", project=project, year=step.year)
        case "invite":
            return url_for("members.page", project=project)
        case "answer" | "close":
            return url_for("findings.page", project=project, year=step.year)
        case _:
            return url_for("years.page", project=project, year=step.year)


def first_steps() -> list[ListedStep]:
    """For the owner of this request's project, until its first year has been submitted."""
    project = snapshot().project.id
    if user().roles[project] != "owner" or snapshot().submissions(1):
        return []
    steps = [step for plant in load_fleet(database(), [project]).plants for step in steps_of(plant, date.today())]
    steps = [step for step in steps if step.role == "owner"]
    upcoming = next_step(steps, "owner")
    return [ListedStep(step, step_address(project, step), step is upcoming) for step in steps]
