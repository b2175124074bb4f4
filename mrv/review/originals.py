"""Reading each import's original again, and holding the stored records against their cells."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from tempfile import TemporaryFile
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text, joined
from mrv.ingest.import_options import from_stored
from mrv.ingest.layouts import load_import_layout
from mrv.ingest.saving import agree, agree_together, is_same_sample, subject_of, value_of
from mrv.readers.dates import SECONDS_A_DAY
from mrv.readers.reader import Content, read_again, read_file
from mrv.records import Origin, Reading, Sample, are_rivals, invoices_of
from mrv.store.files import file_pieces
from mrv.store.import_models import TicketRow, TicketTotalRow
from mrv.store.records import Import, Record
from mrv.store.snapshot import load_snapshot

say = Catalog("mrv.review", "audit")

_MOST_FAULTS = 200
_TICKET_FIELDS = ("time", "number", "vehicle", "cargo", "kind", "gross", "tare", "net")
_EPOCH = date(1970, 1, 1)


@dataclass
class OriginalsCheck:
    faults: list[Problem] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def check_originals(session: Session, project: str) -> OriginalsCheck:
    """An import that stored no layout is read by today's detection. If that gives other records, it is only named."""
    snapshot, check = load_snapshot(session, project), OriginalsCheck()
    records: list[Record[Any]] = [*snapshot.readings, *snapshot.samples]
    own: dict[str | None, list[Record[Any]]] = defaultdict(list)
    by_key: dict[object, list[Record[Any]]] = defaultdict(list)
    for record in records:
        own[record.import_ref].append(record)
        by_key[record.data.key].append(record)
    unchecked = []
    for imported in snapshot.imports:
        layout = load_import_layout(session, project, imported.id)
        with TemporaryFile() as stream:
            stream.writelines(file_pieces(session, project, imported.sha256))
            name = imported.name
            content = (
                read_again(name, stream, layout) if layout else read_file(name, stream, from_stored(imported.options))
            )
        with closing(content):
            faults = [*_record_faults(own[imported.ref], content), *_ticket_faults(session, project, imported, content)]
        if layout:
            faults += [*content.notes.problems, *_left_behind(imported, content, by_key, snapshot.samples)]
            check.faults += [fault.within(imported.ref) for fault in faults[:_MOST_FAULTS]]
        elif faults:
            unchecked.append(f"{imported.ref} {imported.name}")
    check.notes.append(say("originals.read", project=project, count=len(snapshot.imports) - len(unchecked)))
    if unchecked:
        check.notes.append(say("originals.unchecked", project=project, imports=joined(unchecked)))
    return check


def _record_faults(stored: Sequence[Record[Any]], content: Content) -> Iterator[Problem]:
    every: list[Reading | Sample] = [*content.readings, *content.samples]
    again = {data.key: data for data in every}
    for record in stored:
        data, facts = again.get(record.data.key), {"ref": record.ref, "what": subject_of(record.data)}
        if data is None:
            yield Problem(say("originals.absent", **facts), record.data.origin.text)
        elif not agree(record.data, data):
            yield Problem(
                say("originals.differs", stored=value_of(record.data), read=value_of(data), **facts), data.origin.text
            )


def _left_behind(
    imported: Import, content: Content, by_key: dict[object, list[Record[Any]]], samples: Sequence[Record[Sample]]
) -> Iterator[Problem]:
    """What the file gives was stored by its import, or was there already."""
    every: list[Reading | Sample] = [*content.readings, *content.samples]
    for data in every:
        known = [record for record in by_key.get(data.key, ()) if record.event.number <= imported.event.number]
        is_stored = any(record.import_ref == imported.ref or agree(record.data, data) for record in known)
        if is_stored or any(is_same_sample(record.data, data) for record in samples):
            continue
        if not agree_together(_invoices_then(known, imported, data), data):
            yield Problem(say("originals.not_stored", what=subject_of(data)), data.origin.text)


def _invoices_then(known: Sequence[Record[Any]], imported: Import, data: Reading | Sample) -> list[Reading]:
    """The separate invoices that stood for `data` when its file was imported."""
    then = [r.data for r in known if not r.withdrawal or r.withdrawal.number > imported.event.number]
    current = [one for n, one in enumerate(then, 1) if not any(are_rivals(one, later) for later in then[n:])]
    return [one for one in current if invoices_of(one) and are_rivals(one, data)]


def _ticket_faults(session: Session, project: str, imported: Import, content: Content) -> Iterator[Problem]:
    """Day by day, so that few tickets are in memory at once."""
    totals = session.scalars(select(TicketTotalRow).filter_by(project=project, import_id=imported.id))
    waiting = {(total.day - _EPOCH).days: range(total.first_id, total.first_id + total.tickets) for total in totals}
    for batch in content.tickets.batches() if content.tickets else ():
        rows = zip(*(batch[name].tolist() for name in ("sheet", "row", *_TICKET_FIELDS)), strict=True)
        again = {row[:2]: row[2:] for row in rows}
        for day in sorted(set((batch["time"] // SECONDS_A_DAY).tolist()) & waiting.keys()):
            yield from _differing(session, project, imported, waiting.pop(day), again)
    for ids in waiting.values():
        yield from _differing(session, project, imported, ids, {})


def _differing(
    session: Session, project: str, imported: Import, ids: range, again: dict[Any, tuple[Any, ...]]
) -> Iterator[Problem]:
    columns = [getattr(TicketRow, name) for name in ("sheet", "row", *_TICKET_FIELDS)]
    query = select(*columns).where(TicketRow.project == project, TicketRow.id >= ids.start, TicketRow.id < ids.stop)
    for sheet, row, *fields in session.connection().execute(query):
        # The readers give -1 for a weight that is missing.
        if again.get((sheet, row)) != tuple(-1 if value is None else value for value in fields):
            yield Problem(say("originals.ticket", row=row), Origin(imported.name, sheet).text)
