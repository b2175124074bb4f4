"""Recording the authority's issuances.

Of a project in which they have no role, an administrator sees the verified tonnes and the titles of open major flags.
"""

import re
from itertools import groupby

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from mrv.ingest.projects import list_projects
from mrv.review import workflow
from mrv.review.several_years import issue_years
from mrv.store.snapshot import load_snapshot
from mrv.web.decisions import as_shown, asked_years, confirmation, waiting_years
from mrv.web.forms import done, posted_from, typed, typed_years, whole_number
from mrv.web.site import database
from mrv.web.templating import form
from mrv.web.wording import say

routes = Blueprint("issuance", __name__, url_prefix="/admin/issuance")


@routes.get("")
def page() -> str:
    projects = list_projects(database())
    with database().reading() as session:
        snapshots = [load_snapshot(session, project) for project in projects]
    waiting = [
        (snapshot.project, snapshot.year(number), snapshot.submissions(number)[-1].tonnes)
        for snapshot in snapshots
        for number in waiting_years(snapshot, "issue")
    ]
    issued = [(snapshot.project, issuance) for snapshot in snapshots for issuance in snapshot.issuances.values()]
    by_project = [list(years) for _, years in groupby(waiting, lambda row: row[0].id)]
    together = [years for years in by_project if years[1:]]
    return render_template("issuance.html", waiting=waiting, together=together, issued=issued)


@routes.get("/<project>/<int:year>")
def before_issue(project: str, year: int) -> str:
    return confirmation(project, "issue", [year], form("issuance.issue", year=year), url_for("issuance.page"))


@routes.post("/<project>/<int:year>")
@posted_from(before_issue)
def issue(project: str, year: int) -> ResponseReturnValue:
    db, serials = as_shown(project, "issue", [year]), re.split("[,;，；、]", typed("serials"))
    tonnes = workflow.issue(
        db, project, year, typed("reference"), whole_number("tonnes"), reason=typed("reason"), serials=serials
    )
    return done(say("issuance.recorded", year=year, tonnes=tonnes), url_for("issuance.page"))


@routes.get("/<project>")
def before_issue_together(project: str) -> str:
    back = url_for("issuance.page")
    return confirmation(project, "issue", asked_years("issue"), form("issuance.issue_together"), back)


@routes.post("/<project>")
@posted_from(before_issue_together)
def issue_together(project: str) -> ResponseReturnValue:
    years = typed_years()
    issued = issue_years(as_shown(project, "issue", years), project, years, typed("reference"), reason=typed("reason"))
    outcome = say("several.issued", first=min(issued), last=max(issued), tonnes=sum(issued.values()))
    return done(outcome, url_for("issuance.page"))
