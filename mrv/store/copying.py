"""Copying a whole database, at whatever revision it has. A backup is an ordinary SQLite database."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, Engine, LargeBinary, MetaData, RowMapping, Table, select

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.output import written_whole
from mrv.store.engine import make_engine, name_of, plain_faults, reader, transaction, url_of
from mrv.store.schema import SCHEMA_LOCK, migrate, revision_of
from mrv.store.tables import METADATA

say = Catalog("mrv.store", "store")

_VERSION = "alembic_version"


def write_backup(engine: Engine, target: Path) -> None:
    """Copy one snapshot of the database, which may be in use meanwhile."""
    with written_whole(target) as partial:
        if engine.dialect.name == "sqlite":
            with plain_faults(url_of(target)), reader(engine) as connection:
                connection.exec_driver_sql("VACUUM INTO ?", (str(partial),))
            return
        with transaction(engine) as source, new_database(partial) as copy:
            copy_all(source, copy)


@contextmanager
def new_database(path: Path, revision: str | None = None) -> Iterator[Connection]:
    """A SQLite file to fill, with the schema of `revision` or with none."""
    engine = make_engine(url_of(path))
    try:
        with transaction(engine, SCHEMA_LOCK) as connection:
            if revision:
                migrate(connection, revision)
            yield connection
            connection.commit()
    finally:
        engine.dispose()


def copy_all(source: Connection, target: Connection) -> None:
    """Give `target`, which must hold no data, the schema and the rows of `source`. Others' tables stay behind."""
    with plain_faults(source.engine.url):
        revision, sources = revision_of(source), reflected(source).tables
    if revision is None:
        raise Refusal(say("fault.foreign", database=name_of(source.engine.url)))
    if revision_of(target):
        _clear_unused(target)
    migrate(target, revision)
    for table in reflected(target).sorted_tables:
        if table.name not in sources:
            raise Refusal(say("unreadable_table", database=name_of(source.engine.url), table=table.name))
        if table.name != _VERSION:
            for chunk in _chunks(source, sources[table.name]):
                target.execute(table.insert(), [dict(row) for row in chunk])


def _clear_unused(connection: Connection) -> None:
    """Any command creates the schema, so a database that has one may still be unused."""
    schema = reflected(connection)
    for name, table in schema.tables.items():
        if name != _VERSION and (name not in METADATA.tables or connection.scalar(select(select(table).exists()))):
            raise Refusal(say("not_empty", database=name_of(connection.engine.url)))
    schema.drop_all(connection)


def reflected(connection: Connection) -> MetaData:
    """The tables as the database has them, which at an older revision is not as the models do."""
    metadata = MetaData()
    metadata.reflect(connection)
    return metadata


def _chunks(source: Connection, table: Table) -> Iterator[Sequence[RowMapping]]:
    """A fault here is the source's, though it arises within the target's transaction."""
    holds_files = any(isinstance(column.type, LargeBinary) for column in table.columns)
    try:
        with plain_faults(source.engine.url):
            rows = source.execute(select(table).execution_options(yield_per=8 if holds_files else 20_000))
            yield from rows.mappings().partitions()
    except (ValueError, TypeError):
        raise Refusal(say("unreadable_table", database=name_of(source.engine.url), table=table.name)) from None
