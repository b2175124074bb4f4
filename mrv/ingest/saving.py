"""Storing readings and samples against those already stored: the same is skipped, another value conflicts."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import READINGS, WASTE_TYPES
from mrv.ingest.locks import Lock, load_lock
from mrv.records import MONTHLY_KINDS, Reading, Sample, plain
from mrv.store.chain import Change
from mrv.store.events import load_events
from mrv.store.records import add_records, load_readings, load_samples

say = Catalog("mrv.ingest", "ingest")


@dataclass
class Saved:
    """What became of some records. `added` and `replaced` hold the references of the new ones."""

    added: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    unchanged: list[Reading | Sample] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


class Saver:
    """Saves records within one change. The caller refuses the change if any `Saved` has problems.

    A stored value is replaced only with `replace`, and only if it was stored by event `seen` or before: a
    later one is someone else's correction, which the user has not seen.
    """

    def __init__(self, change: Change, *, replace: bool, way_out: Text, seen: int | None = None) -> None:
        self._change = change
        self._replace = replace
        self._way_out = way_out
        self._seen = change.number if seen is None else seen
        self._lock: Lock = load_lock(change.session, change.project)
        events = load_events(change.session, change.project)
        self._stored: dict[Any, Any] = {
            record.data.key: record
            for load in (load_readings, load_samples)
            for record in load(change.session, change.project, events)
            if record.status == "current"
        }
        self._met: dict[Any, Reading | Sample] = {}
        #: By reading and kind, the figures for months and spans, of which no two may share a day.
        self._spans: dict[tuple[str, str], dict[Period, Reading]] = defaultdict(dict)
        self._samples: dict[date, list[Sample]] = defaultdict(list)
        for record in self._stored.values():
            self._note_span(record.data)
            if isinstance(record.data, Sample):
                self._samples[record.data.day].append(record.data)

    def save(self, records: Iterable[Reading | Sample], import_id: int | None = None) -> Saved:
        saved, accepted = Saved(), []
        for new in records:
            twin, stored = self._met.setdefault(new.key, new), self._stored.get(new.key)
            if twin is not new and not agree(twin, new):
                cause = say(
                    "twice", what=subject_of(new), new=value_of(new), old=value_of(twin), other=twin.origin.text
                )
                saved.problems.append(_problem(cause, new))
            elif twin is not new or (stored and agree(stored.data, new) and not self._relabels(stored.data, new)):
                saved.unchanged.append(new)
            elif import_id and not stored and (same := self._under_another_name(new)):
                saved.unchanged.append(same)
            elif obstacle := self._obstacle(new, stored):
                saved.problems.append(_problem(obstacle, new))
            else:
                accepted.append(new)
                self._note_span(new)
        for new, ref in zip(accepted, add_records(self._change, accepted, import_id), strict=True):
            (saved.replaced if new.key in self._stored else saved.added).append(ref)
        return saved

    def _under_another_name(self, new: Reading | Sample) -> Sample | None:
        """Two files, or two releases reading one file, may name a sample differently. It counts once."""
        if isinstance(new, Sample):
            return next((old for old in self._samples[new.day] if is_same_sample(old, new)), None)
        return None

    def _note_span(self, data: Reading | Sample) -> None:
        if isinstance(data, Reading) and data.kind in MONTHLY_KINDS:
            self._spans[data.name, data.kind][data.period] = data

    def _overlap(self, new: Reading | Sample) -> Text | None:
        if isinstance(new, Reading) and new.kind in MONTHLY_KINDS:
            for period, other in self._spans[new.name, new.kind].items():
                if period != new.period and (shared := period.overlap(new.period)):
                    facts = {"period": period, "other": other.origin.text, "start": shared.start, "end": shared.end}
                    return say("overlap", what=subject_of(new), **facts)
        return None

    def _relabels(self, old: Reading | Sample, new: Reading | Sample) -> bool:
        """A correction may keep the value, and say only that it is, or no longer is, an estimate."""
        return self._replace and getattr(old, "estimated", False) != getattr(new, "estimated", False)

    def _obstacle(self, new: Reading | Sample, stored: Any) -> Text | None:
        if self._lock.steps and (locked := self._lock.against(first_day(new), subject_of(new))):
            return locked
        if stored is None:
            return self._overlap(new)
        facts = {"what": subject_of(new), "new": value_of(new), "old": value_of(stored.data), "ref": stored.ref}
        if stored.event.number > self._seen:
            return say("changed_meanwhile", user=stored.event.user, **facts)
        if not self._replace:
            return say("conflict", other=stored.data.origin.text, way_out=self._way_out, **facts)
        return None


def agree(old: Any, new: Reading | Sample) -> bool:
    if isinstance(new, Reading):
        return bool(old.value == new.value)
    return all(old.shares.get(waste, 0) == new.shares.get(waste, 0) for waste in WASTE_TYPES)


def is_same_sample(one: Reading | Sample, other: Reading | Sample) -> bool:
    """Whatever they are called: no two sortings of a day give the very same shares."""
    are_samples = isinstance(one, Sample) and isinstance(other, Sample)
    return are_samples and first_day(one) == first_day(other) and agree(one, other)


def first_day(data: Reading | Sample) -> date:
    return data.period.start if isinstance(data, Reading) else data.day


def subject_of(data: Reading | Sample) -> Text:
    if isinstance(data, Reading):
        return say("a_reading", label=READINGS[data.name].label, period=data.period)
    return say("a_sample", name=data.name, day=data.day)


def value_of(data: Reading | Sample) -> Text | str:
    if isinstance(data, Reading):
        return f"{plain(data.value)} {READINGS[data.name].unit}"
    shares = ((label, data.shares.get(waste)) for waste, label in WASTE_TYPES.items())
    return joined(say("a_share", label=label, share=plain(share)) for label, share in shares if share)


def _problem(cause: Text, data: Reading | Sample) -> Problem:
    return Problem(cause, data.origin.text if data.origin.file else "", data.name if isinstance(data, Reading) else "")
