"""Workbooks, read by calamine, with what calamine hides put back (see `mrv.readers.formats.xlsx_marks`)."""

import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import zip_longest
from typing import IO, Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.sheets import Sheet
from mrv.readers.formats.xls_marks import xls_marks
from mrv.readers.formats.xlsx_marks import Marks, xlsx_marks
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, struct.error, SyntaxError, LookupError, ValueError)


def workbook_sheets(name: str, stream: IO[bytes], is_zip: bool) -> Iterator[Sheet]:
    """One at a time, so that only one is in memory."""
    with _damage_refused():
        marks = xlsx_marks(stream) if is_zip else xls_marks(stream.read())
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
    for index, tab in enumerate(book.sheets_metadata):
        if tab.typ == SheetTypeEnum.WorkSheet:
            with _damage_refused():
                sheet, own = book.get_sheet_by_index(index), marks[index]
            height = sheet.end[0] + 1 if sheet.end else 0
            rows = partial(_rows, sheet, own)
            hidden = tab.visible != SheetVisibleEnum.Visible
            yield Sheet(Origin(name, tab.name), rows, height, sheet.merged_cell_ranges or (), hidden)


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, EOFError, NotImplementedError, RuntimeError, OSError):
        raise Refusal(say("damaged")) from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # How Rust fails. The class cannot be imported.
            raise
        raise Refusal(say("damaged")) from None


def _rows(sheet: Any, marks: Marks) -> Iterator[Sequence[Any]]:
    """Calamine starts at the first row, but at the first column that holds something."""
    margin = [""] * sheet.start[1] if sheet.start else []
    rows = sheet.iter_rows() if sheet.start else ()
    with _damage_refused():
        for number, row in zip_longest(range(max(marks, default=-1) + 1), rows):
            cells = margin + row if row and margin else row or []
            for column, mark in marks.get(number, {}).items() if number is not None else ():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = mark(cells[column])
            yield cells
