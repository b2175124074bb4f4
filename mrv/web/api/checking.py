"""Holding what was sent against its schema: every problem, each with its place and in both languages."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.settings import at_key
from methodologies.core.text import Text, joined
from mrv.readers.cells import shown
from mrv.web.api.request_schemas import DAY, LOCAL_TIME, YEARS
from mrv.web.api.schema import NOT_BLANK, Schema
from mrv.web.wording import say

#: The keys and the indexes that lead to a value.
Path = tuple[str | int, ...]

_PATTERNS = {NOT_BLANK: "api.blank", DAY: "api.not_day", LOCAL_TIME: "api.not_time", YEARS: "api.not_years"}
_LIMITS = {"minItems": "api.empty", "maxLength": "api.too_long", "minimum": "api.below", "maximum": "api.above"}
#: Control characters, and the halves of a character that a JSON escape can name. No database or file takes them all.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Checked:
    """A request with None in place of each value at fault, so that the rest of it can still be looked at."""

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
    """It changes `given`, and fills in the defaults of its own keys."""
    for key, own in schema["properties"].items():
        if isinstance(given.get(key), list) and len(given[key]) > own.get("maxItems", len(given[key])):
            raise Refusal(at_key(key, say("api.too_many", limit=own["maxItems"])))
    faults = dict(fault for error in Draft202012Validator(schema).iter_errors(given) for fault in _faults(error))
    for path in faults:
        _blank_out(given, path)
    for path in list(_unstorable(given, ())):
        faults[path] = say("api.not_plain")
        _blank_out(given, path)
    defaults = {key: own["default"] for key, own in schema["properties"].items() if "default" in own}
    return Checked(defaults | given, [at_key(place_of(path), cause) for path, cause in faults.items()])


def place_of(path: Sequence[str | int]) -> str:
    """As ``readings[2].unit``, with entries counted from 1."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{_printable(step)}" for step in path)
    return "".join(steps).removeprefix(".")


def as_text(value: str | int | Decimal | None) -> str:
    """A number is the digits that were sent, without its exponent unless that would run to pages."""
    if isinstance(value, Decimal) and abs(value.adjusted()) < 30:
        return format(value, "f")
    return "" if value is None else str(value).strip()


def _faults(error: ValidationError) -> Iterator[tuple[Path, Text]]:
    path, rule = tuple(error.absolute_path), str(error.validator)
    wanted: Any = error.validator_value
    value: Any = error.instance
    if rule == "required":
        yield from (((*path, key), say("api.missing")) for key in wanted if key not in value)
    elif rule == "additionalProperties":
        known = error.schema["properties"] if isinstance(error.schema, dict) else {}
        for key in (key for key in value if key not in known):
            yield (*path, key), say("api.unknown_key", way_out=suggest(key, known) if known else "")
    elif rule == "type":
        kinds = [say(f"api.type.{name}") for name in ([wanted] if isinstance(wanted, str) else wanted)]
        cause = "api.null" if value is None else "api.wrong_type"
        yield path, say(cause, value=_quoted(value), kinds=joined(kinds, say("api.or")))
    elif rule == "enum":
        yield path, say("api.not_choice", value=_quoted(value), names=joined(filter(None, wanted)))
    elif rule == "pattern":
        yield path, say(_PATTERNS[wanted], value=_quoted(value))
    else:
        yield path, say(_LIMITS[rule], limit=wanted)


def _unstorable(value: Any, path: Path) -> Iterator[Path]:
    if isinstance(value, str) and _UNSTORABLE.search(value):
        yield path
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _unstorable(item, (*path, index))
    elif isinstance(value, dict):
        for key, item in value.items():
            is_faulty_key = item is not None and _UNSTORABLE.search(key)
            yield from [(*path, key)] if is_faulty_key else _unstorable(item, (*path, key))


def _blank_out(data: Any, path: Path) -> None:
    for step in path[:-1]:
        data = data[step]
    data[path[-1]] = None


def _quoted(value: Any) -> str:
    written = str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False, default=str)
    return _printable(written)


def _printable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", shown(text))
