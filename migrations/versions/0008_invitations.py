"""Invitations to projects, and the sign-ins that have been ended."""

from mrv.store.ddl import create_entries

revision = "0008_invitations"
down_revision = "0007_gaps"


def upgrade() -> None:
    create_entries("invitations", sha256="text", scope="text", role="text", invitee="text", expires="text")
    create_entries("invitation_ends", invitation_id="integer", accepted="boolean")
    create_entries("sign_outs", sign_in="text")
