"""A file as a grid: for its owner to say how it is read, and for anyone to see a record's source."""

from typing import Any

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Refusal
from mrv.readers.dates import period_text
from mrv.web import sheet_forms
from mrv.web.forms import Rejection
from mrv.web.import_form import batch_options, staged_batch
from mrv.web.isolation import isolated
from mrv.web.sheet_reading import staged_sheet, stored_sheet
from mrv.web.sheet_view import SheetView, areas_in, watched_rows
from mrv.web.site import database, site, snapshot
from mrv.web.uploads import Batch, StagedFile

routes = Blueprint("sheets", __name__, url_prefix="/projects/<project>")


@routes.get("/uploads/<key>/files/<int:number>")
def staged(project: str, key: str, number: int) -> ResponseReturnValue:
    batch, file = _staged_file(project, key, number)
    return _page(_view(project, batch, file), key, number)


@routes.post("/uploads/<key>/files/<int:number>")
def answer(project: str, key: str, number: int) -> ResponseReturnValue:
    batch, file = _staged_file(project, key, number)
    view = _view(project, batch, file)
    try:
        site().staging.answer(batch, file, sheet_forms.changed_layout(view))
    except Refusal as refusal:
        g.rejection = Rejection(refusal)
        return _page(view, key, number), 422
    query: dict[str, Any] = {"sheet": view.name, "page": view.page, "at": view.chosen or None}
    return redirect(url_for("sheets.staged", key=key, number=number, _anchor="chosen", **query), 303)


@routes.get("/imports/<ref>/sheet")
def original(project: str, ref: str) -> str:
    """With the cells that `at` names marked."""
    (imported,) = [each for each in snapshot().imports if each.ref == ref] or abort(404)
    marked = areas_in(request.args.get("at", ""))
    asked, rows = request.args.get("sheet", ""), watched_rows(marked)
    content, name, has_layout = isolated(stored_sheet, database(), project, imported, asked, rows)
    view = SheetView(content, name, rows, marked)
    return render_template("original.html", view=view, imported=imported, has_layout=has_layout)


def _staged_file(project: str, key: str, number: int) -> tuple[Batch, StagedFile]:
    batch = staged_batch(project, key)
    return batch, batch.files[number] if number < len(batch.files) else abort(404)


def _view(project: str, batch: Batch, file: StagedFile) -> SheetView:
    options, chosen = batch_options(project, batch), request.args.get("at", "").upper()
    marked = areas_in(chosen)
    asked, rows = request.args.get("sheet", ""), watched_rows(marked)
    content, name = isolated(staged_sheet, file.source, options, asked, rows)
    return SheetView(content, name, rows, marked, chosen)


def _page(view: SheetView, key: str, number: int) -> str:
    g.page = url_for("sheets.staged", key=key, number=number)
    return render_template("sheet.html", view=view, key=key, number=number, offer=sheet_forms, period_text=period_text)
