"""Holding what was sent against its schema: every problem, each with its place and in both languages.

It knows the keywords that the request schemas use, and no others. A test compares it with a full validator.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import gt, lt
from typing import Any

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.settings import at_key
from methodologies.core.text import Text, joined
from mrv.readers.cells import shown
from mrv.web.api.request_schemas import DAY, LOCAL_TIME, YEARS
from mrv.web.api.schema import NOT_BLANK, Schema, types_of
from mrv.web.wording import say

#: The keys and the indexes that lead to a value.
Path = tuple[str | int, ...]

_PATTERNS = {NOT_BLANK: "api.blank", DAY: "api.not_day", LOCAL_TIME: "api.not_time", YEARS: "api.not_years"}
_TYPES: dict[str, tuple[type, ...]] = {
    "object": (dict,),
    "array": (list,),
    "string": (str,),
    "number": (int, Decimal),
    "integer": (int,),
    "boolean": (bool,),
    "null": (type(None),),
}
_BOUNDS = {
    int: [("minimum", lt, "api.below"), ("maximum", gt, "api.above")],
    str: [("maxLength", gt, "api.too_long")],
    list: [("minItems", lt, "api.empty"), ("maxItems", gt, "api.too_many")],
}
#: Control characters, and the halves of a character that a JSON escape can name. No database or file takes them all.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Checked:
    """A request with None in place of each value that is wrong or missing, so that the rest can still be used."""

    data: dict[str, Any]
    problems: list[Problem]

    def whole(self) -> dict[str, Any]:
        """For a request that is of no use unless all of it is right."""
        if self.problems:
            raise Refusal(*self.problems)
        return self.data

    def entries(self, key: str) -> Iterator[tuple[str, dict[str, Any]]]:
        """The objects of a list, each with its place."""
        for index, entry in enumerate(self.data.get(key) or ()):
            if entry is not None:
                yield place_of((key, index)), entry

    def faulty_places(self) -> set[str]:
        """Each place with a problem, and each that holds one: ``samples[2].shares`` and ``samples[2]``."""
        fields = [problem.field for problem in self.problems]
        return {*fields, *(field[: dot.start()] for field in fields for dot in re.finditer(r"\.", field))}


def checked(given: dict[str, Any], schema: Schema) -> Checked:
    """With the defaults of its own keys filled in."""
    problems: list[Problem] = []
    defaults = {key: own["default"] for key, own in schema["properties"].items() if "default" in own}
    return Checked(defaults | _sound(given, schema, (), problems), problems)


def place_of(path: Sequence[str | int]) -> str:
    """As ``readings[2].unit``, with entries counted from 1."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{_printable(step)}" for step in path)
    return "".join(steps).removeprefix(".")


def as_text(value: str | int | Decimal | None) -> str:
    """A number is the digits that were sent, without its exponent unless that would run to pages."""
    if isinstance(value, Decimal) and abs(value.adjusted()) < 30:
        return format(value, "f")
    return "" if value is None else str(value).strip()


def _sound(value: Any, schema: Schema, path: Path, problems: list[Problem]) -> Any:
    """The value without what is wrong in it. That is added to `problems`."""
    if cause := _wrong_kind(value, schema) or _out_of_bounds(value, schema):
        problems.append(at_key(place_of(path), cause))
        return None
    if isinstance(value, list):
        return [_sound(item, schema.get("items", {}), (*path, index), problems) for index, item in enumerate(value)]
    if isinstance(value, dict):
        return _sound_object(value, schema, path, problems)
    return value


def _sound_object(given: dict[str, Any], schema: Schema, path: Path, problems: list[Problem]) -> dict[str, Any]:
    known, of_others = schema.get("properties", {}), schema.get("additionalProperties", {})
    sound = {}
    for key, value in given.items():
        if key not in known and of_others is False:
            cause = say("api.unknown_key", way_out=suggest(key, known) if known else "")
            problems.append(at_key(place_of((*path, key)), cause))
        elif _UNSTORABLE.search(key):
            problems.append(at_key(place_of((*path, key)), say("api.not_plain")))
        else:
            sound[key] = _sound(value, known.get(key, of_others), (*path, key), problems)
    missing = [key for key in schema.get("required", ()) if key not in given]
    problems += [at_key(place_of((*path, key)), say("api.missing")) for key in missing]
    return sound | dict.fromkeys(missing)


def _wrong_kind(value: Any, schema: Schema) -> Text | None:
    if "enum" in schema and value not in schema["enum"]:
        return say("api.not_choice", value=_quoted(value), names=joined(filter(None, schema["enum"])))
    names = types_of(schema)
    if names and not any(type(value) in _TYPES[name] for name in names):
        kinds = joined((say(f"api.type.{name}") for name in names), say("api.or"))
        return say("api.null" if value is None else "api.wrong_type", value=_quoted(value), kinds=kinds)
    return None


def _out_of_bounds(value: Any, schema: Schema) -> Text | None:
    if isinstance(value, str):
        if _UNSTORABLE.search(value):
            return say("api.not_plain")
        # In JSON Schema, $ never matches before a last line break.
        if "pattern" in schema and not re.search(schema["pattern"].replace("$", r"\Z"), value):
            return say(_PATTERNS[schema["pattern"]], value=_quoted(value))
    if type(value) not in _BOUNDS:
        return None
    size = value if isinstance(value, int) else len(value)
    for keyword, is_beyond, cause in _BOUNDS[type(value)]:
        if keyword in schema and is_beyond(size, schema[keyword]):
            return say(cause, limit=schema[keyword])
    return None


def _quoted(value: Any) -> str:
    written = str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False, default=str)
    return _printable(written)


def _printable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", shown(text))
