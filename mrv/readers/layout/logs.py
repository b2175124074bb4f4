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
from mrv.readers.captions import Captions, captions_of
from mrv.readers.cells import Cell, cell_range, is_blank, is_figure, shown
from mrv.readers.dates import SECONDS_A_DAY, Stamp, stamps_of
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.log_rows import Flows, Gauges, flare_gauges, steam_gauges
from mrv.readers.notes import Notes, Unreadable
from mrv.readers.page import Page
from mrv.readers.tables import Row, Table
from mrv.readers.vocabulary.labels import IGNORE, key, mentions, pattern, without_parts
from mrv.readers.vocabulary.units import split_unit
from mrv.records import Origin, plain

say = Catalog("mrv.readers", "logs")

Parts = tuple[tuple[str, str], ...]
_FLOWS = ("gas_flow", "steam_flow", "flow")
_HOUR = 3600
_DIGITS = Decimal("1e-9")
_INTERVAL = re.compile(r"(?<=\d:\d\d) ?[-~至—–] ?\d\d?:\d\d$")


@dataclass(frozen=True, slots=True)
class _Logged:
    """One row. `flows` is None where it lacks something."""

    flows: Flows | None
    gauges: Gauges
    row: Row
    page: Page


@dataclass
class Logs:
    """Reads all the logs of a file, since a day may run over a page or a sheet."""

    _series: dict[tuple[str, Parts], dict[datetime, _Logged]] = field(default_factory=lambda: defaultdict(dict))
    _by_period: list[Figure] = field(default_factory=list)

    def read(self, page: Page, table: Table) -> bool:
        """False if the table is no log."""
        table, columns = next(filter(lambda found: found[1], _either_way(page, table)), (table, {}))
        if not columns:
            return False
        captions = captions_of(page, table)
        shared = columns.get((), {})
        flowing = {parts: shared | own for parts, own in columns.items() if set(_FLOWS) & set(own)}
        if () in flowing and len(flowing) > 1:  # The plant's own columns, or else each boiler's.
            flowing = {(): shared} if _kind(shared) else {parts: own for parts, own in flowing.items() if parts}
        for parts, own in flowing.items():
            if not _kind(own):
                heading = table.above(next(own[role] for role in _FLOWS if role in own))[-1]
                page.refuse(heading, say("lacks.state", label=shown(split_unit(heading.text)[0])), "map")
                continue
            gauges = (flare_gauges if _kind(own) == "flare" else steam_gauges)(page, table, own, captions)
            if gauges and (periods := _periods(page, table, gauges, captions)):
                self._by_period += _whole_periods(page, gauges, periods, (*captions.parts, *parts))
            elif gauges:
                self._read_rows(page, table, gauges, captions, (*captions.parts, *parts))
        return True

    def _read_rows(self, page: Page, table: Table, gauges: Gauges, captions: Captions, parts: Parts) -> None:
        series = self._series[gauges.kind, parts]
        for row, time in _times(page, table, gauges.columns, captions):
            logged = _Logged(gauges.flows(row), gauges, row, page)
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
    logged, expected = list(rows.values()), SECONDS_A_DAY // step
    first = logged[0]
    origin: Origin = first.page.sheet.at(cell_range(cell for each in (first, logged[-1]) for cell in each.row))
    flows = [(each.flows, each.gauges.is_rate) for each in logged if each.flows is not None]
    slots = {(time.hour * _HOUR + time.minute * 60 + time.second) // step for time in rows}
    is_whole = len(flows) == len(slots) == len(rows) == expected
    if not is_whole:
        notes.warn(origin, say("day_incomplete", day=day, count=len(flows), expected=expected))
    for name, unit in first.gauges.gives.items():
        value = None
        if is_whole and all(name in each for each, _ in flows):
            amounts = (each[name] * (Decimal(step) / _HOUR if is_rate else 1) for each, is_rate in flows)
            value = sum(amounts, Decimal(0)).quantize(_DIGITS)
        typed = f"Σ{expected} {first.gauges.working[name]} = {plain(value or Decimal(0))}"
        yield Figure(name, first.gauges.label, Period.day(day), "log", value, typed, unit, origin, parts)


def _periods(page: Page, table: Table, gauges: Gauges, captions: Captions) -> dict[Period, Row]:
    """The rows of a steam log that has one for each day or month. Nothing, if it is not plainly such a log."""
    at = gauges.columns.get("day", gauges.columns.get("time", 0))
    if gauges.kind != "steam" or gauges.is_rate or {"day", "time"} <= set(gauges.columns) or captions.doubt:
        return {}
    rows = [row for row in table.body if not _is_summary(page, row, gauges.columns)]
    hint = "month" if _heads_months(page, table, at) else "date"
    stamps = [s for s in stamps_of([row[at].text for row in rows], hint) if isinstance(s, Stamp) and not s.clock]
    try:
        periods = [stamp.within(captions.when).period for stamp in stamps]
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
            yield Figure(
                name, gauges.label, period, "log" if period.days == 1 else "month", value, typed, unit, origin, parts
            )


def _either_way(page: Page, table: Table) -> Iterator[tuple[Table, dict[Parts, dict[str, int]]]]:
    yield table, _columns(page, table)
    if sum(bool(_role(page, [row[0]])[0]) for row in table.rows[:12]) > 2:
        yield (turned := table.turned()), _columns(page, turned)


def _columns(page: Page, table: Table) -> dict[Parts, dict[str, int]]:
    """The columns of each boiler or flare by their role. Nothing, if the table is no log."""
    columns: dict[Parts, dict[str, int]] = defaultdict(dict)
    unused, doubled = [], []
    for at in range(len(table.header[0])):
        above = table.above(at)
        role, parts = _role(page, above)
        if role and role != IGNORE and columns[parts].setdefault(role, at) != at:
            doubled += above[-1:] if above != table.above(at - 1) else []
        elif above and role in ("", IGNORE):
            unused.append(above[-1])
    shared = columns[()]
    month = next((at for at in range(len(table.header[0])) if _heads_months(page, table, at)), None)
    if month is not None and not {"time", "day"} & set(shared) and any("feedwater" in own for own in columns.values()):
        shared["day"], unused = month, [cell for cell in unused if cell not in table.above(month)]
    if not {"time", "day"} & set(shared) or not any(_kind(shared | own) for own in columns.values()):
        return {}
    clocks = [row[shared.get("time", shared.get("day", 0))].text for row in table.body[:50]]
    has_hours = any(":" in text and not re.search(r" 0?0:00(:00)?$", text) for text in clocks)
    if any(page.labels.tag(cell.text).name for cell in unused) and not has_hours:
        return {}  # A daily report that also lists its steam.
    for cell in doubled:
        page.refuse(cell, say("column_twice", label=shown(cell.text)), "map")
    for cell in unused:
        is_lacking = not any("flame" in own for own in columns.values()) and _role(page, [cell])[0] != IGNORE
        if is_lacking and mentions("flame", cell.text):
            page.refuse(cell, say("maybe_flame", label=shown(split_unit(cell.text)[0])), "map")
        page.leave_out(cell, cell.text, say("not_needed"))
        page.ask(cell, split_unit(cell.text)[0], "log_headings")
    return columns


def _heads_months(page: Page, table: Table, column: int) -> bool:
    return any(page.labels.tag(cell.text).role == "month" for cell in table.above(column))


def _role(page: Page, above: Row) -> tuple[str, Parts]:
    labels = [split_unit(cell.text)[0] for cell in above]
    labels = labels if any(labels) else [cell.text for cell in above]  # 小时 is a heading as well as a unit.
    if len(labels) == 1 and (role := page.labels.find("log_headings", labels[0])):
        return role, ()
    if labels and page.labels.find("log_headings", labels[-1].partition("(")[0]) == "flame":  # 火焰(1=有)
        labels[-1] = labels[-1].partition("(")[0]
    parts, rest = without_parts("".join(labels))
    for word in ("gauge", "absolute"):
        rest = pattern(word).sub("", rest)
    inner = [] if any(page.labels.find("log_headings", label) == "feedwater" for label in labels[:-1]) else labels[-1:]
    return next(filter(None, (page.labels.find("log_headings", text) for text in [rest, *inner])), ""), parts


def _kind(columns: dict[str, int]) -> str:
    if "methane" in columns and {"flow", "gas_flow"} & set(columns):
        return "flare"
    has_state = {"pressure", "temperature"} <= set(columns)
    return "steam" if has_state and ("steam_flow" in columns or {"flow", "feedwater"} <= set(columns)) else ""


def _times(page: Page, table: Table, columns: dict[str, int], captions: Captions) -> Iterator[tuple[Row, datetime]]:
    """Each row with the time at which its interval starts. A log that has 24:00 stamps the ends of its hours."""
    rows = [row for row in table.body if not _is_summary(page, row, columns)]
    timed = [row[columns.get("time", columns.get("day", 0))] for row in rows]
    clocks = stamps_of(
        [f"{cell.text}:00" if len(cell.text) < 3 else _INTERVAL.sub("", cell.text) for cell in timed], "period"
    )
    days = stamps_of([row[columns["day"]].text if "day" in columns else "" for row in rows], "date")
    stamps_ends = any(isinstance(clock, Stamp) and clock.clock == SECONDS_A_DAY for clock in clocks)
    day: Stamp | Text | None = None
    for row, cell, clock, own_day in zip(rows, timed, clocks, days, strict=True):
        day = own_day if "day" in columns and row[columns["day"]].text else day
        try:
            yield row, _time(cell, clock, day, captions) - timedelta(seconds=stamps_ends)
        except Unreadable as error:
            page.refuse(cell, error.cause)


def _time(cell: Cell, clock: Stamp | Text | None, day: Stamp | Text | None, captions: Captions) -> datetime:
    for stamp in (clock, day, captions.doubt):
        if isinstance(stamp, Text) and (stamp is not captions.doubt or not (isinstance(clock, Stamp) and clock.year)):
            raise Unreadable(stamp)
    if isinstance(clock, Stamp):
        when = (clock.within(day) if isinstance(day, Stamp) else clock).within(captions.when)
        if when.day:
            return datetime.combine(when.period.start, datetime.min.time()) + timedelta(seconds=when.clock or 0)
    raise Unreadable(say("no_time", text=shown(cell.text)))


def _is_summary(page: Page, row: Row, columns: dict[str, int]) -> bool:
    """A footer, or a row of totals or means."""
    naming = [row[0], *(row[columns[role]] for role in ("time", "day") if role in columns)]
    for cell in naming:
        if not key(cell.text).isdigit() and any(mentions(word, cell.text) for word in ("total", "running", "other")):
            page.leave_out(cell, cell.text, say("summary_row"))
            return True
    has_time = any(cell.text[:1].isdigit() for cell in naming[1:] if not is_blank(cell.text))
    return not has_time and not any(is_figure(row[at].text) for at in columns.values())
