"""Hourly logs of flare gas and of steam, which become one figure a day. A day with an hour missing has none.

Steam may also be given in tonnes for each whole day or month.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.readers.cells import Cell, cell_range, is_blank, is_figure, shown
from mrv.readers.dates import SECONDS_A_DAY, Stamp, stamps_of, zone_offset
from mrv.readers.grid import Grid
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.line_dates import within_period
from mrv.readers.layout.lines import Lines
from mrv.readers.layout.log_rows import Column, Flows, Gauges, Row, flare_gauges, log_kind, steam_gauges
from mrv.readers.layout.model import Dates, Parts, Rule, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.notes import Fate, Notes, Unreadable
from mrv.readers.vocabulary.units import split_unit
from mrv.records import Kind, Origin, plain

say = Catalog("mrv.readers", "logs")

FLOWS = ("gas_flow", "steam_flow", "flow")
_HOUR = 3600
_DIGITS = Decimal("1e-9")
_INTERVAL = re.compile(r"(?<=\d:\d\d) ?[-~至—–] ?\d\d?:\d\d$")
_TICK = timedelta(microseconds=1)


@dataclass(frozen=True, slots=True)
class _Logged:
    """One row. `flows` is None where it lacks something, and `offset` is its time zone's, in seconds."""

    flows: Flows | None
    gauges: Gauges
    row: Row
    page: Page
    offset: int


@dataclass
class Logs:
    """Reads all the logs of a file, since a day may run over a page or a sheet."""

    _series: dict[tuple[str, Parts], dict[datetime, _Logged]] = field(default_factory=lambda: defaultdict(dict))
    _by_period: list[Figure] = field(default_factory=list)

    def read(self, page: Page, grid: Grid, lines: Lines) -> None:
        columns, rows = _columns_and_rows(page, grid, lines)
        shared = columns.get((), {})
        flowing = {parts: shared | own for parts, own in columns.items() if set(FLOWS) & set(own)}
        if () in flowing and len(flowing) > 1:  # The plant's own columns, or else each boiler's.
            flowing = {(): shared} if log_kind(shared) else {parts: own for parts, own in flowing.items() if parts}
        for own_parts, own in flowing.items():
            if not log_kind(own) or not {"time", "day"} & set(own):
                heading = next(own[role] for role in FLOWS if role in own).heading
                page.refuse(heading, say("lacks.state", label=shown(split_unit(heading.text)[0])), "map")
                continue
            gauges = (flare_gauges if log_kind(own) == "flare" else steam_gauges)(page, own)
            parts = (*page.table.rule.parts, *own_parts)
            if gauges and (periods := _periods(page, rows, gauges)):
                self._by_period += _whole_periods(page, gauges, periods, parts)
            elif gauges:
                self._read_rows(page, rows, gauges, parts)

    def _read_rows(self, page: Page, rows: list[Row], gauges: Gauges, parts: Parts) -> None:
        series = self._series[gauges.kind, parts]
        for row, time, offset in _times(page, rows, gauges.columns):
            logged = _Logged(gauges.flows(row), gauges, row, page, offset)
            # When summer time ends, the clock shows one hour twice.
            if time in series and abs(series[time].offset - offset) == _HOUR:
                time += _TICK
            if (first := series.setdefault(time, logged)) is not logged and first.flows != logged.flows:
                other = first.page.sheet.at(first.row[0].address).text
                page.refuse(row[0], say("time_twice", time=time, other=other))

    def figures(self, notes: Notes) -> Iterator[Figure]:
        yield from self._by_period
        for (_, parts), series in self._series.items():
            times = sorted(series)
            if not times:
                continue
            gaps = Counter(int((later - time).total_seconds()) for time, later in pairwise(times))
            step = min(gaps, key=lambda gap: (-gaps[gap], gap), default=_HOUR)
            if step > _HOUR or _HOUR % step:
                notes.refuse(series[times[0]].page.sheet.origin, say("step", minutes=f"{step / 60:g}"))
                continue
            days: dict[date, list[datetime]] = defaultdict(list)
            for time in times:
                days[time.date()].append(time)
            for day, own in days.items():
                yield from _day(day, {time: series[time] for time in own}, step, parts, notes)


def _day(day: date, rows: dict[datetime, _Logged], step: int, parts: Parts, notes: Notes) -> Iterator[Figure]:
    logged = list(rows.values())
    first = logged[0]
    # The days on which summer time starts and ends have 23 and 25 hours.
    shift = first.offset - logged[-1].offset
    expected = (SECONDS_A_DAY + (shift if abs(shift) == _HOUR else 0)) // step
    origin: Origin = first.page.sheet.at(cell_range(cell for each in (first, logged[-1]) for cell in each.row))
    flows = [(each.flows, each.gauges.is_rate) for each in logged if each.flows is not None]
    slots = {(time.hour * _HOUR + time.minute * 60 + time.second - rows[time].offset) // step for time in rows}
    is_whole = len(flows) == len(slots) == len(rows) == expected
    if not is_whole:
        notes.warn(origin, say("day_incomplete", day=day, count=len(flows), expected=expected))
    for name, unit in first.gauges.gives.items():
        value = None
        if is_whole and all(name in each for each, _ in flows):
            amounts = (each[name] * (Decimal(step) / _HOUR if is_rate else 1) for each, is_rate in flows)
            value = sum(amounts, Decimal(0)).quantize(_DIGITS)
        typed = f"Σ{expected} {first.gauges.working[name]} = {plain(value or Decimal(0))}"
        spots = tuple(spot for each in logged for spot in each.page.spots([each.row[each.gauges.columns["flow"]]]))
        yield Figure(name, first.gauges.label, Period.day(day), "log", origin, value, typed, unit, parts, spots=spots)


def _periods(page: Page, rows: list[Row], gauges: Gauges) -> dict[Period, Row]:
    """The rows of a steam log that has one for each day or month. Nothing, if it is not plainly such a log."""
    at = gauges.columns.get("day", gauges.columns.get("time", 0))
    if gauges.kind != "steam" or gauges.is_rate or {"day", "time"} <= set(gauges.columns):
        return {}
    hint = "month" if page.table.dates == Dates.MONTHS else "date"
    stamps = [s for s in stamps_of([row[at].text for row in rows], hint) if isinstance(s, Stamp) and not s.clock]
    try:
        periods = [within_period(stamp, page.place.period).period for stamp in stamps]
    except Unreadable:
        return {}
    months = [period.whole_month for period in periods]
    if hint == "month":
        periods = months
    elif len(set(months)) == len(months) and periods != months and (len(months) > 1 or "time" in gauges.columns):
        return {}  # Such days may stand for months, or be the first hour of a day.
    return dict(zip(periods, rows, strict=True)) if len(set(periods)) == len(rows) else {}


def _whole_periods(page: Page, gauges: Gauges, rows: dict[Period, Row], parts: Parts) -> Iterator[Figure]:
    for period, row in rows.items():
        flows, origin = gauges.flows(row), page.sheet.at(cell_range(row))
        if flows is None:
            page.notes.warn(origin, say("row_incomplete", period=period))
        for name, unit in gauges.gives.items():
            value = flows[name].quantize(_DIGITS) if flows else None
            typed = f"{gauges.working[name]} = {plain(value or Decimal(0))}"
            kind: Kind = "log" if period.days == 1 else "month"
            spots = page.spots([row[gauges.columns["flow"]]])
            yield Figure(name, gauges.label, period, kind, origin, value, typed, unit, parts, spots=spots)


def _columns_and_rows(page: Page, grid: Grid, lines: Lines) -> tuple[dict[Parts, dict[str, Column]], list[Row]]:
    """The columns of each boiler or flare by their role, and the rows under them. A log may also run across."""
    is_turned = any(rule.means for rule in page.table.rows.values())
    gauges, times = (lines.rows, lines.columns) if is_turned else (lines.columns, lines.rows)
    known = page.table.rows if is_turned else page.table.columns
    rows = [[grid.cell(g.index, t.index) if is_turned else grid.cell(t.index, g.index) for g in gauges] for t in times]
    rows = [[cell._replace(text="") if page.is_skipped(cell) else cell for cell in row] for row in rows]
    columns: dict[Parts, dict[str, Column]] = defaultdict(dict)
    for at, line in enumerate(gauges):
        rule = (line.rules(known) or [Rule(use=Use.ASK)])[0]
        numbers = [row[at] for row in rows if grid.is_number(row[at])]
        if rule.means and rule.use == Use.COUNT and line.words:
            if columns[rule.parts].setdefault(rule.means, Column(at, line.words, rule.unit)).at != at:
                page.refuse(line.words[-1], say("column_twice", label=shown(line.words[-1].text)), "map")
            page.mark(numbers, Fate.CHECKED)
            continue
        page.leave_out(numbers, line.label, say("not_needed"))
        if line.words and rule.why != "ignored":
            label = split_unit(line.words[-1].text)[0]
            page.ask(line.words[-1], label, "log_headings")
            if rule.why == "maybe_flame":
                page.refuse(line.words[-1], say("maybe_flame", label=shown(label)), "map")
    roles = {role: column.at for own in columns.values() for role, column in own.items()}
    return columns, [row for row in rows if not _is_summary(page, grid, row, roles)]


def _times(page: Page, rows: list[Row], columns: dict[str, int]) -> Iterator[tuple[Row, datetime, int]]:
    """Each row with its interval's start and its zone's offset. A log that has 24:00 stamps the ends of its hours."""
    timed = [row[columns.get("time", columns.get("day", 0))] for row in rows]
    clocks = stamps_of([_start_of(cell.text) for cell in timed], "period")
    days = stamps_of([row[columns["day"]].text if "day" in columns else "" for row in rows], "date")
    stamps_ends = any(isinstance(clock, Stamp) and clock.clock == SECONDS_A_DAY for clock in clocks)
    day: Stamp | Text | None = None
    for row, cell, clock, own_day in zip(rows, timed, clocks, days, strict=True):
        day = own_day if "day" in columns and row[columns["day"]].text else day
        try:
            start = _time(cell, clock, day, page.place.period) - timedelta(seconds=stamps_ends)
            yield row, start, zone_offset(_start_of(cell.text))
        except Unreadable as error:
            page.refuse(cell, error.cause)


def _start_of(text: str) -> str:
    """8 and 08:00-09:00 start at 8:00. In 08:00:00-05:00 the end is a time zone."""
    if len(text) < 3:
        return f"{text}:00"
    return text if zone_offset(text) else _INTERVAL.sub("", text)


def _time(cell: Cell, clock: Stamp | Text | None, day: Stamp | Text | None, period: Period | None) -> datetime:
    for stamp in (clock, day):
        if isinstance(stamp, Text):
            raise Unreadable(stamp)
    if isinstance(clock, Stamp):
        when = clock.within(day) if isinstance(day, Stamp) else clock
        when = when.within(Stamp.of(period.start)) if period and period.days == 1 else within_period(when, period)
        if when.day:
            return datetime.combine(when.period.start, datetime.min.time()) + timedelta(seconds=when.clock or 0)
    raise Unreadable(say("no_time", text=shown(cell.text)))


def _is_summary(page: Page, grid: Grid, row: Row, columns: dict[str, int]) -> bool:
    """A footer, or a row of totals or means."""
    naming = [row[0], *(row[columns[role]] for role in ("time", "day") if role in columns)]
    if summing := next((cell for cell in naming if page.table.values.get(cell.text) == "total"), None):
        page.leave_out([cell for cell in row if grid.is_number(cell)], summing.text, reason("total"))
        return True
    has_time = any(cell.text[:1].isdigit() for cell in naming[1:] if not is_blank(cell.text))
    return not has_time and not any(is_figure(row[at].text) for at in columns.values())
