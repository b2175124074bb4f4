"""Months by readings: what there is, where the gaps are, and which figures are flagged."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from methodologies.core.result import YearResult
from methodologies.monitoring import Figure
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.quality import Flag
from mrv.web.flagged import SAMPLES, Cell, Cells, flags_on_figures

#: A month that is not over yet is `ahead`, and one that the year can do without is `spare`.
Coverage = Literal["present", "partial", "missing", "gap", "ahead", "spare"]


@dataclass(frozen=True, slots=True)
class MonthCell:
    month: Period
    coverage: Coverage
    value: float | None


@dataclass(frozen=True)
class Grid:
    """One crediting year: a row of cells for each reading, and the number of samples in each month.

    `flags` are those that are not settled, the gravest first.
    """

    year: YearResult
    months: list[Period]
    rows: dict[str, list[MonthCell]]
    samples: list[int]
    is_over: bool
    flags: Mapping[Cell, Sequence[Flag]]

    def flags_on(self, name: str, month: Period) -> Sequence[Flag]:
        return self.flags.get((name, month), ())

    def flags_on_samples(self, month: Period) -> Sequence[Flag]:
        return self.flags_on(SAMPLES, month)

    @property
    def lacks_samples(self) -> bool:
        return any(gap.item == "samples" for gap in self.year.missing)


def grids(
    calculation: Calculation, years: Sequence[YearResult], today: date, flags: Sequence[Flag] | None = None
) -> list[Grid]:
    """All have the same rows: the readings that any of the years needs or has. Give `flags` if they are at hand."""
    flags = flags_on_figures(calculation) if flags is None else flags
    flagged = Cells(calculation).holding(flag for flag in flags if not flag.is_settled) if flags else {}
    months = {part.whole_month for year in years for part in year.period.months()}
    kept = {
        name for name, parts in calculation.monitoring.readings.items() if any(p.whole_month in months for p in parts)
    }
    names = [name for name in READINGS if name in kept or any(name in year.needs for year in years)]
    return [_grid(calculation, year, names, today, flagged) for year in years]


def _grid(
    calculation: Calculation, year: YearResult, names: Sequence[str], today: date, flags: Mapping[Cell, Sequence[Flag]]
) -> Grid:
    parts = year.period.months()

    def cell(name: str, part: Period) -> MonthCell:
        figures = calculation.monitoring.readings.get(name, {})
        figure, month = figures.get(part, figures.get(part.whole_month)), part.whole_month
        if part in calculation.monitoring.stand_ins.get(name, {}):
            return MonthCell(month, "gap", None)
        if isinstance(figure, Figure):
            return MonthCell(month, "present" if figure.complete else "partial", figure.value)
        return MonthCell(
            month, "spare" if name not in year.needs else "ahead" if part.end >= today else "missing", None
        )

    taken = Counter(Period.day(mix.day).whole_month for mix in calculation.monitoring.samples if mix.day in year.period)
    months = [part.whole_month for part in parts]
    rows = {name: [cell(name, part) for part in parts] for name in names}
    return Grid(year, months, rows, [taken[month] for month in months], year.period.end < today, flags)
