"""The documents behind records, settings and meters."""

from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, abort, render_template, request

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text, joined
from mrv.ingest.evidence import add_evidence, withdraw_evidence
from mrv.store.files import file_pieces
from mrv.web.evidence import typed_refs
from mrv.web.forms import posted_from, typed
from mrv.web.showable import PDF, showable_type
from mrv.web.site import database, snapshot
from mrv.web.uploads import saved
from mrv.web.wording import say

routes = Blueprint("evidence", __name__, url_prefix="/projects/<project>/evidence")


@routes.get("")
def page(project: str) -> str:
    groups = {"import": {each.ref: Text.of(f"{each.ref} {each.name}") for each in snapshot().imports}}
    for subject, label in (labels := snapshot().subjects()).items():
        if not subject.startswith(("flag:", "finding:")):  # These take their documents with an answer.
            groups.setdefault(subject.partition(":")[0], {})[subject] = label
    return render_template("evidence.html", groups=groups, labels=labels | groups["import"])


@routes.get("/<ref>/view")
def view(project: str, ref: str) -> str:
    (item,) = [each for each in snapshot().all_evidence if each.ref == ref] or abort(404)
    with database().reading() as session:
        kind = showable_type(next(file_pieces(session, project, item.sha256)))
    return render_template("document.html", item=item, kind=kind, is_pdf=kind == PDF)


@routes.post("")
@posted_from(page)
def attach(project: str) -> Text:
    subjects = _typed_subjects()
    with TemporaryDirectory(prefix="mrv-evidence-") as folder:
        path = saved(request.files.getlist("file"), Path(folder))[0]
        refs = add_evidence(database(), project, path, subjects, note=typed("note"))
    return say("evidence.attached", refs=joined(refs[:20])) if refs else say("form.unchanged")


@routes.post("/withdraw")
@posted_from(page)
def withdraw(project: str) -> Text:
    return say("evidence.withdrawn", ref=withdraw_evidence(database(), project, typed("ref"), typed("reason")).ref)


def _typed_subjects() -> list[str]:
    """The form has two fields for them, and a problem stands beside the right one."""
    refs, known = typed_refs("records"), snapshot().refs()
    if unknown := [ref for ref in refs if ref not in known]:
        raise Refusal(Problem(say("evidence.unknown_records", refs=joined(unknown)), field="records"))
    if not (refs or typed("subject")):
        raise Refusal(Problem(say("evidence.no_subject"), field="subject"))
    return list(filter(None, [typed("subject"), *refs]))
