"""Opening a file by what it holds: its extension often says otherwise."""

import re
from collections.abc import Iterator
from typing import IO

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.delimited import text_sheet
from mrv.readers.formats.encoding import find_encoding
from mrv.readers.formats.sheets import MB, TEXT_BYTES, WORKBOOK_BYTES, Sheet, check_size

say = Catalog("mrv.readers", "files")

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NO_TABLES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b", b"SQLite format")


def sheets_of(name: str, stream: IO[bytes], encoding: str | None) -> Iterator[Sheet]:
    size = stream.seek(0, 2)
    stream.seek(0)
    start = stream.read(2**16)
    stream.seek(0)
    if start.startswith(_NO_TABLES):
        raise Refusal(say("not_a_table"))
    if start.startswith((_ZIP, _COMPOUND)):
        from mrv.readers.formats.workbooks import workbook_sheets

        check_size(size, WORKBOOK_BYTES)
        yield from workbook_sheets(name, stream, start.startswith(_ZIP))
        return
    check_size(size, TEXT_BYTES)
    codec = find_encoding(lambda: _pieces(stream), encoding or _declared(start))
    head = start.decode(codec, "ignore").lstrip("\ufeff")
    if "\0" in head:
        raise Refusal(say("not_a_table"))
    if re.match(r"\s*<[!?a-zA-Z]", head):
        from mrv.readers.formats.markup import markup_sheets

        check_size(size, WORKBOOK_BYTES)
        yield from markup_sheets(name, b"".join(_pieces(stream)).decode(codec).lstrip("\ufeff"))
    else:
        yield text_sheet(name, stream, size, codec, head)


def _declared(start: bytes) -> str | None:
    """Big5 would decode as GB18030 without complaint. Other declarations are too often wrong to be trusted."""
    return "big5" if re.search(rb"(?i)<[^>]*(?:charset|encoding)=[\"']?big5", start[:4096]) else None


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    stream.seek(0)
    return iter(lambda: stream.read(MB), b"")
