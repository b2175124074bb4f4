"""Months by readings: what there is, and where the gaps are."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from methodologies.core.result import YearResult
from methodologies.monitoring import Figure
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation

#: A month that is not over yet is `ahead`, and one that the year can do without is `spare`.
Coverage = Literal["present", "partial", "missing", "gap", "ahead", "spare"]


@dataclass(frozen=True, slots=True)
class MonthCell:
    month: Period
    coverage: Coverage
    value: float | None


@dataclass(frozen=True)
class Grid:
    """One crediting year: a row of cells for each reading, and the number of samples in each month."""

    year: YearResult
    months: list[Period]
    rows: dict[str, list[MonthCell]]
    samples: list[int]
    is_over: bool

    @property
    def lacks_samples(self) -> bool:
        return any(gap.item == "samples" for gap in self.year.missing)


def grids(calculation: Calculation, years: Sequence[YearResult], today: date) -> list[Grid]:
    """All have the same rows: the readings that any of the years needs or has."""
    months = {part.whole_month for year in years for part in year.period.months()}
    kept = {
        name for name, parts in calculation.monitoring.readings.items() if any(p.whole_month in months for p in parts)
    }
    names = [name for name in READINGS if name in kept or any(name in year.needs for year in years)]
    return [_grid(calculation, year, names, today) for year in years]


def _grid(calculation: Calculation, year: YearResult, names: Sequence[str], today: date) -> Grid:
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
    return Grid(year, months, rows, [taken[month] for month in months], year.period.end < today)
