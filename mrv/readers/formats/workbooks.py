"""Workbooks, read by calamine, with what calamine hides put back (see `mrv.readers.formats.marks`)."""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import zip_longest
from typing import IO, Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mrv.readers.formats.marks import Marks
from mrv.readers.formats.sheets import Sheet
from mrv.readers.formats.xls_marks import xls_marks
from mrv.readers.formats.xlsb_marks import xlsb_marks
from mrv.readers.formats.xlsx_marks import xlsx_marks
from mrv.readers.formats.zips import damage_refused, mended, open_zip
from mrv.records import Origin

_MANY_SHEETS = 50
_AHEAD = 4


def binary_sheets(name: str, stream: IO[bytes]) -> Iterator[Sheet]:
    """Of an .xls or .et file."""
    with damage_refused():
        marks = xls_marks(stream.read())
        yield from _sheets(name, stream, marks)


def zipped_sheets(name: str, stream: IO[bytes]) -> Iterator[Sheet]:
    """Of an .xlsx or .xlsb file."""
    with damage_refused():
        archive = open_zip(stream)
        if any("\\" in member.orig_filename for member in archive.infolist()):
            archive = open_zip(stream := mended(archive))
        marks = xlsb_marks(archive) if "xl/workbook.bin" in archive.namelist() else xlsx_marks(archive)
        done = 0
        try:
            for done, sheet in enumerate(_sheets(name, stream, marks), 1):  # noqa: B007
                yield sheet
        except CalamineError:
            yield from list(_sheets(name, mended(archive), marks))[done:]


def _sheets(name: str, stream: IO[bytes], marks: list[Marks]) -> Iterator[Sheet]:
    stream.seek(0)
    book = CalamineWorkbook.from_filelike(stream)
    tabs = {index: tab for index, tab in enumerate(book.sheets_metadata) if tab.typ == SheetTypeEnum.WorkSheet}
    for (index, tab), sheet in zip(tabs.items(), _loaded(book, list(tabs)), strict=True):
        own = marks[index]
        yield Sheet(
            Origin(name, tab.name),
            partial(_rows, sheet, own),
            height=sheet.end[0] + 1 if sheet.end else 0,
            merges=sheet.merged_cell_ranges or own.merges,
            hidden=tab.visible != SheetVisibleEnum.Visible,
            struck=own.struck,
            hidden_rows=own.hidden_rows,
        )


def _loaded(book: CalamineWorkbook, indices: list[int]) -> Iterator[Any]:
    """A few sheets may each be large, so they come one at a time. Of many, the next is loaded in a second thread."""
    if len(indices) < _MANY_SHEETS:
        yield from map(book.get_sheet_by_index, indices)
        return
    with ThreadPoolExecutor(1) as pool:
        ahead = deque(pool.submit(book.get_sheet_by_index, index) for index in indices[:_AHEAD])
        for index in indices[_AHEAD:]:
            ahead.append(pool.submit(book.get_sheet_by_index, index))
            yield ahead.popleft().result()
        yield from (each.result() for each in ahead)


def _rows(sheet: Any, marks: Marks) -> Iterator[Sequence[Any]]:
    """Calamine starts at the first row, but at the first column that holds something."""
    margin = [""] * sheet.start[1] if sheet.start else []
    rows = sheet.iter_rows() if sheet.start else ()
    with damage_refused():
        if not (margin or marks.cells):
            yield from rows
            return
        for number, row in zip_longest(range(max(marks.cells, default=-1) + 1), rows):
            cells = margin + row if row and margin else row or []
            for column, mark in marks.cells.get(number, {}).items() if number is not None else ():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = mark(cells[column])
            yield cells
