"""How well the figures are backed: by calibrated meters, by measurement, and by documents."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from methodologies.core.evidence import asserted
from methodologies.core.flags import amount
from methodologies.core.text import Text
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.calculation.calibration import lapses_in
from mrv.quality.flag import Doubt, say, some
from mrv.quality.gaps import samples_used
from mrv.quality.scope import Scope
from mrv.records import Reading
from mrv.store.records import Record, import_ref


def uncalibrated(scope: Scope) -> Iterator[Doubt]:
    for lapse in lapses_in(scope.calculation.snapshot, scope.year.period):
        period = lapse.period.overlap(scope.year.period) or lapse.period
        moved = [f for name in READINGS if lapse.affects(name) for f in scope.own(name) if f.period.overlap(period)]
        text = say("uncalibrated", year=scope.year.number, label=READINGS[lapse.meter.reading].label, lapse=lapse.text)
        yield scope.flag(
            "uncalibrated", period, text, (ref for f in moved for ref in f.source.records), subject=lapse.meter.name
        )


def estimated(scope: Scope) -> Iterator[Doubt]:
    guesses: dict[str, list[Record[Reading]]] = defaultdict(list)
    for record in sorted((r for r in scope.readings if r.data.estimated), key=lambda record: record.data.period):
        guesses[record.data.name].append(record)
    for name, records in guesses.items():
        label, unit = READINGS[name].label, READINGS[name].unit
        each = [say("estimate", when=r.data.period, value=amount(r.data.value, unit), ref=r.ref) for r in records]
        period = Period(records[0].data.period.start, max(record.data.period.end for record in records))
        text = say("estimated", label=label, estimates=some(each))
        usual = scope.plant.usual_values(name, {record.data.period.whole_month for record in records})
        cautious = [scope.plant.changed(usual)] if usual else []
        yield scope.flag("estimated", period, text, (record.ref for record in records), cautious, subject=name)


def no_evidence(calculation: Calculation, scopes: Sequence[Scope]) -> Iterator[Doubt]:
    """One flag for each kind of thing that has none. Evidence on an import covers all that it stored."""
    snapshot = calculation.snapshot
    backed = {evidence.subject for evidence in snapshot.evidence}
    bare = {r.ref: r.import_ref for scope in scopes for r in _records(scope) if r.ref not in backed}
    tickets = {import_ref(d.import_id) for scope in scopes for d in snapshot.ticket_days if d.day in scope.year.period}
    imports = [i for i in snapshot.imports if i.ref in tickets.union(bare.values()) and i.ref not in backed]
    if imports:
        names = [say("import", ref=imported.ref, name=imported.name) for imported in imports]
        yield _bare("import", names, [imported.ref for imported in imports])
    if typed := [ref for ref, source in bare.items() if source is None]:
        yield _bare("record", typed, typed)
    for kind, labels in _subjects(calculation, scopes).items():
        if lacking := {key: label for key, label in labels.items() if f"{kind}:{key}" not in backed}:
            plain = _bare(kind, [say("quoted", label=label) for label in lacking.values()])
            keyed = _bare(kind, [say("keyed", label=label, key=key) for key, label in lacking.items()])
            yield replace(plain, keyed=keyed.text)
    if meters := [name for name in _calibrated(calculation, scopes) if f"meter:{name}" not in backed]:
        yield _bare("meter", meters)


def _bare(kind: str, names: Sequence[Text | str], refs: Sequence[str] = ()) -> Doubt:
    return Doubt(f"no_evidence_{kind}", None, None, say(f"no_evidence.{kind}", names=some(names)), tuple(refs))


def _records(scope: Scope) -> list[Record[Any]]:
    """The year's own, and the earlier samples that it reuses."""
    used = {ref for refs in samples_used(scope) for ref in refs}
    samples = [r for r in scope.calculation.snapshot.samples if r.status == "current"]
    return [*scope.readings, *(r for r in samples if r.ref in used or r.data.day in scope.year.period)]


def _subjects(calculation: Calculation, scopes: Sequence[Scope]) -> dict[str, dict[str, Text]]:
    """What the owner asserts and the years rest on: labels by key, for each kind of subject of evidence."""
    terms = (term for scope in scopes for term in scope.result.terms())
    read = {term.symbol for term in terms if term.source and term.source.kind == "project"}
    return asserted(calculation.project, read | {symbol.partition(".")[0] for symbol in read})


def _calibrated(calculation: Calculation, scopes: Sequence[Scope]) -> list[str]:
    return [
        meter.name
        for meter in calculation.snapshot.meters
        if any(scope.touches(calibration.period) for scope in scopes for calibration in meter.calibrations)
    ]
