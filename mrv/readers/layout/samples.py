"""A laboratory's table as samples. A sample may be a row, a column, or a run of rows."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from methodologies.vocabulary import MIX_TOLERANCE, WASTE_TYPES
from mrv.readers.cells import Cell, cell_range, is_blank, percentage, rounding, shown
from mrv.readers.dates import LONGEST_SPAN
from mrv.readers.grid import Grid
from mrv.readers.layout.crossing import Crossing, crossings
from mrv.readers.layout.line_dates import within_period
from mrv.readers.layout.lines import Line, Lines
from mrv.readers.layout.model import Heading, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.layout.ruling import Ruled, Ruling
from mrv.readers.notes import Fate, Notes, ReadAs, Spot, Unreadable
from mrv.readers.vocabulary.units import find_unit
from mrv.records import Sample, plain

say = Catalog("mrv.readers", "samples")

#: What a table's own rule `means`, so that a total, which has no waste type, is let through as a check.
WHOLE_SAMPLE = "sample"
_DIGITS = Decimal("0.0001")


def mix_fault(name: str, shares: Mapping[str, Decimal]) -> Text | None:
    """What is wrong with a sample's shares, in per cent, if they do not add up."""
    total = sum(shares.values(), Decimal(0))
    if abs(total - 100) <= Decimal(str(MIX_TOLERANCE)):
        return None
    return say("bad_sum", name=shown(name), total=plain(total), tolerance=MIX_TOLERANCE)


@dataclass
class Samples:
    """Those of one file. One that is given again, as in a summary, counts once."""

    found: list[Sample] = field(default_factory=list)
    _unnamed: Counter[date] = field(default_factory=Counter)

    def read(self, page: Page, grid: Grid, lines: Lines) -> None:
        page = replace(page, table=replace(page.table, rule=replace(page.table.rule, means=WHOLE_SAMPLE)))
        groups: dict[tuple[object, ...], list[Crossing]] = defaultdict(list)
        for crossing in crossings(page, grid, Ruling(page.table, lines, grid)):
            groups[_identity(crossing.row), _identity(crossing.column)].append(crossing)
        table_samples = []
        for group in groups.values():
            shares = [each for each in group if each.rule.means != WHOLE_SAMPLE and each.rule.use == Use.COUNT]
            others = [each.cell for each in group if each not in shares and grid.is_number(each.cell)]
            page.leave_out(others, "", say("total"), Fate.CHECKED)
            if any(grid.is_number(each.cell) for each in shares) and (
                sample := self._sample(page, lines, shares, group)
            ):
                table_samples.append((sample, shares))
        _describe(table_samples, page.notes)

    def _sample(self, page: Page, lines: Lines, shares: list[Crossing], group: list[Crossing]) -> Sample | None:
        first = shares[0]
        day, point = _day(page, first), _point(page, first)
        name = _name(first) or str(day or "")
        mix = _mix(page, lines, shares, group, name)
        if day is None or mix is None or point is None:
            page.mark([each.cell for each in shares], Fate.QUESTION)
            return None
        spots: tuple[Spot, ...] = page.spots(each.cell for each in shares if not each.is_skipped)
        if any(other.day == day and other.shares == mix[0] and not _same_sheet(other, page) for other in self.found):
            page.leave_out([each.cell for each in shares], name, reason("repeated"), Fate.CHECKED)
            return None
        self._unnamed[day] += 1
        if not _name(first) and self._unnamed[day] > 1:
            name = f"{day} #{self._unnamed[day]}"
        page.notes.mark(spots, Fate.COUNTED)
        own = _own_line(first).line
        cells = [*(each.cell for each in group), *own.words, *own.date.cells, *own.about.values()]
        source = first.about(Heading.SOURCE)
        origin = page.sheet.at(cell_range(cell for cell in cells if cell.text))
        self.found.append(Sample(day, name, mix[0], point, origin, source.text if source else "", mix[1]))
        return self.found[-1]


def _same_sheet(sample: Sample, page: Page) -> bool:
    return sample.origin.sheet == page.sheet.name


def _identity(ruled: Ruled) -> object:
    """A line that names no waste type is a sample of its own. In a long table, the date and the name tell."""
    line = ruled.line
    if not ruled.rule.means and ruled.rule.use == Use.COUNT:
        return line.index
    return line.date.stamp, *(cell.text if (cell := line.about.get(r)) else "" for r in (Heading.SAMPLE, Heading.POINT))


def _own_line(crossing: Crossing) -> Ruled:
    return crossing.column if crossing.row.rule.means else crossing.row


def _name(crossing: Crossing) -> str:
    named = crossing.about(Heading.SAMPLE)
    return named.text if named else dict(crossing.rule.parts).get("place", "")


def _day(page: Page, crossing: Crossing) -> date | None:
    own = next((line.date for line in (crossing.row.line, crossing.column.line) if line.date.cells), None)
    period: Period | None = page.place.period
    try:
        if own and own.fault:
            raise Unreadable(own.fault[1])
        if own and own.stamp:
            period = within_period(own.stamp, period).period
        elif any(role in (Heading.DATE, Heading.PERIOD) for role in page.table.headings.values()):
            period = None
        if period is None or period.days > LONGEST_SPAN:
            raise Unreadable(say("no_date"))
    except Unreadable as error:
        page.refuse(own.cells[-1] if own else crossing.cell, error.cause, "" if own else "period")
        return None
    if period.days > 1:
        page.notes.warn_once(page.sheet.origin, say("month_only"))
    return period.start


def _point(page: Page, crossing: Crossing) -> str | None:
    cell = crossing.about(Heading.POINT)
    if cell is None:
        return page.table.point
    point = page.table.values.get(cell.text, "?")
    if point == "?":
        page.refuse(cell, say("unknown_point", text=shown(cell.text)), "map")
        page.ask(cell, cell.text, "points")
        return None
    return point if point in ("gate", "furnace") else ""


def _mix(
    page: Page, lines: Lines, crossings: list[Crossing], group: list[Crossing], name: str
) -> tuple[dict[str, Decimal], dict[str, str]] | None:
    """The shares in per cent by waste type, and their cells."""
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    cells: dict[str, list[Cell]] = defaultdict(list)
    measures, labels, is_sound = set(), set(), True
    for crossing in crossings:
        cell, waste = crossing.cell, crossing.rule.means
        if is_blank(cell.text) or crossing.is_skipped or cell.text in page.table.values or cell in cells.get(waste, ()):
            continue
        try:
            if crossing.label in labels:
                raise Unreadable(say("share_twice"))
            amount, measure = _amount(page, crossing)
        except Unreadable as error:
            page.refuse(cell, say("about", label=shown(crossing.naming.label), name=shown(name), cause=error.cause))
            is_sound = False
            continue
        labels.add(crossing.label)
        measures.add(measure)
        amounts[waste] += amount
        cells[waste].append(cell)
    if not is_sound:
        return None
    unknown = [line.bare_label for line in _in_question(page, lines)]
    shares = _in_per_cent(page, amounts, measures, group, bool(unknown))
    if fault := mix_fault(name, shares):
        cause = say("with_unknown", fault=fault, label=shown(unknown[0])) if unknown else fault
        page.notes.refuse(page.sheet.at(cell_range(each.cell for each in crossings)), cause)
        return None
    return shares, {waste: " + ".join(cell.address for cell in own) for waste, own in cells.items()}


def _in_question(page: Page, lines: Lines) -> list[Line]:
    axes = ((lines.rows, page.table.rows), (lines.columns, page.table.columns))
    return [line for own, known in axes for line in own if any(r.use == Use.ASK for r in line.rules(known) or ())]


def _amount(page: Page, crossing: Crossing) -> tuple[Decimal, str]:
    """In per cent or in tonnes, and which: ``share``, ``mass``, or nothing where no unit is given."""
    written = crossing.amount
    value, has_sign = percentage(written.digits, page.style)
    text = "%" if has_sign else next(iter(crossing.units), page.table.units.get(WHOLE_SAMPLE, ""))
    if not text:
        return value, ""
    unit = find_unit(text)
    if unit is None or unit.measure not in ("share", "mass"):
        raise Unreadable(say("not_a_share", unit=text))
    return value * unit.size, unit.measure


def _in_per_cent(
    page: Page, amounts: Mapping[str, Decimal], measures: set[str], group: list[Crossing], has_unknown: bool
) -> dict[str, Decimal]:
    whole = sum(amounts.values(), Decimal(0))
    if measures == {"mass"}:
        # Against the stated total, so that a category that was not read is missed.
        stated = _stated_total(page, group)
        is_rounding = stated is not None and abs(stated - whole) <= sum(map(rounding, amounts.values())) / 1000
        whole = whole if is_rounding or (stated is None and not has_unknown) else stated or Decimal(0)
        return {
            waste: Decimal(plain((mass / whole * 100).quantize(_DIGITS))) for waste, mass in amounts.items() if whole
        }
    if measures == {""} and whole < 2:  # With no unit, the sum tells fractions from per cent.
        return {waste: Decimal(plain(share * 100)) for waste, share in amounts.items()}
    return dict(amounts)


def _stated_total(page: Page, group: list[Crossing]) -> Decimal | None:
    for crossing in group:
        if crossing.rule.use == Use.TOTAL:
            with suppress(Unreadable):
                amount, measure = _amount(page, crossing)
                return amount if measure == "mass" else None
    return None


def _describe(samples: list[tuple[Sample, list[Crossing]]], notes: Notes) -> None:
    days: dict[tuple[str, str], list[date]] = defaultdict(list)
    for sample, shares in samples:
        for crossing in shares:
            days[crossing.label, crossing.rule.means].append(sample.day)
    for (label, waste), own in days.items():
        earlier = next((each for each in notes.read if (each.label, each.name) == (label, waste)), None)
        count = len(own) + (earlier.count if earlier else 0)
        if earlier:
            notes.read.remove(earlier)
            own += [earlier.period.start, earlier.period.end]
        notes.read.append(ReadAs(label, waste, WASTE_TYPES[waste], "%", "sample", count, Period(min(own), max(own))))
