"""Declaring that the readings of some months are lost, and taking that back."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog
from methodologies.periods import DAY, Period
from methodologies.vocabulary import READINGS
from mrv.calculation.gap_costs import months_in_words
from mrv.ingest.amending import amending
from mrv.ingest.locks import Lock, load_lock
from mrv.readers.cells import shown, text_of
from mrv.readers.dates import Stamp, stamps_of
from mrv.store.chain import canonical
from mrv.store.database import Database
from mrv.store.models import GapRow, WithdrawalRow
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.ingest", "gaps")

#: What stands between the first month and the last. A slash does only if it is not within a month, as in 2020/03.
_UNTIL = re.compile(r"\s*(?:\.\.|~|至|到|\bto\b|/(?=\d{4}))\s*")


def add_gap(db: Database, project: str, period: str | Period, reason: str, *, readings: Sequence[str] = ()) -> str:
    """`period` is a month, or several as ``2020-03/2020-05``. With no `readings`, all are lost. Returns its reference.

    In a gap, a reading earns no baseline and costs what it did in its highest month on record.
    """
    names = tuple(dict.fromkeys([readings] if isinstance(readings, str) else readings))
    with amending(db, project, "gap", reason) as change:
        snapshot, lock = load_snapshot(change.session, project), load_lock(change.session, project)
        days = _open_days(snapshot, lock, _months(period))
        problems = list(_unknown(snapshot, names))
        if not change.reason:
            problems.append(Problem(say("needs_reason"), field="reason"))
        for other in snapshot.gaps:
            is_shared = not names or not other.readings or any(name in other.readings for name in names)
            if is_shared and other.period.overlap(days):
                cause = say("overlap", ref=other.ref, period=months_in_words(other.period), project=project)
                problems.append(Problem(cause, field="period"))
        if problems:
            raise Refusal(*problems)
        return f"G{change.add(GapRow(first_day=days.start, last_day=days.end, readings=canonical(names))).id}"


def remove_gap(db: Database, project: str, ref: str, reason: str) -> None:
    """The months count by their records again. The gap stays in the project's history."""
    with amending(db, project, "remove_gap", reason) as change:
        gaps = load_snapshot(change.session, project).gaps
        gap = next((each for each in gaps if each.ref == ref.strip().upper()), None)
        if gap is None:
            raise Refusal(Problem(say("unknown", ref=ref, project=project), field="ref"))
        if not change.reason:
            raise Refusal(Problem(say("removal_needs_reason"), field="reason"))
        what = say("what", period=months_in_words(gap.period))
        if locked := load_lock(change.session, project).against(gap.period.start, what):
            raise Refusal(locked)
        change.add(WithdrawalRow(record=gap.ref))


def _months(given: str | Period) -> Period:
    if isinstance(given, Period):
        ends = [str(given.months()[0]), str(given.months()[-1])] if given.start <= given.end else []
    else:
        ends = _UNTIL.split(text_of(given))
    stamps = [stamps_of([end])[0] for end in ends]
    months = [stamp.period for stamp in stamps if isinstance(stamp, Stamp) and stamp.year and stamp.month]
    if len(months) != len(ends) or len(months) not in (1, 2) or months[0] > months[-1]:
        raise Refusal(Problem(say("no_months", text=shown(str(given))), field="period"))
    if months[0].start.day != 1 or months[-1].end != months[-1].whole_month.end:
        raise Refusal(Problem(say("not_whole_months", month=months[0].whole_month), field="period"))
    return Period(months[0].start, months[-1].end)


def _open_days(snapshot: ProjectSnapshot, lock: Lock, months: Period) -> Period:
    """Those that are credited. Of a month that a locked year shares with the next, only the next year's."""
    crediting = snapshot.project.crediting
    days = months.overlap(crediting)
    if days is None or len(days.months()) < len(months.months()):
        raise Refusal(Problem(say("outside", start=crediting.start, end=crediting.end), field="period"))
    if days.end >= date.today():
        raise Refusal(Problem(say("not_over", last_day=days.end), field="period"))
    first = days.months()[0]
    if lock.steps and first.start <= lock.steps[-1].last_day < first.end:
        days = Period(lock.steps[-1].last_day + DAY, days.end)
    if locked := lock.against(days.start, say("what", period=months_in_words(days))):
        raise Refusal(Problem(locked, field="period"))
    return days


def _unknown(snapshot: ProjectSnapshot, names: Sequence[str]) -> Iterator[Problem]:
    """A reading that was never recorded has no highest month to take."""
    offered = [name for name in snapshot.project.methodology.READING_NAMES if "." not in name]
    recorded = {record.data.name for record in snapshot.readings if record.status == "current"}
    if snapshot.ticket_days:
        recorded.add("waste_received")
    for name in names:
        if name not in offered:
            yield Problem(say("no_reading", name=shown(name), way_out=suggest(name, offered)), field="readings")
        elif name not in recorded:
            yield Problem(say("never_recorded", label=READINGS[name].label), field="readings")
