"""The layout that each import was read with, and those that a project remembers."""

from mrv.store.ddl import create_entries

revision = "0005_layouts"
down_revision = "0004_accounts"


def upgrade() -> None:
    create_entries("import_layouts", import_id="integer", content="text")
    create_entries("layouts", name="text", content="text?")
