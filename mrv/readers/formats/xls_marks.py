"""The `mrv.readers.formats.marks` of a binary .xls or .et file.

The layouts are those of Microsoft's [MS-CFB] and [MS-XLS].
"""

import struct
from collections.abc import Iterator, Sequence

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.marks import ERRORS, Marks, Styles, format_mark, instead

say = Catalog("mrv.readers", "files")

_FORMULA, _END, _PASSWORD, _FONT, _SHEET, _NUMBERS, _STYLE, _TEXT = 0x06, 0x0A, 0x2F, 0x31, 0x85, 0xBD, 0xE0, 0xFD
_NUMBER, _BOOL_OR_ERROR, _ROW, _SHORT_NUMBER, _FORMAT = 0x203, 0x205, 0x208, 0x27E, 0x41E
_CELLS = frozenset({_FORMULA, _NUMBERS, _NUMBER, _BOOL_OR_ERROR, _SHORT_NUMBER, _TEXT})
_STRUCK_BIT, _HIDDEN_BIT = 0x08, 0x20
_LAST_SECTOR = 0xFFFFFFFA


def xls_marks(data: bytes) -> list[Marks]:
    """For each sheet, in the workbook's order."""
    book = _workbook_stream(data)
    starts, codes, styles = [], {}, []
    fonts_struck: list[bool] = []
    for kind, body in _records(book, 0):
        if kind == _PASSWORD:
            raise Refusal(say("encrypted"))
        if kind == _SHEET:
            starts.append(_words(body[:4])[0])
        elif kind == _FORMAT:
            encoding = "utf-16-le" if body[4] & 1 else "latin-1"
            codes[int.from_bytes(body[:2], "little")] = body[5:].decode(encoding, "replace")
        elif kind == _FONT:
            fonts_struck.append(bool(body[2] & _STRUCK_BIT))
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<HH", body))
    fonts_struck.insert(4, False)  # The format has no font number 4.
    formats = {index: mark for index, (_, number) in enumerate(styles) if (mark := format_mark(number, codes))}
    struck = {index for index, (font, _) in enumerate(styles) if any(fonts_struck[font : font + 1])}
    return [_sheet_marks(book, start, Styles(formats, struck)) for start in starts]


def _sheet_marks(book: bytes, start: int, styles: Styles) -> Marks:
    marks = Marks()
    for kind, body in _records(book, start):
        if kind == _ROW and body[12] & _HIDDEN_BIT:
            marks.hidden_rows.add(int.from_bytes(body[:2], "little"))
        if kind not in _CELLS:
            continue
        row, column = struct.unpack_from("<HH", body)
        if column > 255:
            raise ValueError("no such column")
        if kind == _BOOL_OR_ERROR and body[7]:
            marks.add(row, column, instead(ERRORS.get(body[6], "#N/A")))
        elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
            marks.add(row, column, instead(ERRORS.get(body[8], "#N/A")))
        elif styles.numbers:
            for step, at in enumerate(range(4, len(body) - 2, 6) if kind == _NUMBERS else [4]):
                marks.add_style(row, column + step, int.from_bytes(body[at : at + 2], "little"), styles)
    return marks


def _records(book: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the sheet, or of the workbook's own records. A chart inside a sheet follows its cells."""
    while (head := struct.unpack_from("<HH", book, at))[0] != _END:
        yield head[0], book[at + 4 : at + 4 + head[1]]
        at += 4 + head[1]


def _workbook_stream(data: bytes) -> bytes:
    """An .xls file is a small file system, in which one stream is the workbook."""
    size = 1 << data[30]
    sectors = data[size:]
    directory_start, _, _, small_table_start, _, more, more_count = _words(data[48:76])
    table_sectors = list(_words(data[76:512]))
    for _ in range(min(more_count, len(sectors) // size)):
        *listed, more = _words(sectors[more * size : (more + 1) * size])
        table_sectors += listed
    used = [at for at in dict.fromkeys(table_sectors) if at < _LAST_SECTOR]
    table = _words(b"".join(sectors[at * size : (at + 1) * size] for at in used))
    directory = _follow(sectors, size, table, directory_start)
    entries = [directory[at : at + 128] for at in range(0, len(directory), 128)]
    streams = {e[:64].decode("utf-16-le", "replace").partition("\0")[0].lower(): _words(e[116:124]) for e in entries}
    if "encryptedpackage" in streams:
        raise Refusal(say("encrypted"))
    if "worddocument" in streams:
        raise Refusal(say("old_word"))
    start, length = streams.get("workbook") or streams["book"]
    if length >= 4096:
        return _follow(sectors, size, table, start)
    small_sectors = _follow(sectors, size, table, _words(entries[0][116:120])[0])
    return _follow(small_sectors, 64, _words(_follow(sectors, size, table, small_table_start)), start)


def _follow(sectors: bytes, size: int, table: Sequence[int], at: int) -> bytes:
    pieces: dict[int, bytes] = {}
    while at < _LAST_SECTOR and at not in pieces:
        pieces[at] = sectors[at * size : (at + 1) * size]
        at = table[at]
    return b"".join(pieces.values())


def _words(data: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 4}I", data)
