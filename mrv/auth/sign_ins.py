"""Sign-ins. Each has an id, which its signed cookie holds.

Only the end of a sign-in is stored, so signing in never waits for a long import to release the database.
"""

import secrets

from mrv.store.account_models import SignOutRow
from mrv.store.accounts import ACCOUNTS, User, is_signed_out, load_users
from mrv.store.database import Database


def new_sign_in(user: User) -> str:
    """The id holds the user's version, so a new password or a change of standing ends all their sign-ins."""
    return f"{user.name}:{user.version}:{secrets.token_hex(16)}"


def signed_in_user(db: Database, sign_in: str) -> User | None:
    """Whose sign-in this is, unless it has ended."""
    name = sign_in.partition(":")[0]
    with db.reading() as session:
        for user in load_users(session, name=name):
            is_current = sign_in.startswith(f"{user.name}:{user.version}:")
            if is_current and not user.disabled and not is_signed_out(session, sign_in):
                return user
    return None


def end_sign_in(db: Database, sign_in: str) -> None:
    """Every copy of its cookie stops working. The user's other sign-ins go on."""
    with db.change(ACCOUNTS, "sign_out") as change:
        change.add(SignOutRow(sign_in=sign_in))
