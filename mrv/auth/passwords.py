"""Making, checking and hashing passwords."""

import secrets
import unicodedata
from collections.abc import Iterator

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog

say = Catalog("mrv.auth", "auth")

SHORTEST, LONGEST = 10, 200

#: No two of these look alike on paper.
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
_FEWEST_DIFFERENT = 5
_RUNS = ("01234567890123456789", "abcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjklzxcvbnm", "password1234567890")


def new_password() -> str:
    """Sixteen random characters (79 bits), in groups that are easy to read out."""
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(4))


def weaknesses(password: str, user: str) -> Iterator[Problem]:
    plain = _normal(password).casefold()
    if not SHORTEST <= len(plain) <= LONGEST:
        yield Problem(say("password.length", shortest=SHORTEST, longest=LONGEST), field="password")
    elif len(set(plain)) < _FEWEST_DIFFERENT or plain.rstrip("0123456789") == user or any(plain in r for r in _RUNS):
        yield Problem(say("password.guessable"), field="password")


def hashed(password: str) -> str:
    """Salted scrypt, with its costs written in, so that a later version can raise them."""
    from werkzeug.security import generate_password_hash

    return generate_password_hash(_normal(password), "scrypt")


def matches(stored: str, password: str) -> bool:
    from werkzeug.security import check_password_hash

    return check_password_hash(stored, _normal(password))


def _normal(password: str) -> str:
    """A Chinese input method may give the same keys in their full-width forms."""
    return unicodedata.normalize("NFKC", password)
