"""Tiny files for the readers' tests, and ways to read them with no database."""

import csv
import io
from decimal import Decimal
from html import escape

import openpyxl
import xlwt

from mrv.ingest.import_options import checked_mappings, checked_options
from mrv.readers.reader import read_file
from mrv.records import plain


def rows_of(text):
    """A table written with commas, its rows on lines or between ``|``."""
    return list(csv.reader(line.strip() for line in text.strip().replace("|", "\n").split("\n")))


def turned(rows):
    width = max(map(len, rows))
    return [list(column) for column in zip(*(row + [""] * (width - len(row)) for row in rows), strict=True)]


def typed(text):
    """As a spreadsheet takes what is typed into it."""
    try:
        return float(text) if isinstance(text, str) and text[-1:].isdigit() else text or (0 if text == 0 else None)
    except ValueError:
        return text


def as_csv(rows, delimiter=",", encoding="utf-8"):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(sheets, merges=(), formats=None, hidden=()):
    """`sheets` is one table, or tables by name."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows_of(rows) if isinstance(rows, str) else rows:
            sheet.append([typed(cell) for cell in row])
        for merge in merges:
            sheet.merge_cells(merge)
        for cell, code in (formats or {}).items():
            sheet[cell].number_format = code
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_xls(rows, percent=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            elif cell != "":
                sheet.write(r, c, typed(cell), *[xlwt.easyxf(num_format_str="0.0%")] * (c in percent))
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_html(rows, encoding="gb18030"):
    body = "".join("<tr>" + "".join(f"<td>{escape(str(c)) or '&nbsp;'}</td>" for c in row) + "</tr>\n" for row in rows)
    return f"<html><head><meta charset={encoding}></head><body><table>{body}</table></body></html>".encode(encoding)


def as_xml(rows):
    cells = ("".join(f"<Cell><Data ss:Type='String'>{escape(str(c))}</Data></Cell>" for c in row) for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    table = "".join(f"<Row>{row}</Row>" for row in cells)
    sheet = f"<Worksheet ss:Name='Sheet1'><Table>{table}</Table></Worksheet>"
    return f"<?xml version='1.0'?><Workbook xmlns='{space}' xmlns:ss='{space}'>{sheet}</Workbook>".encode()


#: Every way of saving a table that must give the same result.
SAVED = {
    "csv": as_csv,
    "bom": lambda rows: as_csv(rows, encoding="utf-8-sig"),
    "gb18030-semicolon": lambda rows: as_csv(rows, ";", "gb18030"),
    "utf16-tab": lambda rows: as_csv(rows, "\t", "utf-16"),
    "utf16-unmarked": lambda rows: as_csv(rows, ",", "utf-16-le"),
    "xlsx": as_xlsx,
    "xlsx-from-c3": lambda rows: as_xlsx([[], [], *(["", "", *row] for row in rows)]),
    "xls": as_xls,
    "html": as_html,
    "xml": as_xml,
}


def read(table, name="file", *, map=None, unit=None, density=None, blank_is_zero=False, sheets=(), encoding=None):
    """The content of a table, given as bytes or in the short form of `rows_of`."""
    stated = {"unit": unit, "density": density, "blank_is_zero": blank_is_zero, "sheets": sheets, "encoding": encoding}
    options = checked_options({}, mappings=checked_mappings(map or {}), **stated)
    return read_file(name, io.BytesIO(as_csv(rows_of(table)) if isinstance(table, str) else table), options)


def figures(table, **options):
    """``name period value`` for each reading of a table that has no problem, in order."""
    content = read(table, **options)
    assert [str(problem) for problem in content.notes.problems] == []
    return sorted(f"{each.name} {each.period} {plain(each.value)}" for each in content.readings)


def problems(table, **options):
    return "\n".join(map(str, read(table, **options).notes.problems))


def warnings(table, **options):
    return "\n".join(map(str, read(table, **options).notes.warnings))


def waste_kg(table, **options):
    """The net weight of each ticket that counts, by time."""
    content = read(table, **options)
    assert [str(problem) for problem in content.notes.problems] == []
    batches = list(content.tickets.batches())
    content.close()
    return [Decimal(int(net)) / 1000 for batch in batches for net in batch["net"][batch["kind"] == "waste"]]
