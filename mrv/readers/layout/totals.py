"""A report's own totals: never counted, only compared with the figures that they sum up."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from methodologies.core.text import Catalog
from methodologies.vocabulary import READINGS
from mrv.readers.dates import Stamp
from mrv.readers.layout.figures import Figure
from mrv.readers.notes import Notes
from mrv.records import Origin, plain

say = Catalog("mrv.readers", "tables")


@dataclass(frozen=True, slots=True)
class Total:
    """`after` is how many of the sheet's figures come before it. `is_open` if it may reach back before the sheet."""

    name: str
    label: str
    parts: tuple[tuple[str, str], ...]
    value: Decimal
    slack: Decimal
    stamp: Stamp
    after: int
    is_open: bool
    origin: Origin


def check_totals(totals: list[Total], figures: list[Figure], notes: Notes) -> None:
    series: dict[tuple[str, frozenset[tuple[str, str]]], list[Total]] = defaultdict(list)
    for total in totals:
        if READINGS[total.name].over_time == "sum":
            series[total.name, frozenset(total.parts)].append(total)
    for (name, parts), own in series.items():
        named = [(at, figure) for at, figure in enumerate(figures) if figure.name == name]
        covered = [each for each in named if set(each[1].parts) == parts]
        covered = covered or [each for each in named if set(each[1].parts) > parts]
        for index, total in enumerate(own if covered else []):
            _check(total, own[:index], covered, notes)


def _check(total: Total, earlier: list[Total], covered: list[tuple[int, Figure]], notes: Notes) -> None:
    """A total may cover all, a year, a month, or the figures since the total before it."""
    stamp, start = total.stamp, max((each.after for each in earlier if each.after < total.after), default=0)
    since = [figure for at, figure in covered if start <= at < total.after]
    everything = [figure for _, figure in covered]
    year = [figure for figure in everything if figure.period.start.year == stamp.year]
    month = [figure for figure in year if figure.period.start.month == stamp.month]
    so_far = [figure for at, figure in covered if at < total.after]
    candidates = [each for each in (month if not stamp.day else since, since, year, everything, so_far) if each]
    bases = [Decimal(0), *(each.value for each in earlier[-4:])]
    for figures in candidates:
        slack = 2 * total.slack + sum(figure.slack for figure in figures)
        if any(abs(base + _sum(figures) - total.value) <= slack for base in bases):
            return
    found = _sum(candidates[0])
    if not total.is_open or total.value < found or (start and stamp.day):
        facts = {"stated": plain(total.value), "sum": plain(found), "unit": READINGS[total.name].unit}
        notes.warn(total.origin, say("total_differs", label=total.label, **facts))


def _sum(figures: list[Figure]) -> Decimal:
    return sum((figure.value for figure in figures if figure.value), Decimal(0))
