"""Several crediting years at once: submitting them, verifying them, and their one report."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from mrv.review.several_years import submit_years, verify_years
from mrv.web.conflicts import unless_changed
from mrv.web.decisions import as_shown, asked_years, confirmation, missing_verifier, waiting_years, was_confirmed
from mrv.web.effects import tell_unsettled
from mrv.web.forms import done, posted_from, typed, typed_years
from mrv.web.site import calculation, snapshot
from mrv.web.templating import form
from mrv.web.wording import say

routes = Blueprint("several_years", __name__, url_prefix="/projects/<project>/years")


@routes.get("")
def page(project: str) -> str:
    years = calculation().result.years
    ready = [number for number in waiting_years(snapshot(), "submit") if not years[number - 1].provisional]
    submitted = waiting_years(snapshot(), "verify")
    return render_template(
        "several_years.html",
        years=years,
        ready=ready,
        submitted=submitted,
        missing_verifier=bool(submitted) and missing_verifier(),
    )


@routes.get("/submit")
def before_submit(project: str) -> str:
    back = url_for("several_years.page")
    return confirmation(project, "submit", asked_years("submit"), form("several_years.submit"), back)


@routes.post("/submit")
@posted_from(before_submit)
def submit(project: str) -> ResponseReturnValue:
    years = typed_years()
    submitted = submit_years(as_shown(project, "submit", years), project, years)
    tell_unsettled(project, submitted)
    return done(say("several.submitted", first=min(submitted), last=max(submitted)), url_for("several_years.page"))


@routes.get("/verify")
def before_verify(project: str) -> str:
    back = url_for("several_years.page")
    return confirmation(project, "verify", asked_years("verify"), form("several_years.verify"), back)


@routes.post("/verify")
@posted_from(before_verify)
def verify(project: str) -> ResponseReturnValue:
    """A program that skips the confirmation page names the last event that it has seen."""
    years = typed_years()
    db = as_shown(project, "verify", years) if was_confirmed() else unless_changed(project, "submit")
    verified = verify_years(db, project, years, typed("opinion"))
    tell_unsettled(project, verified)
    outcome = say("several.verified", first=min(verified), last=max(verified), tonnes=sum(verified.values()))
    return done(outcome, url_for("several_years.page"))
