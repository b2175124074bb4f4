"""Recording the authority's issuances. An administrator sees the verified tonnes of every project, and no more."""

import re
from itertools import groupby

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.ingest.projects import list_projects
from mrv.review import workflow
from mrv.review.several_years import issue_years
from mrv.store.snapshot import load_snapshot
from mrv.web.forms import posted_from, typed, typed_years, whole_number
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
    by_project = [list(years) for _, years in groupby(waiting, lambda row: row[0].id)]
    together = [years for years in by_project if years[1:]]
    return render_template("issuance.html", waiting=waiting, together=together, issued=issued)


@routes.post("/<project>/<int:year>")
@posted_from(page)
def issue(project: str, year: int) -> Text:
    serials = re.split("[,;，；、]", typed("serials"))
    tonnes = workflow.issue(
        database(), project, year, typed("reference"), whole_number("tonnes"), reason=typed("reason"), serials=serials
    )
    return say("issuance.recorded", year=year, tonnes=tonnes)


@routes.post("/<project>")
@posted_from(page)
def issue_together(project: str) -> Text:
    issued = issue_years(database(), project, typed_years(), typed("reference"), reason=typed("reason"))
    return say("several.issued", first=min(issued), last=max(issued), tonnes=sum(issued.values()))
