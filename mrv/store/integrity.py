"""Checking what is stored against the event chain. It trusts no stored value, not even to be of its column's type."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Boolean, FromClause, Label, func, select, type_coerce
from sqlalchemy.orm import Session
from sqlalchemy.types import NullType

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined
from mrv.store.chain import digest
from mrv.store.files import file_pieces
from mrv.store.models import FilePartRow
from mrv.store.tables import ENTRIES, METADATA

say = Catalog("mrv.store", "integrity")

Row = Mapping[str, Any]
#: The columns by which a person knows a row. None of them is secret.
_TELLING = ("name", "meter", "year", "first_day", "day", "file", "sheet", "cell")


@dataclass(frozen=True)
class ChainCheck:
    """`hashes` are those of the chain's events, in order."""

    hashes: list[str]
    faults: list[Problem]


@dataclass(frozen=True, slots=True)
class _Written:
    """A row as the `event` that wrote it has it."""

    id: str
    hash: str
    event: Row


def chain_names(session: Session) -> list[str]:
    """Every chain that any row claims to belong to."""
    tables = METADATA.tables.values()
    return sorted({str(name) for table in tables for name in session.scalars(select(table.c.project).distinct())})


def check_chain(session: Session, project: str) -> ChainCheck:
    """The events, the rows that they wrote, and the files. Tickets are checked against their days' totals apart."""
    rows = check_rows(session, project)
    return ChainCheck(rows.hashes, [*rows.faults, *_file_faults(session, project)])


def check_rows(session: Session, project: str) -> ChainCheck:
    """The events and the rows that they wrote. Its time grows with neither the files nor the tickets."""
    events = _rows(session, "events", project)
    faults = list(_event_faults(events, _rows(session, "chains", project)))
    written = _written(events)
    for table in ENTRIES:
        faults += _row_faults(table, _rows(session, table, project), written.get(table, []))
    return ChainCheck([str(event["hash"]) for event in events], faults)


def as_stored(table: FromClause) -> list[Label[Any]]:
    """The columns, to be read without turning them into dates or decimals, which they may no longer be."""
    return [type_coerce(column, NullType()).label(column.key) for column in table.columns]


def _rows(session: Session, name: str, project: str) -> list[Row]:
    table = METADATA.tables[name]
    query = select(*as_stored(table)).where(table.c.project == project).order_by(*table.primary_key)
    # SQLite keeps a truth value as 0 or 1.
    flags = [column.key for column in table.columns if isinstance(column.type, Boolean)]
    return [
        {**row, **{key: bool(row[key]) for key in flags if row[key] in (0, 1)}}
        for row in session.execute(query).mappings()
    ]


def _event_faults(events: list[Row], chains: list[Row]) -> Iterator[Problem]:
    expected, previous = 1, ""
    for event in events:
        place = say("event", number=event["number"], action=event["action"], user=event["user"], at=event["at"])
        if event["hash"] != digest(event):
            yield Problem(say("event_edited"), place)
        if event["number"] != expected:
            yield Problem(say("event_deleted"), say("event_number", number=expected))
        elif event["previous"] != previous:
            yield Problem(say("event_unlinked"), place)
        expected, previous = (event["number"] if isinstance(event["number"], int) else expected) + 1, event["hash"]
    if [(chain["length"], chain["head"]) for chain in chains] != [(expected - 1, previous)] or not events:
        length = chains[0]["length"] if chains else 0
        yield Problem(
            say("wrong_end", length=length, last=expected - 1), say("event_number", number=max(expected - 1, 1))
        )


def _written(events: list[Row]) -> dict[str, list[_Written]]:
    """By table, in the order of events. An event that cannot be read holds none."""
    written: dict[str, list[_Written]] = {}
    for event in events:
        try:
            for table, hashes in json.loads(event["digests"]).items():
                written.setdefault(table, []).extend(_Written(key, found, event) for key, found in hashes.items())
        except (ValueError, TypeError, AttributeError):
            continue
    return written


def _row_faults(table: str, rows: list[Row], written: list[_Written]) -> Iterator[Problem]:
    """A new row takes the id after the highest. So an id that was written twice was deleted in between."""
    present, latest = {str(row["id"]): row for row in rows}, {one.id: one for one in written}
    for key, row in present.items():
        if key not in latest:
            yield Problem(say("added"), _place(table, key, row))
        elif digest(row) != latest[key].hash:
            yield Problem(say("edited", number=latest[key].event["number"]), _place(table, key, row))
    for one in written:
        if one.id not in present or one is not latest[one.id]:
            cause = say("deleted", number=one.event["number"], action=one.event["action"])
            yield Problem(cause, _place(table, one.id, {}))


def _place(table: str, key: str, row: Row) -> Text:
    name = say(f"row.{table}", id=key) if f"row.{table}" in say.entries else say("a_row", table=table, id=key)
    facts = [str(row[column]) for column in _TELLING if row.get(column)]
    return say("described", name=name, facts=joined(facts)) if facts else name


def _file_faults(session: Session, project: str) -> Iterator[Problem]:
    names = {row["sha256"]: row["name"] for table in ("imports", "evidence") for row in _rows(session, table, project)}
    stored = select(FilePartRow.file_id, func.count()).filter_by(project=project).group_by(FilePartRow.file_id)
    counts = {row[0]: row[1] for row in session.execute(stored)}
    for row in _rows(session, "files", project):
        if counts.pop(row["id"], 0) != row["parts"] or not _is_whole(session, project, row["sha256"]):
            yield Problem(
                say("file_altered", sha256=row["sha256"]),
                _place("files", row["id"], {"name": names.get(row["sha256"])}),
            )
    for file_id in counts:
        yield Problem(say("added"), _place("files", str(file_id), {}))


def _is_whole(session: Session, project: str, sha256: str) -> bool:
    try:
        for _ in file_pieces(session, project, sha256):
            pass
    except Refusal:
        return False
    return True
