"""Several crediting years at once: submitting them, verifying them, and their one report."""

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.review.several_years import submit_years, verify_years
from mrv.web.conflicts import unless_changed
from mrv.web.effects import tell_unsettled
from mrv.web.forms import posted_from, typed, typed_years
from mrv.web.site import calculation, database, snapshot
from mrv.web.wording import say

routes = Blueprint("several_years", __name__, url_prefix="/projects/<project>/years")


@routes.get("")
def page(project: str) -> str:
    years, state = calculation().result.years, snapshot().state
    ready = [year.number for year in years if state(year.number) == "draft" and not year.provisional]
    submitted = [year.number for year in years if state(year.number) == "submitted"]
    return render_template("several_years.html", years=years, ready=ready, submitted=submitted)


@routes.post("/submit")
@posted_from(page)
def submit(project: str) -> Text:
    submitted = submit_years(database(), project, typed_years())
    tell_unsettled(project, submitted)
    return say("several.submitted", first=min(submitted), last=max(submitted))


@routes.post("/verify")
@posted_from(page)
def verify(project: str) -> Text:
    """Only the submissions that the verifier was looking at."""
    verified = verify_years(unless_changed(project, "submit"), project, typed_years(), typed("opinion"))
    tell_unsettled(project, verified)
    return say("several.verified", first=min(verified), last=max(verified), tonnes=sum(verified.values()))
