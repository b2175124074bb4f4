"""A year's monitoring data as a report lists it: month by month, sample by sample, and where each came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from methodologies.core.inputs import STAND_INS, Inputs
from methodologies.core.term import Term
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.monitoring import Figure, Mix
from methodologies.periods import Period
from methodologies.vocabulary import READINGS, Quantity
from mrv.calculation.calculation import Calculation
from mrv.calculation.calibration import Lapse, lapses_in
from mrv.calculation.months import kind_label
from mrv.records import Reading
from mrv.reporting.annual.mathml import is_adjusted_month, reading_of
from mrv.reporting.formula import Style
from mrv.reporting.numbers import precise
from mrv.store.records import Record

_MOST_COLUMNS = 6
_IN_FIGURES = Style(lambda term: precise(term.value))


@dataclass(frozen=True, slots=True)
class MonthlyValue:
    """One reading in one month. `marks` may hold: shared, estimated, uncalibrated, partial, gap."""

    period: Period
    value: float | None
    marks: tuple[str, ...] = ()
    given: Figure | None = None


@dataclass(frozen=True, slots=True)
class Monthly:
    """One reading through the year. It is `needed` if the year is incomplete without it."""

    quantity: Quantity
    entries: Sequence[MonthlyValue]
    total: float | None
    needed: bool
    kinds: Text
    meters: Text

    @property
    def recorded(self) -> list[MonthlyValue]:
        return [entry for entry in self.entries if entry.given]

    @property
    def places(self) -> int:
        """Two decimals, or up to four where the figures are small and have them."""
        values = [entry.value for entry in self.entries if entry.value]
        wanted = max((len(precise(value).partition(".")[2]) for value in values), default=0)
        return min(max(wanted, 2), 4 if max(values, default=0) < 10 else 2)


@dataclass(frozen=True, slots=True)
class Adjustment:
    """A month's figure that was shared out by days, moved for an uncalibrated meter, or set for a declared gap."""

    term: Term
    quantity: Quantity
    kind: str
    working: str


@dataclass(frozen=True, slots=True)
class YearData:
    readings: Sequence[Monthly]
    samples: Sequence[Mix]
    adjustments: Sequence[Adjustment]
    lapses: Sequence[Lapse]
    estimated: Sequence[Record[Reading]]

    @property
    def tables(self) -> list[Sequence[Monthly]]:
        """The readings, spread evenly over as few tables as the page's width allows."""
        count = -(-len(self.readings) // _MOST_COLUMNS)
        size = -(-len(self.readings) // count) if count else 1
        return [self.readings[start : start + size] for start in range(0, len(self.readings), size)]


def year_data(calculation: Calculation, number: int) -> YearData:
    year, snapshot = calculation.year(number), calculation.snapshot
    terms = year.terms()
    estimated = [
        record
        for record in snapshot.readings
        if record.status == "current" and record.data.estimated and record.data.period.overlap(year.period)
    ]
    used = {term.at for term in terms}
    adjusted = sorted(filter(is_adjusted_month, terms), key=lambda term: list(READINGS).index(reading_of(term)))
    return YearData(
        list(_readings(calculation, number, {record.ref for record in estimated})),
        [
            sample.mix
            for sample in Inputs(calculation.monitoring).samples
            if used & {t.at for t in sample.shares.values()}
        ],
        [Adjustment(t, READINGS[reading_of(t)], t.symbol.partition(".")[0], _working(t)) for t in adjusted],
        lapses_in(snapshot, year.period),
        sorted(estimated, key=lambda record: record.data.key),
    )


def _working(term: Term) -> str:
    """A gap's stand-in is in no table of the report, so it comes with its source."""
    inputs, written = term.inputs(), _IN_FIGURES.write(term)
    sources = [t.source.text for t in inputs if t.source and t.symbol.partition(".")[0] in STAND_INS.values()]
    return str(joined([written, *sources], SEMICOLON))


def _readings(calculation: Calculation, number: int, estimated: set[str]) -> Iterator[Monthly]:
    year, inputs, totals = calculation.year(number), calculation.inputs(number), calculation.totals(number)
    months = [month for month in calculation.months if month.period.overlap(year.period)]
    for name, quantity in READINGS.items():
        if name in year.needs or inputs.has(name):
            measured = inputs.monthly(name)
            entries = [_entry(calculation, name, part, measured.get(part), estimated) for part in year.period.months()]
            kinds = dict.fromkeys(kind_label(month.counted.kind) for month in months if month.name == name)
            meters = [
                meter.name for meter in calculation.snapshot.meters if meter.reading in (name, name.partition(".")[0])
            ]
            yield Monthly(quantity, entries, totals.get(name), name in year.needs, joined(kinds), joined(meters))


def _entry(calculation: Calculation, name: str, part: Period, term: Term | None, estimated: set[str]) -> MonthlyValue:
    if part in calculation.monitoring.stand_ins.get(name, {}):
        return MonthlyValue(part, None, ("gap",))
    if term is None:
        return MonthlyValue(part, None)
    figures = calculation.monitoring.readings[name]
    given = figures[part if part in figures else part.whole_month]
    given = given if isinstance(given, Figure) else Figure(given)
    marks = {
        "shared": is_adjusted_month(term),
        "estimated": not estimated.isdisjoint(given.source.records),
        "uncalibrated": given.error is not None,
        "partial": not given.complete,
    }
    return MonthlyValue(part, term.value, tuple(mark for mark, holds in marks.items() if holds), given)
