"""The API's operations, and the OpenAPI document that describes them."""

from dataclasses import dataclass
from typing import Any

from methodologies.core.text import LANGUAGES
from mrv.version import VERSION
from mrv.web.access import RULES
from mrv.web.api import request_schemas as sent
from mrv.web.api.answer_schemas import ANSWERS
from mrv.web.api.schema import Schema, named, text

PREFIX = "/api/v1"
JSON, FORM = "application/json", "multipart/form-data"
_OFFICE = "application/vnd.openxmlformats-officedocument"
REPORT_TYPES = {
    "html": "text/html",
    "pdf": "application/pdf",
    "docx": f"{_OFFICE}.wordprocessingml.document",
    "xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Operation:
    """It takes a body as `json`, as a `form`, or not at all. `answer` names one of `ANSWERS`, or is empty for a file.

    With no `query`, whatever follows the address is passed over.
    """

    path: str
    summary: str
    answer: str
    query: Schema | None = None
    json: Schema | None = None
    form: Schema | None = None

    @property
    def method(self) -> str:
        return "post" if self.json or self.form else "get"


_PROJECT = "/projects/{project}"
#: By the name of the view.
OPERATIONS = {
    "description": Operation("/openapi.json", "This description", "Description"),
    "projects": Operation("/projects", "The user's projects", "Projects"),
    "one_project": Operation(_PROJECT, "A project with its settings", "Project"),
    "results": Operation(f"{_PROJECT}/results", "Each year's emissions and credits", "Results"),
    "records": Operation(f"{_PROJECT}/records", "The stored readings and samples", "Records", sent.RECORDS_QUERY),
    "tickets": Operation(f"{_PROJECT}/tickets", "The stored tickets, by day", "Tickets", sent.TICKETS_QUERY),
    "checks": Operation(f"{_PROJECT}/checks", "The flags, with their answers", "Checks", sent.CHECKS_QUERY),
    "report": Operation(f"{_PROJECT}/report", "The report of one year or several", "", sent.REPORT_QUERY),
    "post_readings": Operation(f"{_PROJECT}/readings", "Store readings", "Stored", json=sent.READINGS),
    "post_samples": Operation(f"{_PROJECT}/samples", "Store samples", "Stored", sent.NO_QUERY, sent.SAMPLES),
    "post_tickets": Operation(f"{_PROJECT}/tickets", "Store tickets", "Imported", sent.NO_QUERY, sent.TICKETS),
    "post_import": Operation(f"{_PROJECT}/imports", "Import files", "Imported", sent.NO_QUERY, form=sent.IMPORT),
    "post_answer": Operation(
        f"{_PROJECT}/checks/{{flag}}/answer",
        "Answer a flag",
        "Flag",
        sent.NO_QUERY,
        sent.ANSWER,
        sent.ANSWER_WITH_FILES,
    ),
}

_ABOUT = (
    "Monitoring data, credits, checks and reports of waste-to-energy plants. A call stores all of its data or none, "
    "and may be repeated safely. A figure that is not known is null, never 0. Answers may gain keys in later releases."
)
_IN_PATH = {"project": "The project's ID.", "flag": "The flag's id."}
_LANGUAGE = {
    "name": "lang",
    "in": "query",
    "description": f"The language of the answer, {' or '.join(LANGUAGES)}. Otherwise Accept-Language decides.",
    "schema": text(examples=list(LANGUAGES)),
}
_REFUSALS = {
    "400": "The request cannot be read.",
    "401": "There is no token, or it no longer works.",
    "403": "The user's role does not allow it.",
    "404": "There is no such thing, or the project is not the user's.",
    "413": "The request is too large.",
    "422": "Refused, and nothing was stored. The problems say why.",
    "503": "The server is busy, cannot reach its database, or was cut off while storing. Send the call again.",
}


def document() -> dict[str, Any]:
    paths: dict[str, dict[str, Any]] = {}
    for name, operation in OPERATIONS.items():
        paths.setdefault(PREFIX + operation.path, {})[operation.method] = _described(name, operation)
    return {
        "openapi": "3.1.0",
        "info": {"title": "waste-mrv", "version": VERSION, "description": _ABOUT},
        "security": [{"token": []}],
        "paths": paths,
        "components": {
            "schemas": ANSWERS,
            "responses": {status: _json(meaning, "Refusal") for status, meaning in _REFUSALS.items()},
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _described(name: str, operation: Operation) -> dict[str, Any]:
    described: dict[str, Any] = {"operationId": name, "summary": operation.summary}
    rule = RULES[f"api.{name}"]
    if rule == "anyone":
        described["security"] = []
    elif isinstance(rule, tuple):
        described["description"] = f"For these roles in the project: {', '.join(rule)}."
    described["parameters"] = [*_parameters(operation), _LANGUAGE]
    bodies = {kind: {"schema": schema} for kind, schema in ((JSON, operation.json), (FORM, operation.form)) if schema}
    if bodies:
        described["requestBody"] = {"required": True, "content": bodies}
    refusals = {status: {"$ref": f"#/components/responses/{status}"} for status in _REFUSALS}
    return described | {"responses": _successes(operation) | refusals}


def _parameters(operation: Operation) -> list[dict[str, Any]]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": text(about)}
        for name, about in _IN_PATH.items()
        if f"{{{name}}}" in operation.path
    ]
    query = operation.query or sent.NO_QUERY
    in_query = [
        {"name": name, "in": "query", "required": name in query["required"], "schema": schema}
        for name, schema in query["properties"].items()
    ]
    return in_path + in_query


def _successes(operation: Operation) -> dict[str, Any]:
    if not operation.answer:
        return {"200": {"description": "The file.", "content": {kind: {} for kind in REPORT_TYPES.values()}}}
    if operation.method == "get":
        return {"200": _json(operation.summary, operation.answer)}
    return {
        "200": _json("Nothing new was stored: it was there already, or this was a dry run.", operation.answer),
        "201": _json("Stored.", operation.answer),
    }


def _json(meaning: str, answer: str) -> dict[str, Any]:
    return {"description": meaning, "content": {JSON: {"schema": named(answer)}}}
