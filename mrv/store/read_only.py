"""Reading a SQLite file that this user may not write, or beside which no file can be made.

SQLite keeps the locks of a database in two files beside it, and needs them even to read. Where it cannot make them,
it fails. Where it can make them but may not write the database, it leaves them behind. So such a file is read with
no locks, and we make sure for ourselves that nobody wrote to it meanwhile.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

from sqlalchemy import Connection, Engine, NullPool, create_engine
from sqlalchemy.exc import OperationalError


def file_of(engine: Engine) -> Path:
    """With links followed, since SQLite keeps its own files beside the real one."""
    return Path(os.path.realpath(str(engine.url.database)))


def is_write_protected(file: Path) -> bool:
    return file.is_file() and not (os.access(file, os.W_OK) and os.access(file.parent, os.W_OK))


def cannot_lock(engine: Engine) -> bool:
    """Whether the file must be read with no locks. One that has a log never is, since the log holds part of it."""
    file = file_of(engine)
    if not file.is_file() or any(Path(f"{file}-{log}").exists() for log in ("wal", "journal")):
        return False
    if is_write_protected(file):
        return True
    # Windows does not tell whether a folder may be written, so we try.
    try:
        with engine.connect() as connection:
            connection.exec_driver_sql("PRAGMA schema_version")
    except OperationalError as error:
        return getattr(error.orig, "sqlite_errorname", "").startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN"))
    return False


@contextmanager
def without_locks(engine: Engine) -> Iterator[Connection]:
    address = f"file:{quote(os.fsencode(file_of(engine)), safe='')}?immutable=1"
    unlocked = create_engine(
        engine.url, poolclass=NullPool, creator=lambda: sqlite3.connect(address, uri=True, isolation_level=None)
    )
    with unlocked.connect() as connection:
        yield connection


def last_written(file: Path) -> tuple[int, int] | None:
    """The file's size and time. None if it is absent or empty."""
    try:
        status = file.stat()
    except OSError:
        return None
    return (status.st_size, status.st_mtime_ns) if status.st_size else None
