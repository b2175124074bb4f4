"""The JSON API. What it reads is what the command line prints with ``--json``."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, Response, abort, send_file
from flask.typing import ResponseReturnValue

from methodologies.core.problems import Problem, Refusal
from methodologies.core.settings import at_key
from methodologies.core.text import language
from mrv.calculation.calculation import load_calculation
from mrv.calculation.listing import list_records, overview
from mrv.reporting.report import render_report
from mrv.review.flags import answer_flag, checked, find_flag
from mrv.store.engine import DatabaseFault
from mrv.store.tickets import TicketFilter, find_tickets
from mrv.web.api import answers
from mrv.web.api.answers import Answer
from mrv.web.api.description import OPERATIONS, PREFIX, REPORT_TYPES, document
from mrv.web.api.imports import import_uploads
from mrv.web.api.receiving import body, query, uploads
from mrv.web.api.records import store_readings, store_samples
from mrv.web.api.request_schemas import TICKETS_A_PAGE
from mrv.web.api.tickets import store_tickets
from mrv.web.site import calculation, database, snapshot, user
from mrv.web.uploads import saved
from mrv.web.wording import say
from mrv.web.workers.pool import Busy

routes = Blueprint("api", __name__, url_prefix=PREFIX)


def _operation(view: Callable[..., ResponseReturnValue]) -> None:
    """Serve the view as the operation of its name."""
    operation = OPERATIONS[view.__name__]
    way_to_replace = "replace=true, reason" if operation.form else '"reason"'

    @wraps(view)
    def served(**address: str) -> ResponseReturnValue:
        try:
            return view(**address)
        except (DatabaseFault, Busy):
            raise
        except Refusal as refusal:
            return answers.refused(refusal, way_to_replace)

    rule = operation.path.replace("{", "<").replace("}", ">")
    routes.add_url_rule(rule, view_func=served, methods=[operation.method])


@_operation
def description() -> dict[str, Any]:
    return document()


@_operation
def projects() -> dict[str, Any]:
    roles = user().roles.items()
    return {"projects": [overview(load_calculation(database(), project)) | {"role": role} for project, role in roles]}


@_operation
def one_project(project: str) -> dict[str, Any]:
    now = calculation()
    return overview(now) | {"role": user().roles[project], "settings": dict(now.project.settings)}


@_operation
def results(project: str) -> dict[str, Any]:
    return calculation().result.as_dict()


@_operation
def records(project: str) -> dict[str, Any]:
    asked, now = query(), calculation()
    problems, year = [*asked.problems], asked.data.get("year")
    if absent := _absent_years([] if year is None else [year]):
        problems, year = [*problems, *absent], None
    try:
        listing = list_records(
            now, year, asked.data.get("reading") or "", everything=asked.data.get("all") in ("1", "true")
        )
    except Refusal as refusal:
        problems += refusal.problems
    if problems:
        raise Refusal(*problems)
    return {"project": project, **listing.as_dict()}


@_operation
def tickets(project: str) -> dict[str, Any]:
    asked = query()
    problems, days = [*asked.problems], {}
    for key in (key for key in ("from", "to") if asked.data.get(key)):
        try:
            days[key] = date.fromisoformat(asked.data[key])
        except ValueError:
            problems.append(at_key(key, say("api.not_day", value=asked.data[key])))
    if problems:
        raise Refusal(*problems)
    wanted, page = TicketFilter(days.get("from"), days.get("to")), asked.data["page"]
    with database().reading() as session:
        found = find_tickets(session, project, wanted, (page - 1) * TICKETS_A_PAGE, TICKETS_A_PAGE)
    listed = [ticket.as_dict() for ticket in found.tickets]
    return {"project": project, "tickets": listed, "next_page": page + 1 if found.has_more else None}


@_operation
def checks(project: str) -> dict[str, Any]:
    asked = query()
    year = asked.data.get("year")
    if problems := [*asked.problems, *_absent_years([] if year is None else [year])]:
        raise Refusal(*problems)
    found = checked(database(), project, year)
    flags, reliance = ([each.as_dict() for each in listed] for listed in (found.flags, found.rests_on))
    return {"project": project, "year": year, "checks": flags, "rests_on": reliance}


@_operation
def report(project: str) -> Response:
    asked = query()
    span, format, kind = (asked.data.get(key, "") for key in ("year", "format", "kind"))
    ends = [int(end) for end in span.split("-")] if span else []
    if problems := [*asked.problems, *_absent_years(ends)]:
        raise Refusal(*problems)
    years = range(ends[0], ends[-1] + 1)
    content = render_report(database(), project, years, format, kind=kind, annex=asked.data["annex"])
    name = f"{project}-year-{span}-{'workbook' if format == 'xlsx' else kind}-{language()}.{format}"
    return send_file(BytesIO(content), REPORT_TYPES[format], as_attachment=True, download_name=name, conditional=False)


@_operation
def post_readings(project: str) -> Answer:
    return answers.stored(store_readings(database(), project, body()))


@_operation
def post_samples(project: str) -> Answer:
    return answers.stored(store_samples(database(), project, body()))


@_operation
def post_tickets(project: str) -> Answer:
    return answers.imported(store_tickets(database(), project, body()))


@_operation
def post_import(project: str) -> Answer:
    summary = import_uploads(database(), project, body())
    return answers.imported(summary, with_layouts=summary.dry_run)


@_operation
def post_answer(project: str, flag: str) -> Answer:
    said, head = body().whole(), snapshot().head.number
    with TemporaryDirectory(prefix="mrv-evidence-") as folder:
        files = saved(uploads(), Path(folder)) if said.get("file") else []
        answer_flag(database(), project, flag, said["text"], files=files, evidence=said.get("evidence", ()))
    answered = find_flag(database(), project, flag) or abort(404)
    return answered.as_dict(), 201 if any(note.event.number > head for note in answered.notes) else 200


def _absent_years(numbers: list[int]) -> list[Problem]:
    problems: list[Problem] = []
    for number in numbers:
        try:
            snapshot().year(number)
        except DatabaseFault:
            raise
        except Refusal as refusal:
            problems += refusal.problems
    return problems
