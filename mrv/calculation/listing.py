"""A project's records by crediting year, and what its years come to, as plain values for lists and for JSON."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.result import ISSUABLE, REDUCTION
from methodologies.core.text import Catalog
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.calculation.months import months_of
from mrv.records import Reading, Sample, plain
from mrv.store.database import Database
from mrv.store.records import Record
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.calculation", "calculation")


@dataclass(frozen=True)
class Listing:
    """Some of a project's records, in order of date. `counted` holds the readings that their month counts."""

    readings: list[Record[Reading]]
    samples: list[Record[Sample]]
    counted: frozenset[str]
    totals: dict[int, dict[str, float]]
    tickets: dict[int, int]

    def as_dict(self) -> dict[str, Any]:
        """What ``mrv records --json`` prints. A value is text, so that no digit is lost."""
        years = [
            {"year": year, "totals": totals, "tickets": self.tickets[year]} for year, totals in self.totals.items()
        ]
        return {
            "readings": [reading_as_dict(record) | {"counted": record.ref in self.counted} for record in self.readings],
            "samples": [sample_as_dict(record) for record in self.samples],
            "years": years,
        }


def list_records(
    calculation: Calculation, year: int | None = None, reading: str = "", *, everything: bool = False
) -> Listing:
    """The current records, or with `everything` also those that were superseded or withdrawn."""
    snapshot = calculation.snapshot
    known = dict.fromkeys([*snapshot.project.methodology.READING_NAMES, *(r.data.name for r in snapshot.readings)])
    if reading and reading not in known:
        raise Refusal(Problem(say("unknown_reading", name=reading, way_out=suggest(reading, known)), field="reading"))
    years = snapshot.project.years if year is None else [snapshot.year(year)]

    def wanted(record: Record[Any], period: Period) -> bool:
        return (everything or record.status == "current") and (year is None or bool(years[0].period.overlap(period)))

    order = list(READINGS)
    readings = [r for r in snapshot.readings if wanted(r, r.data.period) and reading in ("", r.data.name)]
    samples = [] if reading else [r for r in snapshot.samples if wanted(r, Period.day(r.data.day))]
    return Listing(
        sorted(readings, key=lambda record: (record.data.period.start, order.index(record.data.name))),
        sorted(samples, key=lambda record: record.data.key),
        frozenset(counted_refs(snapshot)),
        {y.number: {k: v for k, v in calculation.totals(y.number).items() if reading in ("", k)} for y in years},
        {y.number: sum(day.loads for day in snapshot.ticket_days if day.day in y.period) for y in years},
    )


def overview(calculation: Calculation) -> dict[str, Any]:
    """What ``mrv status --json`` prints, and ``mrv project list --json`` for each project."""
    snapshot, result = calculation.snapshot, calculation.result
    keys = ("year", "start", "end", "complete", REDUCTION, *calculation.outline.carried, ISSUABLE)
    years = [
        {
            **{key: year.summary[key] for key in keys},
            "state": snapshot.state(year.number),
            "issued": issued.tonnes if (issued := snapshot.issuances.get(year.number)) else None,
            "reference": issued and issued.reference,
            "open_findings": sum(f.is_open for f in snapshot.findings if f.year == year.number),
        }
        for year in result.years
    ]
    return {
        "project": calculation.project.id,
        "name": calculation.project.name,
        "eligible": result.eligible,
        "issuable": result.issuable,
        "issued": sum(issuance.tonnes for issuance in snapshot.issuances.values()),
        "liability": result.liability.value,
        "head": snapshot.head.hash,
        "years": years,
    }


def uncounted(db: Database, project: str, refs: Collection[str]) -> list[Reading]:
    """Those of these readings that another kind of record or a gap overrides, or that no crediting year has."""
    with db.reading() as session:
        snapshot = load_snapshot(session, project)
    idle = set(refs).difference(counted_refs(snapshot))
    return [record.data for record in snapshot.readings if record.ref in idle]


def amounts_beside(db: Database, project: str, reading: Reading) -> list[Decimal]:
    """The amount of each invoice that counts for the same reading and month, its own included."""
    with db.reading() as session:
        records = load_snapshot(session, project).readings
    return [record.data.value for record in records if record.status == "current" and record.data.key == reading.key]


def counted_refs(snapshot: ProjectSnapshot) -> Iterator[str]:
    for month in months_of(snapshot):
        gaps = [gap for gap in snapshot.gaps if gap.covers(month.name)]
        parts = [part for part in month.parts if not any(gap.period.overlap(part) for gap in gaps)]
        yield from (record.ref for record in month.counted.records if any(map(record.data.period.overlap, parts)))


def reading_as_dict(record: Record[Reading]) -> dict[str, Any]:
    data = record.data
    figure = {"value": plain(data.value), "unit": READINGS[data.name].unit, "estimated": data.estimated}
    what = {"ref": record.ref, "reading": data.name, "period": str(data.period), "kind": data.kind}
    numbers = {"invoices": list(data.invoices)} if data.invoices else {}
    return {**what, **numbers, **figure, "typed": data.typed, "typed_unit": data.typed_unit, **_provenance(record)}


def sample_as_dict(record: Record[Sample]) -> dict[str, Any]:
    data = record.data
    what = {"ref": record.ref, "date": data.day.isoformat(), "sample": data.name, "point": data.point or None}
    return {**what, "shares": {waste: plain(share) for waste, share in data.shares.items()}, **_provenance(record)}


def _provenance(record: Record[Any]) -> dict[str, Any]:
    origin, event = record.data.origin, record.event
    place = {"import": record.import_ref, "file": origin.file, "sheet": origin.sheet, "cell": origin.cell}
    entered = {"source": record.data.source, "user": event.user, "at": event.at, "reason": event.reason}
    return {"status": record.status, **{key: value or None for key, value in (place | entered).items()}}
