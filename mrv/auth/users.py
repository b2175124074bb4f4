"""Users, and their roles in projects."""

import re
import secrets
import unicodedata
from typing import Any

from sqlalchemy.orm import Session

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog, Text, joined
from mrv.auth.passwords import hashed, matches, weaknesses
from mrv.store.account_members import RoleChange, load_role_changes
from mrv.store.account_models import RoleRow, SessionKeyRow, UserRow
from mrv.store.accounts import ACCOUNTS, User, load_session_key, load_users
from mrv.store.chain import Change
from mrv.store.database import Database
from mrv.store.projects import load_settings

say = Catalog("mrv.auth", "auth")

ROLES = ("owner", "verifier", "viewer")

_NAME = re.compile(r"\w[\w.@-]{0,63}")


def role_label(role: str) -> Text:
    return say(f"role.{role}")


def login_name(typed: str) -> str:
    """One spelling for each name, so that ``Li`` and ``ｌｉ`` cannot be two people."""
    return unicodedata.normalize("NFKC", typed).casefold().strip()


def add_user(db: Database, name: str, password: str, *, admin: bool = False) -> str:
    """Returns the name as it is stored."""
    row = new_user(name, password, admin=admin)
    with db.change(ACCOUNTS, "user") as change:
        store_user(change, row)
    return login_name(name)


def add_first_administrator(db: Database, name: str, password: str) -> str:
    """As `add_user`, but only while there is no user at all. Of two who try at once, one is refused."""
    row = new_user(name, password, admin=True)
    with db.as_user(login_name(name)).change(ACCOUNTS, "first_user") as change:
        if load_users(change.session):
            raise Refusal(say("not_first"))
        change.add(row)
    return login_name(name)


def new_user(name: str, password: str, *, admin: bool) -> UserRow:
    """Checked and ready to store. Hashing is slow, so this comes before the lock is taken."""
    name = login_name(name)
    problems = [] if _NAME.fullmatch(name) else [Problem(say("bad_name"), field="name")]
    if problems := [*problems, *weaknesses(password, name)]:
        raise Refusal(*problems)
    return UserRow(name=name, password=hashed(password), admin=admin, disabled=False)


def store_user(change: Change, row: UserRow) -> None:
    if load_users(change.session, name=row.name):
        raise Refusal(Problem(say("name_taken", name=row.name), field="name"))
    change.add(row)


def set_password(db: Database, name: str, password: str) -> None:
    """This ends the user's sessions."""
    if problems := list(weaknesses(password, login_name(name))):
        raise Refusal(*problems)
    _revise(db, name, "password", password=hashed(password))


def set_disabled(db: Database, name: str, disabled: bool) -> None:
    """A disabled user cannot sign in, and their sessions and tokens stop working. What they did stays on record."""
    _revise(db, name, "disable" if disabled else "enable", disabled=disabled)


def set_admin(db: Database, name: str, admin: bool) -> None:
    """An administrator manages users and records issuance, and has no role in any project by that alone."""
    _revise(db, name, "admin", admin=admin)


def check_role(role: str) -> None:
    if role not in ROLES:
        raise Refusal(Problem(say("bad_role", role=role, roles=joined(ROLES)), field="role"))


def grant(db: Database, name: str, project: str, role: str, *, action: str = "grant") -> None:
    """Give a user their one role in a project, in place of any other. `action` names the event."""
    check_role(role)
    with db.change(ACCOUNTS, action) as change:
        load_settings(change.session, project)
        _assign(change, known_user(change.session, name), project, role)


def revoke(db: Database, name: str, project: str) -> None:
    with db.change(ACCOUNTS, "revoke") as change:
        user = known_user(change.session, name)
        if project not in user.roles:
            raise Refusal(Problem(say("no_role", name=user.name, project=project), field="project"))
        _assign(change, user, project, None)


def role_changes(db: Database, project: str) -> list[RoleChange]:
    """Every role that was given or taken away in a project, oldest first."""
    with db.reading() as session:
        return load_role_changes(session, project)


def list_users(db: Database) -> list[User]:
    with db.reading() as session:
        return load_users(session)


def find_user(db: Database, name: str) -> User | None:
    with db.reading() as session:
        return _find(session, name)


def known_user(session: Session, name: str) -> User:
    """An unknown name is refused."""
    if user := _find(session, name):
        return user
    names = [user.name for user in load_users(session)]
    way_out = suggest(name, names) if names else say("no_users")
    raise Refusal(Problem(say("unknown_user", name=name, way_out=way_out), field="name"))


def authenticate(db: Database, name: str, password: str) -> User | None:
    """The user, if they may sign in with that password. An unknown name takes as long to refuse as a known one."""
    user = find_user(db, name)
    if user is None:
        hashed(password)
        return None
    return user if matches(user.password, password) and not user.disabled else None


def session_key(db: Database) -> str:
    """The key that signs this database's sessions, drawn at random on first use."""
    with db.reading() as session:
        if key := load_session_key(session):
            return key
    with db.change(ACCOUNTS, "session_key") as change:
        return load_session_key(change.session) or change.add(SessionKeyRow(key=secrets.token_hex(32))).key


def _find(session: Session, name: str) -> User | None:
    name = login_name(name)
    return next(iter(load_users(session, name=name)), None) if _NAME.fullmatch(name) else None


def _revise(db: Database, name: str, action: str, **changes: Any) -> None:
    with db.change(ACCOUNTS, action) as change:
        user = known_user(change.session, name)
        old = {key: getattr(user, key) for key in ("name", "password", "admin", "disabled")}
        if old | changes != old:
            change.add(UserRow(**old | changes))


def _assign(change: Change, user: User, project: str, role: str | None) -> None:
    if user.roles.get(project) != role:
        change.add(RoleRow(name=user.name, scope=project, role=role))
