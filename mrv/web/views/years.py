"""A crediting year: its figures, and its steps through review."""

from datetime import date

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.text import Text, joined
from mrv.reporting.edits import edits_between
from mrv.reporting.settings import in_words
from mrv.review import workflow
from mrv.review.comparison import compare_submissions
from mrv.review.flags import flags_in
from mrv.review.frozen import year_calculation
from mrv.review.spot_check import spot_check
from mrv.store.database import Database
from mrv.web.conflicts import unless
from mrv.web.decisions import as_shown, confirmation, missing_verifier, was_confirmed
from mrv.web.effects import tell_unsettled
from mrv.web.forms import done, posted_from, typed, whole_number
from mrv.web.grid import grids
from mrv.web.site import database, snapshot
from mrv.web.templating import form
from mrv.web.wording import say

routes = Blueprint("years", __name__, url_prefix="/projects/<project>/years/<int:year>")

_LARGEST_DRAW = 500


@routes.get("")
def page(project: str, year: int) -> str:
    shown = year_calculation(database(), project, year)
    with database().reading() as session:
        flags = flags_in(session, snapshot(), year)
    (grid,) = grids(shown, [shown.year(year)], date.today(), flags)
    is_final = workflow.is_final(snapshot(), year)
    return render_template(
        "year.html",
        year=shown.year(year),
        grid=grid,
        flags=flags,
        totals=shown.totals(year),
        is_final=is_final,
        missing_verifier=snapshot().state(year) == "submitted" and missing_verifier(),
        can_recall=not workflow.findings_against_recall(snapshot(), year),
    )


@routes.get("/compare")
def compare(project: str, year: int) -> str:
    first, second = (request.args.get(name, type=int) for name in ("first", "second"))
    changes = compare_submissions(database(), project, year, first, second)
    return render_template("compare.html", changes=changes, edits=edits_between(snapshot(), changes), in_words=in_words)


@routes.get("/spot-check")
def sampling(project: str, year: int) -> str:
    size, seed = min(max(request.args.get("size", 20, int), 1), _LARGEST_DRAW), request.args.get("seed") or "1"
    drawn = spot_check(database(), project, year, size=size, seed=seed)
    return render_template("sampling.html", year=year, drawn=drawn, size=size, seed=seed, largest=_LARGEST_DRAW)


@routes.get("/submit")
def before_submit(project: str, year: int) -> str:
    return confirmation(project, "submit", [year], form("years.submit", year=year), url_for("years.page", year=year))


@routes.post("/submit")
@posted_from(before_submit)
def submit(project: str, year: int) -> ResponseReturnValue:
    number = workflow.submit(as_shown(project, "submit", [year]), project, year)
    tell_unsettled(project, [year])
    return done(say("review.submitted", year=year, number=number), url_for("years.page", year=year))


@routes.post("/recall")
@posted_from(page)
def recall(project: str, year: int) -> Text:
    return say("review.returned", years=joined(map(str, workflow.recall(database(), project, year, typed("reason")))))


@routes.get("/verify")
def before_verify(project: str, year: int) -> str:
    return confirmation(project, "verify", [year], form("years.verify", year=year), url_for("years.page", year=year))


@routes.post("/verify")
@posted_from(before_verify)
def verify(project: str, year: int) -> ResponseReturnValue:
    db = as_shown(project, "verify", [year]) if was_confirmed() else _unless_resubmitted(project, year)
    tonnes = workflow.verify(db, project, year, typed("opinion"))
    tell_unsettled(project, [year])
    return done(say("review.verified", year=year, tonnes=tonnes), url_for("years.page", year=year))


def _unless_resubmitted(project: str, year: int) -> Database:
    """A program that skips the confirmation page names the submission that it means."""
    meant, resubmitted = whole_number("submission"), [say("review.resubmitted", year=year)]
    return unless(project, lambda now: resubmitted if len(now.submissions(year)) > meant else [])


@routes.post("/return")
@posted_from(page)
def return_year(project: str, year: int) -> Text:
    years = workflow.return_year(database(), project, year, typed("reason"))
    return say("review.returned", years=joined(map(str, years)))


@routes.post("/reopen")
@posted_from(page)
def reopen(project: str, year: int) -> Text:
    return say("review.reopened", years=joined(map(str, workflow.reopen(database(), project, year, typed("reason")))))
