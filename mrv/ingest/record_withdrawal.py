"""Taking back one reading or sample that should never have been entered. A wrong value is corrected instead."""

from dataclasses import replace
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text, joined
from mrv.ingest.amending import amending
from mrv.ingest.locks import load_lock
from mrv.ingest.saving import first_day, subject_of
from mrv.store.database import Database
from mrv.store.models import WithdrawalRow
from mrv.store.records import Record, status_label
from mrv.store.snapshot import load_snapshot

say = Catalog("mrv.ingest", "ingest")


def withdraw_record(db: Database, project: str, ref: str, reason: str) -> Text:
    """It stays on record but no longer counts, and one that it had corrected counts again. Returns what was done."""
    with amending(db, project, "withdraw", reason) as change:
        snapshot = load_snapshot(change.session, project)
        records: list[Record[Any]] = [*snapshot.readings, *snapshot.samples]
        record = next((each for each in records if each.ref == ref.strip().upper()), None)
        if record is None:
            raise Refusal(Problem(say("withdrawal.unknown", ref=ref, project=project), field="ref"))
        what = subject_of(record.data)
        if record.status != "current":
            raise Refusal(say("withdrawal.not_current", ref=record.ref, status=status_label(record.status)))
        if not change.reason:
            raise Refusal(Problem(say("withdrawal.needs_reason"), field="reason"))
        if locked := load_lock(change.session, project).against(first_day(record.data), what):
            raise Refusal(locked)
        change.add(WithdrawalRow(record=record.ref))
        change.detail["ref"] = record.ref
        pending = replace(snapshot.head, number=change.number)
        after = load_snapshot(change.session, project, pending=pending)
    superseded = {each.ref for each in records if each.status == "superseded"}
    now: list[Record[Any]] = [*after.readings, *after.samples]
    earlier = [each.ref for each in now if each.status == "current" and each.ref in superseded]
    return say(
        "withdrawal.restored" if earlier else "withdrawal.done",
        ref=record.ref,
        what=what,
        earlier=joined(earlier),
    )
