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
        return create_engine(url, pool_pre_ping=True, connect_args={"connect_timeout": 10, "client_encoding": "utf8"})
    except ImportError:
        raise Refusal(say("no_driver")) from None


def _set_up(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # Only a new file takes this. Large pages shorten the commit of a large import to about half.
    connection.execute("PRAGMA page_size = 16384")


def let_readers_pass_writers(engine: Engine) -> None:
    """Put a SQLite file in write-ahead mode, which it keeps. If it is busy or read-only, it works as it is."""
    if engine.dialect.name == "sqlite":
        with suppress(DBAPIError), engine.connect() as connection:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")


@contextmanager
def transaction(engine: Engine, lock: str | None = None) -> Iterator[Connection]:
    """One transaction, rolled back unless the caller commits it.

    With `lock` it waits until no other holds the lock of that name. Without, it reads one snapshot.
    """
    with plain_faults(engine.url), engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN" if lock is None else "BEGIN IMMEDIATE")
        elif lock is None:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        else:
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = {int(WAIT_SECONDS * 1000)}")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({zlib.crc32(lock.encode('utf-8'))})")
        yield connection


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
        raise DatabaseFault(say(f"fault.{_fault(cause)}", database=name_of(url), detail=detail)) from error


def _fault(cause: Any) -> str:
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None)
    if code is None:
        return "connection" if type(cause).__name__ in ("OperationalError", "ConnectionTimeout") else "other"
    return next((fault for prefix, fault in _FAULTS.items() if code.startswith(prefix)), "other")
