"""Declared gaps, and the invoice numbers of a reading."""

import sqlalchemy as sa
from alembic import op

from mrv.store.ddl import create_entries

revision = "0007_gaps"
down_revision = "0006_flag_notes"


def upgrade() -> None:
    create_entries("gaps", first_day="date", last_day="date", readings="text")
    op.add_column("readings", sa.Column("invoices", sa.Text))
