"""Storing readings and samples against those already stored: the same is skipped, another value conflicts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import READINGS, WASTE_TYPES
from mrv.ingest.locks import Lock, load_lock
from mrv.records import MONTHLY_KINDS, Reading, Sample, are_rivals, invoices_of, plain
from mrv.store.chain import Change
from mrv.store.events import load_events
from mrv.store.records import Record, add_records, load_readings, load_samples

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
        self._stored: dict[Any, list[Record[Any]]] = defaultdict(list)
        self._met: dict[Any, list[Reading | Sample]] = defaultdict(list)
        #: By reading and kind, the figures for months and spans, of which no two may share a day.
        self._spans: dict[tuple[str, str], dict[Period, Reading]] = defaultdict(dict)
        self._samples: dict[date, list[Sample]] = defaultdict(list)
        for load in (load_readings, load_samples):
            for record in load(change.session, change.project, events):
                if record.status == "current":
                    self._stored[record.data.key].append(record)
                    self._note_span(record.data)
                    if isinstance(record.data, Sample):
                        self._samples[record.data.day].append(record.data)

    def save(
        self, records: Iterable[Reading | Sample], import_id: int | None = None, *, by_shares: bool = False
    ) -> Saved:
        """In an import, or `by_shares`, a sample is skipped if it is stored under another name."""
        saved, accepted, are_replacements = Saved(), [], []
        for new in records:
            met = self._met[new.key]
            twins = [each for each in met if are_rivals(each, new)]
            stored = self._stored_rivals(new)
            old = [record.data for record in stored]
            if twins and not agree_together(twins, new):
                facts = {"new": value_of(new), "old": _values(twins), "other": joined(t.origin.text for t in twins)}
                saved.problems.append(_problem(say("twice", what=subject_of(new), **facts), new))
            elif twins or (agree_together(old, new) and not self._relabels(old[0], new)):
                saved.unchanged.append(new)
            elif (import_id or by_shares) and not stored and (same := self._under_another_name(new)):
                saved.unchanged.append(same)
            elif obstacle := self._obstacle(new, stored):
                saved.problems.append(_problem(obstacle, new))
            else:
                accepted.append(new)
                are_replacements.append(bool(stored))
                self._note_span(new)
            if not twins:
                met.append(new)
        for ref, is_replacement in zip(add_records(self._change, accepted, import_id), are_replacements, strict=True):
            (saved.replaced if is_replacement else saved.added).append(ref)
        return saved

    def _stored_rivals(self, new: Reading | Sample) -> list[Record[Any]]:
        return [record for record in self._stored[new.key] if are_rivals(record.data, new)]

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
        """A correction may keep the value, and say only that it is, or no longer is, an estimate.

        A typed invoice number that the stored figure lacks may be that figure's, or a second one of the same amount.
        """
        if _is_typed_invoice(new) and invoices_of(old) != invoices_of(new):
            return True
        return self._replace and getattr(old, "estimated", False) != getattr(new, "estimated", False)

    def _obstacle(self, new: Reading | Sample, stored: Sequence[Record[Any]]) -> Text | None:
        if self._lock.steps and (locked := self._lock.against(first_day(new), subject_of(new))):
            return locked
        if not stored:
            return self._overlap(new) or self._doubtful_invoice(new)
        old, latest = [record.data for record in stored], stored[-1]
        refs = joined(record.ref for record in stored)
        facts = {"what": subject_of(new), "new": value_of(new), "old": _values(old), "ref": refs}
        if latest.event.number > self._seen:
            return say("changed_meanwhile", user=latest.event.user, **facts)
        if _is_typed_invoice(new) and invoices_of(latest.data) - invoices_of(new):
            return say("invoice.among_others", numbers=joined(latest.data.invoices), **facts)
        if not self._replace:
            others = joined(data.origin.text for data in old)
            return say("conflict", other=others, way_out=self._way_past(latest.data, new), **facts)
        return None

    def _way_past(self, old: Reading | Sample, new: Reading | Sample) -> Text:
        """Whoever has a second invoice must not be led to replace the first with it."""
        is_settlement = isinstance(new, Reading) and new.kind == "settlement"
        if is_settlement and not (invoices_of(old) and invoices_of(new)):
            key = "invoice.number_the_new" if invoices_of(old) else "invoice.number_the_old"
            return say(key, way_out=self._way_out)
        return self._way_out

    def _doubtful_invoice(self, new: Reading | Sample) -> Text | None:
        """A file's invoice of a new number adds to the month, unless it may be a stored one that was issued again."""
        if not isinstance(new, Reading) or not new.invoices or not new.origin.file:
            return None
        facts = {"what": subject_of(new), "numbers": joined(new.invoices)}
        corrected = [met for met in self._met[new.key] if self._stored_rivals(met)]
        if self._replace and self._stored[new.key] and not corrected:
            return say("invoice.adds_or_replaces", ref=joined(r.ref for r in self._stored[new.key]), **facts)
        for other in [*(record.data for record in self._stored[new.key]), *self._met[new.key]]:
            # Two loads of fuel may weigh the same. Two bills for what follows the plant's load hardly do.
            if READINGS[new.name].is_steady and new.value and agree(other, new):
                return say("invoice.same_amount", value=value_of(new), other=other.origin.text, **facts)
        return None


def _is_typed_invoice(data: Reading | Sample) -> bool:
    return bool(invoices_of(data)) and not data.origin.file


def _values(records: Sequence[Reading | Sample]) -> Text:
    return joined(map(value_of, records), Text.of(" + "))


def agree_together(old: Sequence[Any], new: Reading | Sample) -> bool:
    """`old` is one record, or several invoices."""
    if isinstance(new, Reading) and len(old) > 1:
        return bool(sum(each.value for each in old) == new.value)
    return any(agree(each, new) for each in old)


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
