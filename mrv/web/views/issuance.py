"""Recording the authority's issuances. An administrator sees the verified tonnes of every project, and no more."""

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.ingest.projects import list_projects
from mrv.review import workflow
from mrv.store.snapshot import load_snapshot
from mrv.web.forms import posted_from, typed, whole_number
from mrv.web.site import database
from mrv.web.wording import say

routes = Blueprint("issuance", __name__, url_prefix="/admin/issuance")


@routes.get("")
def page() -> str:
    projects = list_projects(database())
    with database().reading() as session:
        snapshots = [load_snapshot(session, project) for project in projects]
    waiting = [
        (snapshot.project, year, snapshot.submissions(year.number)[-1].tonnes)
        for snapshot in snapshots
        for year in snapshot.project.years
        if snapshot.state(year.number) == "verified" and not workflow.is_final(snapshot, year.number)
    ]
    issued = [(snapshot.project, issuance) for snapshot in snapshots for issuance in snapshot.issuances.values()]
    return render_template("issuance.html", waiting=waiting, issued=issued)


@routes.post("/<project>/<int:year>")
@posted_from(page)
def issue(project: str, year: int) -> Text:
    tonnes = workflow.issue(
        database(), project, year, typed("reference"), whole_number("tonnes"), reason=typed("reason")
    )
    return say("issuance.recorded", year=year, tonnes=tonnes)
