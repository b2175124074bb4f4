"""One flag: its answer, and what the verifier makes of it."""

from flask import Blueprint, abort, render_template

from methodologies.core.text import Text
from mrv.review.findings import KINDS, kind_label
from mrv.review.flags import accept_answer, answer_flag, find_flag, make_finding
from mrv.web.conflicts import unless_changed
from mrv.web.evidence import posted_documents
from mrv.web.forms import posted_from, typed
from mrv.web.site import database
from mrv.web.wording import say

routes = Blueprint("flags", __name__, url_prefix="/projects/<project>/flags/<flag>")

#: What may have changed the flag or its answer since the page was shown.
_BEARING = ("answer", "import", "record", "withdraw", "project")


@routes.get("")
def page(project: str, flag: str) -> str:
    found = find_flag(database(), project, flag) or abort(404)
    return render_template("flag.html", flag=found, kinds={kind: kind_label(kind) for kind in KINDS})


@routes.post("/answer")
@posted_from(page)
def answer(project: str, flag: str) -> Text:
    with posted_documents() as (files, cited):
        answer_flag(database(), project, flag, typed("text"), files=files, evidence=cited)
    return say("flag.answered")


@routes.post("/accept")
@posted_from(page)
def accept(project: str, flag: str) -> Text:
    """Only the answer that the verifier was looking at."""
    accept_answer(unless_changed(project, *_BEARING), project, flag, typed("text"))
    return say("flag.accepted")


@routes.post("/finding")
@posted_from(page)
def finding(project: str, flag: str) -> Text:
    return say("findings.raised", number=make_finding(database(), project, flag, typed("kind"), typed("text")))
