"""One month, several kinds of record: they are compared and never added, and one of them counts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from methodologies.core.protocol import Preference
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.records import MONTHLY_KINDS, Reading
from mrv.store.records import Record, TicketDay
from mrv.store.snapshot import ProjectSnapshot

say = Catalog("mrv.calculation", "calculation")

#: Between equal figures the finer kind counts, since it places the waste of a cut month in the right year.
_FINEST_FIRST = ("tickets", "log", "day", "settlement", "month")
_GRAMS_PER_TONNE = 1_000_000


def kind_label(kind: str) -> Text:
    return say(f"kind.{kind}")


@dataclass(frozen=True)
class Candidate:
    """What one kind of record says of one reading in the days of one month, its `window`.

    A figure for a span, such as 26 January to 25 February, is shared evenly among its days.
    """

    name: str
    kind: str
    window: Period
    records: Sequence[Record[Reading]] = ()
    ticket_days: Sequence[TicketDay] = ()
    #: All its tickets come from exports that the user marked as partial.
    is_partial: bool = False

    @cached_property
    def has_spans(self) -> bool:
        periods = (record.data.period for record in self.records)
        return self.kind in MONTHLY_KINDS and any(period != period.whole_month for period in periods)

    @property
    def is_dated(self) -> bool:
        return self.kind not in MONTHLY_KINDS or self.has_spans

    def within(self, part: Period) -> "Candidate":
        """The dated records of that part of the month."""
        records = [record for record in self.records if record.data.period.overlap(part)]
        days = [day for day in self.ticket_days if day.day in part]
        return Candidate(self.name, self.kind, part, records, days, self.is_partial)

    def amounts(self) -> Iterator[tuple[date, Decimal]]:
        """Each day that it has a figure for, with that figure."""
        adds_up = READINGS[self.name].over_time == "sum"
        for reading in (record.data for record in self.records):
            if not self.has_spans:
                yield reading.period.start, reading.value
            elif days := reading.period.overlap(self.window):
                share = reading.value / reading.period.days if adds_up else reading.value
                yield from ((day, share) for day in days.dates())
        yield from ((day.day, Decimal(day.grams) / _GRAMS_PER_TONNE) for day in self.ticket_days)

    @cached_property
    def value(self) -> Decimal:
        if not self.records:
            return Decimal(sum(day.grams for day in self.ticket_days)) / _GRAMS_PER_TONNE
        values, over_time = [value for _, value in self.amounts()], READINGS[self.name].over_time
        return (
            max(values) if over_time == "max" else sum(values, Decimal()) / (len(values) if over_time == "mean" else 1)
        )

    @cached_property
    def _days(self) -> set[date]:
        return {day for day, _ in self.amounts()}

    def covers(self, part: Period) -> bool:
        """Days must all be there. Tickets and spot values need none in particular, but at least one."""
        if not self.is_dated:
            return True
        if self.kind == "tickets":
            return not self.is_partial and any(day.day in part for day in self.ticket_days)
        days = sum(day in part for day in self._days)
        return days == part.days if READINGS[self.name].over_time == "sum" else days > 0


@dataclass(frozen=True)
class Month:
    """One reading in one calendar month. `parts` are the month's days in each crediting year."""

    name: str
    period: Period
    parts: Sequence[Period]
    candidates: Sequence[Candidate]
    preference: Preference

    @property
    def credited(self) -> Period:
        return Period(self.parts[0].start, self.parts[-1].end)

    @cached_property
    def complete(self) -> list[Candidate]:
        return [c for c in self.candidates if all(c.covers(part) for part in self.parts)]

    @cached_property
    def counted(self) -> Candidate:
        if len(self.candidates) == 1:
            return self.candidates[0]
        kind, way = self.preference
        if preferred := [c for c in self.candidates if c.kind == kind]:
            return preferred[0]
        # An incomplete run of days says nothing by being low, but does by being high.
        if way == "higher" or not self.complete:
            return max(self.candidates, key=lambda c: (self.compared(c), c in self.complete))
        return min(self.complete, key=self.compared)

    def compared(self, candidate: Candidate) -> Decimal:
        """Its figure for the whole month; or for the credited days, where some kind was kept only for those."""
        if self.credited == self.period or all(self._spans_month(c) for c in self.candidates):
            return candidate.value
        if candidate.is_dated:
            return candidate.within(self.credited).value
        shared = READINGS[self.name].over_time == "sum"
        return candidate.value * self.credited.days / self.period.days if shared else candidate.value

    def _spans_month(self, candidate: Candidate) -> bool:
        beyond = not candidate.is_dated or any(day not in self.credited for day, _ in candidate.amounts())
        return beyond and candidate.covers(self.period)


def months_of(snapshot: ProjectSnapshot) -> list[Month]:
    """Every month of the crediting period that has a current record, by reading and then by date."""
    project = snapshot.project
    parts: dict[tuple[int, int], list[Period]] = defaultdict(list)
    for part in (part for year in project.years for part in year.period.months()):
        parts[part.start.year, part.start.month].append(part)
    found, methodology, submitted = _candidates(snapshot), project.methodology, _submitted_kinds(snapshot)
    months = [
        Month(name, Period.month(*month), parts[month], candidates, methodology.preference(project, name))
        for name in READINGS
        for month in parts
        if (candidates := [found[key] for kind in _FINEST_FIRST if (key := (name, month, kind)) in found])
    ]
    return [
        each for month in months for each in _whole_or_parted(month, submitted.get((month.name, month.parts[0].end)))
    ]


def kinds_at_end(snapshot: ProjectSnapshot, year: int) -> dict[str, str]:
    """By reading, the kind that counts in a year's last month. A submission keeps this, for `_submitted_kinds`."""
    last_day = snapshot.year(year).period.end
    return {month.name: month.counted.kind for month in months_of(snapshot) if last_day in month.credited}


def _submitted_kinds(snapshot: ProjectSnapshot) -> dict[tuple[str, date], str]:
    """A locked year keeps its choice, whatever the next year's days of the same month turn out to be."""
    locked = [snapshot.submissions(y.number)[-1] for y in snapshot.project.years if snapshot.state(y.number) != "draft"]
    return {(name, step.last_day): kind for step in locked for name, kind in step.event.detail["kinds"].items()}


def _whole_or_parted(month: Month, submitted: str | None) -> Iterator[Month]:
    """A month that two years share is compared whole if every kind covers it, and else part by part."""
    is_simple = len(month.parts) == 1 or len(month.candidates) == 1
    if is_simple or (len(month.complete) == len(month.candidates) and submitted in (None, month.counted.kind)):
        yield month
        return
    preferred, way = month.preference
    for part, kind in zip(month.parts, (submitted or preferred, preferred), strict=True):
        if present := [c for c in month.candidates if not c.is_dated or any(day in part for day, _ in c.amounts())]:
            yield Month(month.name, month.period, [part], present, (kind, way))


def _candidates(snapshot: ProjectSnapshot) -> Mapping[tuple[str, tuple[int, int], str], Candidate]:
    records: dict[tuple[str, tuple[int, int], str], list[Record[Reading]]] = defaultdict(list)
    for record in sorted((r for r in snapshot.readings if r.status == "current"), key=lambda r: r.data.period.start):
        period = record.data.period
        for start in [period.start] if period.days == 1 else [part.start for part in period.months()]:
            records[record.data.name, (start.year, start.month), record.data.kind].append(record)
    tickets: dict[tuple[int, int], list[TicketDay]] = defaultdict(list)
    for day in snapshot.ticket_days:
        tickets[day.day.year, day.day.month].append(day)
    candidates = {key: Candidate(key[0], key[2], Period.month(*key[1]), found) for key, found in records.items()}
    partial = {imported.id for imported in snapshot.imports if imported.is_partial}
    for month, days in tickets.items():
        is_partial = all(day.import_id in partial for day in days)
        weighed = Candidate("waste_received", "tickets", Period.month(*month), (), days, is_partial)
        candidates[weighed.name, month, weighed.kind] = weighed
    return candidates
