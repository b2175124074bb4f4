"""The calculation workbook: a result's derivation as input cells and live formulas.

No equation is restated here. `layout` gives each term of the derivation a cell, and `formulas` writes each term's
operation from its operands' names and cells. So a new equation needs no change in this package, but a new operation
in `methodologies.core.term` needs its function in `formulas`.
"""

import io
from datetime import datetime

import xlsxwriter

from mrv.calculation.calculation import Calculation
from mrv.reporting.workbook.grids import write_grid
from mrv.reporting.workbook.layout import lay_out
from mrv.reporting.workbook.origins import write_origins
from mrv.reporting.workbook.sheet import FONT, Book, say
from mrv.reporting.workbook.summary import write_summary
from mrv.reporting.workbook.tables import write_table

__all__ = ["render_workbook"]


def render_workbook(calculation: Calculation, year: int, today: Calculation | None = None) -> bytes:
    """An .xlsx file of years 1 to `year`, in the current language. The same calculations give the same bytes.

    Where `calculation` is frozen, `today` is the one that has the states and the issuances since.
    """
    layout, stream = lay_out(calculation, year), io.BytesIO()
    workbook = xlsxwriter.Workbook(stream, {"in_memory": True, "default_format_properties": FONT})
    workbook.set_properties(
        {"title": str(say("title")), "created": datetime.fromisoformat(calculation.snapshot.head.at)}
    )
    book = Book(workbook)
    summary = book.sheet(say("sheet.summary"))
    write_table(book, layout, layout.parameters)
    for grid in layout.grids:
        write_grid(book, grid)
    for table in layout.calculations:
        write_table(book, layout, table)
    write_summary(summary, calculation, today or calculation, layout, changes=write_origins(book, layout))
    for term, name in layout.names.items():
        workbook.define_name(name, f"={layout.cells[term].absolute}")
    workbook.close()
    return stream.getvalue()
