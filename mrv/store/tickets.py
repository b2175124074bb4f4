"""Stored weighbridge tickets: finding them, listing them all, their doubts, and checking them against the chain."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import ColumnElement, Integer, Select, and_, bindparam, func, not_, select
from sqlalchemy.orm import Session

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.records import Origin, plain
from mrv.store.events import Event
from mrv.store.import_models import TicketRow
from mrv.store.records import Status, import_ref
from mrv.store.ticket_audit import ticket_faults
from mrv.store.ticket_days import TicketIndex, load_index
from mrv.store.ticket_rows import merged

__all__ = [
    "Doubts",
    "Ticket",
    "TicketFilter",
    "TicketPage",
    "all_tickets",
    "find_tickets",
    "ticket_doubts",
    "ticket_faults",
]

say = Catalog("mrv.store", "ticket")

_EPOCH = datetime(1970, 1, 1)
#: How many tickets one query looks through.
_STRIDE = 50_000


@dataclass(frozen=True, slots=True)
class Ticket:
    """Weights are in kg, and `time` is the plant's own."""

    id: int
    number: str
    time: datetime
    vehicle: str
    cargo: str
    kind: str
    gross: Decimal | None
    tare: Decimal | None
    net: Decimal
    status: Status
    import_ref: str
    file: str
    sheet: str
    row: int

    @property
    def counts(self) -> bool:
        return self.kind == "waste" and self.status == "current"

    @property
    def status_text(self) -> Text:
        """That it counts, or why it does not."""
        return say(f"standing.{self.kind if self.status == 'current' else self.status}")

    @property
    def place(self) -> Text:
        return say("place", file=Origin(self.file, self.sheet).text, row=self.row)

    def as_dict(self) -> dict[str, Any]:
        texts = {
            name: getattr(self, name) for name in ("number", "vehicle", "cargo", "kind", "status", "file", "sheet")
        }
        weights = {
            f"{name}_kg": kg if (kg := getattr(self, name)) is None else float(kg) for name in ("gross", "tare", "net")
        }
        return {
            **texts,
            "row": self.row,
            "time": str(self.time),
            **weights,
            "counts": self.counts,
            "import": self.import_ref,
        }


@dataclass(frozen=True, slots=True)
class TicketFilter:
    """`vehicle` and `cargo` match any part of the text; `number` matches whatever its leading zeros."""

    first_day: date | None = None
    last_day: date | None = None
    vehicle: str = ""
    cargo: str = ""
    number: str = ""
    counted: bool | None = None


@dataclass(frozen=True, slots=True)
class TicketPage:
    """`total` is None where counting the matches would mean looking through all the rest."""

    tickets: list[Ticket]
    has_more: bool
    total: int | None


@dataclass(frozen=True, slots=True)
class Doubts:
    """How many there are, and the first few: one ticket each, or for a truck weighed twice the two."""

    count: int
    examples: list[tuple[Ticket, ...]]


def find_tickets(
    session: Session, project: str, wanted: TicketFilter | None = None, offset: int = 0, limit: int = 100
) -> TicketPage:
    """One page, by day. Tickets that were withdrawn or replaced are among those that do not count."""
    wanted, index = wanted or TicketFilter(), load_index(session, project)
    days = Period(wanted.first_day or date.min, wanted.last_day or date.max)
    spans = list(merged((block.ids for block in index.blocks if block.day in days), _STRIDE))
    conditions = _conditions(wanted, index)
    found: list[Ticket] = []
    passed = 0
    for span in spans:
        query = _within(project, span).where(*conditions)
        size = (session.scalar(query.with_only_columns(func.count()).order_by(None)) or 0) if conditions else len(span)
        if passed + size > offset:
            found += _tickets(session, query.offset(max(offset - passed, 0)).limit(limit + 1 - len(found)), index)
        passed += size
        if len(found) > limit:
            total = sum(map(len, spans)) if not conditions else passed if span is spans[-1] else None
            return TicketPage(found[:limit], True, total)
    return TicketPage(found, False, passed)


def all_tickets(session: Session, project: str, events: Mapping[int, Event] | None = None) -> Iterator[Ticket]:
    """Every ticket that was stored by the last of `events`, by day, with few in memory at once."""
    index = load_index(session, project, events)
    for span in merged((block.ids for block in index.blocks), _STRIDE // 5):
        yield from _tickets(session, _within(project, span), index)


def ticket_doubts(
    session: Session,
    project: str,
    events: Mapping[int, Event] | None = None,
    days: Period | None = None,
    examples: int = 3,
) -> dict[Literal["weights", "twice"], Doubts]:
    """Tickets whose gross − tare is not their net, and trucks weighed twice within 5 minutes, as noted at import."""
    index = load_index(session, project, events)
    fallen = sorted((b.ids.start, b.ids.stop) for b in index.blocks if b.ids and not index.stands(b.import_id))

    def stands(id_: int) -> bool:
        at = bisect_right(fallen, id_, key=lambda span: span[0])
        return id_ not in index.replaced and not (at and id_ < fallen[at - 1][1])

    notes = [block.notes for block in index.blocks if block.notes and (days is None or block.day in days)]
    weights = [[id_] for note in notes for id_ in note.get("weights", ()) if stands(id_)]
    twice = [pair for note in notes for pair in note.get("twice", ()) if all(map(stands, pair))]

    def doubts(cases: list[list[int]]) -> Doubts:
        shown = [tuple(tickets_by_id(session, project, ids, index)) for ids in cases[:examples]]
        return Doubts(len(cases), list(filter(None, shown)))

    return {"weights": doubts(weights), "twice": doubts(twice)}


def tickets_by_id(session: Session, project: str, ids: Sequence[int], index: TicketIndex) -> list[Ticket]:
    query = select(TicketRow.__table__).where(TicketRow.project == project, TicketRow.id.in_(ids))
    return list(_tickets(session, query.order_by(TicketRow.time, TicketRow.id), index))


def _within(project: str, span: range) -> Select[Any]:
    query = select(TicketRow.__table__).where(TicketRow.project == project)
    return query.where(TicketRow.id >= span.start, TicketRow.id < span.stop).order_by(TicketRow.id)


def _conditions(wanted: TicketFilter, index: TicketIndex) -> list[ColumnElement[bool]]:
    texts = {TicketRow.vehicle: wanted.vehicle.strip(), TicketRow.cargo: wanted.cargo.strip()}
    conditions = [column.contains(text, autoescape=True) for column, text in texts.items() if text]
    if number := wanted.number.strip():
        conditions.append(TicketRow.number.in_(["0" * zeros + number.lstrip("0") for zeros in range(20)]))
    if wanted.counted is not None:
        fallen = [id_ for id_ in index.imports if not index.stands(id_)]
        counts = and_(
            TicketRow.kind == "waste", _none_of(TicketRow.import_id, fallen), _none_of(TicketRow.id, index.replaced)
        )
        conditions.append(counts if wanted.counted else not_(counts))
    return conditions


def _none_of(column: Any, ids: Iterable[int]) -> Any:
    """Written into the statement: there may be more of them than it takes parameters."""
    return column.not_in(bindparam(None, list(ids), Integer, expanding=True, literal_execute=True))


def _tickets(session: Session, query: Select[Any], index: TicketIndex) -> Iterator[Ticket]:
    for row in session.connection().execute(query).all():
        status: Status = "superseded" if row.id in index.replaced else "current"
        imported = index.imports.get(row.import_id)
        yield Ticket(
            row.id,
            row.number,
            _EPOCH + timedelta(seconds=row.time),
            row.vehicle,
            row.cargo,
            row.kind,
            None if row.gross is None else kilograms(row.gross),
            None if row.tare is None else kilograms(row.tare),
            kilograms(row.net),
            status if index.stands(row.import_id) else "withdrawn",
            import_ref(row.import_id),
            imported.name if imported else "",
            row.sheet,
            row.row,
        )


def kilograms(grams: int) -> Decimal:
    return Decimal(grams // 1000) if grams % 1000 == 0 else Decimal(plain(Decimal(grams).scaleb(-3)))
