"""Getting in by a link: the first administrator's, and an invitation."""

from secrets import compare_digest

from flask import Blueprint, current_app, g, render_template, url_for
from flask.typing import ResponseReturnValue

from mrv.auth import invitations
from mrv.auth.passwords import SHORTEST
from mrv.auth.users import add_first_administrator, list_users, role_label
from mrv.store.account_members import Invitation
from mrv.store.snapshot import load_snapshot
from mrv.web.forms import done, posted_from, typed
from mrv.web.site import database, site
from mrv.web.views.session import chosen_password, start_session_of
from mrv.web.wording import say

routes = Blueprint("joining", __name__)


@routes.get("/setup/<secret>")
def setup_page(secret: str) -> ResponseReturnValue:
    if not _may_set_up(secret):
        return _dead_link("setup")
    return render_template("setup.html", secret=secret, least=SHORTEST)


@routes.post("/setup/<secret>")
@posted_from(setup_page)
def set_up(secret: str) -> ResponseReturnValue:
    if not _may_set_up(secret):
        return _dead_link("setup")
    start_session_of(add_first_administrator(site().db, typed("name"), chosen_password()))
    return done(say("setup.done"), url_for("home.projects"))


@routes.get("/invitations/<secret>")
def invitation_page(secret: str) -> ResponseReturnValue:
    invitation = invitations.open_invitation(site().db, secret)
    if invitation is None:
        return _dead_link("invitation")
    with site().db.reading() as session:
        name = load_snapshot(session, invitation.project).project.name
    return render_template("invitation.html", invitation=invitation, project_name=name, secret=secret, least=SHORTEST)


@routes.post("/invitations/<secret>")
@posted_from(invitation_page)
def accept(secret: str) -> ResponseReturnValue:
    # Asked first, so that no password is hashed for a stranger who has no link.
    if invitations.open_invitation(site().db, secret) is None:
        return _dead_link("invitation")
    if g.user:
        return _welcome(invitations.accept(database(), secret))
    invitation = invitations.accept_as_new_user(site().db, secret, typed("name"), chosen_password())
    start_session_of(typed("name"))
    return _welcome(invitation)


def _may_set_up(secret: str) -> bool:
    return compare_digest(secret.encode(), site().setup_secret.encode()) and not list_users(site().db)


def _welcome(invitation: Invitation) -> ResponseReturnValue:
    message = say("invitation.welcome", role=role_label(invitation.role))
    return done(message, url_for("project.summary", project=invitation.project))


def _dead_link(kind: str) -> ResponseReturnValue:
    """A link that never existed and one that is spent look alike. It is a `Response`, as `posted_from` needs."""
    g.pop("rejection", None)
    page = render_template("error.html", status=404, lines=[say(f"dead_link.{kind}")])
    return current_app.make_response((page, 404))
