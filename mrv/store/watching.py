"""Telling whether anything was written since an earlier moment, by this software or behind its back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy import BigInteger, Connection, Engine, func, inspect, literal_column, select

from mrv.store.engine import plain_faults
from mrv.store.tables import METADATA


@contextmanager
def watching(engine: Engine, project: str) -> Iterator[Callable[[], bool]]:
    """A function that says whether the project's rows are surely still as they were when the block began."""
    with plain_faults(engine.url), engine.connect() as connection:

        def version() -> object:
            try:
                if engine.dialect.name == "sqlite":
                    # This number moves whenever another connection commits anything to the file.
                    return connection.exec_driver_sql("PRAGMA data_version").scalar()
                return row_versions(connection, project)
            finally:
                connection.rollback()

        first = version()
        yield lambda: version() == first


def row_versions(connection: Connection, project: str | None = None) -> dict[str, tuple[int, int]]:
    """For each table on PostgreSQL, a count and a sum that move when a row is added, edited or deleted.

    The server stamps each row with `xmin`, the number of the transaction that last wrote it.
    """
    versions = {}
    for name in METADATA.tables.keys() & inspect(connection).get_table_names():
        table = METADATA.tables[name]
        query = select(func.count(), func.sum(literal_column("xmin::text::bigint", BigInteger))).select_from(table)
        count, total = connection.execute(query.where(table.c.project == project) if project else query).one()
        versions[name] = count, total
    return versions
