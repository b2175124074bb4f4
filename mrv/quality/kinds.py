"""Kinds of record that disagree about one month."""

from collections.abc import Iterator
from decimal import Decimal

from methodologies.core.flags import amount
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.vocabulary import READINGS
from mrv.calculation.figures import added_text
from mrv.calculation.months import Candidate, Month, kind_label
from mrv.quality.flag import Doubt, limit, once, say, some
from mrv.quality.scope import Scope
from mrv.store.records import import_ref


def kinds_apart(scope: Scope) -> Iterator[Doubt]:
    for month in scope.months:
        counted, quantity = month.counted, READINGS[month.name]
        apart = [other for other in month.candidates if other is not counted and _gap(month, other) > _tolerance()]
        if not apart:
            continue
        figures = [
            say("kind", kind=kind_label(c.kind), value=amount(month.compared(c), quantity.unit), place=_place(scope, c))
            for c in (counted, *apart)
        ]
        gap = max(_gap(month, other) for other in apart)
        facts = {"label": quantity.label, "gap": gap, "figures": joined(figures, SEMICOLON)}
        text = say("kinds_apart", month=month.period, counted=kind_label(counted.kind), **facts)
        code = "tickets_differ" if any(c.ticket_days for c in (counted, *apart)) else "kinds_differ"
        refs, level = (ref for c in (counted, *apart) for ref in _refs(c)), float(month.compared(counted))
        figures_now = [figure for figure in scope.series(month.name) if figure.period.overlap(month.credited)]
        shifts = [(float(month.compared(other)) - level) / max(len(figures_now), 1) for other in apart]
        cautious = [scope.plant.changed({figure: figure.value + shift for figure in figures_now}) for shift in shifts]
        yield scope.flag(code, month.period, text, refs, cautious, subject=month.name)


def _tolerance() -> Decimal:
    return Decimal(str(limit("kinds_apart")))


def _gap(month: Month, other: Candidate) -> Decimal:
    """As a share of the lower figure. A run with days missing says nothing by being that one."""
    lower, higher = sorted([month.counted, other], key=month.compared)
    low, high = month.compared(lower), month.compared(higher)
    return (high - low) / (low or high) if high and lower in month.complete else Decimal()


def _refs(candidate: Candidate) -> tuple[str, ...]:
    return once([*(r.ref for r in candidate.records), *(import_ref(day.import_id) for day in candidate.ticket_days)])


def _place(scope: Scope, candidate: Candidate) -> Text:
    if not candidate.is_dated:
        return added_text(candidate.records)
    refs = once(record.import_ref or record.ref for record in candidate.records) or _refs(candidate)
    files = {imported.ref: imported.name for imported in scope.calculation.snapshot.imports}
    return some([f"{ref} {files.get(ref, '')}".rstrip() for ref in refs])
