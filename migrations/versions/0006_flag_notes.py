"""Answers to flags, and what the verifier made of them."""

from mrv.store.ddl import create_entries

revision = "0006_flag_notes"
down_revision = "0005_layouts"


def upgrade() -> None:
    create_entries(
        "flag_notes", flag="text", basis="text", act="text", text="text", evidence="text", finding_id="integer?"
    )
