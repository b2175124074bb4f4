"""What a year lacks or has too little of."""

from collections.abc import Iterator

from methodologies.core.glossary import SymbolKind
from methodologies.vocabulary import READINGS
from mrv.calculation.months import kind_label
from mrv.quality.flag import Doubt, Severity, limit, say, some
from mrv.quality.scope import Scope


def missing(scope: Scope) -> Iterator[Doubt]:
    for gap in scope.result.missing:
        yield scope.flag(
            "missing",
            None,
            say("missing", year=scope.year.number, gap=gap.text),
            subject=gap.item,
            severity=Severity.BLOCKING,
        )
    for month in scope.months:
        part, counted = month.period.overlap(scope.year.period), month.counted
        by_day = counted.records and READINGS[month.name].over_time == "sum"
        is_declared = part in scope.calculation.monitoring.stand_ins.get(month.name, {})
        if part and by_day and not is_declared and not any(candidate.covers(part) for candidate in month.candidates):
            kept = {day for day, _ in counted.amounts()}
            days = some([str(day) for day in part.dates() if day not in kept])
            text = say("missing_days", label=READINGS[month.name].label, kind=kind_label(counted.kind), days=days)
            refs, severity = (
                (r.ref for r in counted.records),
                Severity.BLOCKING if month.name in scope.result.needs else None,
            )
            yield scope.flag("missing_days", part, text, refs, subject=month.name, severity=severity)


def few_samples(scope: Scope) -> Iterator[Doubt]:
    """Only where the result rests on samples, and for each sampling point that has its own."""
    year, glossary = scope.year, scope.calculation.glossary
    wanted = int(limit("samples_a_year") * year.period.days / year.full_days)
    days = {record.ref: record.data.day for record in scope.calculation.snapshot.samples}
    for refs, symbol in samples_used(scope).items():
        if earlier := sorted(days[ref] for ref in refs if days[ref] not in year.period):
            text = say("reused_samples", year=year.number, count=len(refs), first=earlier[0], last=earlier[-1])
            yield scope.flag("reused_samples", None, text, refs, subject=symbol)
        if len(refs) < wanted:
            facts = {"label": glossary.label(symbol), "count": len(refs), "refs": some(refs), "wanted": wanted}
            yield scope.flag("few_samples", None, say("few_samples", year=year.number, **facts), refs, subject=symbol)


def samples_used(scope: Scope) -> dict[tuple[str, ...], str]:
    """Each set of samples that the year takes a mean of, with the symbol that counts them."""
    glossary = scope.calculation.glossary
    symbols = [symbol for symbol in glossary.symbols() if glossary.kind(symbol) is SymbolKind.SAMPLE_COUNT]
    counts = (scope.terms.get(symbol) for symbol in symbols)
    return {count.source.records: count.symbol for count in counts if count and count.source}
