"""Figures that a user types in: one reading, a month's readings, or a sample.

Everything may be given as the text of a form. Each problem's `field` is the argument at fault, or in
`record_month` and `record_sample` the reading or the waste type.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from methodologies.vocabulary import POINTS, READINGS, WASTE_TYPES
from mrv.ingest.amending import amending
from mrv.ingest.import_options import load_mappings
from mrv.ingest.projects import stored_project
from mrv.ingest.saving import Saver
from mrv.readers.cells import number, percentage, shown, text_of
from mrv.readers.dates import LONGEST_SPAN, Stamp, period_from, stamps_of
from mrv.readers.layout.samples import mix_fault
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import Labels, key
from mrv.readers.vocabulary.units import checked_density, conversion, find_unit, units_of
from mrv.records import Kind, Reading, Sample, plain
from mrv.store.database import Database

__all__ = ["Recorded", "record", "record_month", "record_sample", "units_of"]

say = Catalog("mrv.ingest", "typed")

T = TypeVar("T")
Number = str | int | float | Decimal

#: A span as records show theirs, with both of its days included.
_SPAN = re.compile(r"20\d\d-\d\d-\d\d/20\d\d-\d\d-\d\d")


@dataclass(frozen=True, slots=True)
class Recorded:
    """`data` is what was typed, as it was understood. `added` and `replaced` cite the new records."""

    data: tuple[Reading | Sample, ...]
    added: tuple[str, ...]
    replaced: tuple[str, ...]
    unchanged: int


@dataclass(frozen=True, slots=True)
class Remarks:
    """What is said of a figure besides its amount. See `record`."""

    source: str = ""
    estimated: bool = False
    settlement: bool = False
    invoice: str = ""


@dataclass(frozen=True, slots=True)
class Names:
    """The readings that a project's methodology offers, and the labels by which they may also be named."""

    offered: Sequence[str]
    labels: Labels


class _Form:
    """Gathers the problems of all fields."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def read(self, field: str, parse: Callable[..., T], *given: Any, about: Text | str = "") -> T | None:
        try:
            return parse(*given)
        except Unreadable as error:
            self.problems.append(Problem(error.cause, about, field))
            return None

    def check(self) -> None:
        if self.problems:
            raise Refusal(*self.problems, advice=say("not_recorded"))


def record(
    db: Database,
    project: str,
    reading: str,
    period: str | date | Period,
    value: Number,
    *,
    unit: str | None = None,
    source: str = "",
    reason: str = "",
    estimated: bool = False,
    settlement: bool = False,
    density: Number | None = None,
    invoice: str = "",
    seen: int | None = None,
) -> Recorded:
    """One figure for a month, a day or a span of days. A `reason` makes it a correction of the stored one.

    Without a `unit`, a reading given by its canonical name is in its documented unit. `settlement` says that the
    figure is from a settlement or an invoice, and so does an `invoice` number: figures with different numbers add
    up. `seen` is the number of the last event that the user has seen.
    """
    remarks = Remarks(source, estimated, settlement, invoice)
    figure = read_figure(load_names(db, project), reading, period, value, unit, density, remarks)
    return _save(db, project, [figure], reason, seen, "value")


def load_names(db: Database, project: str) -> Names:
    offered = stored_project(db, project).methodology.READING_NAMES
    with db.reading() as session:
        labels = Labels({key(label): meaning for label, meaning in load_mappings(session, project).items()})
    return Names(offered, labels)


def read_figure(
    names: Names,
    reading: str,
    period: str | date | Period,
    value: Number,
    unit: str | None,
    density: Number | None,
    remarks: Remarks,
) -> Reading:
    """What `record` would store. Nothing is compared with the stored records yet."""
    form = _Form()
    named = form.read("reading", _reading, names, text_of(reading), text_of(unit or ""))
    when = form.read("period", _period, period)
    kind = form.read("period", _kind, when, remarks.settlement or bool(text_of(remarks.invoice))) if when else None
    name, unit = named or ("", "")
    invoices = form.read("invoice", _invoices, name, remarks.invoice) if name else None
    amount = _amount(form, name, text_of(value), unit, density, "")
    form.check()
    assert when and kind and amount is not None
    figure = Reading(name, when, kind, amount, text_of(value), unit, source=remarks.source.strip())
    return replace(figure, estimated=remarks.estimated, invoices=invoices or ())


def record_month(
    db: Database,
    project: str,
    month: str | date | Period,
    values: Mapping[str, Number],
    *,
    units: Mapping[str, str] | None = None,
    source: str = "",
    reason: str = "",
    estimated: bool = False,
    settlement: bool = False,
    densities: Mapping[str, Number] | None = None,
    invoice: str = "",
    seen: int | None = None,
) -> Recorded:
    """Several readings of one month, by canonical name: all or none. One that is left empty is not recorded."""
    form, offered = _Form(), stored_project(db, project).methodology.READING_NAMES
    when = form.read("month", _month, month)
    typed = {name: text for name, value in values.items() if (text := text_of(value))}
    if not typed:
        form.problems.append(Problem(say("nothing_typed"), field="values"))
    figures: list[Reading | Sample] = []
    for name, text in typed.items():
        if form.read(name, _known, name, offered):
            unit = (units or {}).get(name, "").strip() or READINGS[name].unit
            amount = _amount(form, name, text, unit, (densities or {}).get(name), name)
            invoices = form.read(name, _invoices, name, invoice) or ()
            if when and amount is not None:
                kind = _kind(when, settlement or bool(invoices))
                figure = Reading(name, when, kind, amount, text, unit, source=source.strip(), estimated=estimated)
                figures.append(replace(figure, invoices=invoices))
    form.check()
    return _save(db, project, figures, reason, seen, "")


def record_sample(
    db: Database,
    project: str,
    day: str | date,
    name: str,
    shares: Mapping[str, Number],
    *,
    point: str = "",
    source: str = "",
    reason: str = "",
    seen: int | None = None,
) -> Recorded:
    """One sample's shares in per cent of wet weight, by waste type. A type that is left empty is 0."""
    require_samples(db, project)
    return _save(db, project, [read_sample(day, name, shares, point, source)], reason, seen, "shares")


def require_samples(db: Database, project: str) -> None:
    if not stored_project(db, project).methodology.SAMPLED:
        raise Refusal(say("no_samples"))


def read_sample(day: str | date, name: str, shares: Mapping[str, Number], point: str, source: str) -> Sample:
    """What `record_sample` would store."""
    form = _Form()
    typed = {waste: text for waste, share in shares.items() if (text := text_of(share))}
    known = [waste for waste in typed if form.read(waste, _known, waste, WASTE_TYPES)]
    read = {waste: form.read(waste, percentage, typed[waste], "point", about=WASTE_TYPES[waste]) for waste in known}
    mix = {waste: share[0] for waste, share in read.items() if share}
    name = text_of(name)
    if not form.problems and (fault := mix_fault(name or str(day), mix)):
        form.problems.append(Problem(fault, field="shares"))
    when = form.read("day", _day, day)
    if point:
        form.read("point", _known, point, POINTS)
    form.check()
    assert when
    return Sample(when, name or str(when), mix, point, source=source.strip())


def _save(
    db: Database, project: str, data: list[Reading | Sample], reason: str, seen: int | None, field: str
) -> Recorded:
    with amending(db, project, "record", reason) as change:
        saved = Saver(change, replace=bool(change.reason), way_out=say("way_out"), seen=seen).save(data)
        if saved.problems:
            problems = [replace(problem, field=field or problem.field) for problem in saved.problems]
            raise Refusal(*problems, advice=say("not_recorded"))
        change.detail.update(added=len(saved.added), replaced=len(saved.replaced))
    return Recorded(tuple(data), tuple(saved.added), tuple(saved.replaced), len(saved.unchanged))


def _amount(form: _Form, name: str, text: str, unit: str, density: Number | None, field: str) -> Decimal | None:
    """In the reading's own unit. Its problems are those of `field`, if one is named."""
    label = READINGS[name].label if name else ""
    typed = form.read(field or "value", number, text, about=label)
    stated = text_of(density) if density is not None else ""
    per_litre = form.read(field or "density", checked_density, stated) if stated else None
    if not name or (stated and per_litre is None):
        return None
    factor = form.read(field or "unit", _factor, name, unit, per_litre)
    return None if typed is None or factor is None else Decimal(plain(typed * factor))


def _factor(name: str, unit: str, density: Decimal | None) -> Decimal:
    if not unit:
        raise Unreadable(say("no_unit", label=READINGS[name].label, units=joined(units_of(name))))
    factor = conversion(name, text_of(unit), density)
    if density and text_of(unit) in units_of(name):  # Litres without their unit would be stored as tonnes.
        raise Unreadable(say("idle_density", label=READINGS[name].label, unit=unit))
    return factor


def _reading(names: Names, text: str, unit: str) -> tuple[str, str]:
    """Its canonical name, and its unit: as given, or else as goes with the way in which it was named."""
    offered = names.offered
    if text in offered:
        return text, unit or READINGS[text].unit
    tag = names.labels.tag(text)
    if tag.name not in offered or tag.words.parts or "running" in tag.sums:
        raise Unreadable(say("unknown", name=shown(text), way_out=suggest(text, [n for n in offered if "." not in n])))
    if unit and tag.unit and find_unit(unit) != find_unit(tag.unit):
        raise Unreadable(say("two_units", name=shown(text), unit=shown(unit)))
    return tag.name, unit or tag.unit


def _known(name: str, names: Any) -> str:
    if name not in names:
        raise Unreadable(say("unknown", name=shown(name), way_out=suggest(name, names)))
    return name


def _period(given: str | date | Period) -> Period:
    text = text_of(given)
    period = period_from(text) if _SPAN.fullmatch(text) else _written_period(text)
    if period.days > LONGEST_SPAN:
        raise Unreadable(say("long_span", text=period, most=LONGEST_SPAN))
    return period


def _written_period(text: str) -> Period:
    stamp = stamps_of([text])[0]
    if isinstance(stamp, Stamp) and stamp.year and stamp.month and not stamp.clock:
        return stamp.period
    raise Unreadable(stamp if isinstance(stamp, Text) else say("no_period", text=shown(text)))


def _month(given: str | date | Period) -> Period:
    if (period := _period(given)).days == 1:
        raise Unreadable(say("not_a_month", text=period))
    return period


def _day(given: str | date) -> date:
    if (period := _period(given)).days > 1:
        raise Unreadable(say("not_a_day", text=period))
    return period.start


def _invoices(name: str, given: str) -> tuple[str, ...]:
    if not text_of(given):
        return ()
    if READINGS[name].over_time != "sum":
        raise Unreadable(say("no_invoice", label=READINGS[name].label))
    return (text_of(given),)


def _kind(period: Period, settlement: bool) -> Kind:
    if settlement and period.days == 1:
        raise Unreadable(say("daily_settlement"))
    return "settlement" if settlement else "day" if period.days == 1 else "month"
