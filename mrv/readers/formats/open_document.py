"""OpenDocument spreadsheets (.ods). Calamine would give neither their merged cells nor their errors."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from zipfile import ZipFile

from mrv.readers.cells import text_of
from mrv.readers.formats.marks import as_percentage
from mrv.readers.formats.placing import Placed, placed_sheet
from mrv.readers.formats.sheets import Sheet, check_cells
from mrv.readers.formats.zips import elements
from mrv.records import Origin

_SPACE = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_OFFICE, _STYLE, _TABLE, _TEXT = (_SPACE % name for name in ("office", "style", "table", "text"))


def ods_sheets(name: str, archive: ZipFile) -> Iterator[Sheet]:
    struck: set[str] = set()
    hidden: set[str] = set()
    for element in elements(archive, "content.xml", "style", "table"):
        if element.tag == f"{_TABLE}table":
            hidden_rows: set[int] = set()
            sheet = placed_sheet(Origin(name, element.get(f"{_TABLE}name", "")), _rows(element, struck, hidden_rows))
            yield replace(sheet, hidden=element.get(f"{_TABLE}style-name") in hidden, hidden_rows=hidden_rows)
            element.clear()
        elif any(each.get(f"{_STYLE}text-line-through-style", "none") != "none" for each in element):
            struck.add(element.get(f"{_STYLE}name"))
        elif any(each.get(f"{_TABLE}display") == "false" for each in element):
            hidden.add(element.get(f"{_STYLE}name"))


def _rows(table: Any, struck: set[str], hidden_rows: set[int]) -> Iterator[list[Placed]]:
    """The file repeats an empty row down to the sheet's end, so empty rows wait for one that holds something."""
    count = given = 0
    for row in table.iter(f"{_TABLE}table-row"):
        repeats, cells = int(row.get(f"{_TABLE}number-rows-repeated", 1)), _cells(row, struck)
        if cells:
            check_cells((count + repeats) * (cells[-1].column + 1))
            yield from ([] for _ in range(count - given))
            yield from (cells for _ in range(repeats))
            given = count + repeats
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                hidden_rows.update(range(count, given))
        count += repeats


def _cells(row: Any, struck: set[str]) -> list[Placed]:
    cells, column = [], 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.tag == f"{_TABLE}table-cell" and (text := _text(cell)):
            check_cells(column + repeats, 2**14)
            across, down = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("columns", "rows"))
            is_struck = cell.get(f"{_TABLE}style-name") in struck
            cells += [Placed(text, across, down, column + step, is_struck) for step in range(repeats)]
        column += repeats
    return cells


def _text(cell: Any) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = " ".join("".join(line.itertext()) for line in cell.iterchildren(f"{_TEXT}p"))
    if shown.startswith(("#", "Err:")):
        return shown
    if kind in ("float", "currency", "percentage"):
        value = float(cell.get(f"{_OFFICE}value", ""))
        return str(as_percentage(value)) if kind == "percentage" else text_of(value)
    if kind == "date":
        return str(cell.get(f"{_OFFICE}date-value", "")).replace("T", " ")
    if not kind and not shown and (formula := cell.get(f"{_TABLE}formula")):
        return "=" + str(formula).partition("=")[2]
    return shown
