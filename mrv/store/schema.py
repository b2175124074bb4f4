"""Which version of the schema a database has, and running the migrations on it."""

from importlib.resources import files
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.store.engine import name_of

if TYPE_CHECKING:
    from alembic.config import Config

say = Catalog("mrv.store", "store")

#: The lock under which the schema changes. No project can have this name.
SCHEMA_LOCK = "/schema"


def revisions() -> list[str]:
    """Oldest first. A migration's file is named for its revision, so finding them needs no Alembic."""
    folder = files("mrv.migrations").joinpath("versions")
    return sorted(file.name.removesuffix(".py") for file in folder.iterdir() if file.name.endswith(".py"))


def revision_of(connection: Connection) -> str | None:
    """None for an empty database. One that is newer than this software, or not ours, is refused."""
    database = name_of(connection.engine.url)
    tables = set(inspect(connection).get_table_names())
    if not tables:
        return None
    if not {"alembic_version", "chains"} <= tables:
        raise Refusal(say("fault.foreign", database=database))
    revision = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    if revision not in revisions():
        raise Refusal(say("newer", database=database, revision=revision))
    return revision


def migrate(connection: Connection, revision: str = "head") -> None:
    """Bring the schema to `revision` within the caller's transaction, so that it is all or nothing."""
    from alembic import command

    command.upgrade(alembic_config(connection), revision)


def alembic_config(connection: Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(files("mrv.migrations")).replace("%", "%%"))
    return config
