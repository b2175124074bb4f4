"""Settings declared as data, so that one declaration checks a file, comments a template and builds a form."""

import math
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Literal

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog, Text, joined

say = Catalog("methodologies.core", "common")

Kind = Literal["text", "date", "flag", "choice", "choices", "number", "integer", "table", "tables"]


@dataclass(frozen=True, slots=True)
class Setting:
    """One key of a TOML table. `fields` are the keys of a ``table``, or of each of several ``tables``.

    A `planning` setting feeds no credit, so a submission does not lock it. A `long` text runs to several lines.
    A text may have `choices` too, which a form offers. Its methodology then checks it.
    Where the choices are parameters, `choice_units` has the unit in which each one's value is given.
    """

    key: str
    kind: Kind
    label: Text
    help: Text | None = None
    required: bool = False
    default: Any = None
    choices: Mapping[str, Text] = field(default_factory=dict)
    minimum: float = 0
    maximum: float = math.inf
    unit: str = ""
    fields: tuple["Setting", ...] = ()
    planning: bool = False
    long: bool = False
    choice_units: Mapping[str, str] = field(default_factory=dict)


def declared(table: Mapping[str, Any]) -> tuple[Setting, ...]:
    """Settings from a data file: each key's table holds the attributes of a `Setting`, texts as {en, zh}."""
    return tuple(
        Setting(
            key,
            **{
                **row,
                "label": Text(**row["label"]),
                "help": Text(**row["help"]) if "help" in row else None,
                "choices": {name: Text(**label) for name, label in row.get("choices", {}).items()},
                "fields": declared(row.get("fields", {})),
            },
        )
        for key, row in table.items()
    )


def check_table(
    table: Mapping[str, Any], settings: Sequence[Setting], path: str = ""
) -> tuple[dict[str, Any], list[Problem]]:
    """The valid values, with defaults filled in, and a problem for each key that is unknown, wrong or missing."""
    known = {setting.key: setting for setting in settings}
    values: dict[str, Any] = {}
    problems = [
        at_key(path + key, say("setting.unknown", way_out=suggest(key, known))) for key in table if key not in known
    ]
    for setting in settings:
        given, place = table.get(setting.key), path + setting.key
        if given is None or (isinstance(given, str) and not given.strip()):
            if setting.required:
                problems.append(at_key(place, say("setting.missing", label=setting.label)))
            elif setting.default is not None:
                values[setting.key] = setting.default
        elif setting.kind in ("table", "tables"):
            values[setting.key], inner = _check_nested(given, setting, place)
            problems += inner
        else:
            try:
                values[setting.key] = check_value(given, setting)
            except Refusal as refusal:
                problems += [at_key(place, problem.message) for problem in refusal.problems]
    return values, problems


def at_key(path: str, message: Text) -> Problem:
    """A problem with the key at this dotted path."""
    return Problem(message, path, path)


def check_value(given: Any, setting: Setting) -> Any:
    """One plain value, as its kind has it. A date may come as ISO text."""
    match setting.kind, given:
        case "text", str() if not any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\n\t" for c in given):
            return given.strip()
        case "flag", bool():
            return given
        case "date", date() | str() if not isinstance(given, datetime):
            with suppress(ValueError):
                if 1900 < (day := date.fromisoformat(str(given).strip())).year < 2200:
                    return day
        case "choice", _:
            return _choice(given, setting)
        case "choices", list() | tuple():
            return _choices(given, setting)
        case ("number", int() | float()) | ("integer", int()) if not isinstance(given, bool):
            return in_range(given, setting.minimum, setting.maximum)
    raise Refusal(say(f"setting.not_{setting.kind}", value=_shown(given)))


def in_range(value: float, minimum: float, maximum: float) -> float:
    if minimum <= value <= maximum and abs(value) < 1e300:
        return value
    if maximum == math.inf:
        raise Refusal(say("setting.below", value=value, minimum=minimum))
    outside = say("setting.outside", value=value, minimum=minimum, maximum=maximum)
    raise Refusal(say("setting.as_fraction", outside=outside) if maximum == 1 and 1 < value <= 100 else outside)


def _choice(given: Any, setting: Setting) -> str:
    if isinstance(given, str) and given.strip() in setting.choices:
        return given.strip()
    raise Refusal(say("setting.not_choice", value=_shown(given), names=joined(setting.choices)))


def _choices(given: Sequence[Any], setting: Setting) -> list[str]:
    wrong = [item for item in given if not isinstance(item, str) or item not in setting.choices]
    if wrong:
        names = joined(setting.choices)
        raise Refusal(*(say("setting.not_choice", value=_shown(item), names=names) for item in wrong))
    return [name for name in setting.choices if name in given]


def _check_nested(given: Any, setting: Setting, place: str) -> tuple[Any, list[Problem]]:
    if setting.kind == "table":
        if isinstance(given, Mapping):
            return check_table(given, setting.fields, f"{place}.")
        return {}, [at_key(place, say("setting.not_table", key=place))]
    if not isinstance(given, list | tuple) or not all(isinstance(item, Mapping) for item in given):
        return [], [at_key(place, say("setting.not_tables", key=place))]
    results = [check_table(item, setting.fields, f"{place}[{n}].") for n, item in enumerate(given, 1)]
    return [values for values, _ in results], [problem for _, problems in results for problem in problems]


def _shown(given: Any) -> str:
    return repr(given) if isinstance(given, str) else str(given)
