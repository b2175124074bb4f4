"""The month of a finding, and the documents of a reply."""

import sqlalchemy as sa
from alembic import op

revision = "0009_finding_details"
down_revision = "0008_invitations"


def upgrade() -> None:
    op.add_column("findings", sa.Column("month", sa.Text))
    op.add_column("replies", sa.Column("evidence", sa.Text))
