"""Managing users and their roles."""

from flask import Blueprint, abort, g, render_template, url_for

from methodologies.core.problems import Refusal
from methodologies.core.text import Text
from mrv.auth import users as accounts
from mrv.auth.passwords import new_password
from mrv.auth.tokens import list_tokens, revoke_token
from mrv.ingest.projects import list_projects
from mrv.web import site
from mrv.web.forms import posted_from, ticked, typed
from mrv.web.site import database
from mrv.web.wording import say

routes = Blueprint("admin", __name__, url_prefix="/admin/users")


@routes.get("")
def users() -> str:
    return render_template("users.html", users=accounts.list_users(database()))


@routes.get("/<name>")
def user(name: str, secret: str = "") -> str:
    """`secret` is a password that has just been made, and is shown this once."""
    db = database()
    shown = accounts.find_user(db, name) or abort(404)
    choices = {"projects": list_projects(db), "roles": {role: accounts.role_label(role) for role in accounts.ROLES}}
    origins = {
        project: [change for change in accounts.role_changes(db, project) if change.name == shown.name][-1]
        for project in shown.roles
    }
    tokens = list_tokens(db, name)
    return render_template("user.html", shown=shown, origins=origins, tokens=tokens, secret=secret, **choices)


@routes.post("")
@posted_from(users)
def add() -> str:
    name = accounts.add_user(database(), typed("name"), password := new_password(), admin=ticked("admin"))
    g.page = url_for("admin.user", name=name)
    return user(name, password)


@routes.post("/<name>/password")
@posted_from(user)
def reset_password(name: str) -> str:
    accounts.set_password(database(), _another(name), password := new_password())
    return user(name, password)


@routes.post("/<name>/standing")
@posted_from(user)
def set_status(name: str) -> Text:
    accounts.set_admin(database(), _another(name), ticked("admin"))
    accounts.set_disabled(database(), name, ticked("disabled"))
    return say("form.saved")


@routes.post("/<name>/grant")
@posted_from(user)
def grant_role(name: str) -> Text:
    accounts.grant(database(), name, typed("project"), typed("role"))
    return say("form.saved")


@routes.post("/<name>/revoke")
@posted_from(user)
def revoke_role(name: str) -> Text:
    accounts.revoke(database(), name, typed("project"))
    return say("form.saved")


@routes.post("/<name>/tokens/<int:number>/revoke")
@posted_from(user)
def drop_token(name: str, number: int) -> Text:
    revoke_token(database(), name, number)
    return say("tokens.was_revoked")


def _another(name: str) -> str:
    """An administrator cannot lock themselves out, so there is always one left."""
    if accounts.login_name(name) == site.user().name:
        raise Refusal(say("users.not_yourself"))
    return name
