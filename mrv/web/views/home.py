"""A user's projects, and what waits for them there."""

from typing import Any

from flask import Blueprint, render_template

from mrv.calculation.calculation import load_calculation
from mrv.calculation.listing import overview
from mrv.store.snapshot import ProjectSnapshot
from mrv.web.site import database, user

routes = Blueprint("home", __name__)


@routes.get("/")
def projects() -> str:
    found, tasks = [], []
    for project, role in user().roles.items():
        calculation = load_calculation(database(), project)
        found.append(facts := overview(calculation))
        tasks += [(facts, year, task) for year in facts["years"] if (task := _task(calculation.snapshot, year, role))]
    return render_template("home.html", projects=found, tasks=tasks)


def _task(snapshot: ProjectSnapshot, year: dict[str, Any], role: str) -> str | None:
    """A draft that was submitted before has been returned or reopened."""
    if role == "owner" and year["open_findings"]:
        return "answer"
    if role == "owner" and year["state"] == "draft" and snapshot.submissions(year["year"]):
        return "resubmit"
    return "verify" if role == "verifier" and year["state"] == "submitted" else None
