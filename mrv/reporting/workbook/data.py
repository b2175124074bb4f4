"""The monthly figures and the samples, as rows and columns of terms."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from methodologies.core.inputs import Inputs, SampleTerms
from methodologies.core.result import YearResult
from methodologies.core.term import Term
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.monitoring import Figure
from methodologies.periods import Period
from methodologies.vocabulary import POINTS, READINGS, WASTE_TYPES
from mrv.calculation.calculation import Calculation
from mrv.records import Origin
from mrv.reporting.workbook.addresses import Address
from mrv.reporting.workbook.sheet import FIRST_ROW, say

#: The derivation's given terms, by symbol and by month or sample.
Leaves = Mapping[tuple[str, str], Term]


@dataclass(frozen=True, slots=True)
class GridValue:
    """A figure, if there is one. It `is_read` by some formula, and `is_lacking` if the year needs more of it.

    `gap` is the reference of the declared gap that it lies in.
    """

    term: Term | None
    is_read: bool = False
    is_lacking: bool = False
    gap: str = ""


@dataclass(frozen=True, slots=True)
class Row:
    keys: Sequence[Text | str]
    entries: Sequence[GridValue]
    origin: Text


@dataclass(frozen=True)
class Grid:
    """`keys` head the columns that tell the rows apart, each with its width. `adds_up_to` is what a row should."""

    name: str
    title: Text
    note: Text
    keys: Mapping[Text, int]
    columns: Sequence[Text]
    rows: Sequence[Row]
    adds_up_to: float | None = None

    def cells(self) -> Iterator[tuple[Term, Address]]:
        for row, found in enumerate(self.rows, FIRST_ROW):
            for column, entry in enumerate(found.entries, len(self.keys)):
                if entry.term and entry.is_read:
                    yield entry.term, Address(self.name, row, column)


def monthly_grid(calculation: Calculation, years: Sequence[YearResult], leaves: Leaves) -> Grid:
    span = Period(years[0].period.start, years[-1].period.end)
    given = {
        name: {period: f if isinstance(f, Figure) else Figure(f) for period, f in kept.items() if period.overlap(span)}
        for name, kept in calculation.monitoring.readings.items()
    }
    names = [name for name in READINGS if given.get(name) or any(name in year.needs for year in years)]
    periods = {period for figures in given.values() for period in figures}
    periods |= {part.whole_month for part in span.months()} - {period.whole_month for period in periods}
    files = _files(calculation)

    def row(period: Period) -> Row:
        within = [year for year in years if year.period.overlap(period)]
        entries = [
            _gap_entry(calculation, name, period, within)
            or _month_entry(name, period, given.get(name, {}), within, leaves)
            for name in names
        ]
        refs = (ref for e in entries if e.term and e.term.source for ref in e.term.source.records)
        origin = joined(dict.fromkeys(files[ref] for ref in refs), SEMICOLON)
        return Row([joined(str(year.number) for year in within), str(period)], entries, origin)

    keys = {say("column.year"): 7, say("column.month"): max(len(str(period)) for period in periods) + 3}
    columns = [say("with_unit", label=READINGS[name].label, unit=READINGS[name].unit) for name in names]
    rows = [row(period) for period in sorted(periods)]
    return Grid(str(say("sheet.monthly")), say("monthly.title"), say("monthly.note"), keys, columns, rows)


def _gap_entry(calculation: Calculation, name: str, period: Period, years: Iterable[YearResult]) -> GridValue | None:
    """Where all of the row's days are in a declared gap. Its stand-ins are on the sheet of adjustments."""
    stand_ins = calculation.monitoring.stand_ins.get(name, {})
    found = [stand_ins.get(part) for year in years for part in year.period.months() if part.overlap(period)]
    return GridValue(None, gap=found[0].gap) if found and found[0] and all(found) else None


def _month_entry(
    name: str, period: Period, figures: Mapping[Period, Figure], years: Iterable[YearResult], leaves: Leaves
) -> GridValue:
    if figure := figures.get(period):
        leaf = leaves.get((name, str(period)))
        return GridValue(leaf or Term(figure.value, source=figure.source), leaf is not None, not figure.complete)
    is_needed = any(name in year.needs for year in years)
    return GridValue(None, is_lacking=is_needed and not any(period.overlap(other) for other in figures))


def _files(calculation: Calculation) -> dict[str, Text]:
    """The file behind each reading and each import of tickets."""
    snapshot = calculation.snapshot
    places = {r.ref: Origin(r.data.origin.file, r.data.origin.sheet) for r in snapshot.readings}
    return {ref: origin.text for ref, origin in (places | {i.ref: Origin(i.name) for i in snapshot.imports}).items()}


def sample_grid(calculation: Calculation, years: Sequence[YearResult], leaves: Leaves) -> Grid:
    start = years[0].period.start

    def place(sample: SampleTerms) -> tuple[int, int]:
        """Those that serve both points stand between the others, so that every mean is of one range."""
        return _year_of(sample.mix.day, start), (POINTS[0], "", POINTS[1]).index(sample.mix.point)

    rows = []
    for sample in sorted(Inputs(calculation.monitoring).samples, key=place):
        mix = sample.mix
        read = {term: leaves.get((term.symbol, term.at)) for term in sample.shares.values()}
        number = next((str(year.number) for year in years if mix.day in year.period), "")
        if number or any(read.values()):
            entries = [GridValue(leaf or term, leaf is not None) for term, leaf in read.items()]
            point = say(f"point.{mix.point or 'both'}")
            rows.append(Row([number, str(mix.day), mix.name, point], entries, mix.source.text))
    keys = {say("column.year"): 7, say("column.date"): 12, say("column.sample"): 14, say("column.point"): 10}
    columns = [say("with_unit", label=label, unit="%") for label in WASTE_TYPES.values()]
    return Grid(str(say("sheet.samples")), say("samples.title"), say("samples.note"), keys, columns, rows, 100)


def _year_of(day: date, start: date) -> int:
    """Whole years since `start`, which are negative before it."""
    return day.year - start.year - ((day.month, day.day) < (start.month, start.day))
