"""Writing cells. Text is always written as text, whatever it begins with, and an unknown as #N/A."""

import textwrap
from collections.abc import Sequence
from typing import Any

from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text

say = Catalog("mrv.reporting.workbook", "workbook")

FONT = {"font_name": "Arial", "font_size": 10, "valign": "vcenter"}
#: Every sheet but the summary has a title, a note, and then its column headings.
HEADER_ROW = 2
FIRST_ROW = HEADER_ROW + 1

_INK, _RULE, _GREY, _RED = "#1F3A4D", "#D0D7DC", "#6B747B", "#B3261E"
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _INK},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": _INK},
    "section": {"bold": True, "font_color": _INK, "bg_color": "#D9E4EC"},
    "line": {"bottom": 1, "bottom_color": _RULE},
    "figure": {"bold": True, "bg_color": "#F1F5F8"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF8D6", "border": 1, "border_color": _RULE},
    "quiet": {"font_color": _GREY},
    "alarm": {"bold": True, "font_color": _RED},
    "link": {"font_color": "#0B5CAD", "underline": 1},
    "wrap": {"text_wrap": True},
    "left": {"align": "left", "indent": 1},
    "flush": {"align": "left"},
    "centre": {"align": "center"},
    "right": {"align": "right"},
    "italic": {"italic": True},
    "subscript": {"font_script": 2},
    "whole": {"num_format": "#,##0"},
    "tonnes": {"num_format": "#,##0.00"},
    "worked": {"num_format": "#,##0.000"},
    "ratio": {"num_format": "0.0000000"},
    "percent": {"num_format": "0.00%"},
    "measured": {"num_format": "#,##0.00??"},
}
_A4 = 9
_LINE_HEIGHT = 14
_HIGHEST_ROW = 409
#: A spreadsheet allows 255 UTF-16 units in the note that shows when a cell is selected.
_LONGEST_PROMPT = 250


class Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats: dict[str, Any] = {}

    def sheet(self, name: Text | str) -> "Sheet":
        return Sheet(self, self._workbook.add_worksheet(str(name)))

    def format(self, looks: str) -> Any:
        """`looks` are names with spaces between. A later one wins."""
        if looks not in self._formats:
            merged = {key: value for look in looks.split() for key, value in _LOOKS[look].items()}
            self._formats[looks] = self._workbook.add_format(merged)
        return self._formats[looks]


class Sheet:
    def __init__(self, book: Book, worksheet: Any) -> None:
        self._book = book
        self._widths: Sequence[float] = ()
        self._lines: dict[int, int] = {}
        self.worksheet = worksheet
        self.name = str(worksheet.name)

    def begin(self, title: Text, widths: Sequence[float]) -> None:
        self._widths = widths
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        self.worksheet.hide_gridlines(2)
        self.worksheet.set_paper(_A4)
        self.worksheet.fit_to_pages(1, 0)
        self.worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        self.worksheet.set_footer("&L&A&R&P / &N")
        self.text(0, 0, title, "title")
        self.worksheet.set_row(0, 2 * _LINE_HEIGHT)

    def head(self, note: Text, headings: Sequence[Text | str], frozen_columns: int = 0) -> None:
        """What stays in view, and on every printed page."""
        self.paragraph(1, 0, note, "quiet")
        for column, heading in enumerate(headings):
            self.text(HEADER_ROW, column, heading, "header centre wrap")
        self.worksheet.freeze_panes(FIRST_ROW, frozen_columns)
        self.worksheet.repeat_rows(HEADER_ROW)
        self.worksheet.set_landscape()

    def text(self, row: int, column: int, text: object, looks: str = "", columns: int = 1) -> None:
        words = str(text)
        self._fit(row, words if "wrap" in looks.split() else "", sum(self._widths[column : column + columns]))
        if words.startswith("<r>"):
            # XlsxWriter would take it for its own markup, and write it unescaped.
            self.pieces(row, column, [(words[:1], looks), (words[1:], looks)], looks)
        elif words:
            self.worksheet.write_string(row, column, words, self._book.format(looks))
        else:
            self.worksheet.write_blank(row, column, None, self._book.format(looks))

    def pieces(self, row: int, column: int, pieces: Sequence[tuple[str, str]], looks: str) -> None:
        """Text whose pieces each have their own looks."""
        parts = [part for words, own in pieces for part in (self._book.format(own), words)]
        self.worksheet.write_rich_string(row, column, *parts, self._book.format(looks))

    def paragraph(self, row: int, column: int, text: object, looks: str = "") -> None:
        """Text from this column to the last."""
        self.worksheet.merge_range(row, column, row, len(self._widths) - 1, "", self._book.format(looks))
        self.text(row, column, text, f"{looks} wrap", len(self._widths) - column)

    def number(self, row: int, column: int, value: float | None, looks: str) -> None:
        if value is None:
            self.formula(row, column, "NA()", None, looks)
        else:
            self.worksheet.write_number(row, column, value, self._book.format(looks))

    def formula(self, row: int, column: int, formula: str, value: float | str | None, looks: str) -> None:
        """With its value, for a reader that does not calculate: a preview, or Excel's protected view."""
        shown = "#N/A" if value is None else value
        self.worksheet.write_formula(row, column, f"={formula}", self._book.format(looks), shown)

    def link(self, row: int, column: int, target: str, text: object, looks: str) -> None:
        self.worksheet.write_url(row, column, f"internal:{target}", self._book.format(f"{looks} link"), str(text))

    def input(self, row: int, column: int, term: Term, looks: str) -> None:
        """A cell for the verifier to change. It takes only a number, and shows its origin when selected."""
        self.number(row, column, term.value, f"input {looks}")
        origin = "".join(c if c.isprintable() else " " for c in str(term.source.text if term.source else ""))
        short = origin.encode("utf-16-le")[: 2 * _LONGEST_PROMPT].decode("utf-16-le", "ignore")
        rule = {"validate": "decimal", "criteria": ">=", "value": 0, "error_message": str(say("not_amount"))}
        prompt = {"input_title": str(say("column.origin")), "input_message": short if short == origin else f"{short}…"}
        self.worksheet.data_validation(row, column, row, column, rule | prompt)

    def _fit(self, row: int, words: str, room: float) -> None:
        """Not every spreadsheet makes a row as high as its wrapped text, and none does so for merged cells."""
        # A Chinese character is as wide as two letters, and a line may break after it.
        widened = "".join(letter if letter.isascii() else "x " for letter in words)
        lines = sum(len(textwrap.wrap(line, int(room))) for line in widened.split("\n"))
        self._lines[row] = max(self._lines.get(row, 1), lines)
        self.worksheet.set_row(row, min(_LINE_HEIGHT * self._lines[row] + 3, _HIGHEST_ROW))

    def alarm(self, first: tuple[int, int], last: tuple[int, int], condition: str) -> None:
        """Red wherever `condition`, which is written for the first cell, holds."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self._book.format("alarm")}
        self.worksheet.conditional_format(*first, *last, rule)
