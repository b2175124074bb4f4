"""The sheets of monthly figures and of samples."""

import math

from methodologies.vocabulary import MIX_TOLERANCE
from mrv.reporting.workbook.addresses import Address
from mrv.reporting.workbook.data import Grid, GridValue, Row
from mrv.reporting.workbook.sheet import FIRST_ROW, Book, Sheet, say

_ORIGIN_WIDTH = 44


def write_grid(book: Book, grid: Grid) -> None:
    sheet, first = book.sheet(grid.name), len(grid.keys)
    columns = [*grid.columns, *([say("column.sum")] if grid.adds_up_to else [])]
    largest = max((e.term.value or 0 for row in grid.rows for e in row.entries if e.term), default=0)
    width = max(len(f"{largest:,.4f}") + 3, 12)
    sheet.begin(grid.title, [*grid.keys.values(), *[width] * len(columns), _ORIGIN_WIDTH])
    sheet.head(grid.note, [*grid.keys, *columns, say("column.origin")], frozen_columns=first)
    for number, row in enumerate(grid.rows, FIRST_ROW):
        for column, key in enumerate(row.keys):
            sheet.text(number, column, key, "line centre wrap")
        for column, entry in enumerate(row.entries, first):
            _write_entry(sheet, number, column, entry)
        if grid.adds_up_to:
            _write_sum(sheet, Address(grid.name, number, first), row, grid.adds_up_to)
        sheet.text(number, first + len(columns), row.origin, "line quiet left wrap")
    # A year's number is a label here, and no sum should take it in.
    sheet.worksheet.ignore_errors({"number_stored_as_text": f"A1:C{FIRST_ROW + len(grid.rows)}"})


def _write_entry(sheet: Sheet, row: int, column: int, entry: GridValue) -> None:
    lacking = "alarm" if entry.is_lacking else ""
    if entry.gap:
        sheet.text(row, column, say("gap", ref=entry.gap), "line centre")
    elif entry.term is None:
        sheet.text(row, column, say("missing") if entry.is_lacking else "", f"line centre {lacking}")
    elif entry.is_read:
        sheet.input(row, column, entry.term, f"measured {lacking}")
    else:
        sheet.number(row, column, entry.term.value, f"line quiet measured {lacking}")


def _write_sum(sheet: Sheet, first: Address, row: Row, expected: float) -> None:
    """For the eye only: no formula reads it."""
    last, own = (first._replace(column=first.column + len(row.entries) + step) for step in (-1, 0))
    total = math.fsum(float(entry.term) for entry in row.entries if entry.term)
    sheet.formula(own.row, own.column, f"SUM({first.local}:{last.local})", total, "line tonnes")
    sheet.alarm(own[1:], own[1:], f"ROUND(ABS({own.local}-{expected}),9)>{MIX_TOLERANCE}")
