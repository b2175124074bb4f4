"""Proposing the layout of a whole file, sheet by sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from methodologies.core.text import Catalog
from mrv.readers.cells import Area
from mrv.readers.dates import LONGEST_SPAN, period_text, whole_year
from mrv.readers.detection.blocks import Block, blocks_of, header_of
from mrv.readers.detection.captions import CaptionFinder, Captions, cover_of
from mrv.readers.detection.headings import headings_of
from mrv.readers.detection.logs import log_headings, log_table
from mrv.readers.detection.periods import period_of, stamps_in
from mrv.readers.detection.reuse import Known, best_match, differences, informed, likeness, overlaid, undated
from mrv.readers.detection.samples import holds_samples
from mrv.readers.detection.shapes import Shapes
from mrv.readers.detection.tables import Draft, reading_table, sample_table
from mrv.readers.detection.tickets import ticket_place, ticket_table
from mrv.readers.detection.topics import is_whole_plant
from mrv.readers.formats.sheets import Sheet
from mrv.readers.grid import Grid
from mrv.readers.layout.model import DATE_HEADINGS, Heading, Kind, Layout, Place, Table, Use
from mrv.readers.notes import Notes
from mrv.readers.options import Options
from mrv.readers.tickets.header import HEAD_ROWS, find_header
from mrv.readers.vocabulary.labels import Labels, key, mentions
from mrv.readers.vocabulary.words import title_words
from mrv.records import Origin

say = Catalog("mrv.readers", "tables")
say_of_layouts = Catalog("mrv.readers", "layouts")


class Detector:
    """Finds the tables of one file. `own` is the layout that was written for this very file, if there is one."""

    def __init__(self, file: str, options: Options, notes: Notes, own: Layout | None) -> None:
        self.used: dict[str, None] = {}
        self._options, self._notes, self._own = options, notes, own
        self._file = file
        self._labels = Labels(options.mapped)
        named = {"": options.layout} if options.layout else options.remembered
        self._known = [] if own else [Known(name, each, table) for name, each in named.items() for table in each.tables]
        self._captions = CaptionFinder(self._labels, options.folders)
        self._shapes = Shapes()
        self._year = 0
        self._cover: Captions | None = None

    def why_left_out(self, sheet: Sheet) -> str:
        """The reason not to read a sheet at all, if there is one."""
        if self._options.sheets and sheet.tab:
            return "" if key(sheet.tab) in map(key, self._options.sheets) else "not_chosen"
        if self._own:
            return self._own.left_out.get(sheet.name, "")
        return "hidden" if sheet.hidden else ""

    def tickets(self, head: Grid) -> Table | None:
        """If the sheet that starts with these rows is a weighbridge export, its table."""
        has_header = find_header(head.words[:HEAD_ROWS], self._labels) is not None
        header = find_header(head.texts[:HEAD_ROWS], self._labels) if has_header else None
        if self._own and (given := list(self._given(head))):
            known, draft = given[0]
            if known.table.kind != Kind.TICKETS:
                return None
            is_same_header = header and ticket_place(header)[1] == draft.headings
            detected = ticket_table(draft, header) if header and is_same_header else draft.table(Kind.TICKETS)
            return overlaid(detected, known, draft, is_same_file=True)
        of_tickets = [known for known in self._known if known.table.kind == Kind.TICKETS]
        if header is None:
            return next(self._drawn(head, of_tickets, []), None)
        area, headings = ticket_place(header)
        # The tickets of a long export are no notes under its header, and its footer is out of sight.
        body = Block(area._replace(top=area.bottom + 1, bottom=head.height), (area.bottom + 1,))
        draft = self._draft(head, area, [Block(area, tuple(area.rows)), *[body] * head.is_cut], headings)
        match = best_match(of_tickets, draft)
        is_settled = match is not None and all(
            rule.unit for rule in match[0].table.columns.values() if rule.means == "net"
        )
        detected = ticket_table(
            replace(draft, notes=Notes()) if is_settled and not self._options.units else draft, header
        )
        return self._with_known(detected, *match) if match else detected

    def tables(self, grids: Sequence[Grid]) -> list[Table]:
        """Those of all the other sheets."""
        titles = [grid.text(row, 0) for grid in grids[:40] for row in range(min(grid.height, 3))]
        years = {stamp.year for title in titles for stamp in stamps_in(title)}
        self._year = (years - {0}).pop() if len(years - {0}) == 1 else 0
        self._cover = cover_of(grids, self._labels)
        found = [table for grid in grids for table in self._of_sheet(grid)]
        return _joined(found if self._own else _with_phases_as_checks(found, grids))

    def _of_sheet(self, grid: Grid) -> list[Table]:
        if self._own and (given := list(self._given(grid))):
            return [overlaid(self._as_known(draft, known), known, draft, is_same_file=True) for known, draft in given]
        if alike := self._shapes.find(grid):
            return [self._placed_again(grid, table, alike.blocks) for table in alike.tables]
        blocks = blocks_of(grid, self._labels)
        drawn = list(self._drawn(grid, [known for known in self._known if known.table.kind != Kind.TICKETS], blocks))
        free = [block for block in blocks if not any(block.area.overlaps(table.places[0].cells) for table in drawn)]
        tables = [*drawn, *(self._of_block(grid, block, blocks) for block in free)]
        self._shapes.keep(grid, tables, blocks)
        return tables

    def _given(self, grid: Grid) -> Iterator[tuple[Known, Draft]]:
        """The tables that this file's own layout has on a sheet."""
        layout = self._own or Layout()
        here = [(table, place) for table in layout.tables for place in table.places if place.sheet == grid.name]
        blocks = [Block(place.cells, tuple(int(n) - 1 for n in t.headings if n.isdecimal())) for t, place in here]
        for table, place in here:
            captions = self._captions.around(grid, place.cells, blocks)
            headings = table.headings or self._headings_within(grid, place.cells, captions, table.kind)
            if place.period or place.source:
                dated = self._with_users_period(place)
            else:
                dated = self._place(grid, place.cells, captions, headings, table.kind)
            yield (
                Known("", layout, table),
                Draft(grid, dated, headings, captions, self._labels, self._options, self._notes),
            )

    def _headings_within(self, grid: Grid, area: Area, captions: Captions, kind: Kind) -> Mapping[str, Heading]:
        """Of a table of which a person has given only the cells."""
        area = area._replace(bottom=min(area.bottom, grid.height), right=min(area.right, grid.width))
        block = Block(area, header_of(grid, self._labels, area))
        if kind in (Kind.TICKETS, Kind.LOG):
            return dict.fromkeys((str(row + 1) for row in block.header_rows or [area.top]), Heading.LABEL)
        return headings_of(grid, block, captions, self._labels)

    def _drawn(self, grid: Grid, candidates: list[Known], blocks: list[Block]) -> Iterator[Table]:
        """Tables that a person drew where detection finds none, or another, and that stand in the same place again."""
        taken: list[Area] = []
        for known in candidates:
            area = known.table.places[0].cells
            if any(block.area[:2] == area[:2] for block in blocks) or any(map(area.overlaps, taken)):
                continue
            if known.table.kind != Kind.TICKETS:
                area = area._replace(
                    bottom=max([area.bottom, *(b.area.bottom for b in blocks if b.area.overlaps(area))])
                )
            draft = self._draft(grid, area, [*blocks, Block(area)], dict(known.table.headings))
            if likeness(known, draft) == 1 and (match := best_match([known], draft)):
                taken.append(area)
                yield self._with_known(self._as_known(draft, known), *match)

    def _of_block(self, grid: Grid, block: Block, blocks: list[Block]) -> Table:
        draft = self._draft(grid, block.area, blocks, {})
        if headings := log_headings(draft, block):
            draft, kind = replace(draft, headings=headings), Kind.LOG
        else:
            draft = replace(draft, headings=headings_of(grid, block, draft.captions, self._labels))
            kind = Kind.SAMPLES if holds_samples(draft.lines, self._labels) else Kind.READINGS
        match = best_match([known for known in self._known if known.table.kind != Kind.TICKETS], draft)
        if match:
            draft, kind = match[1], match[0].table.kind
        else:
            self._say_what_no_longer_fits(draft, kind)
        draft = replace(draft, place=self._place(grid, block.area, draft.captions, draft.headings, kind))
        return (
            self._with_known(self._as_known(draft, match[0]), match[0], draft)
            if match
            else self._described(draft, kind)
        )

    def _say_what_no_longer_fits(self, draft: Draft, kind: Kind) -> None:
        """Of a remembered layout, if the table has its title."""
        title = undated(draft.table(kind).title)
        titled = [known for known in self._known if known.name and title and undated(known.table.title) == title]
        if titled and not any(known.name in self.used for known in titled):
            origin = draft.grid.sheet.origin
            self._notes.warn_once(origin, say_of_layouts("no_fit", name=titled[0].name))
            for difference in differences(titled[0], self._described(replace(draft, notes=Notes()), kind)):
                self._notes.warn_once(origin, difference)

    def _as_known(self, draft: Draft, known: Known) -> Table:
        return self._described(informed(draft, known.table), known.table.kind)

    def _described(self, draft: Draft, kind: Kind) -> Table:
        if kind == Kind.TICKETS:
            return draft.table(kind)
        return (
            log_table(draft)
            if kind == Kind.LOG
            else sample_table(draft)
            if kind == Kind.SAMPLES
            else reading_table(draft)
        )

    def _with_known(self, detected: Table, known: Known, draft: Draft) -> Table:
        self.used[known.name] = None
        table = overlaid(detected, known, draft)
        for difference in differences(known, table):
            self._notes.warn_once(draft.grid.sheet.origin, difference)
        return table

    def _draft(self, grid: Grid, area: Area, blocks: list[Block], headings: dict[str, Heading]) -> Draft:
        captions = self._captions.around(grid, area, blocks)
        place = self._place(grid, area, captions, headings, Kind.READINGS)
        return Draft(grid, place, headings, captions, self._labels, self._options, self._notes)

    def _placed_again(self, grid: Grid, table: Table, blocks: list[Block]) -> Table:
        area = table.places[0].cells
        captions = self._captions.around(grid, area, blocks)
        return replace(table, places=(self._place(grid, area, captions, table.headings, table.kind),))

    def _place(self, grid: Grid, area: Area, captions: Captions, headings: Mapping[str, Heading], kind: Kind) -> Place:
        period, source = period_of(captions, self._labels, year=self._year, of_samples=kind == Kind.SAMPLES)
        if self._cover and (period is None or period.days > LONGEST_SPAN):
            covered, _ = period_of(self._cover, self._labels, of_samples=kind == Kind.SAMPLES)
            if covered and (period is None or period.overlap(covered) == covered != period):
                period, source = covered, "cover"
        is_undated = bool(headings) and DATE_HEADINGS.isdisjoint(headings.values()) and kind == Kind.READINGS
        if (
            period
            and period.days == 1
            and is_undated
            and mentions("monthly", *captions.about)
            and not mentions("daily", *captions.about)
        ):
            period = whole_year(period.start.year)  # A monthly report with no date but the day of writing.
        return self._with_users_period(Place(grid.name, area, period, source))

    def _with_users_period(self, place: Place) -> Place:
        """It supplies what the file lacks, and never overrules it."""
        given, own = self._options.period, place.period
        if given is None:
            return place
        narrows = own is None or (own.overlap(given) == given and (own.days > LONGEST_SPAN or given.days == 1))
        if not narrows and own and not own.overlap(given):
            self._notes.warn_once(
                Origin(self._file, place.sheet), say("period_not_needed", given=given, own=period_text(own))
            )
        return replace(place, period=given, source="user") if narrows else place


def _with_phases_as_checks(tables: list[Table], grids: Sequence[Grid]) -> list[Table]:
    """Beside a sheet for the whole plant, those of its phases only check it."""
    if not any(table.rule.parts for table in tables):
        return tables
    tabs = {grid.name: grid.sheet.tab for grid in grids}

    def names_readings(table: Table) -> bool:
        return any(rule.means for rule in (table.rule, *table.rows.values(), *table.columns.values()))

    if not any(is_whole_plant(tabs[table.places[0].sheet]) and names_readings(table) for table in tables):
        return tables
    of_phases = {name for name, tab in tabs.items() if title_words(key(tab)).parts}
    return [
        replace(table, rule=replace(table.rule, use=Use.CHECK))
        if table.rule.parts and table.rule.use == Use.COUNT and table.places[0].sheet in of_phases
        else table
        for table in tables
    ]


def _joined(tables: list[Table]) -> list[Table]:
    """Tables of one shape as one, with all their places."""
    joined: list[tuple[Table, list[Place]]] = []
    for table in tables:
        for at, (first, places) in enumerate(joined[-50:], max(len(joined) - 50, 0)):
            if first.rows is table.rows and first.rule == table.rule:
                places += table.places
                break
            if merged := _merged(first, table):
                joined[at] = merged, [*places, *table.places]
                break
        else:
            joined.append((table, list(table.places)))
    return [replace(table, places=tuple(places)) for table, places in joined]


def _merged(one: Table, other: Table) -> Table | None:
    """None if they differ in more than the labels that only one of them has."""
    own = {"places": one.places, "rows": one.rows, "columns": one.columns, "values": one.values, "title": one.title}
    pairs = ((one.rows, other.rows), (one.columns, other.columns), (one.values, other.values))
    if replace(other, **own) != one or any(a[label] != b[label] for a, b in pairs for label in a.keys() & b.keys()):  # type: ignore[arg-type]
        return None
    if one.columns.keys() != other.columns.keys() or (
        one.rows and other.rows and not one.rows.keys() & other.rows.keys()
    ):
        return None
    if other.rows.keys() <= one.rows.keys() and other.values.keys() <= one.values.keys():
        return one
    return replace(one, rows={**one.rows, **other.rows}, values={**one.values, **other.values})
