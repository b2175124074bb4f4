"""Monitoring data and results as JSON and back, derivations included.

This is a stored format: a field of these classes may be added, with a default, but never renamed or removed.
An object is ``{"Class": {fields}}``. Terms stand once in a list, each after its operands, and are cited by position.
"""

from collections.abc import Mapping
from dataclasses import fields
from datetime import date
from typing import Any

from methodologies.core.result import Comparison, Condition, Gap, Result, YearResult
from methodologies.core.term import Citation, Source, Term, walk
from methodologies.core.text import Text
from methodologies.monitoring import Figure, MeterError, Mix, Monitoring, StandIn
from methodologies.periods import Period
from mrv.quality.flag import Flag
from mrv.quality.reliance import Reliance

#: Each class by the name under which it is stored. A class may be renamed or moved; its stored name may not.
_CLASSES: Mapping[str, type] = {
    "Citation": Citation,
    "Comparison": Comparison,
    "Condition": Condition,
    "Figure": Figure,
    "Flag": Flag,
    "Gap": Gap,
    "MeterError": MeterError,
    "Mix": Mix,
    "Monitoring": Monitoring,
    "Period": Period,
    "Reliance": Reliance,
    "Result": Result,
    "Source": Source,
    "StandIn": StandIn,
    "Text": Text,
    "YearResult": YearResult,
}
_STORED_NAMES = {kind: name for name, kind in _CLASSES.items()}


def encode(value: object) -> dict[str, Any]:
    positions: dict[Term, int] = {}
    terms: list[Any] = []

    def attributes(item: Any) -> dict[str, Any]:
        return {f.name: plain(getattr(item, f.name)) for f in fields(item) if getattr(item, f.name) != f.default}

    def plain(item: Any) -> Any:
        if isinstance(item, Term):
            for term in () if item in positions else walk([item]):
                if term not in positions:
                    terms.append(attributes(term))
                    positions[term] = len(positions)
            return {"Term": positions[item]}
        if type(item) in _STORED_NAMES:
            return {_STORED_NAMES[type(item)]: attributes(item)}
        if isinstance(item, Mapping):
            return {"pairs": [[plain(key), plain(inner)] for key, inner in item.items()]}
        if isinstance(item, list | tuple):
            return [plain(inner) for inner in item]
        return {"date": item.isoformat()} if isinstance(item, date) else item

    return {"value": plain(value), "terms": terms}


def decode(document: Mapping[str, Any]) -> Any:
    terms: list[Term] = []

    def attributes(item: Mapping[str, Any]) -> dict[str, Any]:
        return {name: built(inner) for name, inner in item.items()}

    def built(item: Any) -> Any:
        if isinstance(item, list):
            return tuple(map(built, item))
        if not isinstance(item, dict):
            return item
        ((kind, content),) = item.items()
        if kind == "Term":
            return terms[content]
        if kind == "pairs":
            return {built(key): built(inner) for key, inner in content}
        return date.fromisoformat(content) if kind == "date" else _CLASSES[kind](**attributes(content))

    for item in document["terms"]:
        terms.append(Term(**attributes(item)))
    return built(document["value"])
