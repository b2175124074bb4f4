"""A list of plants as a spreadsheet: one sheet with a row for each plant, and one with a row for each year."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import xlsxwriter

from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from mrv.fleet.listing import Row
from mrv.fleet.plant import PER_TONNE, YearBrief, per_tonne
from mrv.fleet.plant import say as shared
from mrv.fleet.totals import STATES, totals_of
from mrv.reporting.numbers import UNKNOWN
from mrv.reporting.workbook.sheet import FIRST_ROW, FONT, HEADER_ROW, Book, Sheet
from mrv.store.steps import state_label

say = Catalog("mrv.reporting", "fleet")

_Cell = Text | str | float | None


@dataclass(frozen=True)
class _Column:
    heading: Text
    width: int = 13
    looks: str = "whole"


def render_fleet(rows: Sequence[Row], caveats: Sequence[Text], today: date) -> bytes:
    """An .xlsx file in the current language. It holds no formula at all, and an unknown figure is a dash."""
    stream = io.BytesIO()
    workbook = xlsxwriter.Workbook(stream, {"in_memory": True, "default_format_properties": FONT})
    book, note = Book(workbook), joined([say("note", day=today), *caveats, shared("per_tonne")], Text(" ", ""))
    plants = book.sheet(say("plants"))
    _write_table(plants, say("plants"), note, _plant_columns(), [list(_plant_cells(row)) for row in rows])
    # A row apart, so that sorting or filtering the plants leaves it where it is.
    _write_row(plants, FIRST_ROW + len(rows) + 1, _plant_columns(), _total_cells(rows, today), "figure")
    years = [list(_year_cells(row, year, today)) for row in rows for year in row.plant.years]
    _write_table(book.sheet(say("years")), say("years"), note, _year_columns(), years)
    workbook.close()
    return stream.getvalue()


def _plant_columns() -> list[_Column]:
    return [
        *_shared_columns(_Column(say("owner"), 28)),
        _Column(say("left_out")),
        _Column(shared("heading.missing"), 26),
        _Column(shared("heading.flags")),
        _Column(shared("heading.step"), 38),
        _Column(say("remark"), 18),
    ]


def _year_columns() -> list[_Column]:
    own = [_Column(say("year"), 9), _Column(say("start")), _Column(say("end")), _Column(say("state"))]
    return [*_shared_columns(*own), _Column(shared("heading.missing"), 70)]


def _shared_columns(*own: _Column) -> list[_Column]:
    credits = [_Column(say("in_unit", heading=shared(f"heading.{state}"), unit="tCO2e")) for state in STATES]
    measures = [
        _Column(say("in_unit", heading=shared(f"heading.{name}"), unit=measure.unit), 16, "worked")
        for name, measure in PER_TONNE.items()
    ]
    return [_Column(shared("heading.name"), 32), _Column(say("id"), 16), *own, *credits, *measures]


def _plant_cells(row: Row) -> Iterator[_Cell]:
    plant = row.plant
    yield from (plant.name, plant.id, plant.owner)
    yield from (row.figures[name] for name in (*STATES, *PER_TONNE))
    yield from (len(row.totals.left_out), joined(row.missing), plant.open_flags)
    yield row.step.title if row.step else shared("plant.finished")
    yield joined(plant.remarks)


def _total_cells(rows: Sequence[Row], today: date) -> list[_Cell]:
    plants = [row.plant for row in rows]
    totals, years = totals_of(plants, today), [year for plant in plants for year in plant.years]
    figures = [*(totals.tonnes(state) for state in STATES), *(per_tonne(years, measure) for measure in PER_TONNE)]
    return [say("total"), "", "", *figures, len(totals.left_out), "", sum(plant.open_flags for plant in plants), "", ""]


def _year_cells(row: Row, year: YearBrief, today: date) -> Iterator[_Cell]:
    yield from (row.plant.name, row.plant.id, year.number, str(year.period.start), str(year.period.end))
    yield state_label(year.state)
    yield from (year.tonnes if state == year.standing else "" for state in STATES)
    yield from (per_tonne([year], measure) for measure in PER_TONNE)
    yield joined(year.missing(today), SEMICOLON)


def _write_table(sheet: Sheet, title: Text, note: Text, columns: list[_Column], rows: list[list[_Cell]]) -> None:
    sheet.begin(title, [column.width for column in columns])
    sheet.head(note, [column.heading for column in columns], frozen_columns=1)
    for number, cells in enumerate(rows, FIRST_ROW):
        _write_row(sheet, number, columns, cells, "line")
    sheet.worksheet.autofilter(HEADER_ROW, 0, HEADER_ROW + len(rows), len(columns) - 1)


def _write_row(sheet: Sheet, row: int, columns: list[_Column], cells: list[_Cell], looks: str) -> None:
    for number, (column, cell) in enumerate(zip(columns, cells, strict=True)):
        if cell is None:
            sheet.text(row, number, UNKNOWN, f"{looks} right")
        elif isinstance(cell, Text | str):
            sheet.text(row, number, cell, f"{looks} left wrap")
        else:
            sheet.number(row, number, cell, f"{looks} {column.looks}")
