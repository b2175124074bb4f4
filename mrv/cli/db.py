"""`mrv db`."""

from pathlib import Path

import click

from methodologies.core.text import Catalog
from mrv.cli.framework import FILE_TO_READ, PATH, database, group
from mrv.cli.terminal import echo

say = Catalog("mrv.cli", "db")

db = group("db", say)


@db.verb("upgrade")
def upgrade() -> None:
    store = database()
    backup = store.upgrade()
    echo(say("upgraded" if backup else "current", database=store.name, backup=backup))


@db.verb("backup")
@click.argument("file", type=PATH)
def backup(file: Path) -> None:
    store = database()
    store.backup(file)
    echo(say("backed_up", database=store.name, file=file))


@db.verb("restore")
@click.argument("file", type=FILE_TO_READ)
def restore(file: Path) -> None:
    store = database()
    store.restore(file)
    echo(say("restored", database=store.name, file=file))
