"""A user's own password and API tokens."""

from flask import Blueprint, render_template, request

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text
from mrv.auth.passwords import SHORTEST
from mrv.auth.tokens import add_token, list_tokens, revoke_token
from mrv.auth.users import find_user, set_password
from mrv.web.forms import posted_from, typed
from mrv.web.site import database, user
from mrv.web.views.session import proven, start_session
from mrv.web.wording import say

routes = Blueprint("profile", __name__, url_prefix="/account")


@routes.get("")
def page(secret: str = "") -> str:
    return render_template("profile.html", tokens=list_tokens(database(), user().name), secret=secret, least=SHORTEST)


@routes.post("/password")
@posted_from(page)
def change_password() -> Text:
    name, new = proven(user().name, "current", say("profile.wrong_password")).name, request.form.get("password", "")
    if new != request.form.get("again"):
        raise Refusal(Problem(say("profile.differs"), field="again"))
    set_password(database(), name, new)
    start_session(find_user(database(), name) or user())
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
