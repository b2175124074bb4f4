"""Months whose readings are lost."""

from flask import Blueprint, render_template, request

from methodologies.core.text import Text
from methodologies.vocabulary import READINGS
from mrv.calculation.gap_costs import gap_costs, months_in_words, readings_in_words
from mrv.ingest.gaps import add_gap, remove_gap
from mrv.web.forms import posted_from, typed
from mrv.web.site import calculation, database
from mrv.web.wording import say

routes = Blueprint("gaps", __name__, url_prefix="/projects/<project>/gaps")


@routes.get("")
def page(project: str) -> str:
    now = calculation()
    return render_template(
        "gaps.html",
        costs=gap_costs(now),
        months=[str(part.whole_month) for part in now.project.crediting.months()],
        names=[name for name in READINGS if name in now.monitoring.readings and "." not in name],
        months_in_words=months_in_words,
        readings_in_words=readings_in_words,
    )


@routes.post("")
@posted_from(page)
def add(project: str) -> Text:
    period = "/".join(filter(None, [typed("period"), typed("last")]))
    ref = add_gap(database(), project, period, typed("reason"), readings=request.form.getlist("readings"))
    return say("gaps.added", ref=ref)


@routes.post("/remove")
@posted_from(page)
def remove(project: str) -> Text:
    remove_gap(database(), project, typed("ref"), typed("reason"))
    return say("gaps.removed", ref=typed("ref"))
