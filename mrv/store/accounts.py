"""Users, roles and tokens, as stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from mrv.store.account_models import RoleRow, SessionKeyRow, SignOutRow, TokenRow, UserRow
from mrv.store.models import ChainedRow, EventRow

#: The chain that holds the accounts. No project can have this name.
ACCOUNTS = "/accounts"


@dataclass(frozen=True, slots=True)
class User:
    """`roles` are by project. `version` is new with each change of password or standing."""

    name: str
    password: str = field(repr=False)
    admin: bool
    disabled: bool
    roles: Mapping[str, str]
    version: int


@dataclass(frozen=True, slots=True)
class Token:
    """An API token, cited by its `number`. It was made `at`, in UTC."""

    number: int
    user: str
    sha256: str = field(repr=False)
    label: str
    at: str
    revoked: bool

    def as_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("number", "user", "label", "at", "revoked")}


def load_users(session: Session, **where: str) -> list[User]:
    """In order of name. `where` may give a `name`."""
    roles: dict[str, dict[str, str | None]] = {}
    for row in _rows(session, RoleRow, where):
        roles.setdefault(row.name, {})[row.scope] = row.role

    def user(row: Any) -> User:
        held = {project: role for project, role in sorted(roles.get(row.name, {}).items()) if role}
        return User(row.name, row.password, row.admin, row.disabled, held, row.id)

    latest = {row.name: row for row in _rows(session, UserRow, where)}
    return [user(latest[name]) for name in sorted(latest)]


def load_tokens(session: Session, **where: str) -> list[Token]:
    """Oldest first. `where` may give the user's `name`, or a `sha256`."""
    rows = _rows(session, TokenRow, where)
    revoked = {row.sha256 for row in rows if row.revoked}
    made = select(EventRow.number, EventRow.at).filter_by(project=ACCOUNTS)
    times = {e.number: e.at for e in session.execute(made.where(EventRow.number.in_([row.event for row in rows])))}
    return [
        Token(row.id, row.name, row.sha256, row.label, times[row.event], row.sha256 in revoked)
        for row in rows
        if not row.revoked
    ]


def load_session_key(session: Session) -> str | None:
    return next((row.key for row in reversed(_rows(session, SessionKeyRow, {}))), None)


def is_signed_out(session: Session, sign_in: str) -> bool:
    return bool(_rows(session, SignOutRow, {"sign_in": sign_in}))


def _rows(session: Session, table: type[ChainedRow], where: Mapping[str, str]) -> list[Any]:
    return list(session.execute(select(table.__table__).filter_by(project=ACCOUNTS, **where).order_by(table.id)))
