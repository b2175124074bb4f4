"""The changes that a person makes to a layout. Each gives a new one."""

from dataclasses import replace
from decimal import Decimal

from methodologies.periods import Period
from mrv.readers.cells import Area
from mrv.readers.layout.model import Correction, Dates, Heading, Kind, Layout, Place, Rule, Table, Use


def table_at(layout: Layout, sheet: str, row: int | None, column: int | None) -> tuple[Table, Place] | None:
    """The table that has that cell, or the first that has that row or that column."""
    for table in layout.tables:
        for place in table.places:
            area = place.cells
            has_row = row is None or row in area.rows or (table.kind == Kind.TICKETS and row > area.top)
            if place.sheet == sheet and has_row and (column is None or column in area.columns):
                return table, place
    return None


def with_rule(layout: Layout, table: Table, label: str, rule: Rule, *, is_row: bool) -> Layout:
    """In every table of the file that reads that label as this one does, such as those of the other months."""
    side = "rows" if is_row else "columns"
    before = getattr(table, side).get(label)

    def changed(other: Table) -> Table:
        rules = getattr(other, side)
        is_alike = other is table or (other.kind == table.kind and before and rules.get(label) == before)
        return replace(other, **{side: {**rules, label: rule}}) if is_alike else other  # type: ignore[arg-type]

    return replace(layout, tables=tuple(map(changed, layout.tables)))


def with_density(layout: Layout, fuel: str, density: Decimal) -> Layout:
    tables = (replace(table, densities={**table.densities, fuel: density}) for table in layout.tables)
    return replace(layout, tables=tuple(tables))


def with_value(layout: Layout, kind: Kind, text: str, meaning: str) -> Layout:
    tables = (replace(t, values={**t.values, text: meaning}) if t.kind == kind else t for t in layout.tables)
    return replace(layout, tables=tuple(tables))


def with_heading(layout: Layout, table: Table, place: Place, line: str, role: Heading | None) -> Layout:
    """None makes it a line of figures. One row is set aside on its own sheet only, since it may be a day's."""
    headings = {name: own for name, own in {**table.headings, line: role}.items() if own}
    if role == Heading.NOTE and line.isdecimal():
        return with_table(without_place(layout, place), replace(table, places=(place,), headings=headings))
    return with_changes(layout, table, replace(table, headings=headings))


def with_changes(layout: Layout, table: Table, changed: Table) -> Layout:
    return replace(layout, tables=tuple(changed if other is table else other for other in layout.tables))


def with_period(layout: Layout, place: Place, period: Period | None) -> Layout:
    def changed(table: Table) -> Table:
        places = (replace(own, period=period, source="user") if own == place else own for own in table.places)
        return replace(table, places=tuple(places))

    return replace(layout, tables=tuple(map(changed, layout.tables)))


def without_place(layout: Layout, place: Place) -> Layout:
    tables = (replace(t, places=tuple(own for own in t.places if own != place)) for t in layout.tables)
    return replace(layout, tables=tuple(table for table in tables if table.places))


def with_table(layout: Layout, table: Table) -> Layout:
    return replace(layout, tables=(*layout.tables, table))


def with_drawn_table(layout: Layout, sheet: str, cells: Area, kind: Kind) -> Layout:
    """In the place of any that it overlaps. All but its cells and its kind is left for detection to fill in."""
    for place in [place for table in layout.tables for place in table.places]:
        if place.sheet == sheet and (place.cells.overlaps(cells) or kind == Kind.TICKETS):
            layout = without_place(layout, place)
    return with_table(layout, Table(kind, (Place(sheet, cells),), rule=Rule(use=Use.ASK), dates=Dates.ASK))


def with_correction(layout: Layout, sheet: str, cell: Area, correction: Correction | None) -> Layout:
    others = [fix for fix in layout.corrections if (fix.sheet, fix.cell) != (sheet, cell)]
    return replace(layout, corrections=(*others, *filter(None, [correction])))


def with_sheet(layout: Layout, sheet: str, *, is_read: bool) -> Layout:
    """A sheet that is to be read again, and has no table, is detected."""
    others = {name: why for name, why in layout.left_out.items() if name != sheet}
    return replace(layout, left_out=others if is_read else others | {sheet: "ignored"})


def with_periods_of(layout: Layout, earlier: Layout) -> Layout:
    """The periods that a person gave for an earlier upload of the same file."""
    given = {place.sheet: place.period for t in earlier.tables for place in t.places if place.source == "user"}
    for place in [place for table in layout.tables for place in table.places if place.sheet in given]:
        period = given[place.sheet]
        if period and (place.period is None or place.period.overlap(period) == period):
            layout = with_period(layout, place, period)
    return layout
