"""Findings and the answers to them."""

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.review.findings import KINDS, add_finding, close_finding, kind_label, reply_to_finding
from mrv.web.decisions import waiting_years
from mrv.web.evidence import posted_documents
from mrv.web.forms import posted_from, typed, whole_number
from mrv.web.site import database, snapshot
from mrv.web.wording import say

routes = Blueprint("findings", __name__, url_prefix="/projects/<project>/findings")


@routes.get("")
def page(project: str) -> str:
    stored = snapshot()
    return render_template(
        "findings.html",
        findings=sorted(stored.findings, key=lambda finding: not finding.is_open),
        kinds={kind: kind_label(kind) for kind in KINDS},
        refs=stored.refs(),
        waiting=next(iter(waiting_years(stored, "verify")), 1),
        months=[str(part.whole_month) for part in stored.project.crediting.months()],
    )


@routes.post("")
@posted_from(page)
def add(project: str) -> Text:
    year, kind, text = whole_number("year"), typed("kind"), typed("text")
    number = add_finding(database(), project, year, kind, text, typed("subject"), month=typed("month"))
    return say("findings.raised", number=number)


@routes.post("/<int:number>/reply")
@posted_from(page)
def reply(project: str, number: int) -> Text:
    with posted_documents() as (files, cited):
        reply_to_finding(database(), project, number, typed("text"), files=files, evidence=cited)
    return say("findings.replied", number=number)


@routes.post("/<int:number>/close")
@posted_from(page)
def close(project: str, number: int) -> Text:
    with posted_documents() as (files, cited):
        close_finding(database(), project, number, typed("text"), files=files, evidence=cited)
    return say("findings.was_closed", number=number)
