"""Who changed what, when and why, in words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from methodologies.vocabulary import READINGS
from mrv.calculation.gap_costs import months_in_words, readings_in_words
from mrv.quality.flag import note_heading
from mrv.records import Reading, are_rivals, plain
from mrv.reporting.settings import in_words
from mrv.store.events import Event
from mrv.store.records import Record
from mrv.store.snapshot import ProjectSnapshot

say = Catalog("mrv.reporting", "history")


@dataclass(frozen=True, slots=True)
class HistoryEntry:
    """An event, and a line for each thing that it did."""

    event: Event
    action: Text
    lines: tuple[Text, ...]

    def as_dict(self) -> dict[str, Any]:
        facts = {key: getattr(self.event, key) for key in ("number", "at", "user", "action", "reason", "hash")}
        return {**facts, "changes": [str(line) for line in self.lines]}

    @property
    def text(self) -> Text:
        return joined(self.lines, SEMICOLON)


def history_of(snapshot: ProjectSnapshot) -> list[HistoryEntry]:
    """Oldest first."""
    lines: dict[int, list[Text]] = defaultdict(list)
    for describe in (_settings, _imports, _records, _gaps, _review, _meters):
        for event, line in describe(snapshot):
            lines[event.number].append(line)
    return [HistoryEntry(event, _action(event), tuple(lines[number])) for number, event in snapshot.events.items()]


def _action(event: Event) -> Text:
    return say.entries.get(f"action.{event.action}", Text.of(event.action))


def _settings(snapshot: ProjectSnapshot) -> Iterator[tuple[Event, Text]]:
    settings = {setting.key: setting for setting in snapshot.project.methodology.settings()}
    for event in snapshot.events.values():
        if event.action == "project":
            changes: Mapping[str, list[Any]] = event.detail.get("changes", {})
            if not changes:
                yield event, say("created")
            for key, values in changes.items():
                old, new = (in_words(settings[key], value) for value in values)
                yield event, say("changed", what=settings[key].label, old=old, new=new)


def _imports(snapshot: ProjectSnapshot) -> Iterator[tuple[Event, Text]]:
    for imported in snapshot.imports:
        yield imported.event, say("imported", ref=imported.ref, file=imported.name)
        if imported.withdrawal:
            yield imported.withdrawal, say("imported", ref=imported.ref, file=imported.name)


def _records(snapshot: ProjectSnapshot) -> Iterator[tuple[Event, Text]]:
    """Typed records and corrections. What an import merely added is in `mrv records`."""
    earlier: dict[object, list[Record[Any]]] = defaultdict(list)
    records: list[Record[Any]] = [*snapshot.readings, *snapshot.samples]
    for record in records:
        now, twins = record.event.number, earlier[record.data.key]
        rivals = [twin for twin in twins if are_rivals(twin.data, record.data)]
        standing = [twin for twin in rivals if twin.withdrawal is None or twin.withdrawal.number > now]
        if standing:
            yield record.event, say("changed", what=_what(record), old=_value(standing[-1]), new=_value(record))
        elif record.import_ref is None:
            yield record.event, say("recorded", what=_what(record), value=_value(record))
        if record.withdrawal and record.withdrawal.detail.get("ref") == record.ref:
            yield record.withdrawal, say("recorded", what=_what(record), value=_value(record))
        twins.append(record)


def _what(record: Record[Any]) -> Text:
    data = record.data
    if isinstance(data, Reading):
        return say("reading", label=READINGS[data.name].label, period=data.period)
    return say("sample", name=data.name, day=data.day)


def _value(record: Record[Any]) -> str:
    data = record.data
    return f"{plain(data.value)} {READINGS[data.name].unit} ({record.ref})" if isinstance(data, Reading) else record.ref


def _gaps(snapshot: ProjectSnapshot) -> Iterator[tuple[Event, Text]]:
    for gap in snapshot.all_gaps:
        line = say("gap", ref=gap.ref, period=months_in_words(gap.period), readings=readings_in_words(gap))
        yield from ((event, line) for event in (gap.event, gap.removal) if event)


def _review(snapshot: ProjectSnapshot) -> Iterator[tuple[Event, Text]]:
    for step in snapshot.steps:
        yield step.event, say("year" if step.tonnes is None else "year_tonnes", year=step.year, tonnes=step.tonnes)
        if step.note:
            yield step.event, Text.of(step.note)
    for issuance in snapshot.issuances.values():
        yield issuance.event, say("reference", reference=issuance.reference)
    for finding in snapshot.findings:
        yield finding.event, say("finding", kind=finding.kind, number=finding.number, text=finding.text)
        for reply in finding.replies:
            yield reply.event, say("finding", kind=finding.kind, number=finding.number, text=reply.text)
    for note in {(note.event.number, note.flag): note for note in snapshot.flag_notes}.values():
        yield note.event, say("flag", flag=note.flag, text=note.text or note_heading(note))
    for evidence in snapshot.all_evidence:
        line = say("evidence", ref=evidence.ref, file=evidence.name, subject=evidence.subject)
        yield from ((event, line) for event in (evidence.event, evidence.withdrawal) if event)


def _meters(snapshot: ProjectSnapshot) -> Iterator[tuple[Event, Text]]:
    for event in snapshot.events.values():
        if event.action in ("meter", "calibrate", "uncalibrate"):
            detail = dict(event.detail)
            if reading := detail.get("reading"):
                detail["reading"] = Text(reading, READINGS[reading].label.zh)
            yield event, say(event.action, **detail)
