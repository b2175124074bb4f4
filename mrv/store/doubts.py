"""What an import left unread or overrode, as the detail of its event keeps it for the checks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from mrv.store.records import Import

#: The key in an import event's detail, under which each import of the event has its own.
DETAIL = "doubts"


@dataclass(frozen=True, slots=True)
class UnreadLine:
    """A label that may name fuel or waste. `amounts` are in `unit`, by month (``2019-03``); None where unknown."""

    label: str
    unit: str
    sheet: str
    cell: str
    amounts: Mapping[str, float | None]


@dataclass(frozen=True, slots=True)
class ImportDoubts:
    """`overridden` describes each cell that a person skipped or gave another value.

    `readings` and `samples` are those that the file would have given otherwise, where they differ.
    """

    unread: tuple[UnreadLine, ...] = ()
    overridden: tuple[Mapping[str, Any], ...] = ()
    readings: tuple[Mapping[str, Any], ...] = ()
    samples: tuple[Mapping[str, Any], ...] = ()


def doubts_of(imported: Import) -> ImportDoubts:
    """An import by release 0.1.0 has none on record."""
    stored = imported.event.detail.get(DETAIL, {}).get(imported.ref, {})
    unread = tuple(UnreadLine(**line) for line in stored.get("unread", ()))
    return ImportDoubts(unread, *(tuple(stored.get(name, ())) for name in ("overridden", "readings", "samples")))
