"""Short ways to write JSON Schema."""

from collections.abc import Iterable, Mapping
from typing import Any

Schema = dict[str, Any]

#: Text with something in it.
NOT_BLANK = r"\S"


def of_type(types: str, about: str = "", **more: Any) -> Schema:
    """`types` are those of JSON Schema, with spaces between them: ``"number null"``."""
    names = types.split()
    return {"type": names if names[1:] else names[0], **({"description": about} if about else {}), **more}


def types_of(schema: Schema) -> list[str]:
    types = schema.get("type", [])
    return [types] if isinstance(types, str) else list(types)


def text(about: str = "", **more: Any) -> Schema:
    return of_type("string", about, **more)


def one_of(names: Iterable[str], about: str = "", **more: Any) -> Schema:
    return text(about, enum=[str(name) for name in names], **more)


def list_of(item: Schema, about: str = "", **more: Any) -> Schema:
    return of_type("array", about, items=item, **more)


def by_name(value: Schema, about: str = "") -> Schema:
    return of_type("object", about, additionalProperties=value)


def keys(properties: Mapping[str, Schema], about: str = "", *, optional: Iterable[str] = ()) -> Schema:
    """An object with these keys. An answer may gain others in a later release."""
    required = [name for name in properties if name not in set(optional)]
    return of_type("object", about, properties=dict(properties), required=required)


def only_keys(properties: Mapping[str, Schema], *, required: Iterable[str]) -> Schema:
    """An object of a request, where any other key is a slip that must not pass unnoticed."""
    return of_type("object", properties=dict(properties), required=list(required), additionalProperties=False)


def named(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def or_null(schema: Schema) -> Schema:
    return {"anyOf": [schema, of_type("null")]}
