"""What the formats that are zips share: the limit on size, their XML, and the faults of some exporters."""

import posixpath
import re
import shutil
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from lxml import etree

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.sheets import UNPACKED_BYTES, check_size

say = Catalog("mrv.readers", "files")

_DAMAGE = (BadZipFile, zlib.error, struct.error, SyntaxError, LookupError, ValueError, EOFError, RuntimeError, OSError)
#: The errors of libraries that are loaded only when needed. A PanicException is how Rust fails.
_LIBRARY_ERRORS = {"CalamineError", "LZMAError", "PanicException"}
_DIMENSION = re.compile(rb"<(?:\w+:)?dimension [^>]*/>")
_START = 4096


@contextmanager
def damage_refused() -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise Refusal(say("damaged")) from None
    except BaseException as error:
        if _LIBRARY_ERRORS.isdisjoint(kind.__name__ for kind in type(error).__mro__):
            raise
        raise Refusal(say("damaged")) from None


def open_zip(stream: IO[bytes]) -> ZipFile:
    archive = ZipFile(stream)
    check_size(sum(member.file_size for member in archive.infolist()), UNPACKED_BYTES, "unpacks_too_large")
    return archive


def mended(archive: ZipFile) -> IO[bytes]:
    """A copy with / in its paths, and without the sheets' stated dimensions, which some exporters start at row 0."""
    copy = BytesIO()
    with ZipFile(copy, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for member in archive.infolist():
            with archive.open(member) as source, target.open(member.filename.replace("\\", "/"), "w") as written:
                written.write(_DIMENSION.sub(b"", source.read(_START)))
                shutil.copyfileobj(source, written)
    return copy


def elements(archive: ZipFile, member: str, *tags: str) -> Iterator[Any]:
    with archive.open(member) as stream:
        for _, element in etree.iterparse(stream, tag=[f"{{*}}{tag}" for tag in tags], resolve_entities=False):
            yield element


def link_targets(archive: ZipFile, member: str) -> dict[str, str]:
    """The member that each of a workbook's links leads to."""
    links = elements(archive, member, "Relationship")
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "").replace("\\", "/")) for link in links}
    return {name: posixpath.normpath(path).lstrip("/") for name, path in paths.items()}
