"""What calamine does not show of an .xlsx file, and would have us misread.

It gives an error, and a formula with no stored result, as an empty cell, and 55 % as 0.55. So the sheets are
also looked through here, before calamine sets aside memory for them.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import IO, Any

from lxml import etree

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.cells import text_of
from mrv.readers.formats.sheets import MB, UNPACKED_BYTES, check_cells, check_size
from mrv.records import plain

say = Catalog("mrv.readers", "files")

#: Turns what calamine gives for a cell into what the user sees there.
Mark = Callable[[Any], Any]
#: By row, then by column.
Marks = dict[int, dict[int, Mark]]

_FILLED_CELL = re.compile(rb'c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>\s*<[^/]')
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}


def instead(text: str) -> Mark:
    return lambda _value: text


def format_mark(number: int, codes: dict[int, str]) -> Mark | None:
    """For a number format that shows another number than the cell holds."""
    code = codes.get(number) or _BUILT_IN_FORMATS.get(number, "")
    bare = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code)
    if "%" in bare:
        return lambda value: f"{plain(Decimal(text_of(value)) * 100)}%" if type(value) in (int, float) else value
    if re.search(r"[0#],+(?![0#,?])", bare) or re.search(r'[0#](?:[\\!]\.|"\.")0', code):
        return lambda value: f"{text_of(value)} [{code}]" if type(value) in (int, float) else value
    return None


def xlsx_marks(stream: IO[bytes]) -> list[Marks]:
    """For each sheet, in the workbook's order."""
    with zipfile.ZipFile(stream) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), UNPACKED_BYTES, "unpacks_too_large")
        if "xl/workbook.xml" not in archive.namelist():
            raise Refusal(say("not_a_table"))
        book = list(_elements(archive, "xl/workbook.xml", "sheet", "calcPr"))
        links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))) for link in links}
        # Programs that cannot calculate store 0 for each formula, and ask Excel to calculate on opening.
        is_stale = any(element.get("fullCalcOnLoad") in ("1", "true") for element in book)
        ids = [value for element in book for name, value in element.items() if name.endswith("}id")]
        styles = _styles(archive)
        return [_sheet_marks(archive, targets[sheet].lstrip("/"), styles, is_stale) for sheet in ids]


def _elements(archive: zipfile.ZipFile, member: str, *tags: str) -> Iterator[Any]:
    with archive.open(member) as stream:
        for _, element in etree.iterparse(stream, tag=[f"{{*}}{tag}" for tag in tags], resolve_entities=False):
            yield element


def _styles(archive: zipfile.ZipFile) -> dict[str, Mark]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    lists = {etree.QName(each).localname: each for each in _elements(archive, "xl/styles.xml", "numFmts", "cellXfs")}
    codes = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in lists.get("numFmts", ())}
    marks = (format_mark(int(style.get("numFmtId", 0)), codes) for style in lists.get("cellXfs", ()))
    return {str(index): mark for index, mark in enumerate(marks) if mark}


def _sheet_marks(archive: zipfile.ZipFile, member: str, styles: dict[str, Mark], is_stale: bool) -> Marks:
    marks: Marks = {}
    if not _has_any(archive, member, [b't="e"', b"t='e'", b"<f", b":f>", *(f's="{s}"'.encode() for s in styles)]):
        return marks
    number = -1
    for row in _elements(archive, member, "row"):
        number, column = int(row.get("r", number + 2)) - 1, -1
        for cell in row:
            column = _column(cell.get("r", "").rstrip("0123456789")) if cell.get("r") else column + 1
            if mark := _fault(cell, is_stale) or (styles.get(cell.get("s", "0")) if len(cell) else None):
                check_cells((number + 1) * (column + 1))
                marks.setdefault(number, {})[column] = mark
        row.clear()
    return marks


def _has_any(archive: zipfile.ZipFile, member: str, signs: list[bytes]) -> bool:
    """A quick look for anything that needs the slow one. It also refuses a sheet that spans too many cells."""
    found, height, width, tail = False, 0, 0, b""
    with archive.open(member) as stream:
        while piece := stream.read(4 * MB):
            piece, tail = tail + piece, piece[-200:]
            found = found or any(sign in piece for sign in signs)
            if cells := _FILLED_CELL.findall(piece):
                letters, rows = map(set, zip(*cells, strict=True))
                width = max(width, *(_column(each.decode()) + 1 for each in letters))
                height = max(height, *map(int, rows))
                check_cells(height * width)
    return found


def _fault(cell: Any, is_stale: bool) -> Mark | None:
    kind = cell.get("t")
    if kind != "e" and not (len(cell) and str(cell[0].tag).endswith("}f")):
        return None
    result = cell.findtext("{*}v")
    if kind == "e":
        return instead(result or "#N/A")
    if (not result and kind not in ("str", "inlineStr")) or (is_stale and result == "0"):
        return instead(f"={cell[0].text or '…'}")
    return None


def _column(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
