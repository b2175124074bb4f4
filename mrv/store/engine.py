"""What differs between SQLite and PostgreSQL: connecting, locking, and the ways in which they fail."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeout

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.store.read_only import cannot_lock, file_of, is_write_protected, last_written, without_locks

say = Catalog("mrv.store", "store")

#: How long a write waits for another to finish.
WAIT_SECONDS = 20.0

_FAULTS = {
    "SQLITE_BUSY": "locked",
    "SQLITE_LOCKED": "locked",
    "SQLITE_FULL": "full",
    "SQLITE_IOERR": "unwritable",
    "SQLITE_READONLY": "unwritable",
    "SQLITE_CANTOPEN": "cannot_open",
    "SQLITE_NOTADB": "foreign",
    "SQLITE_CORRUPT": "damaged",
    # PostgreSQL's SQLSTATE codes, or their classes.
    "55P03": "locked",
    "40": "locked",
    "53100": "full",
    "42501": "denied",
    "3F000": "denied",
    "08": "connection",
    "57P": "connection",
}


def url_of(location: str | Path) -> URL:
    """A path means a SQLite file."""
    if isinstance(location, Path) or "://" not in location:
        return URL.create("sqlite", database=str(Path(location).absolute()))
    try:
        url = make_url(location)
    except (ArgumentError, ValueError):
        raise Refusal(say("bad_url")) from None
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database and url.database != ":memory:":
        return url_of(Path(url.database))
    raise Refusal(say("bad_url"))


def name_of(url: URL) -> str:
    """The database as messages name it, never with a password."""
    if url.drivername == "sqlite":
        return str(url.database)
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)


def make_engine(url: URL) -> Engine:
    if url.drivername == "sqlite":
        engine = create_engine(url, connect_args={"timeout": WAIT_SECONDS, "isolation_level": None})
        event.listen(engine, "connect", _set_up)
        return engine
    try:
        return create_engine(
            url,
            # Whatever the server's default, a writer that waited for a lock must see what was stored meanwhile.
            isolation_level="READ COMMITTED",
            pool_pre_ping=True,
            connect_args={"connect_timeout": 10, "client_encoding": "utf8"},
        )
    except ImportError:
        raise Refusal(say("no_driver")) from None


def _set_up(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # Only a new file takes this. Large pages shorten the commit of a large import to about half.
    connection.execute("PRAGMA page_size = 16384")


@contextmanager
def transaction(engine: Engine, lock: str | None = None) -> Iterator[Connection]:
    """One transaction, rolled back unless the caller commits it.

    With `lock` it waits until no other holds the lock of that name. Without, it reads one snapshot.
    """
    is_sqlite = engine.dialect.name == "sqlite"
    if lock is None:
        with plain_faults(engine.url), reader(engine) as connection:
            connection.exec_driver_sql("BEGIN" if is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield connection
        return
    if is_sqlite and is_write_protected(file_of(engine)):
        raise DatabaseFault(say("write_protected", database=name_of(engine.url)))
    with plain_faults(engine.url), engine.connect() as connection:
        if is_sqlite:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = {int(WAIT_SECONDS * 1000)}")
        take_lock(connection, lock)
        yield connection


def take_lock(connection: Connection, lock: str) -> None:
    """Hold it until this writing transaction ends. On SQLite, such a transaction holds the whole file already."""
    if connection.dialect.name != "sqlite":
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({zlib.crc32(lock.encode('utf-8'))})")


def commit(connection: Connection) -> None:
    """Commit, and put a SQLite file in write-ahead mode, in which readers never wait for a writer.

    That changes the file's bytes, so it is done only to a file that has just been written to. A file that is busy
    works on as it is until the next commit.
    """
    connection.commit()
    if connection.dialect.name == "sqlite":
        with suppress(DBAPIError):
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")


@contextmanager
def reader(engine: Engine) -> Iterator[Connection]:
    """A connection to read with, even where a SQLite file or its folder is read-only."""
    if engine.dialect.name != "sqlite" or not cannot_lock(engine):
        with engine.connect() as connection:
            yield connection
        return
    before = last_written(file_of(engine))
    try:
        with without_locks(engine) as connection:
            yield connection
    finally:
        # Whatever was read, or went wrong, may then be a mix of two states.
        if last_written(file_of(engine)) != before:
            raise DatabaseFault(say("changed_while_read", database=name_of(engine.url)))


class DatabaseFault(Refusal):
    """The database, and not the request, is at fault: trying again may succeed."""


@contextmanager
def plain_faults(url: URL) -> Iterator[None]:
    """Say in plain words what went wrong in the database, also where its driver was called directly."""
    try:
        yield
    except PoolTimeout as error:
        raise DatabaseFault(say("fault.locked", database=name_of(url))) from error
    except Exception as error:
        cause: Any = error.orig if isinstance(error, DBAPIError) else error
        if type(cause).__module__.partition(".")[0] not in ("sqlite3", "psycopg"):
            raise
        detail = str(cause).strip().partition("\n")[0]
        facts = {"database": name_of(url), "detail": detail, "role": url.username or say("your_role")}
        raise DatabaseFault(say(f"fault.{_fault(cause)}", **facts)) from error


def _fault(cause: Any) -> str:
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None)
    if code is None:
        return "connection" if type(cause).__name__ in ("OperationalError", "ConnectionTimeout") else "other"
    return next((fault for prefix, fault in _FAULTS.items() if code.startswith(prefix)), "other")
