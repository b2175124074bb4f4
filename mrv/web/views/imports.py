"""Uploading files, seeing what was understood, confirming; and the imports so far."""

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Refusal
from methodologies.core.text import Text
from mrv.ingest.import_summary import ImportRefusal, kind_of
from mrv.ingest.imports import import_files
from mrv.ingest.withdrawal import list_imports, withdraw
from mrv.store.engine import DatabaseFault
from mrv.web.conflicts import unless_changed, unseen_changes
from mrv.web.evidence import evidence_for
from mrv.web.forms import done, posted_from, ticked, typed
from mrv.web.import_form import fingerprint, typed_options
from mrv.web.site import database, site, snapshot, user
from mrv.web.wording import say, without_commands

routes = Blueprint("imports", __name__, url_prefix="/projects/<project>")
_REPLACEABLE = ("record", "import")


@routes.get("/imports")
def listing(project: str) -> str:
    return render_template("imports.html", contents=list_imports(database(), project)[::-1])


@routes.get("/imports/<ref>")
def one(project: str, ref: str) -> str:
    (content,) = [each for each in list_imports(database(), project) if each.imported.ref == ref] or abort(404)
    return render_template("import.html", content=content, evidence=evidence_for(snapshot(), [ref]))


@routes.post("/imports")
@posted_from(listing)
def upload(project: str) -> ResponseReturnValue:
    key = site().staging.keep(user().name, project, request.files.getlist("file"))
    return redirect(url_for("imports.preview", key=key), 303)


@routes.get("/uploads/<key>")
def preview(project: str, key: str) -> ResponseReturnValue:
    return _import(project, key, dry_run=True)


@routes.post("/uploads/<key>")
def confirm(project: str, key: str) -> ResponseReturnValue:
    """It is a preview again if the options are not those of the preview, or if it may replace data not yet seen."""
    unseen = unseen_changes(snapshot(), *_REPLACEABLE) if ticked("replace") and typed("confirm") else []
    for change in unseen:
        flash(str(change), "warn")
    return _import(project, key, dry_run=bool(unseen) or typed("confirm") != fingerprint(typed_options()))


@routes.post("/imports/<ref>/withdraw")
@posted_from(one)
def withdraw_import(project: str, ref: str) -> Text:
    for advice in withdraw(database(), project, ref, typed("reason")).advice:
        flash(without_commands(advice), "warn")
    return say("imports.was_withdrawn", ref=ref)


def _import(project: str, key: str, *, dry_run: bool) -> ResponseReturnValue:
    paths, options = site().staging.files(user().name, project, key), typed_options()
    if not paths:
        flash(str(say("upload.gone")), "warn")
        return redirect(url_for("imports.listing"), 303)
    g.page = url_for("imports.preview", key=key)
    shown = {"options": options, "fingerprint": fingerprint(options), "seen": snapshot().head.number}
    db = unless_changed(project, *_REPLACEABLE) if ticked("replace") and not dry_run else database()
    try:
        summary = import_files(db, project, paths, dry_run=dry_run, **options)
    except DatabaseFault:
        raise
    except Refusal as refusal:
        unknown = refusal.unknown if isinstance(refusal, ImportRefusal) else ()
        return render_template("preview.html", summary=None, problems=refusal.problems, unknown=unknown, **shown), 422
    if not dry_run:
        site().staging.drop(key)
        return done(summary.outcome, url_for("imports.listing"))
    understood = {"summary": summary, "unknown": summary.unknown, "kind_of": kind_of}
    return render_template("preview.html", problems=(), **understood, **shown)
