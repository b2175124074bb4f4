"""The JSON API. What it reads is what the command line prints with ``--json``."""

import json
from dataclasses import replace
from decimal import Decimal
from typing import Any

from flask import Blueprint, request

from methodologies.core.problems import Problem, Refusal
from methodologies.core.settings import Kind, Setting, at_key, check_table
from methodologies.core.text import Text
from mrv.calculation.calculation import load_calculation
from mrv.calculation.listing import list_records, overview
from mrv.ingest.typed import Recorded, record, record_month
from mrv.store.engine import DatabaseFault
from mrv.web.site import calculation, database, user
from mrv.web.wording import say

routes = Blueprint("api", __name__, url_prefix="/api/v1/projects")


def _key(name: str, kind: Kind = "text", **more: Any) -> Setting:
    return Setting(name, kind, Text.of(name), **more)


_READING = (*(_key(name, required=True) for name in ("reading", "value", "unit")), _key("density", default=""))
_BODY = (
    _key("period", required=True),
    _key("readings", "tables", required=True, fields=_READING),
    *(_key(name, default="") for name in ("source", "reason", "invoice")),
    *(_key(name, "flag", default=False) for name in ("estimated", "settlement")),
)


@routes.get("")
def projects() -> dict[str, Any]:
    roles = user().roles.items()
    return {"projects": [overview(load_calculation(database(), project)) | {"role": role} for project, role in roles]}


@routes.get("/<project>")
def project_(project: str) -> dict[str, Any]:
    now = calculation()
    return overview(now) | {"role": user().roles[project], "settings": dict(now.project.settings)}


@routes.get("/<project>/records")
def records(project: str) -> dict[str, Any]:
    query = request.args
    year = query.get("year", type=int)
    if "year" in query and year is None:
        raise Refusal(at_key("year", say("form.not_whole")))
    everything = query.get("all") in ("1", "true")
    listing = list_records(calculation(), year, query.get("reading", ""), everything=everything)
    return {"project": project, **listing.as_dict()}


@routes.get("/<project>/results")
def results(project: str) -> dict[str, Any]:
    return calculation().result.as_dict()


@routes.post("/<project>/readings")
def post_readings(project: str) -> tuple[dict[str, Any], int]:
    body = _body()
    period, readings = body.pop("period"), body.pop("readings")
    try:
        recorded = _record(project, period, readings, body)
    except DatabaseFault:
        raise
    except Refusal as refusal:
        raise Refusal(*(replace(p, field=_path(p.field, readings)) for p in refusal.problems)) from None
    outcome = {"added": recorded.added, "replaced": recorded.replaced, "unchanged": recorded.unchanged}
    return outcome, 201 if recorded.added or recorded.replaced else 200


def _body() -> dict[str, Any]:
    """Numbers stay the digits that were sent."""
    try:
        given = json.loads(request.get_data(), parse_int=str, parse_float=_digits)
    except json.JSONDecodeError as error:
        raise Refusal(say("api.broken_json", line=error.lineno, column=error.colno)) from None
    except (ValueError, ArithmeticError, RecursionError):
        given = None
    if not isinstance(given, dict):
        raise Refusal(say("api.not_json"))
    body, problems = check_table(given, _BODY)
    if problems:
        raise Refusal(*problems)
    return body


def _digits(number: str) -> str:
    """Without its exponent, unless that would run to pages."""
    return format(Decimal(number), "f") if abs(Decimal(number).adjusted()) < 30 else number


def _record(project: str, period: str, readings: list[dict[str, str]], notes: dict[str, Any]) -> Recorded:
    by_name = {each["reading"]: each for each in readings}
    if len(by_name) < len(readings):
        raise Refusal(Problem(say("api.twice"), field="readings"))
    values, units, densities = ({n: each[key] for n, each in by_name.items()} for key in ("value", "unit", "density"))
    if len(period) <= len("2019-03"):
        return record_month(database(), project, period, values, units=units, densities=densities, **notes)
    if len(values) != 1:
        raise Refusal(Problem(say("api.one_a_day"), field="readings"))
    (name,) = values
    return record(database(), project, name, period, values[name], unit=units[name], density=densities[name], **notes)


def _path(field: str, readings: list[dict[str, str]]) -> str:
    """Where in the body the argument that a problem names came from."""
    paths = {"month": "period", "values": "readings"} | {key.key: "readings[1]" for key in _READING}
    return (paths | {each["reading"]: f"readings[{n}]" for n, each in enumerate(readings, 1)}).get(field, field)
