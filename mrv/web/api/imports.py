"""Importing the files of a request, with its options."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from methodologies.core.problems import Problem, Refusal
from methodologies.core.settings import at_key
from mrv.ingest.import_options import checked_mappings
from mrv.ingest.import_summary import ImportRefusal, ImportSummary
from mrv.ingest.imports import Request, import_sources, load_options
from mrv.ingest.sources import Source
from mrv.readers.layout.model import Layout
from mrv.readers.layout.stored import from_data
from mrv.store.database import Database
from mrv.store.engine import DatabaseFault
from mrv.web.api.answers import Rejected, file_with_layout, questions
from mrv.web.api.checking import Checked, as_text, place_of
from mrv.web.api.receiving import uploads
from mrv.web.isolation import Stopped, isolated
from mrv.web.uploads import saved
from mrv.web.wording import say

T = TypeVar("T")


def import_uploads(db: Database, project: str, sent: Checked) -> ImportSummary:
    said, problems = sent.data, [*sent.problems]

    def gathering(check: Callable[[], T]) -> T | None:
        try:
            return check()
        except DatabaseFault:
            raise
        except Refusal as refusal:
            problems.extend(refusal.problems)
            return None

    mappings = gathering(lambda: checked_mappings(_by_label(said.get("map") or {}))) or {}
    layout = gathering(lambda: _layout(said["layout"])) if said.get("layout") else None
    options = gathering(lambda: load_options(db, project, mappings, **_reading_options(said)))
    reason = as_text(said.get("reason"))
    if said["replace"] and not reason:
        problems.append(at_key("reason", say("api.replace_needs_reason")))
    if problems or options is None:
        raise Refusal(*problems)
    request = Request(said["dry_run"], said["replace"], reason, mappings, is_partial=said["partial"], with_effect=True)
    with TemporaryDirectory(prefix="mrv-import-", ignore_cleanup_errors=True) as folder:
        sources = [Source(path, layout) for path in saved(uploads(), Path(folder))]
        try:
            return isolated(import_sources, db, project, sources, options, request)
        except ImportRefusal as refusal:
            raise _rejected(refusal) from None
        except Stopped as stopped:
            places = [place_of(("file", at)) for at, source in enumerate(sources) if source.name == stopped.file]
            raise Refusal(*(replace(p, field=places[0] if places else "") for p in stopped.problems)) from None


def _by_label(given: dict[str, Any]) -> dict[str, str]:
    return {label: as_text(value) for label, value in given.items() if value is not None}


def _layout(data: dict[str, Any]) -> Layout:
    try:
        return from_data(data)
    except Refusal as refusal:
        raise Refusal(*(Problem(problem.message, problem.place, "layout") for problem in refusal.problems)) from None


def _reading_options(said: dict[str, Any]) -> dict[str, Any]:
    """As `load_options` takes them."""
    options = {name: said.get(name) for name in ("blank_is_zero", "unit", "density", "encoding", "period")}
    options = {name: _by_label(value) if isinstance(value, dict) else value for name, value in options.items()}
    return options | {"sheets": said.get("sheet") or ()}


def _rejected(refusal: ImportRefusal) -> Rejected:
    """A problem of a file is laid to that file, and the answer shows how each was read."""
    placed, details = [], {}
    for index, file in enumerate(refusal.files):
        for problem in file.problems:
            placed.append(Problem(problem.message, problem.place, place_of(("file", index))))
            origin = file.places.get(problem)
            within = {"sheet": origin.sheet, "cell": origin.cell} if origin else {}
            details[placed[-1]] = {"file": file.name} | {key: value for key, value in within.items() if value}
    files = [file_with_layout(replace(file, ref=None, added=0, replaced=0)) for file in refusal.files]
    return Rejected(placed or refusal.problems, details, questions=questions(refusal.unknown), files=files)
