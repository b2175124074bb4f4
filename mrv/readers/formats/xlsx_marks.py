"""The `mrv.readers.formats.marks` of an .xlsx file."""

import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from mrv.readers.cells import column_number
from mrv.readers.formats.marks import Mark, Marks, Styles, format_mark, instead
from mrv.readers.formats.placeholders import Placeholders
from mrv.readers.formats.sheets import MB, check_cells
from mrv.readers.formats.zips import elements, link_targets

_FILLED_CELL = re.compile(rb'c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>\s*<[^/]')
#: A sheet is within the limit on cells if it has none outside A1:ZZ9999, or none outside A1:Z999999.
_OUTSIDE = (re.compile(rb'r="[A-Z](?:[A-Z]{2}|[A-Z]?\d{5})'), re.compile(rb'r="[A-Z](?:[A-Z]|\d{7})'))
_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(?!<v>[^<])|<f\b[^>]*/>(?!<v>[^<])")
_STYLED_CELL = rb'<c r="([A-Z]+)(\d+)" s="(%s)"[^>/]*(/?)>'
_ERROR_OR_HIDDEN = (b't="e"', b"t='e'", b' hidden="1"', b' hidden="true"')
_PREAMBLE = 2**12
_HIDDEN = ("1", "true")


def xlsx_marks(archive: ZipFile) -> list[Marks]:
    """For each sheet, in the workbook's order."""
    book = list(elements(archive, "xl/workbook.xml", "sheet", "calcPr"))
    targets = link_targets(archive, "xl/_rels/workbook.xml.rels")
    is_stale = any(element.get("fullCalcOnLoad") in ("1", "true") for element in book)
    members = [targets[value] for element in book for name, value in element.items() if name.endswith("}id")]
    styles, zeros = _styles(archive), None
    if is_stale:
        zeros = Placeholders(lambda: (piece for member in members for piece in _whole_rows(archive, member)))
    return [
        _quick_marks(archive, member, styles, zeros) or _parsed_marks(archive, member, styles, zeros)
        for member in members
    ]


def _styles(archive: ZipFile) -> Styles:
    if "xl/styles.xml" not in archive.namelist():
        return Styles({}, set())
    found = elements(archive, "xl/styles.xml", "numFmts", "fonts", "cellXfs")
    lists = {each.tag.rpartition("}")[2]: each for each in found}
    codes = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in lists.get("numFmts", ())}
    struck_fonts = {
        number
        for number, font in enumerate(lists.get("fonts", ()))
        if any(strike.get("val", "1") not in ("0", "false") for strike in font.iterchildren("{*}strike"))
    }
    formats, struck = {}, set()
    for number, style in enumerate(lists.get("cellXfs", ())):
        if mark := format_mark(int(style.get("numFmtId", 0)), codes):
            formats[number] = mark
        if int(style.get("fontId", 0)) in struck_fonts:
            struck.add(number)
    return Styles(formats, struck)


def _quick_marks(archive: ZipFile, member: str, styles: Styles, zeros: Placeholders | None) -> Marks | None:
    """By searching the bytes. None if the sheet must be parsed. It also refuses a sheet that spans too many cells."""
    numbers = b"|".join(b"%d" % number for number in styles.numbers)
    # Only a large sheet is worth the search for a long, narrow table. A small one is soon measured.
    unseen = list(_OUTSIDE if archive.getinfo(member).file_size > MB else _OUTSIDE[:1])
    marks, must_parse = Marks(), False
    for piece in _whole_rows(archive, member):
        must_parse = must_parse or _may_hide_something(piece, zeros)
        unseen = [outside for outside in unseen if not outside.search(piece)]
        if numbers and not must_parse:
            styled = re.findall(_STYLED_CELL % numbers, piece)
            must_parse = len(styled) != len(re.findall(rb' s="(?:%s)"' % numbers, piece))
            for letters, row, style, is_empty in styled:
                if not is_empty:
                    marks.add_style(int(row) - 1, column_number(letters.decode()), int(style), styles)
    if not unseen:
        _check_extent(archive, member)
    return None if must_parse else marks


def _may_hide_something(rows: bytes, zeros: Placeholders | None) -> bool:
    """An error, a hidden row, or a formula with no result. A search for one letter is far quicker than for several."""
    if b"e" in rows and any(sign in rows for sign in _ERROR_OR_HIDDEN):
        return True
    if b"f" not in rows:
        return False
    if b":f>" in rows:
        return True
    return b"<f" in rows and bool(_FORMULA_WITHOUT_RESULT.search(rows) or (zeros and zeros.may_be_in(rows)))


def _check_extent(archive: ZipFile, member: str) -> None:
    height = width = 0
    for piece in _whole_rows(archive, member):
        if cells := _FILLED_CELL.findall(piece):
            letters, rows = map(set, zip(*cells, strict=True))
            width = max(width, *(column_number(each.decode()) + 1 for each in letters))
            height = max(height, *map(int, rows))
            check_cells(height * width)


def _whole_rows(archive: ZipFile, member: str) -> Iterator[bytes]:
    """The sheet in pieces, none of which ends within a row. Most of what stands before the rows is left out."""
    with archive.open(member) as stream:
        rest = stream.read(_PREAMBLE).split(b"sheetData", 1)[-1]
        while piece := stream.read(4 * MB):
            whole, end, rest = (rest + piece).rpartition(b"row>")
            yield whole + end
    yield rest


def _parsed_marks(archive: ZipFile, member: str, styles: Styles, zeros: Placeholders | None) -> Marks:
    marks, number = Marks(), -1
    for row in elements(archive, member, "row"):
        number, column = int(row.get("r", number + 2)) - 1, -1
        if row.get("hidden") in _HIDDEN and len(row):
            marks.hidden_rows.add(number)
        for cell in row:
            column = column_number(cell.get("r", "").rstrip("0123456789")) if cell.get("r") else column + 1
            if len(cell):
                marks.add_style(number, column, int(cell.get("s", 0)), styles)
            if mark := _fault(cell, zeros):
                marks.add(number, column, mark)
        row.clear()
    return marks


def _fault(cell: Any, zeros: Placeholders | None) -> Mark | None:
    kind = cell.get("t")
    if kind != "e" and not (len(cell) and str(cell[0].tag).endswith("}f")):
        return None
    result = cell.findtext("{*}v")
    if kind == "e":
        return instead(result or "#N/A")
    is_placeholder = result == "0" and zeros is not None and zeros.includes(cell[0].text or "")
    if is_placeholder or (not result and kind not in ("str", "inlineStr")):
        return instead(f"={cell[0].text or '…'}")
    return None
