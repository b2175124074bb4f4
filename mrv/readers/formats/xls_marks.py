"""The errors and percentages of a binary .xls file: `mrv.readers.formats.xlsx_marks` for the old format.

The layouts are those of Microsoft's [MS-CFB] and [MS-XLS].
"""

import struct
from collections.abc import Iterator, Sequence

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.xlsx_marks import Mark, Marks, format_mark, instead

say = Catalog("mrv.readers", "files")

_FORMULA, _END, _PASSWORD, _SHEET, _NUMBERS, _STYLE = 0x06, 0x0A, 0x2F, 0x85, 0xBD, 0xE0
_NUMBER, _BOOL_OR_ERROR, _SHORT_NUMBER, _FORMAT = 0x203, 0x205, 0x27E, 0x41E
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}
_LAST_SECTOR = 0xFFFFFFFA


def xls_marks(data: bytes) -> list[Marks]:
    """For each sheet, in the workbook's order."""
    book = _workbook_stream(data)
    starts, codes, formats = [], {}, []
    for kind, body in _records(book, 0):
        if kind == _PASSWORD:
            raise Refusal(say("encrypted"))
        if kind == _SHEET:
            starts.append(_words(body[:4])[0])
        elif kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = body[5:].decode(
                "utf-16-le" if body[4] & 1 else "latin-1", "replace"
            )
        elif kind == _STYLE:
            formats.append(int.from_bytes(body[2:4], "little"))
    styles = {index: mark for index, number in enumerate(formats) if (mark := format_mark(number, codes))}
    sheets: list[Marks] = []
    for start in starts:
        sheets.append({})
        for row, column, mark in _marked(book, start, styles):
            sheets[-1].setdefault(row, {})[column] = mark
    return sheets


def _marked(book: bytes, start: int, styles: dict[int, Mark]) -> Iterator[tuple[int, int, Mark]]:
    for kind, body in _records(book, start):
        if kind not in (_FORMULA, _NUMBERS, _NUMBER, _BOOL_OR_ERROR, _SHORT_NUMBER):
            continue
        row, column = struct.unpack_from("<HH", body)
        if column > 255:
            raise ValueError("no such column")
        if kind == _BOOL_OR_ERROR and body[7]:
            yield row, column, instead(_ERRORS.get(body[6], "#N/A"))
        elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
            yield row, column, instead(_ERRORS.get(body[8], "#N/A"))
        elif styles:
            for step, at in enumerate(range(4, len(body) - 2, 6) if kind == _NUMBERS else [4]):
                if mark := styles.get(int.from_bytes(body[at : at + 2], "little")):
                    yield row, column + step, mark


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
