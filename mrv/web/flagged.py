"""Which figures a flag is about, so that it can be shown beside them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from methodologies.periods import Period
from mrv.calculation.calculation import Calculation
from mrv.quality import Flag, find_doubts, flags_of
from mrv.quality.flag import Doubt
from mrv.quality.status import with_status
from mrv.review.frozen import frozen_checks
from mrv.store.records import import_ref
from mrv.web.site import database

#: A row of the grid and a month. The row is a reading's name, `SAMPLES` or `WHOLE_YEAR`.
Cell = tuple[str, Period]
SAMPLES, WHOLE_YEAR = "samples", "whole year"

#: These checks cite every record of a year. Marking them all would hide the one figure that is wrong.
_OF_A_WHOLE_YEAR = {
    *("fed_above_received", "fed_far_below_received", "year_apart", "fuel_gone"),
    *("few_samples", "reused_samples", "ticket_weights", "weighed_twice"),
}

#: By project: the hash of its last event, which covers all that is stored, and its `flags_on_figures` at that event.
_KEPT: dict[str, tuple[str, list[Flag]]] = {}


class Cells:
    """The cells in which a project's records stand."""

    def __init__(self, calculation: Calculation) -> None:
        self._of_record: dict[str, set[Cell]] = defaultdict(set)
        for reading in calculation.snapshot.readings:
            self._of_record[reading.ref] = {(reading.data.name, p.whole_month) for p in reading.data.period.months()}
        for sample in calculation.snapshot.samples:
            self._of_record[sample.ref] = {(SAMPLES, Period.day(sample.data.day).whole_month)}
        self._of_tickets: dict[str, set[Cell]] = defaultdict(set)
        for month in calculation.months:
            for number in {day.import_id for candidate in month.candidates for day in candidate.ticket_days}:
                self._of_tickets[import_ref(number)].add((month.name, month.period))

    def of(self, flag: Flag | Doubt) -> set[Cell]:
        """Empty for a flag on a setting, on a whole file, or on missing evidence."""
        if flag.period is None:
            return set()
        cells = {cell for ref in flag.records for cell in self._of_record[ref]}
        if flag.year:
            cells |= {cell for ref in flag.records for cell in self._of_tickets[ref]}
        is_wide = flag.code in _OF_A_WHOLE_YEAR
        return {(WHOLE_YEAR if is_wide else row, month) for row, month in cells if month.overlap(flag.period)}

    def rows_of(self, flag: Flag | Doubt) -> set[str]:
        return {row for row, _ in self.of(flag)}

    def holding(self, flags: Iterable[Flag]) -> Mapping[Cell, list[Flag]]:
        """Each cell's flags, in the order given."""
        found = defaultdict(list)
        for flag in flags:
            for cell in self.of(flag):
                found[cell].append(flag)
        return dict(found)


def flags_of_month(calculation: Calculation, years: Sequence[int], month: Period) -> dict[str, list[Flag]]:
    """By row. A submitted year has the flags that were frozen with it."""
    cells = Cells(calculation)
    flags = {flag.id: flag for year in years for flag in _of_year(calculation, cells, year, month)}
    held = cells.holding(with_status(flags.values(), calculation.snapshot))
    return {row: found for (row, at), found in held.items() if at == month}


def flags_on_figures(calculation: Calculation) -> list[Flag]:
    """Of all years as they stand. They take longer than the rest of a page, so they are kept until the next change."""
    project, head = calculation.project.id, calculation.snapshot.head.hash
    kept_at, flags = _KEPT.get(project, ("", []))
    if kept_at != head:
        cells = Cells(calculation)
        with database().reading() as session:
            doubts = find_doubts(session, calculation, with_later=False)
        flags = flags_of(calculation, [doubt for doubt in doubts if cells.rows_of(doubt) - {WHOLE_YEAR}])
        _KEPT[project] = head, flags
    return flags


def flags_on_samples(calculation: Calculation) -> list[Flag]:
    cells = Cells(calculation)
    return [flag for flag in flags_on_figures(calculation) if SAMPLES in cells.rows_of(flag)]


def _of_year(calculation: Calculation, cells: Cells, year: int, month: Period) -> Sequence[Flag]:
    stored = calculation.snapshot
    with database().reading() as session:
        is_submitted = stored.state(year) != "draft"
        frozen = frozen_checks(session, stored.project.id, stored.submissions(year)[-1]) if is_submitted else None
        if frozen:
            return frozen[0]
        doubts = find_doubts(session, calculation, year, with_later=False)
    return flags_of(calculation, [doubt for doubt in doubts if any(at == month for _, at in cells.of(doubt))])
