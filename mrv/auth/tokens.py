"""API tokens. A token acts as its user, with the roles that they have at that moment."""

import hashlib
import secrets

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.auth.users import known_user
from mrv.store.account_models import TokenRow
from mrv.store.accounts import ACCOUNTS, Token, User, load_tokens, load_users
from mrv.store.database import Database

say = Catalog("mrv.auth", "auth")


def add_token(db: Database, name: str, label: str) -> str:
    """Returns the token, which is stored only as its hash. `label` says what it is for."""
    if not label.strip():
        raise Refusal(Problem(say("token.needs_label"), field="label"))
    token = f"mrv_{secrets.token_urlsafe(32)}"
    with db.change(ACCOUNTS, "token") as change:
        user = known_user(change.session, name)
        change.add(TokenRow(name=user.name, sha256=digest(token), label=label.strip(), revoked=False))
    return token


def revoke_token(db: Database, name: str, number: int) -> None:
    with db.change(ACCOUNTS, "revoke_token") as change:
        user = known_user(change.session, name)
        token = next((t for t in load_tokens(change.session, name=user.name) if t.number == number), None)
        if token is None:
            raise Refusal(say("token.unknown", name=user.name, number=number))
        if not token.revoked:
            change.add(TokenRow(name=user.name, sha256=token.sha256, label=token.label, revoked=True))


def list_tokens(db: Database, name: str) -> list[Token]:
    with db.reading() as session:
        return load_tokens(session, name=known_user(session, name).name)


def bearer(db: Database, token: str) -> User | None:
    """The user whose token this is, unless it is revoked or they are disabled."""
    with db.reading() as session:
        names = [found.user for found in load_tokens(session, sha256=digest(token)) if not found.revoked]
        return next((user for name in names for user in load_users(session, name=name) if not user.disabled), None)


def digest(token: str) -> str:
    """A token, like the secret of an invitation, is 256 random bits, so it needs no salt and no slow hash."""
    return hashlib.sha256(token.encode("utf-8")).hexdigest()
