"""A database, and the two ways into it: reading one snapshot, and making one change."""

import copy
import getpass
import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import Self, TypeVar

from sqlalchemy import Engine
from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.store.chain import Change
from mrv.store.copying import copy_all, write_backup
from mrv.store.engine import commit, make_engine, name_of, transaction, url_of
from mrv.store.models import ChainRow
from mrv.store.schema import SCHEMA_LOCK, migrate, revision_of, revisions
from mrv.store.stand_in import StandIn
from mrv.store.watching import watching

say = Catalog("mrv.store", "store")
log = logging.getLogger("mrv")

T = TypeVar("T")

#: How often a long check is made with no lock, before it is made under the lock so that others cannot put it off.
CHECKS_WITHOUT_LOCK = 3


class Database:
    """A SQLite file or a PostgreSQL URL, and the user in whose name changes are made.

    It is created on first use. Reading never changes it: an older one is backed up and upgraded at its first change.
    """

    def __init__(self, location: str | Path = "mrv.db", user: str | None = None) -> None:
        self.user = (user or "").strip() or _login_name()
        self._engine = make_engine(url_of(location))
        self._is_current = False
        self._stand_in = StandIn(self._engine)
        self._condition: Callable[[Session], None] | None = None
        self._shared: Session | None = None

    @property
    def name(self) -> str:
        return name_of(self._engine.url)

    @property
    def location(self) -> str:
        """For this package's own use: what another process needs to open it, with any password."""
        url = self._engine.url
        return self.name if url.drivername == "sqlite" else url.render_as_string(hide_password=False)

    @property
    def condition(self) -> Callable[[Session], None] | None:
        """For this package's own use: the one that it was `provided` with."""
        return self._condition

    def as_user(self, user: str) -> Self:
        """The same database and connections, in another's name."""
        other = copy.copy(self)
        other.user = user
        return other

    def upgrade(self) -> Path | None:
        """Bring the schema up to date. Returns the backup that it took first, if there was data to keep."""
        backup, latest = None, revisions()[-1]
        if self._revision() != latest:
            with transaction(self._engine, SCHEMA_LOCK) as connection:
                # Another process may have done it while this one waited for the lock.
                if (found := revision_of(connection)) not in (None, latest):
                    backup = self._backup_path(str(found))
                    write_backup(self._engine, backup)
                migrate(connection)
                commit(connection)
        self._is_current = True
        return backup

    def backup(self, target: str | Path) -> None:
        """Write one snapshot as a SQLite file, while others go on working."""
        if Path(target).exists():
            raise Refusal(say("backup_exists", file=target))
        self.require_existing()
        write_backup(self._engine, Path(target))

    def restore(self, backup: str | Path) -> None:
        """Fill this database, which must hold no data, from a backup or any other SQLite database of ours."""
        if not Path(backup).is_file():
            raise Refusal(say("no_backup", file=backup))
        origin = make_engine(url_of(Path(backup)))
        try:
            with transaction(origin) as source, transaction(self._engine, SCHEMA_LOCK) as target:
                copy_all(source, target)
                migrate(target)
                commit(target)
        finally:
            origin.dispose()

    def close(self) -> None:
        self._stand_in.close()
        self._engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """For this package's own use: a session that sees one snapshot."""
        with self._session() as session:
            yield session

    @contextmanager
    def change(self, project: str, action: str, reason: str = "") -> Iterator[Change]:
        """For this package's own use: all that the block adds is stored as one event, or none of it is."""
        with self._session(project) as session:
            chain = session.get(ChainRow, project)
            if chain is None:
                session.add(chain := ChainRow(project=project, length=0, head=""))
                session.flush()
            if self._condition:
                self._condition(session)
            change = Change(session, chain, self.user, action, reason)
            yield change
            if not change.is_empty:
                change.seal()
                session.flush()
                if not self._shared:
                    commit(session.connection())

    @contextmanager
    def together(self, project: str) -> Iterator[Self]:
        """For this package's own use: the same database, where the block's changes are all stored or none is.

        Each is an event of its own, and sees those before it. None of them may be discarded.
        """
        with self._session(project) as session:
            other = copy.copy(self)
            other._shared = session
            yield other
            commit(session.connection())

    @contextmanager
    def together_after(self, project: str, check: Callable[[Session], T]) -> Iterator[tuple[Self, T]]:
        """For this package's own use: as `together`, with what a long `check` of the project's rows found.

        Others may write during the check. If any did, it is made again, so its result is true of the locked rows.
        """
        self.ensure_current()
        for _ in range(CHECKS_WITHOUT_LOCK):
            with watching(self._engine, project) as is_unchanged:
                with self.reading() as session:
                    found = check(session)
                with self.together(project) as together:
                    if is_unchanged():
                        yield together, found
                        return
        with self.together(project) as together, together.reading() as session:
            yield together, check(session)

    def _session(self, lock: str | None = None) -> AbstractContextManager[Session]:
        if self._shared:
            return nullcontext(self._shared)
        if lock is None:
            return self._new_session(self._engine_to_read())
        self.ensure_current()
        return self._new_session(self._engine, lock)

    @contextmanager
    def _new_session(self, engine: Engine, lock: str | None = None) -> Iterator[Session]:
        with transaction(engine, lock) as connection, Session(connection, info={"database": self.name}) as session:
            yield session

    def for_dry_run(self) -> Self:
        """For this package's own use: where to make a change that will be discarded, so as to upgrade nothing."""
        other = copy.copy(self)
        other._engine, other._is_current = self._engine_to_read(), True
        return other

    def provided(self, condition: Callable[[Session], None]) -> Self:
        """For this package's own use: the same database, where each change first runs `condition` under its lock."""
        other = copy.copy(self)
        other._condition = condition
        return other

    def require_existing(self) -> None:
        """For this package's own use, where reading an empty database would pass for success."""
        is_absent = self._engine.dialect.name == "sqlite" and not Path(self.name).exists()
        if is_absent or self._revision() is None:
            raise Refusal(say("no_database", database=self.name))

    def ensure_current(self) -> None:
        """For this package's own use: create or upgrade the database if need be, and say where the backup is."""
        if not self._is_current and (backup := self.upgrade()):
            log.warning(say("upgraded", database=self.name, backup=backup))

    def _engine_to_read(self) -> Engine:
        if not self._is_current and self._revision() in revisions()[:-1]:
            return self._stand_in.engine()
        self.ensure_current()
        return self._engine

    def _revision(self) -> str | None:
        """None if the database is yet to be created."""
        with transaction(self._engine) as connection:
            return revision_of(connection)

    def _backup_path(self, revision: str) -> Path:
        """Beside a SQLite file; for PostgreSQL, in the working folder."""
        stamp = datetime.now(UTC).strftime("%Y%m%dT%H%M%S.%fZ")
        return Path(f"{self._engine.url.database}.{revision}.{stamp}.bak").absolute()


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        raise Refusal(say("no_user")) from None
