"""What people did to the data: took it back, dated it ahead, or entered what they then verified."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from methodologies.core.flags import Cautious
from methodologies.periods import DAY, Period
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, Severity, limit, once, say, some, span, when
from mrv.quality.plant import Plant
from mrv.quality.supposing import with_records
from mrv.records import Reading, are_rivals, invoices_of
from mrv.store.events import Event
from mrv.store.flag_notes import Act
from mrv.store.records import Record, import_ref

#: A record that no longer counts, and any that counts in its place.
_Replacement = tuple[Record[Any], Record[Any] | None]


def taken_back(calculation: Calculation) -> Iterator[Doubt]:
    """All withdrawals are weighed together, and so are all corrections: many small ones add up."""
    snapshot = calculation.snapshot
    kinds: dict[str, Sequence[Record[Any]]] = {"samples": snapshot.samples, "readings": snapshot.readings}
    for kind, records in kinds.items():
        for code, gone in _gone(records, calculation.project.crediting).items():
            if not gone:
                continue
            olds, refs = [old for old, _ in gone], tuple(old.ref for old, _ in gone)
            events = (old.withdrawal or (now or old).event for old, now in gone)
            reasons = some(once(event.reason for event in events if event.reason) or ["—"])
            text = say(f"gone.{code}.{kind}", count=len(gone), refs=some(refs), reasons=reasons)
            facts, cautious = str([now.ref for _, now in gone if now]), (with_records(calculation, olds),)
            is_routine = (code, kind) != ("withdrawn", "samples")
            yield Doubt(code, None, span(map(_period, olds)), text, refs, kind, facts, cautious, is_routine=is_routine)


def _gone(records: Sequence[Record[Any]], crediting: Period) -> dict[str, list[_Replacement]]:
    """The last version of each thing that was withdrawn, and the first of each that was corrected."""
    olds = [record for record in records if record.status != "current" and _period(record).overlap(crediting)]
    if not olds:
        return {}
    current = defaultdict(list)
    for record in (record for record in records if record.status == "current"):
        current[record.data.key].append(record)
    withdrawn: dict[object, _Replacement] = {}
    corrected: dict[object, _Replacement] = {}
    for old in olds:
        now = next((record for record in current[old.data.key] if are_rivals(old.data, record.data)), None)
        thing = old.data.key, invoices_of(old.data)
        if now is None or now.event.number < old.event.number:
            withdrawn[thing] = old, now
        elif _is_revised(old, now):
            corrected.setdefault(thing, (old, now))
    return {"withdrawn": list(withdrawn.values()), "corrected": list(corrected.values())}


def _is_revised(old: Record[Any], new: Record[Any]) -> bool:
    """Mending a slip of unit is no revision: nobody takes the old figure for the true one."""
    if not isinstance(old.data, Reading):
        return bool(old.data.shares != new.data.shares)
    before, after = float(old.data.value), float(new.data.value)
    return before != after and (not after or 1 / limit("slip_factor") < before / after < limit("slip_factor"))


def dated_ahead(calculation: Calculation) -> Iterator[Doubt]:
    """Records that were entered before their time was over. They cannot have been measured."""
    snapshot = calculation.snapshot
    readings = [r for r in snapshot.readings if r.status == "current" and _is_ahead(r.data.period, r.event)]
    samples = [r for r in snapshot.samples if r.status == "current" and _is_ahead(_period(r), r.event)]
    events = {imported.id: imported.event for imported in snapshot.imports}
    days = [d for d in snapshot.ticket_days if _is_ahead(Period.day(d.day), events.get(d.import_id, snapshot.head))]
    periods = [*(record.data.period for record in readings), *(Period.day(day.day) for day in days)]
    refs = once([*(r.ref for r in readings), *(import_ref(d.import_id) for d in days), *(s.ref for s in samples)])
    if not refs:
        return
    cautious = [Plant(calculation.monitoring).without({each.whole_month for each in periods})] if periods else []
    if samples:
        kept = [mix for mix in calculation.monitoring.samples if not set(mix.source.records) & set(refs)]
        cautious.append(Cautious(samples=kept))
    period = span([*periods, *map(_period, samples)])
    text = say("dated_ahead", when=when(period), refs=some(refs))
    yield Doubt("dated_ahead", None, period, text, refs, cautious=tuple(cautious))


def _is_ahead(period: Period, entered: Event) -> bool:
    """An event is timed in UTC, which may still be the day before. A plant may close its month some days early."""
    slack = 1 if period.days == 1 else int(limit("closing_days"))
    return period.end > date.fromisoformat(entered.at[:10]) + slack * DAY


def not_independent(calculation: Calculation) -> Iterator[Doubt]:
    """Whoever verified a year, or accepted an answer, and also entered some of that year's data."""
    snapshot = calculation.snapshot
    accepting = {same_person(note.event.user) for note in snapshot.flag_notes if note.act == Act.ACCEPT}
    records: list[Record[Any]] = [*snapshot.readings, *snapshot.samples]
    for year in calculation.project.years:
        steps = (step for step in snapshot.steps if step.year == year.number and step.action == "verify")
        verifiers = accepting | {same_person(step.event.user) for step in steps}
        if not verifiers:
            continue
        entered = {
            record.import_ref or record.ref: record.event.user
            for record in records
            if record.status == "current" and _period(record).overlap(year.period)
        }
        weighed = {day.import_id for day in snapshot.ticket_days if day.day in year.period}
        entered |= {imported.ref: imported.event.user for imported in snapshot.imports if imported.id in weighed}
        own = {ref: user for ref, user in entered.items() if same_person(user) in verifiers}
        if own:
            text = say("not_independent", year=year.number, users=some(once(own.values())), refs=some(list(own)))
            yield Doubt("not_independent", year.number, year.period, text, tuple(own), severity=Severity.MAJOR)


def same_person(user: str) -> str:
    """A name as it is compared, however its owner spells it."""
    return unicodedata.normalize("NFKC", user).casefold().strip()


def _period(record: Record[Any]) -> Period:
    return record.data.period if isinstance(record.data, Reading) else Period.day(record.data.day)
