"""Originals, evidence and frozen states, each kept once per project under its SHA-256."""

import hashlib
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from tempfile import SpooledTemporaryFile
from threading import Event
from typing import IO, Self

from sqlalchemy import Connection, insert, select
from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.store.chain import Change
from mrv.store.models import FilePartRow, FileRow

say = Catalog("mrv.store", "store")

_PART_BYTES = 4 * 2**20
_IN_MEMORY = 16 * 2**20


class Packing:
    """A stream being hashed and compressed in a thread, while the caller does something else."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._parts = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._sizes: list[int] = []
        self._is_unwanted = Event()
        self._thread = ThreadPoolExecutor(1)
        self._sha256 = self._thread.submit(self._pack, stream)

    def sha256(self) -> str:
        """Waits until the stream has been read to its end, after which it may be closed."""
        sha256 = self._sha256.result()
        self._thread.shutdown()
        return sha256

    def keep(self, change: Change) -> str:
        """Store the bytes, unless the project has them already. Returns their SHA-256."""
        sha256 = self._sha256.result()
        if _find(change.session, change.project, sha256) is None:
            row = change.add(FileRow(sha256=sha256, parts=len(self._sizes)))
            self.write_parts(change.session.connection(), row.project, row.id)
        return sha256

    def write_parts(self, connection: Connection, project: str, file_id: int) -> None:
        self._sha256.result()
        self._parts.seek(0)
        for number, size in enumerate(self._sizes, 1):
            part = {"project": project, "file_id": file_id, "part": number, "data": self._parts.read(size)}
            connection.execute(insert(FilePartRow), part)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._is_unwanted.set()
        self._thread.shutdown()
        self._parts.close()

    def _pack(self, stream: IO[bytes]) -> str:
        hasher = hashlib.sha256()
        while not self._is_unwanted.is_set() and (piece := stream.read(_PART_BYTES)):
            hasher.update(piece)
            self._sizes.append(self._parts.write(zlib.compress(piece, 1)))
        return hasher.hexdigest()


def keep_file(change: Change, stream: IO[bytes]) -> str:
    with Packing(stream) as packing:
        return packing.keep(change)


def file_pieces(session: Session, project: str, sha256: str) -> Iterator[bytes]:
    """A stored file, piece by piece. One that no longer matches its hash is refused, at the latest at its end."""
    altered = Refusal(say("file_altered", sha256=sha256))
    row = _find(session, project, sha256)
    if row is None:
        raise altered
    hasher = hashlib.sha256()
    parts = select(FilePartRow.data).filter_by(project=project, file_id=row.id)
    for part in range(1, row.parts + 1):
        try:
            piece = zlib.decompressobj().decompress(session.scalar(parts.filter_by(part=part)) or b"", _PART_BYTES)
        except (zlib.error, TypeError):
            raise altered from None
        hasher.update(piece)
        yield piece
    if hasher.hexdigest() != sha256:
        raise altered


def read_file(session: Session, project: str, sha256: str) -> bytes:
    return b"".join(file_pieces(session, project, sha256))


def _find(session: Session, project: str, sha256: str) -> FileRow | None:
    return session.scalar(select(FileRow).filter_by(project=project, sha256=sha256))
