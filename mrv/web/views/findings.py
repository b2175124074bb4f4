"""Findings and the answers to them."""

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.review.findings import KINDS, add_finding, close_finding, kind_label, reply_to_finding
from mrv.web.forms import posted_from, typed, whole_number
from mrv.web.site import database, snapshot
from mrv.web.wording import say

routes = Blueprint("findings", __name__, url_prefix="/projects/<project>/findings")


@routes.get("")
def page(project: str) -> str:
    findings = sorted(snapshot().findings, key=lambda finding: not finding.is_open)
    kinds = {kind: kind_label(kind) for kind in KINDS}
    waiting = next(
        (year.number for year in snapshot().project.years if snapshot().state(year.number) == "submitted"), 1
    )
    return render_template("findings.html", findings=findings, kinds=kinds, refs=snapshot().refs(), waiting=waiting)


@routes.post("")
@posted_from(page)
def add(project: str) -> Text:
    number = add_finding(database(), project, whole_number("year"), typed("kind"), typed("text"), typed("subject"))
    return say("findings.raised", number=number)


@routes.post("/<int:number>/reply")
@posted_from(page)
def reply(project: str, number: int) -> Text:
    reply_to_finding(database(), project, number, typed("text"))
    return say("findings.replied", number=number)


@routes.post("/<int:number>/close")
@posted_from(page)
def close(project: str, number: int) -> Text:
    close_finding(database(), project, number, typed("text"))
    return say("findings.was_closed", number=number)
