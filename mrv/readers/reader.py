"""From one file to its readings, samples and tickets: sheets, then a layout, then the records that it gives."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, islice, repeat
from os import SEEK_END
from typing import IO, TYPE_CHECKING, NamedTuple

from methodologies.core.problems import Refusal
from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from mrv.readers.detection.proposal import Detector
from mrv.readers.formats.opening import sheets_of
from mrv.readers.formats.sheets import SHEET_CELLS, Sheet, check_cells
from mrv.readers.grid import Grid
from mrv.readers.layout.applying import apply_layout, note_hidden_rows
from mrv.readers.layout.corrections import Corrections, corrected, corrections_on, note_corrections
from mrv.readers.layout.model import Kind, Layout, Table
from mrv.readers.layout.page import Page, reason
from mrv.readers.notes import Notes
from mrv.readers.options import Options
from mrv.records import Origin, Reading, Sample

if TYPE_CHECKING:
    from mrv.readers.tickets.spool import Spool

say = Catalog("mrv.readers", "files")

#: How many rows are read before it is known whether a sheet holds tickets, which need not fit in memory.
_HEAD_ROWS = 1000

#: Told how many rows of a sheet of tickets have been read, and about how many it has.
Advance = Callable[[int, int], None]


class Shown(NamedTuple):
    """A sheet that is watched. Its `grid` starts at its first row, and its `window` holds the watched rows."""

    grid: Grid
    window: Grid


@dataclass
class Content:
    """What a file holds. It must not be stored if its notes have problems. Close it to free its tickets.

    `layout` is the one that it was read with, and `layouts_used` are the remembered ones that went into it.
    """

    notes: Notes = field(default_factory=Notes)
    readings: list[Reading] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    tickets: "Spool | None" = None
    sheets: list[str] = field(default_factory=list)
    layout: Layout = field(default_factory=Layout)
    layouts_used: tuple[str, ...] = ()
    shown: dict[str, Shown] = field(default_factory=dict)

    def close(self) -> None:
        if self.tickets:
            self.tickets.close()


def read_file(
    name: str,
    stream: IO[bytes],
    options: Options,
    advance: Advance = lambda _done, _all: None,
    watched: Mapping[str, range] | None = None,
) -> Content:
    """With the layout that detection proposes, from the options and any layouts that they hold."""
    content, given = Content(Notes(watched or {})), options.layout or Layout()
    is_own = bool(given.sha256) and given.sha256 == sha256_of(stream)
    detector = Detector(name, options, content.notes, given if is_own else None)
    content.layout = Layout(
        corrections=given.corrections,
        blank_is_zero=options.blank_is_zero or given.blank_is_zero,
        encoding=options.encoding or given.encoding,
        file=name,
    )
    _Reading(content, detector, options.mapped, advance).read(name, stream, is_same_file=is_own)
    content.layouts_used = tuple(filter(None, detector.used))
    notes = content.notes
    if given.tables and not is_own and not detector.used:
        notes.warn(Origin(name), say("layout_does_not_fit"))
    has_period = any(place.period for table in given.tables for place in table.places)
    if has_period and not is_own and any(problem.field == "period" for problem in notes.problems):
        notes.refuse(Origin(name), say("period_of_another_file"), "period")
    if not (content.readings or content.samples or (content.tickets and content.tickets.count) or notes.problems):
        notes.include(notes.warnings)
        why = _why_nothing(notes) if stream.seek(0, SEEK_END) else say("empty_file")
        notes.refuse(Origin(name), why, "map" if notes.unknown else "")
    return content


def read_again(name: str, stream: IO[bytes], layout: Layout, watched: Mapping[str, range] | None = None) -> Content:
    """With exactly the layout that an import stored. Nothing is detected."""
    content = Content(Notes(watched or {}), layout=layout)
    _Reading(content, _Stored(layout), {}, lambda _done, _all: None).read(name, stream, is_same_file=True)
    return content


def sha256_of(stream: IO[bytes]) -> str:
    stream.seek(0)
    hasher = hashlib.sha256()
    while piece := stream.read(2**20):
        hasher.update(piece)
    return hasher.hexdigest()


@dataclass(frozen=True)
class _Stored:
    """Stands in for a `Detector`, and only repeats what a layout says."""

    layout: Layout

    def why_left_out(self, sheet: Sheet) -> str:
        return self.layout.left_out.get(sheet.name, "")

    def tickets(self, head: Grid) -> Table | None:
        own = (table for table in self.layout.tables if table.kind == Kind.TICKETS)
        return next((table for table in own if table.places[0].sheet == head.name), None)

    def tables(self, _grids: list[Grid]) -> list[Table]:
        return [table for table in self.layout.tables if table.kind != Kind.TICKETS]


@dataclass
class _Reading:
    """Tickets are read as their sheet is met. The other sheets wait, since one may say how to read another."""

    content: Content
    finder: Detector | _Stored
    mapped: Mapping[str, str]
    advance: Advance
    _grids: list[Grid] = field(default_factory=list)
    _tables: list[Table] = field(default_factory=list)
    _left_out: dict[str, str] = field(default_factory=dict)
    _corrections: dict[str, Corrections] = field(default_factory=dict)
    _cells: int = 0

    def read(self, name: str, stream: IO[bytes], *, is_same_file: bool) -> None:
        content, notes = self.content, self.content.notes

        def pass_over(member: str) -> None:
            notes.leave_out(Origin(name, member), member, say("no_table_file"))

        try:
            for sheet in sheets_of(name, stream, content.layout.encoding or None, pass_over):
                self._meet(sheet, is_same_file)
            self._tables += self.finder.tables(self._grids)
        except Refusal as refusal:
            notes.include(problem.within(name) for problem in refusal.problems)
            return
        fixes = tuple(fix for own in self._corrections.values() for fix in own.values())
        content.layout = replace(content.layout, tables=tuple(self._tables), corrections=fixes, left_out=self._left_out)
        content.readings, content.samples = apply_layout(content.layout, self._grids, self._corrections, notes)

    def _meet(self, sheet: Sheet, is_same_file: bool) -> None:
        content, notes = self.content, self.content.notes
        content.sheets.append(sheet.name)
        if why := self.finder.why_left_out(sheet):
            self._left_out[sheet.name] = why
            notes.leave_out(sheet.origin, sheet.name, reason(why))
            self._show(sheet, None)
            return
        fixes = self._corrections[sheet.name] = corrections_on(
            sheet, content.layout.corrections, is_same_file=is_same_file
        )
        note_corrections(sheet, fixes, notes)
        note_hidden_rows(sheet, notes)
        sheet = corrected(sheet, fixes)
        head = Grid(sheet, most_rows=_HEAD_ROWS)
        if head.style == "comma":
            notes.warn(sheet.origin, say("decimal_commas"))
        if table := self.finder.tickets(head):
            self._read_tickets(Page(sheet, table, table.places[0], notes, head.style, corrections=fixes), head)
            self._show(sheet, head)
        else:
            self._grids.append(Grid(sheet) if head.is_cut else head)
            self._cells += self._grids[-1].width * sum(bool(kinds.strip()) for kinds in self._grids[-1].kinds)
            check_cells(self._cells, SHEET_CELLS)
            self._show(sheet, self._grids[-1])

    def _show(self, sheet: Sheet, grid: Grid | None) -> None:
        if rows := self.content.notes.watched.get(sheet.name):
            grid = grid or Grid(sheet, most_rows=_HEAD_ROWS)
            # One row more tells whether the sheet goes on.
            watched = replace(sheet, rows=lambda: chain(repeat((), rows.start), islice(sheet.rows(), rows.start, None)))
            self.content.shown[sheet.name] = Shown(
                grid, Grid(watched, most_rows=rows.stop + 1) if grid.is_cut else grid
            )

    def _read_tickets(self, page: Page, head: Grid) -> None:
        """They alone need pandas."""
        from mrv.readers.tickets.exports import read_tickets
        from mrv.readers.tickets.spool import Spool

        self.content.tickets = self.content.tickets or Spool()
        met = read_tickets(page, head, self.mapped, self.content.tickets, self.advance)
        self._tables.append(replace(page.table, values={**page.table.values, **met}))


def _why_nothing(notes: Notes) -> Text:
    if any(warning.message.code in ("day_incomplete", "part_missing") for warning in notes.warnings):
        return say("none_complete")
    if unknown := [each.label for each in notes.unknown]:
        return say("only_unknown", labels=joined(unknown[:20]), first=unknown[0])
    reasons = dict.fromkeys(
        each.why for each in notes.left_out if each.why.code not in ("aside.no_table", "aside.outside")
    )
    return say("all_left_out", reasons=joined(reasons, SEMICOLON)) if reasons else say("nothing_found")
