"""A temporary copy with today's schema, which is read in the place of an older database so as to leave it as it is."""

import logging
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

from sqlalchemy import Engine

from methodologies.core.text import Catalog
from mrv.store.copying import new_database, write_backup
from mrv.store.engine import make_engine, name_of, transaction, url_of
from mrv.store.read_only import file_of, last_written
from mrv.store.schema import migrate
from mrv.store.watching import row_versions

say = Catalog("mrv.store", "store")
log = logging.getLogger("mrv")


class StandIn:
    """The copy is made when it is first needed, and again whenever `origin` has changed."""

    def __init__(self, origin: Engine) -> None:
        self._origin = origin
        self._copy: Engine | None = None
        self._copied_version: object = None
        self._one_at_a_time = Lock()
        self._to_close = ExitStack()

    def engine(self) -> Engine:
        with self._one_at_a_time:
            version = self._version()
            if self._copy is None or version != self._copied_version:
                self._copy, self._copied_version = self._new_copy(), version
            return self._copy

    def close(self) -> None:
        self._copy = None
        self._to_close.close()

    def _version(self) -> object:
        if self._origin.dialect.name == "sqlite":
            file = file_of(self._origin)
            return last_written(file), last_written(Path(f"{file}-wal"))
        with transaction(self._origin) as connection:
            return row_versions(connection)

    def _new_copy(self) -> Engine:
        folder = self._to_close.enter_context(TemporaryDirectory(prefix="mrv-", ignore_cleanup_errors=True))
        file = Path(folder) / "copy.db"
        log.warning(say("read_from_copy", database=name_of(self._origin.url)))
        write_backup(self._origin, file)
        with new_database(file) as connection:
            migrate(connection)
        copy = make_engine(url_of(file))
        self._to_close.callback(copy.dispose)
        return copy
