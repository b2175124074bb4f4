"""Readings, samples and daily ticket totals, as stored."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.records import Origin, Reading, Sample, are_rivals
from mrv.store.chain import Change, canonical
from mrv.store.events import Event, entries
from mrv.store.import_models import TicketTotalRow
from mrv.store.models import ImportRow, ReadingRow, RecordEntry, SampleRow, WithdrawalRow

say = Catalog("mrv.store", "store")

T = TypeVar("T", Reading, Sample)
Status = Literal["current", "superseded", "withdrawn"]


@dataclass(frozen=True, slots=True)
class Record(Generic[T]):
    """A stored reading or sample. Users cite it by `ref`: ``R12`` for a reading, ``S3`` for a sample."""

    ref: str
    data: T
    status: Status
    event: Event
    import_ref: str | None
    withdrawal: Event | None


@dataclass(frozen=True, slots=True)
class Import:
    """An imported file, cited as ``I2``."""

    id: int
    name: str
    sha256: str
    options: Mapping[str, Any]
    event: Event
    withdrawal: Event | None

    @property
    def ref(self) -> str:
        return import_ref(self.id)

    @property
    def is_partial(self) -> bool:
        """Whether the user said that it holds only some of its months' tickets."""
        return bool(self.options.get("partial"))


class TicketDay(NamedTuple):
    """The waste on one import's tickets of one day. Where they correct earlier ones, it is the difference."""

    day: date
    import_id: int
    loads: int
    grams: int


def status_label(status: Status) -> Text:
    return say(f"status.{status}")


def import_ref(import_id: int) -> str:
    return f"I{import_id}"


def add_records(change: Change, records: Sequence[Reading | Sample], import_id: int | None) -> list[str]:
    """Returns the new records' references."""
    readings, samples = (
        iter(change.insert(table, [_columns(data, import_id) for data in records if isinstance(data, kind)]))
        for table, kind in ((ReadingRow, Reading), (SampleRow, Sample))
    )
    return [f"R{next(readings)}" if isinstance(data, Reading) else f"S{next(samples)}" for data in records]


def _columns(data: Reading | Sample, import_id: int | None) -> dict[str, Any]:
    place = data.origin
    shared = {"import_id": import_id, "file": place.file, "sheet": place.sheet, "cell": place.cell}
    shared |= {"name": data.name, "source": data.source}
    if isinstance(data, Sample):
        mix = {"shares": canonical(dict(data.shares)), "cells": canonical(dict(data.cells))}
        return {"day": data.day, "point": data.point, **mix, **shared}
    return {
        "first_day": data.period.start,
        "last_day": data.period.end,
        "kind": data.kind,
        "value": data.value,
        "typed": data.typed,
        "typed_unit": data.typed_unit,
        "estimated": data.estimated,
        "invoices": canonical(data.invoices) if data.invoices else None,
        **shared,
    }


def load_readings(session: Session, project: str, events: Mapping[int, Event]) -> list[Record[Reading]]:
    """Every reading ever stored, in the order of storing."""

    def reading(row: Any) -> Reading:
        period, origin = Period(row.first_day, row.last_day), Origin(row.file, row.sheet, row.cell)
        return Reading(
            row.name,
            period,
            row.kind,
            row.value,
            row.typed,
            row.typed_unit,
            origin,
            row.source,
            row.estimated,
            tuple(json.loads(row.invoices)) if row.invoices else (),
        )

    return _load(session, project, events, ReadingRow, "R", reading)


def load_samples(session: Session, project: str, events: Mapping[int, Event]) -> list[Record[Sample]]:
    """Every sample ever stored, in the order of storing."""

    def sample(row: Any) -> Sample:
        shares = {waste: Decimal(share) for waste, share in json.loads(row.shares).items()}
        origin = Origin(row.file, row.sheet, row.cell)
        return Sample(row.day, row.name, shares, row.point, origin, row.source, json.loads(row.cells))

    return _load(session, project, events, SampleRow, "S", sample)


def load_imports(session: Session, project: str, events: Mapping[int, Event]) -> list[Import]:
    withdrawn = load_withdrawals(session, project, events)
    return [
        Import(row.id, row.name, row.sha256, json.loads(row.options), events[row.event], withdrawn.get(row.id))
        for row in entries(session, ImportRow, project, events)
    ]


def load_ticket_days(session: Session, project: str, events: Mapping[int, Event]) -> list[TicketDay]:
    """The days that count, in order: those of imports that stand, with at least one load of waste."""
    total = TicketTotalRow
    query = select(total.day, total.import_id, total.loads - 2 * total.reversals, total.grams).where(
        total.project == project,
        total.event <= max(events, default=0),
        total.loads > 0,
        total.import_id.not_in([key for key in load_withdrawals(session, project, events) if isinstance(key, int)]),
    )
    days = sorted(map(TicketDay._make, session.connection().execute(query).all()))
    reduced = {day.day for day in days if day.loads < 0}
    emptied = {date for date in reduced if sum(day.loads for day in days if day.day == date) <= 0}
    return [day for day in days if day.day not in emptied]


def load_withdrawals(session: Session, project: str, events: Mapping[int, Event]) -> dict[int | str, Event]:
    """The event that withdrew each import, by its id, and each single record, by its reference."""
    return {row.record or row.import_id: events[row.event] for row in entries(session, WithdrawalRow, project, events)}


def _load(
    session: Session,
    project: str,
    events: Mapping[int, Event],
    table: type[RecordEntry],
    prefix: str,
    parse: Callable[[Any], T],
) -> list[Record[T]]:
    withdrawn = load_withdrawals(session, project, events)
    records: list[Record[T]] = []
    later: dict[object, list[T]] = {}
    for row in reversed(entries(session, table, project, events)):
        data, ref = parse(row), f"{prefix}{row.id}"
        status: Status = "withdrawn"
        if not (withdrawal := withdrawn.get(ref) or withdrawn.get(row.import_id)):
            twins = later.setdefault(data.key, [])
            status = "superseded" if any(are_rivals(data, twin) for twin in twins) else "current"
            twins.append(data)
        origin = None if row.import_id is None else import_ref(row.import_id)
        records.append(Record(ref, data, status, events[row.event], origin, withdrawal))
    return records[::-1]
