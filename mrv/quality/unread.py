"""What an import did not take from its file: amounts that may be fuel or waste, and cells that a person overrode."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from math import isclose
from typing import Any

from methodologies.core.flags import Cautious, amount
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import FUELS, READINGS
from mrv.calculation.calculation import Calculation
from mrv.quality.flag import Doubt, Severity, limit, say, span, when
from mrv.quality.plant import FED, RECEIVED, Plant
from mrv.quality.supposing import with_records
from mrv.readers.vocabulary.materials import cofired_kind, likely_reading
from mrv.readers.vocabulary.units import conversion, find_unit, fits
from mrv.records import Origin, Reading, Sample
from mrv.store.doubts import UnreadLine, doubts_of
from mrv.store.records import Import, Record

#: In kg/L. No liquid fuel is denser than water.
_DENSEST = Decimal(1)


def unread_lines(calculation: Calculation) -> Iterator[tuple[Import, UnreadLine, dict[Period, float | None]]]:
    """Each with its amounts in the months of the crediting period. One whose unit shows it to be no amount is not."""
    months = {str(part.whole_month): part.whole_month for part in calculation.project.crediting.months()}
    for imported in calculation.snapshot.imports:
        for line in () if imported.withdrawal else doubts_of(imported).unread:
            amounts = {months[month]: value for month, value in line.amounts.items() if month in months}
            is_amount = not find_unit(line.unit) or any(fits(name, line.unit) for name in (FED, *FUELS))
            if amounts and is_amount:
                yield imported, line, amounts


def place_of(imported: Import, line: UnreadLine) -> Text:
    return say("in_import", ref=imported.ref, place=Origin(imported.name, line.sheet, line.cell).text)


def size_of(line: UnreadLine, amounts: Mapping[Period, float | None]) -> Text | str:
    total = sum(filter(None, amounts.values()))
    return amount(total, line.unit) if total else say("unread.no_amount")


def unread_amounts(calculation: Calculation) -> Iterator[Doubt]:
    """One flag for a label, however many files have it. Where two files have a month, the larger amount counts."""
    found: dict[tuple[str, str], list[tuple[Import, UnreadLine, dict[Period, float | None]]]] = {}
    for imported, line, amounts in unread_lines(calculation):
        if not cofired_kind(line.label) and likely_reading(line.label):
            found.setdefault((line.label, line.unit), []).append((imported, line, amounts))
    for (label, unit), cases in found.items():
        months: dict[Period, float | None] = {}
        for month, value in (each for _, _, amounts in cases for each in amounts.items()):
            months[month] = max(months.get(month) or 0, value or 0) or None
        name, (imported, line, _) = likely_reading(label), cases[0]
        weight = _weight(Plant(calculation.monitoring), name, unit, months)
        if weight is not None:
            facts = {"label": label, "size": size_of(line, months), "reading": READINGS[name].label}
            text = say(
                "placed", when=when(span(months)), finding=say("unread.text", **facts), places=place_of(imported, line)
            )
            refs = tuple(dict.fromkeys(each.ref for each, _, _ in cases))
            yield Doubt("left_out", None, span(months), text, refs, f"{label} {unit}", "", *weight)


def _weight(
    plant: Plant, name: str, unit: str, months: Mapping[Period, float | None]
) -> tuple[tuple[Cautious, ...], Severity | None] | None:
    """The cautious figures and any fixed severity; or None where the records show that the amounts were counted."""
    recorded = _by_month(plant, name)
    if not (fits(name, unit) and all(months.values())):
        # A fuel of unknown size, and with no record at all, may be enough to fail the limit on fossil energy.
        is_unbounded = name != FED and not recorded.keys() & months.keys()
        return (), Severity.MAJOR if is_unbounded else None
    factor = float(conversion(name, unit, _DENSEST))
    alike = [_by_month(plant, other) for other in ([FED] if name == FED else FUELS)]
    extra = {
        month: value * factor
        for month, value in months.items()
        if value
        and not any(isclose(each.get(month, 0), value * factor, rel_tol=limit("kinds_apart")) for each in alike)
    }
    if name == FED:
        received = _by_month(plant, RECEIVED)
        fed = {month: recorded.get(month, 0) + value for month, value in extra.items()}
        values = {month: value for month, value in fed.items() if value <= received.get(month, value)}
    else:
        values = {month: recorded.get(month, 0) + value for month, value in extra.items()}
    return ((Cautious(readings={name: values}),), None) if values else None


def _by_month(plant: Plant, name: str) -> dict[Period, float]:
    months: dict[Period, float] = {}
    for figure in plant.series(name):
        months[figure.period.whole_month] = months.get(figure.period.whole_month, 0) + figure.value
    return months


def overridden_cells(calculation: Calculation) -> Iterator[Doubt]:
    """The cautious figures are those that the file itself gives."""
    for imported in calculation.snapshot.imports:
        doubts = doubts_of(imported)
        if imported.withdrawal or not doubts.overridden:
            continue
        cells = [
            say(
                "overridden.skipped" if cell["value"] is None else "overridden.value",
                place=Origin(imported.name, cell["sheet"], cell["cell"]).text,
                **{key: cell[key] for key in ("was", "value", "reason")},
            )
            for cell in doubts.overridden
        ]
        own: list[Any] = [*map(_reading, doubts.readings), *map(_sample, doubts.samples)]
        records = [Record(imported.ref, data, "current", imported.event, imported.ref, None) for data in own]
        cautious = (with_records(calculation, records),) if records else ()
        text = say("overridden.text", ref=imported.ref, count=len(cells), cells=joined(cells[:10], SEMICOLON))
        periods = [data.period if isinstance(data, Reading) else Period.day(data.day) for data in own]
        period = span(periods) if periods else None
        yield Doubt("overridden", None, period, text, (imported.ref,), imported.ref, cautious=cautious)


def _reading(stored: Mapping[str, Any]) -> Reading:
    period = Period(*(date.fromisoformat(str(stored[key])) for key in ("start", "end")))
    value = Decimal(stored["value"])
    return Reading(stored["name"], period, stored["kind"], value, str(value), READINGS[stored["name"]].unit)


def _sample(stored: Mapping[str, Any]) -> Sample:
    shares = {waste: Decimal(share) for waste, share in stored["shares"].items()}
    return Sample(date.fromisoformat(str(stored["day"])), stored["name"], shares, stored["point"])
