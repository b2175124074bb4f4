"""Invitations: an owner's link that gives one person a role in a project, once and for a limited time."""

import secrets
from datetime import UTC, datetime, timedelta
from enum import StrEnum

from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.auth.tokens import digest
from mrv.auth.users import check_role, known_user, login_name, new_user, role_label, store_user
from mrv.store.account_members import Invitation, inviter_lost_standing, load_invitations, load_role_changes
from mrv.store.account_models import InvitationEndRow, InvitationRow, RoleRow
from mrv.store.accounts import ACCOUNTS, load_users
from mrv.store.chain import Change
from mrv.store.database import Database

say = Catalog("mrv.auth", "auth")

VALID_DAYS = 7
LONGEST_INVITEE = 200


class State(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"
    REVOKED = "revoked"
    EXPIRED = "expired"
    #: Its inviter has stopped being an owner of the project, or was disabled. Undoing that does not revive it.
    VOID = "void"


def invite(db: Database, project: str, role: str, invitee: str) -> str:
    """Invite in the name of the database's user. Returns the link's secret, which is stored only as its hash."""
    check_role(role)
    invitee = " ".join(invitee.split())
    if not 0 < len(invitee) <= LONGEST_INVITEE:
        raise Refusal(Problem(say("invitation.needs_invitee", longest=LONGEST_INVITEE), field="invitee"))
    secret = secrets.token_urlsafe(32)
    expires = (_now() + timedelta(days=VALID_DAYS)).isoformat(timespec="seconds")
    with db.change(ACCOUNTS, "invite") as change:
        change.add(InvitationRow(sha256=digest(secret), scope=project, role=role, invitee=invitee, expires=expires))
    return secret


def revoke_invitation(db: Database, project: str, number: int) -> None:
    with db.change(ACCOUNTS, "revoke_invitation") as change:
        invitations = load_invitations(change.session, scope=project)
        invitation = next((each for each in invitations if each.number == number), None)
        if invitation is None:
            raise Refusal(say("invitation.unknown", number=number))
        if invitation.accepted:
            raise Refusal(say("invitation.accepted_already"))
        if invitation.ended_in is None:
            change.add(InvitationEndRow(invitation_id=number, accepted=False))


def list_invitations(db: Database, project: str) -> list[tuple[Invitation, State]]:
    """Oldest first."""
    with db.reading() as session:
        return [(each, _state(session, each)) for each in load_invitations(session, scope=project)]


def open_invitations(session: Session) -> list[Invitation]:
    """Those of every project that can still be accepted."""
    return [each for each in load_invitations(session) if _state(session, each) is State.OPEN]


def inviting_a_verifier(session: Session) -> set[str]:
    """The projects that have an open invitation for a verifier."""
    return {each.project for each in open_invitations(session) if each.role == "verifier"}


def open_invitation(db: Database, secret: str) -> Invitation | None:
    """The invitation of that link, if it can still be accepted."""
    with db.reading() as session:
        return _open(session, secret)


def accept(db: Database, secret: str) -> Invitation:
    """Accept as the database's user, who has an account."""
    with db.change(ACCOUNTS, "accept") as change:
        invitation = _use(change, secret)
        user = known_user(change.session, db.user)
        if held := user.roles.get(invitation.project):
            raise Refusal(say("invitation.has_role", name=user.name, role=role_label(held)))
        changes = load_role_changes(change.session, invitation.project)
        was_owner = any(each.name == user.name and each.role == "owner" for each in changes)
        if was_owner and invitation.role == "verifier":
            raise Refusal(say("invitation.was_owner", name=user.name))
        change.add(RoleRow(name=user.name, scope=invitation.project, role=invitation.role))
    return invitation


def accept_as_new_user(db: Database, secret: str, name: str, password: str) -> Invitation:
    """The account and its role are stored together, or neither is."""
    row = new_user(name, password, admin=False)
    with db.as_user(login_name(name)).change(ACCOUNTS, "join") as change:
        invitation = _use(change, secret)
        store_user(change, row)
        change.add(RoleRow(name=row.name, scope=invitation.project, role=invitation.role))
    return invitation


def _use(change: Change, secret: str) -> Invitation:
    """The change holds the accounts' lock, so of two people with one link, the second finds it used."""
    invitation = _open(change.session, secret)
    if invitation is None:
        raise Refusal(say("invitation.dead"))
    change.add(InvitationEndRow(invitation_id=invitation.number, accepted=True))
    return invitation


def _open(session: Session, secret: str) -> Invitation | None:
    found = load_invitations(session, sha256=digest(secret))
    return next((each for each in found if _state(session, each) is State.OPEN), None)


def _state(session: Session, invitation: Invitation) -> State:
    if invitation.ended_in is not None:
        return State.ACCEPTED if invitation.accepted else State.REVOKED
    if datetime.fromisoformat(invitation.expires) <= _now():
        return State.EXPIRED
    inviters = load_users(session, name=invitation.inviter)
    is_owner = any(user.roles.get(invitation.project) == "owner" and not user.disabled for user in inviters)
    return State.OPEN if is_owner and not inviter_lost_standing(session, invitation) else State.VOID


def _now() -> datetime:
    return datetime.now(UTC)
