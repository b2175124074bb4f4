"""What the checks need to know of a file besides its records, gathered while it is at hand."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from methodologies.vocabulary import TONNAGES
from mrv.ingest.import_options import is_kept_apart
from mrv.ingest.sources import ReadFile
from mrv.readers.layout.ruling import OPEN_REASONS
from mrv.readers.notes import Notes, Unread
from mrv.readers.reader import read_again
from mrv.readers.vocabulary.labels import key
from mrv.readers.vocabulary.materials import cofired_kind, is_only_cofired, likely_reading
from mrv.store.doubts import ImportDoubts, UnreadLine

say = Catalog("mrv.ingest", "effect")

_WHOLE_SHEETS = ("aside.not_chosen", "aside.hidden", "aside.no_table")


def doubts_in(file: ReadFile) -> ImportDoubts:
    notes, fixes = file.content.notes, [fix for fix in file.content.layout.corrections if not fix.means]
    unread = (*_sized(notes.unread), *_unsized(notes), *_mixed_in(notes))
    overridden = tuple(
        {"sheet": fix.sheet, "cell": str(fix.cell), "was": fix.was or "", "value": fix.value, "reason": fix.reason}
        for fix in fixes
    )
    return ImportDoubts(unread, overridden, *(_without_overrides(file) if fixes else ((), ())))


def counted_as_fresh(file: ReadFile) -> Iterator[Problem]:
    """A layout that reads co-fired waste as the plant's waste is refused."""
    for read in file.content.notes.read:
        if read.name.partition(".")[0] in TONNAGES:
            for label in filter(is_only_cofired, read.label.split(" + ")):
                yield Problem(say("not_fresh", label=label), file.source.name, "map")


def kept_apart(file: ReadFile, mappings: Mapping[str, str]) -> list[Text]:
    """A warning for each of this file's co-fired labels that the user tried to map to waste."""
    present = {key(each.label) for each in file.content.notes.left_out}
    labels = (label for label, meaning in mappings.items() if is_kept_apart(label, meaning))
    return [say("kept_apart", label=label) for label in labels if key(label) in present]


def _sized(amounts: list[Unread]) -> Iterator[UnreadLine]:
    """Where a label has several series, such as furnaces and their total, a month takes the largest."""
    sums: dict[tuple[str, str], dict[tuple[str, str], float]] = defaultdict(lambda: defaultdict(float))
    first: dict[tuple[str, str], Unread] = {}
    for each in amounts:
        first.setdefault((each.label, each.unit), each)
        for part in each.period.months():
            share = float(each.amount) * part.days / each.period.days
            sums[each.label, each.unit][str(part.whole_month), each.series] += share
    for (label, unit), by_series in sums.items():
        months: dict[str, float] = defaultdict(float)
        for (month, _), amount in by_series.items():
            months[month] = max(months[month], round(amount, 6))
        origin = first[label, unit].origin
        if any(months.values()):
            yield UnreadLine(label, unit, origin.sheet, origin.cell, {m: a for m, a in months.items() if a})


def _unsized(notes: Notes) -> Iterator[UnreadLine]:
    """Whole sheets and tables, and lines whose figures have no date."""
    sized = {each.label for each in notes.unread}
    labels = (each.label for each in notes.left_out if each.why.code in (*OPEN_REASONS, *_WHOLE_SHEETS))
    months = _months([read.period for read in notes.read])
    for label in dict.fromkeys(labels):
        if label not in sized and (cofired_kind(label) or likely_reading(label)):
            yield UnreadLine(label, "", "", "", months)


def _mixed_in(notes: Notes) -> Iterator[UnreadLine]:
    """A total that says it includes co-fired waste, without saying how much."""
    for read in notes.read:
        if read.name in TONNAGES and cofired_kind(read.label):
            yield UnreadLine(read.label, "", "", "", _months([read.period]))


def _months(periods: list[Period]) -> dict[str, None]:
    return dict.fromkeys(sorted(str(part.whole_month) for period in periods for part in period.months()))


def _without_overrides(file: ReadFile) -> tuple[tuple[dict[str, Any], ...], tuple[dict[str, Any], ...]]:
    """The readings and the samples that the file gives with its own cells, where they differ."""
    content = file.content
    if content.tickets:
        return (), ()
    layout = replace(content.layout, corrections=tuple(fix for fix in content.layout.corrections if fix.means))
    with file.source.path.open("rb") as stream, closing(read_again(file.source.name, stream, layout)) as plain:
        values = {reading.key: reading.value for reading in content.readings}
        mixes = {sample.key: sample.shares for sample in content.samples}
        readings = tuple(
            {"name": r.name, "start": r.period.start, "end": r.period.end, "kind": r.kind, "value": r.value}
            for r in plain.readings
            if values.get(r.key) != r.value
        )
        samples = tuple(
            {"day": s.day, "name": s.name, "point": s.point, "shares": dict(s.shares)}
            for s in plain.samples
            if mixes.get(s.key) != s.shares
        )
    return readings, samples
