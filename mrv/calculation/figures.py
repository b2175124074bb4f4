"""The records that count, as the figures and samples that a methodology takes, each citing its origin."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal, InvalidOperation

from methodologies.core.term import Source
from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from methodologies.monitoring import Figure, MeterError, Mix, Monitoring
from methodologies.periods import Period
from mrv.calculation.calibration import Lapse, lapses
from mrv.calculation.months import Candidate, Month, kind_label, months_of
from mrv.calculation.stand_ins import stand_ins_of
from mrv.records import Origin, Reading, Sample, plain
from mrv.store.records import Record, import_ref
from mrv.store.snapshot import ProjectSnapshot

say = Catalog("mrv.calculation", "calculation")


def monitoring_of(snapshot: ProjectSnapshot) -> Monitoring:
    readings, issuances = figures_of(snapshot), snapshot.issuances.values()
    return Monitoring(
        readings,
        samples=[_mix(record) for record in snapshot.samples if record.status == "current"],
        issued={issuance.year: issuance.tonnes for issuance in issuances},
        repaid={issuance.year: issuance.repaid for issuance in issuances},
        stand_ins=stand_ins_of(snapshot, readings),
    )


def figures_of(snapshot: ProjectSnapshot) -> dict[str, dict[Period, Figure]]:
    files = {imported.id: imported.name for imported in snapshot.imports}
    every_lapse = lapses(snapshot)
    readings: dict[str, dict[Period, Figure]] = defaultdict(dict)
    for month in months_of(snapshot):
        doubts = [lapse for lapse in every_lapse if lapse.affects(month.name)]
        readings[month.name].update(_figures(month, files, doubts))
    return dict(readings)


def _figures(month: Month, files: Mapping[int, str], doubts: Sequence[Lapse]) -> Iterator[tuple[Period, Figure]]:
    counted = month.counted
    if not counted.is_dated:
        yield month.period, Figure(float(counted.value), _source(counted, month, files), True, _error(month, doubts))
        return
    for part in month.parts:
        days = counted if part == month.period else counted.within(part)
        if days.records or days.ticket_days:
            complete = any(candidate.covers(part) for candidate in month.candidates)
            yield part, Figure(float(days.value), _source(days, month, files), complete, _daily_error(days, doubts))


def _source(counted: Candidate, month: Month, files: Mapping[int, str]) -> Source:
    if counted.ticket_days:
        imports = sorted({day.import_id for day in counted.ticket_days})
        loads, refs = sum(day.loads for day in counted.ticket_days), tuple(map(import_ref, imports))
        notes = [say("source.tickets", loads=loads, files=joined(files.get(number, "?") for number in imports))]
    else:
        refs = tuple(record.ref for record in counted.records)
        if counted.has_spans:
            notes = [_span_text(record, counted.window) for record in counted.records]
        else:
            notes = [_days_text(counted.records) if counted.is_dated else added_text(counted.records)]
    if others := [c for c in month.candidates if c.kind != counted.kind]:
        figures = (say("source.other", kind=kind_label(c.kind), value=plain(round(c.value, 6))) for c in others)
        notes.append(say("source.compared", kind=kind_label(counted.kind), others=joined(figures)))
    return Source("records", joined(notes, SEMICOLON), refs)


def added_text(records: Sequence[Record[Reading]]) -> Text:
    """A month's one figure, or the invoices that add up to it."""
    if len(records) == 1:
        return record_text(records[0])
    each = (say("source.addend", value=plain(record.data.value), record=record_text(record)) for record in records)
    return joined(each, Text.of(" + "))


def record_text(record: Record[Reading]) -> Text:
    """Where one reading stands, and how it was typed if that differs from how it counts."""
    reading = record.data
    notes: list[Text | str] = [say("source.record", ref=record.ref, origin=reading.origin.text)]
    if not _is_as_typed(reading):
        notes.append(say("source.typed", typed=reading.typed, unit=reading.typed_unit))
    if unsaid := [number for number in reading.invoices if number not in reading.source]:
        notes.append(say("source.invoices", numbers=joined(unsaid)))
    notes += [reading.source] if reading.source else []
    notes += [say("source.estimated")] if reading.estimated else []
    return joined(notes, SEMICOLON)


def _span_text(record: Record[Reading], window: Period) -> Text:
    """All that a verifier needs to work out the share again."""
    reading, shared = record.data, record.data.period.overlap(window) or window
    facts = {"value": plain(reading.value), "period": reading.period, "days": reading.period.days, "own": shared.days}
    return say("source.span", record=record_text(record), **facts)


def _is_as_typed(reading: Reading) -> bool:
    try:
        return Decimal(reading.typed) == reading.value
    except InvalidOperation:
        return False


def _days_text(records: Sequence[Record[Reading]]) -> Text:
    text = say("source.days", count=len(records), places=joined(_places(r.data.origin for r in records), SEMICOLON))
    estimated = [record.ref for record in records if record.data.estimated]
    return joined([text, say("source.some_estimated", refs=joined(estimated))], SEMICOLON) if estimated else text


def _places(origins: Iterable[Origin]) -> list[Text]:
    """Each sheet once, with its first and last cell."""
    cells: dict[tuple[str, str], list[str]] = defaultdict(list)
    for origin in origins:
        cells[origin.file, origin.sheet].append(origin.cell)
    return [Origin(*sheet, " … ".join(dict.fromkeys([found[0], found[-1]]))).text for sheet, found in cells.items()]


def _error(month: Month, doubts: Sequence[Lapse]) -> MeterError | None:
    """Nothing says on which days a monthly figure arose, so one uncalibrated day moves all of it."""
    touching = [lapse for lapse in doubts if lapse.period.overlap(month.period)]
    return _meter_error(max(lapse.error for lapse in touching), touching) if touching else None


def _daily_error(days: Candidate, doubts: Sequence[Lapse]) -> MeterError | None:
    """Only the uncalibrated days move, so the month's error is their share of it."""
    amounts = list(days.amounts()) if doubts else []
    touching = [lapse for lapse in doubts if any(day in lapse.period for day, _ in amounts)]
    if not touching or not (whole := sum(value for _, value in amounts)):
        return None
    off = sum(value * max((t.error for t in touching if day in t.period), default=0) for day, value in amounts)
    return _meter_error(Decimal(off) / whole, touching)


def _meter_error(per_cent: Decimal, touching: Sequence[Lapse]) -> MeterError:
    return MeterError(float(per_cent / 100), Source("records", joined((t.text for t in touching), SEMICOLON)))


def _mix(record: Record[Sample]) -> Mix:
    sample = record.data

    def source(origin: Origin) -> Source:
        place = say("source.record", ref=record.ref, origin=origin.text)
        return Source("records", joined([place, sample.source], SEMICOLON) if sample.source else place, (record.ref,))

    shares = {waste: float(share) for waste, share in sample.shares.items()}
    cells = {
        waste: source(Origin(sample.origin.file, sample.origin.sheet, cell)) for waste, cell in sample.cells.items()
    }
    return Mix(sample.day, shares, sample.name, sample.point, source(sample.origin), cells)
