"""A project's invitations, and how each of its members came by their role, as stored."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from mrv.store.account_models import InvitationEndRow, InvitationRow, RoleRow, UserRow
from mrv.store.accounts import ACCOUNTS
from mrv.store.models import ChainedRow, EventRow


@dataclass(frozen=True, slots=True)
class Invitation:
    """`invitee` is whom the `inviter` said that it is for. `expires` is ISO 8601, in UTC.

    `made_in` is the number of the event that made it, and `ended_in` of the one that accepted or revoked it.
    """

    number: int
    project: str
    role: str
    invitee: str
    inviter: str
    expires: str
    made_in: int
    ended_in: int | None
    accepted: bool


@dataclass(frozen=True, slots=True)
class RoleChange:
    """The user `name` got `role`, or with None lost theirs, by the `action` of the user `by`, `at` a time in UTC."""

    name: str
    role: str | None
    by: str
    action: str
    at: str
    invitation: Invitation | None


def load_invitations(session: Session, **where: str) -> list[Invitation]:
    """Oldest first. `where` may give the project as `scope`, or a `sha256`."""
    ends = {end.invitation_id: end for end in _with_events(session, InvitationEndRow)}

    def invitation(row: Any) -> Invitation:
        end = ends.get(row.id)
        ended_in, accepted = (end.event, end.accepted) if end else (None, False)
        return Invitation(
            row.id, row.scope, row.role, row.invitee, row.user, row.expires, row.event, ended_in, accepted
        )

    return [invitation(row) for row in _with_events(session, InvitationRow, **where)]


def inviter_lost_standing(session: Session, invitation: Invitation) -> bool:
    """Whether its inviter stopped being an owner, or was disabled, at any time since it was made."""
    roles = _with_events(session, RoleRow, name=invitation.inviter, scope=invitation.project)
    accounts = _with_events(session, UserRow, name=invitation.inviter)
    losses = [*(row for row in roles if row.role != "owner"), *(row for row in accounts if row.disabled)]
    return any(row.event > invitation.made_in for row in losses)


def load_role_changes(session: Session, project: str) -> list[RoleChange]:
    """Oldest first."""
    by_event = {invitation.ended_in: invitation for invitation in load_invitations(session, scope=project)}
    return [
        RoleChange(row.name, row.role, row.user, row.action, row.at, by_event.get(row.event))
        for row in _with_events(session, RoleRow, scope=project)
    ]


def _with_events(session: Session, table: type[ChainedRow], **where: str) -> list[Any]:
    """Each row also has the `user`, `action` and `at` of the event that wrote it."""
    rows = select(table.__table__).filter_by(project=ACCOUNTS, **where).order_by(table.id)
    wrote_it = (EventRow.project == table.project) & (EventRow.number == table.event)
    return list(session.execute(rows.join(EventRow, wrote_it).add_columns(EventRow.user, EventRow.action, EventRow.at)))
