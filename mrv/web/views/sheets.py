"""A file as a grid: for its owner to say how it is read, and for anyone to see a record's source."""

from collections.abc import Callable
from dataclasses import replace
from tempfile import TemporaryFile
from typing import Any

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Refusal
from mrv.ingest.layouts import load_import_layout
from mrv.ingest.sources import look_at
from mrv.readers.cells import Area
from mrv.readers.dates import period_text
from mrv.readers.layout.model import Layout
from mrv.readers.reader import Content, read_again
from mrv.store.files import file_pieces
from mrv.web import sheet_forms
from mrv.web.forms import Rejection
from mrv.web.import_form import batch_options, staged_batch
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
    with database().reading() as session, TemporaryFile() as stream:
        stream.writelines(file_pieces(session, project, imported.sha256))
        layout = load_import_layout(session, project, imported.id)
        unread = Layout(encoding=imported.options.get("encoding", ""))

        def read(sheet: str) -> Content:
            content = read_again(imported.name, stream, layout or unread, {sheet: watched_rows(marked)})
            content.close()
            return content

        view = _on_a_sheet(read, marked)
    if layout is None:
        view.content.notes.fates.clear()
    return render_template("original.html", view=view, imported=imported, has_layout=layout is not None)


def _staged_file(project: str, key: str, number: int) -> tuple[Batch, StagedFile]:
    batch = staged_batch(project, key)
    return batch, batch.files[number] if number < len(batch.files) else abort(404)


def _view(project: str, batch: Batch, file: StagedFile) -> SheetView:
    options, chosen = batch_options(project, batch), request.args.get("at", "").upper()
    marked = areas_in(chosen)
    view = _on_a_sheet(lambda sheet: look_at(file.source, options, {sheet: watched_rows(marked)}), marked)
    return replace(view, chosen=chosen)


def _on_a_sheet(read: Callable[[str], Content], marked: list[Area]) -> SheetView:
    """The one that was asked for, or else the first that has a table. A sum over sheets names them as A + B."""
    asked = request.args.get("sheet", "")
    content = read(asked)
    if asked not in content.shown:
        with_tables = [table.places[0].sheet for table in content.layout.tables]
        named = [name for name in content.sheets if name in asked.split(" + ")]
        asked = next(iter(named or with_tables or content.sheets), "")
        content = read(asked)
    if asked not in content.shown:
        raise Refusal(*content.notes.problems)
    return SheetView(content, asked, watched_rows(marked), marked)


def _page(view: SheetView, key: str, number: int) -> str:
    g.page = url_for("sheets.staged", key=key, number=number)
    return render_template("sheet.html", view=view, key=key, number=number, offer=sheet_forms, period_text=period_text)
