"""Files. All but pictures and PDFs are only downloads, so that nothing a user uploaded runs as a page of this site."""

import shutil
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO

from flask import Blueprint, Response, abort, request, send_file

from methodologies.core.text import language
from mrv.ingest.evidence import get_evidence
from mrv.ingest.withdrawal import write_original
from mrv.reporting.report import KINDS, render_report
from mrv.review.bundle import export_bundle
from mrv.web.showable import showable_type
from mrv.web.site import database, snapshot
from mrv.web.uploads import storable_name

routes = Blueprint("downloads", __name__, url_prefix="/projects/<project>")


@routes.get("/years/<int:year>/report")
def report(project: str, year: int) -> Response:
    return _report(project, year, year)


@routes.get("/years/report")
def report_of_years(project: str) -> Response:
    return _report(
        project, request.args.get("first", 1, int), request.args.get("last", len(snapshot().project.years), int)
    )


def _report(project: str, first: int, last: int) -> Response:
    years, span = range(first, last + 1), first if first == last else f"{first}-{last}"
    kind, format = request.args.get("kind", KINDS[0]), request.args.get("format", "pdf")
    content = render_report(database(), project, years, format, kind=kind, annex=bool(request.args.get("annex")))
    name = "workbook" if format == "xlsx" else kind
    return _download(f"{project}-year-{span}-{name}-{language()}.{format}", BytesIO(content), len(content))


@routes.get("/bundle.zip")
def bundle(project: str) -> Response:
    return _written(f"{project}-bundle.zip", lambda to: export_bundle(database(), project, to))


@routes.get("/imports/<ref>/original")
def original(project: str, ref: str) -> Response:
    (imported,) = [each for each in snapshot().imports if each.ref == ref] or abort(404)
    return _written(imported.name, lambda to: write_original(database(), project, ref, to))


@routes.get("/evidence/<ref>")
def evidence(project: str, ref: str) -> Response:
    name, content = _document(project, ref)
    return _download(name, BytesIO(content), len(content))


@routes.get("/evidence/<ref>/shown")
def shown_evidence(project: str, ref: str) -> Response:
    """A picture or a PDF, for the browser to show. Anything else is a download here too."""
    name, content = _document(project, ref)
    if (kind := showable_type(content)) is None:
        return _download(name, BytesIO(content), len(content))
    return send_file(BytesIO(content), kind, False, storable_name(name), conditional=False)


def _document(project: str, ref: str) -> tuple[str, bytes]:
    if all(each.ref != ref for each in snapshot().all_evidence):
        abort(404)
    found, content = get_evidence(database(), project, ref)
    return found.name, content


def _written(name: str, write: Callable[[Path], object]) -> Response:
    """It is sent from a file that goes when it is closed, since a bundle may be larger than the memory."""
    with TemporaryDirectory(prefix="mrv-download-") as folder:
        write(path := Path(folder, storable_name(name)))
        copy = TemporaryFile()  # noqa: SIM115 (the response closes it)
        with path.open("rb") as source:
            shutil.copyfileobj(source, copy)
    return _download(name, copy, copy.tell())


def _download(name: str, stream: IO[bytes], size: int) -> Response:
    stream.seek(0)
    response = send_file(stream, "application/octet-stream", True, storable_name(name), conditional=False)
    response.content_length = size
    return response
