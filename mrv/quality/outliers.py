"""Figures far from their like: most often a slip of unit or of the decimal point."""

from collections.abc import Iterator, Sequence
from statistics import median_low

from methodologies.core.flags import amount
from methodologies.vocabulary import READINGS
from mrv.calculation.figures import record_text
from mrv.quality.flag import Doubt, limit, say
from mrv.quality.plant import Counted, sum_of
from mrv.quality.scope import Scope, runs


def monthly_outliers(scope: Scope) -> Iterator[Doubt]:
    for name in scope.calculation.monitoring.readings:
        yield from _outliers_of(scope, name)


def _outliers_of(scope: Scope, name: str) -> Iterator[Doubt]:
    quantity, series = READINGS[name], [figure for figure in scope.series(name) if figure.value]
    levels = [figure.value / _length(name, figure) for figure in series]
    usual = {figure: usual_level(name, levels, at) for at, figure in enumerate(series) if scope.touches(figure.period)}

    def way(figure: Counted) -> str:
        level = usual[figure]
        return "" if not level else "high" if figure.value > level * _length(name, figure) else "low"

    for run in runs(usual, way):
        found, expected = sum_of(run), sum(usual[figure] * _length(name, figure) for figure in run)
        facts = {
            "label": say("monthly_mean", label=quantity.label) if run[1:] else quantity.label,
            "value": amount(found / len(run), quantity.unit),
            "usual": amount(expected / len(run), quantity.unit),
            "times": amount(float(f"{max(found / expected, expected / found):.2g}")),
        }
        cautious = scope.plant.changed({figure: usual[figure] * _length(name, figure) for figure in run})
        yield scope.about("unit_slip", say(f"slip.{way(run[0])}", **facts), run, cautious=[cautious])


def _length(name: str, figure: Counted) -> float:
    """In months, so that a part of a month is held against its share of the others."""
    return figure.period.days / figure.period.whole_month.days if READINGS[name].over_time == "sum" else 1


def usual_level(name: str, levels: Sequence[float], at: int) -> float:
    """The level that this month is far from, or 0 if it is far from none.

    Its neighbours follow a plant that grows. The whole series shows up a year's sheet in the wrong unit, where
    the neighbours are wrong too.
    """
    nearest = sorted(range(len(levels)), key=lambda other: abs(other - at))
    level, others = levels[at], [levels[other] for other in nearest[1:]]
    for peers in (others[: int(limit("neighbours"))], others):
        middle = median_low([level, *peers])
        if max(level / middle, middle / level) >= _far(name, level, middle, others):
            return middle
    return 0


def _far(name: str, level: float, middle: float, others: Sequence[float]) -> float:
    """An erratic reading is judged like a steady one only where its other months leave no room for chance."""
    factor = limit("slip_factor")
    ordinary = sorted(other for other in others if other < factor * middle)
    if READINGS[name].is_steady:
        return factor
    if len(ordinary) >= limit("neighbours"):
        is_even = ordinary[-1] <= limit("even_spread") * ordinary[0]
        # The second highest, so that a slip too small to be noticed does not hide another.
        if is_even or level >= limit("peak_factor") * ordinary[-2]:
            return factor
    return limit("erratic_slip_factor")


def daily_outliers(scope: Scope) -> Iterator[Doubt]:
    """One day ten times too high moves its month by only 30 %. A low day is an outage, and is let pass."""
    for month in scope.months:
        quantity, days = READINGS[month.name], [r for r in month.counted.records if r.data.value]
        if not quantity.is_steady or len(days) <= limit("neighbours"):
            continue
        usual = float(median_low(record.data.value for record in days))
        for record in days:
            day, value = record.data.period, float(record.data.value)
            if value >= limit("slip_factor") * usual and scope.touches(day):
                figures = {"value": amount(value, quantity.unit), "usual": amount(usual, quantity.unit)}
                finding = say("slip.high", label=quantity.label, times=amount(round(value / usual)), **figures)
                text = say("placed", when=day, finding=finding, places=record_text(record))
                lowered = {f: f.value - value + usual for f in scope.own(month.name) if f.period.overlap(day)}
                cautious = [scope.plant.changed(lowered)] if lowered and quantity.over_time == "sum" else []
                yield scope.flag("unit_slip", day, text, [record.ref], cautious, subject=month.name)


def zeros(scope: Scope) -> Iterator[Doubt]:
    """A steady reading at 0 while the plant ran may be a blank that was typed as 0. A shutdown is let pass."""
    running = {
        f.period.whole_month for name in ("waste_fed", "electricity_generated") for f in scope.own(name) if f.value
    }
    for name in scope.calculation.monitoring.readings:
        if READINGS[name].is_steady and any(figure.value for figure in scope.series(name)):
            for run in runs(scope.own(name), lambda f: not f.value and f.period.whole_month in running):
                usual = scope.plant.usual_values(name, {figure.period.whole_month for figure in run})
                cautious = [scope.plant.changed(usual)] if usual else []
                yield scope.about("zero", say("zero", label=READINGS[name].label), run, cautious=cautious)
