"""The `mrv.readers.formats.marks` of an .xlsb file. The records are those of Microsoft's [MS-XLSB]."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from mrv.readers.formats.marks import ERRORS, Marks, Styles, format_mark, instead
from mrv.readers.formats.sheets import check_cells
from mrv.readers.formats.zips import link_targets

_ROW, _ERROR, _FORMULA_ERROR, _FONT, _FORMAT, _STYLE, _SHEET, _MERGE, _CELL_STYLES = 0, 3, 11, 43, 44, 47, 156, 176, 617
_FILLED_CELLS = range(2, 12)
_STRUCK_BIT, _HIDDEN_BIT = 0x08, 0x10


def xlsb_marks(archive: ZipFile) -> list[Marks]:
    """For each sheet, in the workbook's order."""
    targets = link_targets(archive, "xl/_rels/workbook.bin.rels")
    links = [_text(body, 8) for kind, body in _records(archive.read("xl/workbook.bin")) if kind == _SHEET]
    styles = _styles(archive.read("xl/styles.bin") if "xl/styles.bin" in archive.namelist() else b"")
    return [_sheet_marks(archive.read(targets[link]), styles) for link in links]


def _styles(data: bytes) -> Styles:
    codes, fonts_struck = {}, []
    styles: list[tuple[int, ...]] = []
    for kind, body in _records(data):
        if kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _text(body, 2)
        elif kind == _FONT:
            fonts_struck.append(bool(body[2] & _STRUCK_BIT))
        elif kind == _CELL_STYLES:  # Those before it are named styles, to which no cell refers.
            styles = []
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<HH", body, 2))
    formats = {index: mark for index, (number, _) in enumerate(styles) if (mark := format_mark(number, codes))}
    return Styles(formats, {index for index, (_, font) in enumerate(styles) if any(fonts_struck[font : font + 1])})


def _sheet_marks(data: bytes, styles: Styles) -> Marks:
    marks, row, height, width = Marks(), 0, 0, 0
    for kind, body in _records(data):
        if kind == _ROW:
            row = int.from_bytes(body[:4], "little")
            if body[11] & _HIDDEN_BIT:
                marks.hidden_rows.add(row)
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            marks.merges.append(((top, left), (bottom, right)))
        elif kind in _FILLED_CELLS:
            column, style = struct.unpack_from("<IH", body)
            height, width = max(height, row + 1), max(width, column + 1)
            marks.add_style(row, column, style, styles)
            if kind in (_ERROR, _FORMULA_ERROR):
                marks.add(row, column, instead(ERRORS.get(body[8], "#N/A")))
    check_cells(height * width)
    return marks


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _small_number(data, at)
        size, at = _small_number(data, at)
        yield kind, data[at : at + size]
        at += size


def _small_number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, the eighth saying that more follow. Returns it, and where it ends."""
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return value, at


def _text(body: bytes, at: int) -> str:
    length = int.from_bytes(body[at : at + 4], "little")
    return body[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")
