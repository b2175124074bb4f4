"""Signing in and out."""

import re

from flask import Blueprint, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user, login_user

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text
from mrv.auth.sign_ins import end_sign_in, new_sign_in
from mrv.auth.users import authenticate, known_user, list_users, login_name
from mrv.store.accounts import User
from mrv.web.access import Login
from mrv.web.forms import posted_from, typed
from mrv.web.site import database, site
from mrv.web.wording import say

routes = Blueprint("session", __name__)

#: A path of this site. A browser takes ``//`` and ``/\`` for the start of another site's address.
_OWN_PATH = re.compile(r"/(?!/)[^\\\x00-\x20]*")


@routes.get("/login")
def sign_in_page() -> ResponseReturnValue:
    if g.user and request.method != "POST":
        return redirect(url_for("home.projects"))
    return render_template("sign_in.html", has_users=bool(list_users(site().db)))


@routes.post("/login")
@posted_from(sign_in_page)
def sign_in() -> ResponseReturnValue:
    start_session(proven(typed("name"), "password", say("session.wrong")))
    return redirect(typed("next") if _OWN_PATH.fullmatch(typed("next")) else url_for("home.projects"), 303)


@routes.post("/logout")
def sign_out() -> ResponseReturnValue:
    end_sign_in(database(), current_user.get_id())
    session.clear()
    return redirect(url_for("session.sign_in_page"), 303)


def proven(name: str, field: str, if_wrong: Text) -> User:
    """The user, if the form's `field` holds their password and it has not been guessed at too often."""
    asker = login_name(name)[:100], request.remote_addr or ""
    if minutes := site().throttle.minutes_to_wait(*asker):
        raise Refusal(say("session.throttled", minutes=minutes))
    found = authenticate(site().db, name, request.form.get(field, ""))
    if found is None:
        raise Refusal(Problem(if_wrong, field=field))
    site().throttle.forgive(*asker)
    return found


def chosen_password() -> str:
    """The new password of a form that asks for it twice."""
    password = request.form.get("password", "")
    if password != request.form.get("again"):
        raise Refusal(Problem(say("profile.differs"), field="again"))
    return password


def start_session(signed_in: User) -> None:
    session.clear()
    login_user(Login(signed_in, new_sign_in(signed_in)))


def start_session_of(name: str) -> None:
    """For a user who has just chosen their password."""
    with site().db.reading() as stored:
        start_session(known_user(stored, name))
