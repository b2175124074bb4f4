"""A user's own password and API tokens."""

from flask import Blueprint, render_template

from methodologies.core.text import Text
from mrv.auth.passwords import SHORTEST
from mrv.auth.tokens import add_token, list_tokens, revoke_token
from mrv.auth.users import set_password
from mrv.web.forms import posted_from, typed
from mrv.web.site import database, user
from mrv.web.views.session import chosen_password, proven, start_session_of
from mrv.web.wording import say

routes = Blueprint("profile", __name__, url_prefix="/account")


@routes.get("")
def page(secret: str = "") -> str:
    return render_template("profile.html", tokens=list_tokens(database(), user().name), secret=secret, least=SHORTEST)


@routes.post("/password")
@posted_from(page)
def change_password() -> Text:
    name = proven(user().name, "current", say("profile.wrong_password")).name
    set_password(database(), name, chosen_password())
    start_session_of(name)
    return say("profile.password_changed")


@routes.post("/tokens")
@posted_from(page)
def make_token() -> str:
    """The token is in this answer alone, and never in a cookie."""
    return page(add_token(database(), user().name, typed("label")))


@routes.post("/tokens/<int:number>/revoke")
@posted_from(page)
def drop_token(number: int) -> Text:
    revoke_token(database(), user().name, number)
    return say("tokens.was_revoked")
