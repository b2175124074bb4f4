"""What people did to a year's inputs between two of its submissions, and the reasons that they gave."""

from collections.abc import Iterator
from datetime import date

from mrv.reporting.history import HistoryEntry, history_of
from mrv.review.comparison import Changes
from mrv.store.events import Event
from mrv.store.snapshot import ProjectSnapshot

_SENT_BACK = ("return", "recall", "reopen")


def edits_between(snapshot: ProjectSnapshot, changes: Changes) -> list[HistoryEntry]:
    """Oldest first, beginning with the step that made the year a draft again. Later years' data is left out."""
    submissions = snapshot.submissions(changes.year)
    start, end = sorted(submissions[number - 1].event.number for number in (changes.first, changes.second))
    events = [
        *(step.event for step in snapshot.steps if step.year == changes.year and step.action in _SENT_BACK),
        *filter(None, _touching(snapshot, snapshot.year(changes.year).period.end)),
    ]
    numbers = {event.number for event in events if start < event.number < end}
    return [entry for entry in history_of(snapshot) if entry.event.number in numbers]


def _touching(snapshot: ProjectSnapshot, last_day: date) -> Iterator[Event | None]:
    """The events that stored or took back anything up to that day."""
    for reading in snapshot.readings:
        if reading.data.period.start <= last_day:
            yield from (reading.event, reading.withdrawal)
    for sample in snapshot.samples:
        if sample.data.day <= last_day:
            yield from (sample.event, sample.withdrawal)
    for gap in snapshot.all_gaps:
        if gap.period.start <= last_day:
            yield from (gap.event, gap.removal)
    weighed = {day.import_id for day in snapshot.ticket_days if day.day <= last_day}
    with_records = {r.import_ref for r in snapshot.readings} | {s.import_ref for s in snapshot.samples}
    for imported in snapshot.imports:
        # The days of withdrawn tickets are no longer known, so they are shown rather than risk hiding a change.
        if imported.id in weighed or (imported.withdrawal and imported.ref not in with_records):
            yield from (imported.event, imported.withdrawal)
    for event in snapshot.events.values():
        is_calibration = event.action in ("calibrate", "uncalibrate")
        if event.action in ("project", "meter") or (is_calibration and event.detail["start"] <= str(last_day)):
            yield event
