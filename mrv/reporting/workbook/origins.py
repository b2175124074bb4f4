"""The list of every input cell: where its value came from, and whether it has been changed since."""

from mrv.reporting.workbook.addresses import Address
from mrv.reporting.workbook.layout import Layout
from mrv.reporting.workbook.sheet import FIRST_ROW, HEADER_ROW, Book, say
from mrv.reporting.workbook.tables import label_of

_WIDTHS = {"cell": 18, "quantity": 58, "written": 16, "unit": 13, "changed": 11, "origin": 90}
_CELL, _QUANTITY, _WRITTEN, _UNIT, _CHANGED, _ORIGIN = range(len(_WIDTHS))


def write_origins(book: Book, layout: Layout) -> str:
    """Returns a formula that counts the changed inputs."""
    sheet = book.sheet(say("sheet.origins"))
    sheet.begin(say("origins.title"), list(_WIDTHS.values()))
    sheet.head(say("origins.note"), [say(f"column.{key}") for key in _WIDTHS])
    inputs = [(term, cell, term.source) for term, cell in layout.cells.items() if term.source]
    for row, (term, cell, source) in enumerate(inputs, FIRST_ROW):
        live, written = cell.seen_from(sheet.name), Address(sheet.name, row, _WRITTEN).local
        sheet.link(row, _CELL, live, f"{cell.sheet} {cell.local}", "line")
        sheet.text(row, _QUANTITY, label_of(layout.glossary, term), "line wrap")
        sheet.number(row, _WRITTEN, term.value, "line")
        sheet.text(row, _UNIT, term.unit, "line left")
        verdicts = "1,0" if term.value is None else f"IF({live}={written},0,1),1"
        sheet.formula(row, _CHANGED, f"IF(ISNUMBER({live}),{verdicts})", 0, "line centre")
        sheet.text(row, _ORIGIN, source.text, "line quiet wrap")
    first, last = (Address(sheet.name, row, _CHANGED) for row in (FIRST_ROW, HEADER_ROW + len(inputs)))
    sheet.alarm(first[1:], last[1:], f"{first.local}=1")
    sheet.worksheet.autofilter(HEADER_ROW, 0, last.row, _ORIGIN)
    return f"SUM({first.seen_from('')}:{last.local})"
