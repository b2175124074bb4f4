"""The sheets that have a term to a row: the parameters, the adjustments and each year's calculation."""

from methodologies.core.glossary import Glossary, SymbolKind
from methodologies.core.term import Term
from methodologies.core.text import CLAUSE, Text, joined
from mrv.reporting.workbook.addresses import Address
from mrv.reporting.workbook.formulas import Formulas
from mrv.reporting.workbook.layout import VALUE_COLUMN, Layout, TermSheet
from mrv.reporting.workbook.sheet import FIRST_ROW, Book, Sheet, say

_WIDTHS = {"equation": 6, "symbol": 15, "quantity": 56, "value": 16, "unit": 13, "name": 24, "basis": 80, "present": 10}
_EQUATION, _SYMBOL, _QUANTITY, _, _UNIT, _NAME, _BASIS, _PRESENT = range(len(_WIDTHS))


def write_table(book: Book, layout: Layout, table: TermSheet) -> None:
    sheet, formulas = book.sheet(table.name), Formulas(table.name, layout.cells, layout.names)
    longest = max(len(layout.names[term]) for term, _ in table.cells())
    cited = max(len(_equation(term)) for term, _ in table.cells())
    widths = _WIDTHS | {"name": max(_WIDTHS["name"], longest + 2), "equation": max(_WIDTHS["equation"], cited + 2)}
    sheet.begin(table.title, list(widths.values()))
    sheet.head(table.note, [say(f"column.{key}") for key in _WIDTHS])
    figures = set(layout.figures[table.year].values()) if table.year else set()
    for row, line in table.rows():
        if isinstance(line, Text):
            sheet.paragraph(row, 0, line, "section")
            continue
        looks = "line figure" if line in figures else "line"
        sheet.text(row, _EQUATION, _equation(line), f"{looks} centre")
        _write_symbol(sheet, row, layout.glossary, line, looks)
        sheet.text(row, _QUANTITY, label_of(layout.glossary, line, table.year), f"{looks} wrap")
        sheet.text(row, _UNIT, line.unit, f"{looks} left")
        sheet.text(row, _NAME, layout.names[line], looks)
        if line.source:
            sheet.input(row, VALUE_COLUMN, line, "")
            sheet.text(row, _BASIS, line.source.text, "line quiet wrap")
            sheet.text(row, _PRESENT, "", "line")
        else:
            _write_formula(sheet, row, formulas, line, looks, _digits(layout.glossary, line))
    # A year's sum stops at its own last month on purpose, and one equation is not like the next.
    values = f"{Address(table.name, FIRST_ROW, VALUE_COLUMN).local}:{Address(table.name, row, _PRESENT).local}"
    sheet.worksheet.ignore_errors({"formula_range": values, "formula_differs": values})
    first = Address(table.name, FIRST_ROW, _PRESENT).local
    sheet.alarm((FIRST_ROW, _PRESENT), (row, _PRESENT), f"AND(ISLOGICAL({first}),NOT({first}))")


def label_of(glossary: Glossary, term: Term, within: int | None = None) -> Text:
    """With its month or sample, or with its year unless that is `within`."""
    when = term.at or (say("in_year", year=term.year) if term.year not in (None, within) else "")
    return joined(filter(None, [glossary.label(term.symbol), when]), CLAUSE)


def _write_symbol(sheet: Sheet, row: int, glossary: Glossary, term: Term, looks: str) -> None:
    letter, subscripts = glossary.notation(term.symbol)
    if subscripts:
        pieces = [(str(letter), f"{looks} italic"), (",".join(subscripts), f"{looks} subscript")]
        sheet.pieces(row, _SYMBOL, pieces, looks)
    else:
        sheet.text(row, _SYMBOL, letter, f"{looks} italic")


def _write_formula(sheet: Sheet, row: int, formulas: Formulas, term: Term, looks: str, digits: str) -> None:
    """A formula that reads input cells gives #N/A unless each holds a number. That test has a cell of its own."""
    formula = formulas.write(term)
    sheet.text(row, _BASIS, formula, "line wrap")
    if inputs := [inner for inner in term.inputs() if inner.source]:
        are_known = all(inner.value is not None for inner in inputs)
        sheet.formula(row, _PRESENT, formulas.all_numbers(inputs), are_known, "line quiet centre")
        formula = f"IF({Address(sheet.name, row, _PRESENT).local}, {formula}, NA())"
    else:
        sheet.text(row, _PRESENT, "", "line")
    sheet.formula(row, VALUE_COLUMN, formula, term.value, f"{looks} {digits}")


def _equation(term: Term) -> str:
    if term.citation:
        return f"{term.citation.document} ({term.citation.equation})"
    return f"({term.equation})" if term.equation else ""


def _digits(glossary: Glossary, term: Term) -> str:
    if glossary.kind(term.symbol) is SymbolKind.CREDITS:
        return "whole"
    if term.unit and "/" not in term.unit:
        return "worked"
    # A condition is a bare 1 or 0.
    return "" if term.value in (0, 1) else "ratio"
