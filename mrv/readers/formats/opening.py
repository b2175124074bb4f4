"""Opening a file by what it holds: its extension often says otherwise."""

import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath, PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO
from zipfile import ZipFile, ZipInfo

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.delimited import text_sheet
from mrv.readers.formats.encoding import find_encoding
from mrv.readers.formats.sheets import ARCHIVE_FILES, MB, TEXT_BYTES, WITHIN, WORKBOOK_BYTES, Sheet, check_size
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

_ZIP, _COMPOUND, _PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF"
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff")
_NO_TABLES = (b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b", b"SQLite format")
_TABLE_ENDINGS = frozenset({".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".xlsb", ".et", ".ods", ".docx", ".pdf"})
_NAME_IS_UTF8 = 0x800

#: Told the name of each file in a zip that is not read.
PassOver = Callable[[str], None]


def is_table_file(path: PurePath) -> bool:
    """Which files of a folder or a zip are read. Excel and macOS leave others with the same endings."""
    is_litter = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
    return path.suffix.lower() in _TABLE_ENDINGS and not is_litter


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key that sorts 2.xlsx before 10.xlsx."""
    return [(int(digits or 0), text) for digits, text in re.findall(r"([0-9]{1,18})|([^0-9]+)", name)]


def sheets_of(name: str, stream: IO[bytes], encoding: str | None, pass_over: PassOver | None = None) -> Iterator[Sheet]:
    """A zip of files is opened only if there is someone to tell what in it is passed over."""
    size = stream.seek(0, 2)
    stream.seek(0)
    start = stream.read(2**16)
    stream.seek(0)
    if start.startswith((*_PICTURES, *_NO_TABLES)):
        raise Refusal(say("picture" if start.startswith(_PICTURES) else "not_a_table"))
    check_size(size, WORKBOOK_BYTES if start.startswith((_ZIP, _COMPOUND, _PDF)) else TEXT_BYTES)
    if start.startswith(_ZIP):
        yield from _zipped(name, stream, encoding, pass_over)
    elif start.startswith(_COMPOUND):
        from mrv.readers.formats.workbooks import binary_sheets

        yield from binary_sheets(name, stream)
    elif start.startswith(_PDF):
        from mrv.readers.formats.pdf import pdf_sheet

        yield pdf_sheet(name, stream)
    else:
        yield from _text(name, stream, size, start, encoding)


def _zipped(name: str, stream: IO[bytes], encoding: str | None, pass_over: PassOver | None) -> Iterator[Sheet]:
    from mrv.readers.formats import open_document, word, workbooks, zips

    with zips.damage_refused():
        archive = zips.open_zip(stream)
        members = {member.replace("\\", "/") for member in archive.namelist()}
        if members & {"xl/workbook.xml", "xl/workbook.bin"}:
            yield from workbooks.zipped_sheets(name, stream)
        elif "word/document.xml" in members:
            yield word.word_sheet(name, archive)
        elif "content.xml" in members:
            yield from open_document.ods_sheets(name, archive)
        elif pass_over:
            yield from _members(name, archive, encoding, pass_over)
        else:
            raise Refusal(say("not_a_table"))


def _members(name: str, archive: ZipFile, encoding: str | None, pass_over: PassOver) -> Iterator[Sheet]:
    """The sheets of all its files, each named after its file."""
    members = {_member_name(member): member for member in archive.infolist() if not member.is_dir()}
    if len(members) > ARCHIVE_FILES:
        raise Refusal(say("too_many_files", limit=f"{ARCHIVE_FILES:,}"))
    if not any(is_table_file(PurePosixPath(path)) for path in members):
        raise Refusal(say("not_a_table"))
    for path in sorted(members, key=natural_order):
        if not is_table_file(PurePosixPath(path)):
            pass_over(path)
            continue
        if members[path].flag_bits & 1:
            raise Refusal(say("encrypted"))
        with archive.open(members[path]) as packed, SpooledTemporaryFile(16 * MB) as unpacked:
            shutil.copyfileobj(packed, unpacked)
            try:
                for sheet in sheets_of(name, unpacked, encoding):
                    within = WITHIN.join(filter(None, [path, sheet.name]))
                    yield replace(sheet, origin=Origin(name, within), member=path)
            except Refusal as refusal:
                raise Refusal(*(problem.within(path) for problem in refusal.problems)) from None


def _member_name(member: ZipInfo) -> str:
    """Windows writes the names in the system's code page, and does not say so."""
    name = member.filename
    for codec in () if member.flag_bits & _NAME_IS_UTF8 else ("utf-8", "gb18030"):
        with suppress(UnicodeError):
            name = member.orig_filename.encode("cp437").decode(codec)
            break
    return name.replace("\\", "/")


def _text(name: str, stream: IO[bytes], size: int, start: bytes, encoding: str | None) -> Iterator[Sheet]:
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
