"""Applying a layout's tables to the sheets that they stand on."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations

from methodologies.core.text import Catalog
from mrv.readers.cells import Area, address
from mrv.readers.formats.sheets import Sheet
from mrv.readers.grid import NUMBER, Grid
from mrv.readers.layout.corrections import Corrections, pointed_figures
from mrv.readers.layout.figures import Figure, readings_of
from mrv.readers.layout.lines import Lines, basis_of, lines_of
from mrv.readers.layout.logs import Logs
from mrv.readers.layout.model import DATE_HEADINGS, Dates, Kind, Layout, Place, Table, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.layout.readings import ReadingTable
from mrv.readers.layout.ruling import Ruling
from mrv.readers.layout.samples import Samples
from mrv.readers.layout.totals import Total, check_totals
from mrv.readers.layout.workings import Registers
from mrv.readers.notes import Fate, Notes, Spot
from mrv.records import Origin, Reading, Sample

say = Catalog("mrv.readers", "tables")

_MOST_RULINGS = 100


class _Rulings:
    """A report with a sheet for every day has only a few different ones, which need be worked out only once."""

    def __init__(self) -> None:
        self._kept: dict[object, Ruling] = {}

    def of(self, grid: Grid, table: Table, place: Place) -> Ruling:
        if not DATE_HEADINGS.isdisjoint(table.headings.values()):
            return Ruling(table, lines_of(grid, place.cells, table.headings, place.period), grid)
        basis = id(table), frozenset(grid.sheet.struck), basis_of(grid, place.cells, table.headings)
        if (ruling := self._kept.get(basis)) is None:
            if len(self._kept) == _MOST_RULINGS:
                self._kept.clear()
            ruling = self._kept[basis] = Ruling(table, lines_of(grid, place.cells, table.headings, None), grid)
        return ruling


def apply_layout(
    layout: Layout, grids: Sequence[Grid], corrections: Mapping[str, Corrections], notes: Notes
) -> tuple[list[Reading], list[Sample]]:
    """To the sheets that hold no tickets."""
    placed: dict[str, list[tuple[Table, Place]]] = defaultdict(list)
    for table in layout.tables:
        for place in table.places:
            placed[place.sheet].append((table, place))
    figures: list[Figure] = []
    samples, logs, rulings = Samples(), Logs(), _Rulings()
    for grid in grids:
        own, fixes = sorted(placed[grid.name], key=lambda each: each[1].cells), corrections.get(grid.name, {})
        pages = [Page(grid.sheet, table, place, notes, grid.style, layout.blank_is_zero, fixes) for table, place in own]
        if not _overlap(pages):
            figures += _read_sheet(grid, pages, samples, logs, rulings, notes)
        figures += pointed_figures(grid, fixes, notes)
        _note_the_rest(grid, [place.cells for _, place in own], fixes, notes)
    return readings_of([*figures, *logs.figures(notes)], notes), samples.found


def _overlap(pages: Sequence[Page]) -> bool:
    """No number may count twice."""
    clashing = [(one, other) for one, other in combinations(pages, 2) if one.place.cells.overlaps(other.place.cells)]
    for one, other in clashing:
        one.notes.refuse(one.sheet.at(str(one.place.cells)), say("tables_overlap", other=other.place.cells), "layout")
    return bool(clashing)


def _read_sheet(
    grid: Grid, pages: Sequence[Page], samples: Samples, logs: Logs, rulings: _Rulings, notes: Notes
) -> list[Figure]:
    figures: list[Figure] = []
    totals: list[Total] = []
    registers = Registers()
    for page in pages:
        table, place = page.table, page.place
        if table.rule.use in (Use.SKIP, Use.ASK):
            cells = [grid.cell(row, column) for row, column in _numbers(grid, place.cells)]
            page.leave_out(cells, table.title or grid.sheet.tab, reason(table.rule.why))
            continue
        if table.kind == Kind.SAMPLES:
            samples.read(page, grid, lines_of(grid, place.cells, table.headings, place.period))
        elif table.kind == Kind.LOG:
            logs.read(page, grid, lines_of(grid, place.cells, table.headings, place.period))
        else:
            ruling, before = rulings.of(grid, table, place), len(figures)
            ReadingTable(page, figures, totals, registers).read(grid, ruling)
            if len(figures) > before:
                _say_how_it_was_dated(page, ruling.lines)
    check_totals(totals, figures, grid.sheet, notes)
    return figures


def _say_how_it_was_dated(page: Page, lines: Lines) -> None:
    origin = page.sheet.origin
    if page.table.dates not in (Dates.AS_WRITTEN, Dates.ASK):
        page.notes.warn_once(origin, say(f"dates.{page.table.dates}"))
    if page.place.source == "file" and not any(line.date.stamp and line.date.stamp.year for line in lines.all):
        page.notes.warn_once(Origin(origin.file), say("date_from_file_name"))
    if page.table.month_starts != 1:
        page.notes.warn_once(origin, say("own_months", day=page.table.month_starts))


def _numbers(grid: Grid, area: Area) -> list[tuple[int, int]]:
    rows = range(area.top, min(area.bottom + 1, grid.height))
    return [(r, c) for r in rows for c in area.columns if grid.kinds[r][c : c + 1] == NUMBER]


def _note_the_rest(grid: Grid, areas: Sequence[Area], fixes: Corrections, notes: Notes) -> None:
    """The numbers that stand in no table."""
    outside = []
    covered = {
        row for area in areas if area.left == 0 and area.right >= grid.width - 1 for row in area.rows[: grid.height]
    }
    for row, kinds in enumerate(grid.kinds):
        if row in covered:
            continue
        inside = sum(kinds.count(NUMBER, area.left, area.right + 1) for area in areas if area.top <= row <= area.bottom)
        if kinds.count(NUMBER) > inside:
            columns = [column for column, kind in enumerate(kinds) if kind == NUMBER and (row, column) not in fixes]
            outside += [(row, column) for column in columns if not any(area.holds(row, column) for area in areas)]
    if outside:
        notes.leave_out(grid.sheet.at(address(*outside[0])), "", reason("outside"), len(outside))
        notes.mark((Spot(grid.name, *at) for at in outside), Fate.LEFT_OUT, reason("outside"))
    elif grid.height and grid.name and not areas and not fixes:
        notes.leave_out(grid.sheet.origin, grid.name, reason("no_table"))


def note_hidden_rows(sheet: Sheet, notes: Notes) -> None:
    """They count, as they do in a spreadsheet's own sums. A filter that was left on may be why they are hidden."""
    if rows := sorted(sheet.hidden_rows):
        listed = ", ".join(str(row + 1) for row in rows[:20]) + ("…" if len(rows) > 20 else "")
        notes.warn_once(sheet.origin, say("hidden_rows", count=len(rows), rows=listed))
