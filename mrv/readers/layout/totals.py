"""A report's own totals: never counted, only compared with the figures that they sum up."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from methodologies.core.text import Catalog
from methodologies.periods import Period
from methodologies.vocabulary import FUELS, READINGS
from mrv.readers.cells import rounding
from mrv.readers.dates import Stamp
from mrv.readers.formats.sheets import Sheet
from mrv.readers.layout.crossing import Crossing
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.model import Use
from mrv.readers.notes import Notes
from mrv.records import plain

say = Catalog("mrv.readers", "tables")


@dataclass(slots=True)
class Total:
    """`factor` brings what is `typed` into the reading's unit. `after` counts the sheet's figures before it."""

    crossing: Crossing
    typed: Decimal
    factor: Decimal
    stamp: Stamp
    after: int

    @property
    def value(self) -> Decimal:
        return self.typed * self.factor


def check_totals(totals: list[Total], figures: list[Figure], sheet: Sheet, notes: Notes) -> None:
    """Of one sheet. A reading with a cell that cannot be read has a problem already."""
    faulty = {figure.name for figure in figures if figure.is_faulty}
    series: dict[tuple[str, int, frozenset[tuple[str, str]]], list[Total]] = defaultdict(list)
    for total in totals:
        rule = total.crossing.rule
        if READINGS[rule.means].over_time == "sum" and rule.means not in faulty:
            series[rule.means, rule.rank, frozenset(rule.parts)].append(total)
    numbered: dict[tuple[str, int], list[tuple[int, Figure]]] = defaultdict(list)
    for at, figure in enumerate(figures):
        numbered[figure.name, figure.rank].append((at, figure))
    for (name, rank, parts), own in series.items():
        named = [each for each in numbered[name, rank] if each[1].use != Use.BILLED] or numbered[name, rank]
        covered = [each for each in named if set(each[1].parts) == parts]
        covered = covered or [each for each in named if set(each[1].parts) > parts]
        for index, total in enumerate(own if covered else []):
            crossing = total.crossing
            if (found := _unexplained(total, own[:index], covered)) is not None:
                facts = {"stated": plain(total.value), "sum": plain(found), "unit": READINGS[name].unit}
                notes.warn(sheet.at(crossing.cell.address), say("total_differs", label=crossing.label, **facts))
            elif len(own) == 1 and crossing.rule.use == Use.TOTAL:
                _fill_idle_parts([figure for _, figure in covered], sheet, notes)


def _fill_idle_parts(figures: list[Figure], sheet: Sheet, notes: Notes) -> None:
    """Fuel is written down for the furnace or the shift that burnt some, and the sheet's total bears that out."""
    burning = {figure.period for figure in figures if figure.value is not None}
    for figure in figures:
        if figure.name in FUELS and figure.parts and figure.value is None and figure.period in burning:
            figure.value, figure.typed = Decimal(0), "0"
            notes.warn_once(sheet.origin, say("idle_parts", label=READINGS[figure.name].label))


def _unexplained(total: Total, earlier: list[Total], covered: list[tuple[int, Figure]]) -> Decimal | None:
    """What its figures add up to, if that is not the total.

    A total may cover all, a year, a month, or the figures since the total before it. A running total may also reach
    back before the sheet, unless that starts with January.
    """
    first, is_running = covered[0][1], total.crossing.rule.use == Use.RUNNING
    if is_running and len(covered) == 1 and total.value >= (first.value or 0):
        return None
    if total.stamp.year and all(total.stamp.year != figure.period.end.year for _, figure in covered):
        return None  # Last year's, for comparison.
    is_open = is_running and not (len(covered) > 1 and first.period == Period.month(first.period.start.year, 1))
    stamp, start = total.stamp, max((each.after for each in earlier if each.after < total.after), default=0)
    since = [figure for at, figure in covered if start <= at < total.after]
    everything = [figure for _, figure in covered]
    year = [figure for figure in everything if figure.period.start.year == stamp.year]
    month = [figure for figure in year if figure.period.start.month == stamp.month]
    so_far = [figure for at, figure in covered if at < total.after]
    candidates = [each for each in (month if not stamp.day else since, since, year, everything, so_far) if each]
    bases = [Decimal(0), *(each.value for each in earlier[-4:])]
    for figures in candidates:
        slack = 2 * rounding(total.typed) * total.factor + sum(figure.slack for figure in figures)
        if any(abs(base + _sum(figures) - total.value) <= slack for base in bases):
            return None
    found = _sum(candidates[0])
    return found if not is_open or total.value < found or (start and stamp.day) else None


def _sum(figures: list[Figure]) -> Decimal:
    return sum((figure.value for figure in figures if figure.value), Decimal(0))
