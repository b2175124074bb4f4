"""The query and the body of this request, decoded and checked by the schemas of its operation."""

import json
from decimal import Decimal
from typing import Any

from flask import request
from werkzeug.datastructures import FileStorage

from methodologies.core.problems import Problem, Refusal
from methodologies.core.settings import at_key
from mrv.web.api.checking import Checked, checked, place_of
from mrv.web.api.description import FORM, OPERATIONS, Operation
from mrv.web.api.schema import Schema, types_of
from mrv.web.wording import say

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
#: Far more than any request needs, and far less than would exhaust the stack of whatever looks through it.
_DEEPEST = 20


def query() -> Checked:
    given = {name: texts for name, texts in request.args.lists() if name != "lang"}
    schema = _operation().query
    assert schema
    if schema["additionalProperties"] is not False:
        given = {name: texts[:1] for name, texts in given.items() if name in schema["properties"]}
    return _from_texts(given, schema, [])


def body() -> Checked:
    """The problems of the query are among its own. A form's `file` lists the names of `uploads`."""
    operation = _operation()
    if operation.form and (request.mimetype == FORM or not operation.json):
        sent = _form(operation.form)
    else:
        assert operation.json
        sent = checked(_json_object(operation.json), operation.json)
    return Checked(sent.data, [*(query().problems if operation.query else ()), *sent.problems])


def uploads() -> list[FileStorage]:
    return [upload for upload in request.files.getlist("file") if upload.filename]


def _operation() -> Operation:
    return OPERATIONS[(request.endpoint or "").removeprefix("api.")]


def _json_object(schema: Schema) -> dict[str, Any]:
    """Whatever its content type, since curl calls any body a form."""
    given = _parsed(request.get_data(), "")
    for key, own in schema["properties"].items():
        # Release 0.1.0 took blank text for "not given", also in place of true or false.
        if types_of(own) == ["boolean", "null"] and isinstance(given.get(key), str) and not given[key].strip():
            del given[key]
    return given


def _parsed(text: str | bytes, field: str) -> dict[str, Any]:
    """A JSON object whose numbers keep every digit. NaN and Infinity are floats, which no schema takes."""
    try:
        given = json.loads(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise Refusal(at_key(field, say("api.broken_json", line=error.lineno, column=error.colno))) from None
    except (ValueError, ArithmeticError, RecursionError):
        given = None
    if not isinstance(given, dict) or _is_deeper(given, _DEEPEST):
        raise Refusal(at_key(field, say("api.not_json")))
    return given


def _is_deeper(value: Any, levels: int) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return levels < 0 or any(_is_deeper(item, levels - 1) for item in inner)


def _form(schema: Schema) -> Checked:
    if request.mimetype != FORM:
        raise Refusal(say("api.not_form"))
    given = dict(request.form.lists())
    misplaced = [at_key("file", say("api.not_a_file"))] if given.pop("file", None) else []
    for name, parts in request.files.lists():
        if name != "file":
            misplaced.append(at_key(place_of([name]), say("api.not_a_field")))
        elif names := [part.filename or "" for part in parts if part.filename]:
            given[name] = names
    return _from_texts(given, schema, misplaced)


def _from_texts(given: dict[str, list[str]], schema: Schema, problems: list[Problem]) -> Checked:
    """A query and a form hold only text. What each stands for follows from its type in the schema."""
    decoded: dict[str, Any] = {}
    for name, texts in given.items():
        try:
            decoded[name] = _decoded(name, texts, types_of(schema["properties"].get(name, {})))
        except Refusal as refusal:
            problems += refusal.problems
    sent, places = checked(decoded, schema), {problem.field for problem in problems}
    return Checked(sent.data, [*problems, *(problem for problem in sent.problems if problem.field not in places)])


def _decoded(name: str, texts: list[str], types: list[str]) -> Any:
    """Text that is not of the type is left as it is, for the schema to refuse."""
    if not types or "array" in types:
        return texts
    if len(texts) > 1:
        raise Refusal(at_key(name, say("api.given_twice")))
    (text,) = texts
    if types == ["object"] or ("object" in types and text.lstrip().startswith("{")):
        return _parsed(text, name)
    if "boolean" in types:
        return _TRUTH.get(text.lower(), text)
    if "integer" in types:
        try:
            return int(text)
        except ValueError:
            return text
    return text
