"""Uploading files, seeing what was understood, confirming; and the imports so far."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text
from mrv.ingest.import_options import checked_mappings
from mrv.ingest.import_summary import FileSummary, ImportRefusal, ImportSummary
from mrv.ingest.imports import Request, import_sources
from mrv.ingest.withdrawal import list_imports, withdraw
from mrv.store.engine import DatabaseFault
from mrv.web.conflicts import unless_changed, unseen_changes
from mrv.web.effects import tell, tell_latest
from mrv.web.evidence import evidence_for
from mrv.web.forms import done, posted_from, ticked, typed
from mrv.web.import_form import batch_options, fingerprint, staged_batch, stored_once, typed_options
from mrv.web.isolation import Stopped, isolated
from mrv.web.sheet_reading import refitted
from mrv.web.site import database, site, snapshot, user
from mrv.web.uploads import Batch, StagedFile
from mrv.web.wording import say, without_commands
from mrv.web.workers.pool import Busy

routes = Blueprint("imports", __name__, url_prefix="/projects/<project>")
_REPLACEABLE = ("record", "import")
#: Of more files than this, the preview folds away those that need no look.
_MOST_CARDS = 20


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
    _carry_answers(project, staged_batch(project, key))
    return redirect(url_for("imports.preview", key=key), 303)


@routes.get("/uploads/<key>")
def preview(project: str, key: str) -> ResponseReturnValue:
    return _import(project, key, staged_batch(project, key), dry_run=True)


@routes.post("/uploads/<key>")
def confirm(project: str, key: str) -> ResponseReturnValue:
    """It is a preview again if the options are not those of the preview, or if it may replace data not yet seen."""
    batch = staged_batch(project, key)
    batch.options = typed_options()
    for number, file in enumerate(batch.files):
        if str(number) in (typed("set_aside"), typed("take_back")):
            file.is_set_aside = typed("set_aside") == str(number)
    unseen = unseen_changes(snapshot(), *_REPLACEABLE) if ticked("replace") and typed("confirm") else []
    for change in unseen:
        flash(str(change), "warn")
    if unseen or typed("confirm") != fingerprint(batch):
        return _import(project, key, batch, dry_run=True)
    with stored_once(batch):
        return _import(project, key, batch, dry_run=False)


@routes.post("/imports/<ref>/withdraw")
@posted_from(one)
def withdraw_import(project: str, ref: str) -> Text:
    for advice in withdraw(database(), project, ref, typed("reason")).advice:
        flash(without_commands(advice), "warn")
    tell_latest(project)
    return say("imports.was_withdrawn", ref=ref)


def _carry_answers(project: str, batch: Batch) -> None:
    """What the user said of an earlier upload of a file holds for this one, wherever it still fits."""
    staging = site().staging
    answers = staging.answers(batch)
    files = [file for file in batch.files if file.source.name in answers]
    if not files:
        return
    with suppress(Stopped):  # The preview reads the same files, and lets the one at fault be set aside.
        layouts = isolated(refitted, [file.source for file in files], answers, batch_options(project, batch))
        for file, layout in zip(files, layouts, strict=True):
            if layout:
                staging.answer(batch, file, layout)


def _import(project: str, key: str, batch: Batch, *, dry_run: bool) -> ResponseReturnValue:
    g.page = url_for("imports.preview", key=key)
    said, sources = batch.options, [file.source for file in batch.files if not file.is_set_aside]
    db = unless_changed(project, *_REPLACEABLE) if said.get("replace") and not dry_run else database()
    try:
        mappings = checked_mappings(said.get("map", {}))
        wanted = Request(dry_run, said.get("replace", False), said.get("reason", ""), mappings, is_confirmed=True)
        wanted = replace(wanted, is_partial=said.get("partial", False), with_effect=True)
        summary = isolated(import_sources, db, project, sources, batch_options(project, batch), wanted)
    except (DatabaseFault, Busy):
        raise
    except Stopped as stopped:
        for file in batch.files:
            file.has_failed |= file.source.name == stopped.file
        return _preview(batch, None, (), stopped.problems), 422
    except Refusal as refusal:
        read = refusal.files if isinstance(refusal, ImportRefusal) else ()
        return _preview(batch, None, read, () if read else refusal.problems), 422
    if dry_run:
        return _preview(batch, summary, summary.files, ())
    for file in batch.files:
        if file.is_set_aside and file.has_failed:
            flash(str(say("upload.not_imported", file=file.source.name)), "warn")
    site().staging.imported(key, batch)
    tell(summary.effect)
    return done(summary.outcome, g.page if batch.files else url_for("imports.listing"))


def _preview(
    batch: Batch, summary: ImportSummary | None, read: Sequence[FileSummary], problems: Sequence[Problem]
) -> str:
    """`problems` are those of no one file."""
    in_turn = iter(read)
    files = [
        (number, file, None if file.is_set_aside else next(in_turn, None)) for number, file in enumerate(batch.files)
    ]
    is_long = len(files) > _MOST_CARDS
    folded = [each for each in files if is_long and not _needs_a_look(*each[1:])]
    files = [each for each in files if not is_long or _needs_a_look(*each[1:])]
    shown = {"options": batch.options, "fingerprint": fingerprint(batch), "seen": snapshot().head.number}
    return render_template("preview.html", summary=summary, files=files, folded=folded, problems=problems, **shown)


def _needs_a_look(file: StagedFile, read: FileSummary | None) -> bool:
    return file.is_set_aside or file.has_failed or bool(read and (read.problems or read.unknown or read.warnings))
