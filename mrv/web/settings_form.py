"""A methodology's settings as the fields of a form. A field is named by its path, as problems name it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from flask import request

from methodologies.core.settings import Setting
from mrv.web.forms import number_of, ticked, typed


def typed_settings(settings: Sequence[Setting], stored: Mapping[str, Any], path: str = "") -> dict[str, Any]:
    """The table that a project file would give. What is no number stays text, for the methodology to refuse.

    What `stored` lacks is left out while it is blank, so that saving a form as it came changes nothing.
    """
    table = {}
    for setting in settings:
        value = _value(setting, stored.get(setting.key), path + setting.key)
        is_blank = value is False or value in ("", [], {})
        if value != "" and (not is_blank or setting.key in stored or setting.required):
            table[setting.key] = value
    return table


def _value(setting: Setting, stored: Any, name: str) -> Any:
    match setting.kind:
        case "flag":
            return ticked(name)
        case "choices":
            return request.form.getlist(name)
        case "table":
            return typed_settings(setting.fields, stored or {}, f"{name}.")
        case "tables":
            return list(_rows(setting, name))
        case "number" | "integer" if (number := number_of(typed(name))) is not None:
            return number
    return typed(name)


def _rows(setting: Setting, name: str) -> Iterator[dict[str, Any]]:
    """Those that are not blank."""
    for number in count(1):
        path = f"{name}[{number}]."
        if not any(path + field.key in request.form for field in setting.fields):
            return
        if row := typed_settings(setting.fields, {}, path):
            yield row
