"""The tables of the web application's users. Their rows stand on the accounts' own chain, in no project's."""

from sqlalchemy.orm import Mapped

from mrv.store.models import ChainedRow


class UserRow(ChainedRow):
    """A version of a user: the latest with its name counts. `password` is a salted hash."""

    __tablename__ = "users"
    name: Mapped[str]
    password: Mapped[str]
    admin: Mapped[bool]
    disabled: Mapped[bool]


class RoleRow(ChainedRow):
    """A user's role in the project `scope`: the latest for the two counts, and NULL is no role."""

    __tablename__ = "roles"
    name: Mapped[str]
    scope: Mapped[str]
    role: Mapped[str | None]


class TokenRow(ChainedRow):
    """A version of an API token of the user `name`: the latest with its `sha256` counts."""

    __tablename__ = "tokens"
    name: Mapped[str]
    sha256: Mapped[str]
    label: Mapped[str]
    revoked: Mapped[bool]


class SessionKeyRow(ChainedRow):
    """The key that signs session cookies. The latest counts."""

    __tablename__ = "session_keys"
    key: Mapped[str]


class SignOutRow(ChainedRow):
    """The end of one sign-in. `sign_in` is the id that its cookie holds."""

    __tablename__ = "sign_outs"
    sign_in: Mapped[str]


class InvitationRow(ChainedRow):
    """An offer of a role in the project `scope`, made by its event's user. `sha256` is its secret's hash."""

    __tablename__ = "invitations"
    sha256: Mapped[str]
    scope: Mapped[str]
    role: Mapped[str]
    invitee: Mapped[str]
    expires: Mapped[str]


class InvitationEndRow(ChainedRow):
    """An invitation was accepted, or else revoked, by the user of this row's event."""

    __tablename__ = "invitation_ends"
    invitation_id: Mapped[int]
    accepted: Mapped[bool]
