"""Results that are kept in files outside the database, so that no chain, bundle or backup holds them.

Keeping takes none of the database's locks and never fails. A file that is absent, damaged or from other software
counts as empty.
"""

import hashlib
import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import methodologies
from methodologies.core.problems import Refusal
from mrv.output import write_bytes
from mrv.store.database import Database


def software_stamp() -> str:
    """It changes with any file of the code or its parameters, as in an editable install that keeps its version."""
    folders = [str(Path(__file__).parent.parent), *methodologies.__path__]
    files = sorted(file for folder in folders for file in _stamps(folder))
    return _sha256(repr([sys.version, files]).encode("utf-8"))


def _stamps(folder: str) -> Iterator[tuple[str, int, int, int]]:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_file():
                facts = entry.stat()
                yield entry.path, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns
            elif entry.is_dir() and entry.name != "__pycache__":
                yield from _stamps(entry.path)


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


_STAMP_AT_START = software_stamp()
_THIS_PROCESS = os.urandom(16).hex()
#: What could not be written, so that a server on a read-only disk still works each result out only once.
_unwritten: dict[Path, bytes] = {}


def running_software() -> str:
    """A process whose files changed under it runs a mix of old and new, so it shares its results with no other."""
    stamp = software_stamp()
    return stamp if stamp == _STAMP_AT_START else stamp + _THIS_PROCESS


def folder_of(db: Database) -> Path:
    """Among the user's caches or in ``MRV_KEPT``, since reading a database leaves its folder as it was."""
    caches = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or _home_caches()
    all_kept = Path(os.environ.get("MRV_KEPT") or Path(caches, "waste-mrv"))
    return all_kept.absolute() / _sha256(repr(db.name).encode("utf-8"))[:16]


def _home_caches() -> Path:
    """A service's account may have no home."""
    try:
        return Path.home() / ".cache"
    except RuntimeError:
        return Path(".cache")


class Shelf:
    """One file of JSON values by name. Each is kept with its `basis`: all that it was worked out from.

    The file's first line is a hash of the software and of the rest.
    """

    def __init__(self, file: Path, software: str) -> None:
        self._file = file
        self._software = software.encode("ascii")
        self._entries = self._read()
        self._added: dict[str, Any] = {}

    def get(self, name: str, basis: str) -> Any:
        """None unless it was kept on this very basis."""
        kept_basis, value = self._entries.get(name, (None, None))
        return value if kept_basis == basis else None

    def put(self, name: str, basis: str, value: Any) -> None:
        self._added[name] = basis, value

    def save(self) -> None:
        """With what others have saved meanwhile. Should two save at once, one's work is done again later."""
        if not self._added:
            return
        body = json.dumps(self._read() | self._added, separators=(",", ":")).encode("ascii")
        content = self._seal(body) + b"\n" + body
        try:
            self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_bytes(self._file, content)
        except (OSError, Refusal):
            _unwritten[self._file] = content
        else:
            _unwritten.pop(self._file, None)

    def _read(self) -> dict[str, Any]:
        try:
            content = _unwritten.get(self._file) or self._file.read_bytes()
        except OSError:
            return {}
        seal, _, body = content.partition(b"\n")
        return dict(json.loads(body)) if seal == self._seal(body) else {}

    def _seal(self, body: bytes) -> bytes:
        return _sha256(self._software + body).encode("ascii")
