"""A project's imports: listing them, getting an original back, and withdrawing one."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from mrv.ingest.amending import amending
from mrv.ingest.locks import load_lock
from mrv.output import written_whole
from mrv.store.database import Database
from mrv.store.events import load_events
from mrv.store.files import file_pieces
from mrv.store.import_models import OverlapRow, TicketTotalRow
from mrv.store.models import ReadingRow, SampleRow, WithdrawalRow
from mrv.store.projects import load_settings
from mrv.store.records import Import, load_imports

say = Catalog("mrv.ingest", "import")


@dataclass(frozen=True, slots=True)
class ImportContent:
    """An import, with how much it stored and for which days."""

    imported: Import
    readings: int
    samples: int
    tickets: int
    period: Period | None

    def as_dict(self) -> dict[str, Any]:
        imported, withdrawal = self.imported, self.imported.withdrawal
        return {
            "ref": imported.ref,
            "file": imported.name,
            "sha256": imported.sha256,
            "at": imported.event.at,
            "user": imported.event.user,
            "reason": imported.event.reason,
            "options": dict(imported.options),
            **{name: getattr(self, name) for name in ("readings", "samples", "tickets")},
            "start": self.period and str(self.period.start),
            "end": self.period and str(self.period.end),
            "withdrawn": withdrawal and {"at": withdrawal.at, "user": withdrawal.user, "reason": withdrawal.reason},
        }


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """`import_again` are the later imports that left out data because this one held it."""

    content: ImportContent
    import_again: tuple[Import, ...]

    @property
    def advice(self) -> tuple[Text, ...]:
        ref = self.content.imported.ref
        return tuple(say("import_again", file=each.name, ref=each.ref, withdrawn=ref) for each in self.import_again)


def list_imports(db: Database, project: str) -> list[ImportContent]:
    """Oldest first."""
    with db.reading() as session:
        load_settings(session, project)
        return _contents(session, project)


def write_original(db: Database, project: str, import_ref: str, target: str | Path | None = None) -> Path:
    """Write an imported file back out, byte for byte. Without a `target`, under its own name, if that is free."""
    with db.reading() as session:
        load_settings(session, project)
        imported = find_import(_contents(session, project), import_ref).imported
        path = Path(target or ".")
        if path.is_dir() and (path := path / Path(imported.name.replace("\\", "/")).name).exists():
            raise Refusal(Problem(say("file.exists"), str(path)))
        with written_whole(path) as partial, partial.open("wb") as file:
            file.writelines(file_pieces(session, project, imported.sha256))
    return path


def withdraw(db: Database, project: str, import_ref: str, reason: str) -> Withdrawal:
    """From now on, what the import stored no longer counts, and what it had replaced counts again."""
    if not reason.strip():
        raise Refusal(Problem(say("withdraw.needs_reason"), field="reason"))
    with amending(db, project, "withdraw", reason) as change:
        contents = _contents(change.session, project)
        content = find_import(contents, import_ref)
        imported = content.imported
        what = say("withdraw.what", ref=imported.ref, file=imported.name)
        if imported.withdrawal:
            raise Refusal(say("withdraw.already", what=what, user=imported.withdrawal.user))
        if content.period and (locked := load_lock(change.session, project).against(content.period.start, what)):
            raise Refusal(locked)
        standing = {each.imported.id: each.imported for each in contents if not each.imported.withdrawal}
        overlaps = change.session.scalars(select(OverlapRow).filter_by(project=project, earlier_id=imported.id))
        later = [(standing[row.import_id], row) for row in overlaps if row.import_id in standing]
        if correcting := [each.ref for each, row in later if row.replaced]:
            raise Refusal(say("withdraw.corrected", what=what, refs=joined(correcting)))
        change.add(WithdrawalRow(import_id=imported.id))
        change.detail.update(ref=imported.ref, files=[imported.name])
    return Withdrawal(content, tuple(each for each, row in later if row.skipped))


def find_import(contents: list[ImportContent], import_ref: str) -> ImportContent:
    wanted = "I" + str(import_ref).strip().upper().removeprefix("I")
    found = next((each for each in contents if each.imported.ref == wanted), None)
    if found is None:
        raise Refusal(Problem(say("no_such_import", ref=import_ref), field="import_ref"))
    return found


def _contents(session: Session, project: str) -> list[ImportContent]:
    measures: list[tuple[Any, Any, Any, Any]] = [
        (ReadingRow, func.count(), ReadingRow.first_day, ReadingRow.last_day),
        (SampleRow, func.count(), SampleRow.day, SampleRow.day),
        (TicketTotalRow, func.sum(TicketTotalRow.tickets), TicketTotalRow.day, TicketTotalRow.day),
    ]
    tables: list[dict[int, tuple[int, date, date]]] = []
    for table, count, first, last in measures:
        query = select(table.import_id, count, func.min(first), func.max(last)).where(table.project == project)
        tables.append({row[0]: (row[1], row[2], row[3]) for row in session.execute(query.group_by(table.import_id))})
    contents = []
    for imported in load_imports(session, project, load_events(session, project)):
        readings, samples, tickets = (table[imported.id][0] if imported.id in table else 0 for table in tables)
        days = [day for table in tables if imported.id in table for day in table[imported.id][1:]]
        contents.append(
            ImportContent(imported, readings, samples, tickets, Period(min(days), max(days)) if days else None)
        )
    return contents
