"""Composition samples, and typing one."""

from flask import Blueprint, render_template, request

from methodologies.core.text import Text
from methodologies.vocabulary import POINTS, WASTE_TYPES
from mrv.ingest.typed import record_sample
from mrv.web.flagged import flags_on_samples
from mrv.web.forms import posted_from, typed, whole_number
from mrv.web.site import calculation, database, snapshot
from mrv.web.templating import Paging
from mrv.web.views.months import outcome
from mrv.web.wording import say

routes = Blueprint("samples", __name__, url_prefix="/projects/<project>/samples")


@routes.get("")
def page(project: str) -> str:
    current = [record for record in snapshot().samples if record.status == "current"]
    samples = sorted(current, key=lambda record: record.data.key, reverse=True)
    corrected = next((r.data for r in samples if r.ref == request.values.get("correct")), None)
    points = {point: say(f"samples.at.{point or 'both'}") for point in ("", *POINTS)}
    paging = Paging(len(samples))
    flags = flags_on_samples(calculation())
    return render_template(
        "samples.html", samples=samples[paging.span], paging=paging, old=corrected, points=points, flags=flags
    )


@routes.post("")
@posted_from(page)
def save(project: str) -> Text:
    shares = {waste: typed(waste) for waste in WASTE_TYPES}
    notes = {name: typed(name) for name in ("point", "source", "reason")}
    seen = whole_number("seen")
    return outcome(record_sample(database(), project, typed("day"), typed("name"), shares, seen=seen, **notes))
