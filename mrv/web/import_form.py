"""An upload that waits to be confirmed, with the options of its import."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NoReturn

from flask import abort, flash, redirect, request, url_for

from methodologies.core.text import Text
from mrv.ingest.import_options import checked_mappings
from mrv.ingest.imports import load_options
from mrv.readers.layout.stored import as_data
from mrv.readers.options import Options
from mrv.store.chain import canonical
from mrv.web.forms import by_label, lines_of, ticked, typed
from mrv.web.site import database, site, user
from mrv.web.uploads import Batch
from mrv.web.wording import say


def staged_batch(project: str, key: str) -> Batch:
    batch = site().staging.batch(user().name, project, key)
    if batch is None:
        _turn_back(say("upload.gone"))
    if batch.storing.locked():
        _turn_back(say("upload.being_stored"))
    return batch


@contextmanager
def stored_once(batch: Batch) -> Iterator[None]:
    """Until the block ends, any other request for the batch is turned back, such as a second confirmation."""
    if not batch.storing.acquire(blocking=False):
        _turn_back(say("upload.being_stored"))
    try:
        yield
    finally:
        batch.storing.release()


def _turn_back(why: Text) -> NoReturn:
    flash(str(why), "warn")
    abort(redirect(url_for("imports.listing"), 303))


def typed_options() -> dict[str, Any]:
    """The page itself sends only the last four. The others are for programs that post this form."""
    chosen = zip(request.form.getlist("unknown"), request.form.getlist("meaning"), strict=False)
    return {
        "map": by_label(typed("map")) | {" ".join(label.split()): meaning for label, meaning in chosen if meaning},
        "unit": by_label(typed("unit")),
        "density": by_label(typed("density")),
        "sheet": lines_of(typed("sheet")),
        "encoding": typed("encoding"),
        "blank_is_zero": ticked("blank_is_zero"),
        "partial": ticked("partial"),
        "replace": ticked("replace"),
        "reason": typed("reason"),
    }


def batch_options(project: str, batch: Batch) -> Options:
    """What was said of one file holds for the others of its kind, before any layout that the project remembers."""
    said = batch.options
    options = load_options(
        database(),
        project,
        checked_mappings(said.get("map", {})),
        blank_is_zero=said.get("blank_is_zero", False),
        unit=said.get("unit"),
        density=said.get("density"),
        encoding=said.get("encoding"),
        sheets=said.get("sheet", ()),
    )
    return replace(options, remembered={**site().staging.answers(batch), **options.remembered})


def fingerprint(batch: Batch) -> str:
    """Of all that decides what is read, so that what is confirmed is what was shown."""
    options = {name: value for name, value in batch.options.items() if value and name != "reason"}
    answers = {name: as_data(layout) for name, layout in site().staging.answers(batch).items()}
    files = [[file.source.name, file.is_set_aside] for file in batch.files]
    return hashlib.sha256(canonical([options, answers, files]).encode("utf-8")).hexdigest()
