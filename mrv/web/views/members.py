"""Who has which role in a project and how they came by it, and the owner's invitations."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Blueprint, render_template, request, url_for

from methodologies.core.text import Text
from mrv.auth import invitations
from mrv.auth.users import ROLES, list_users, role_changes, role_label
from mrv.web.forms import posted_from, typed
from mrv.web.site import database
from mrv.web.wording import say

routes = Blueprint("members", __name__, url_prefix="/projects/<project>/members")


@routes.get("")
def page(project: str, link: str = "") -> str:
    """`link` is that of an invitation that has just been made, and is shown this once."""
    db = database()
    changes = role_changes(db, project)
    latest = {change.name: change for change in changes}
    return render_template(
        "members.html",
        members=[latest[name] for name in sorted(latest) if latest[name].role],
        disabled={user.name for user in list_users(db) if user.disabled},
        changes=changes[::-1],
        invitations=invitations.list_invitations(db, project)[::-1],
        roles={role: role_label(role) for role in ROLES},
        days=invitations.VALID_DAYS,
        link=link,
        is_local=_is_this_computer(urlsplit(request.host_url).hostname or ""),
    )


@routes.post("/invitations")
@posted_from(page)
def invite(project: str) -> str:
    """The link is in this answer alone, and never in a cookie."""
    secret = invitations.invite(database(), project, typed("role"), typed("invitee"))
    return page(project, url_for("joining.invitation_page", secret=secret, _external=True))


@routes.post("/invitations/<int:number>/revoke")
@posted_from(page)
def revoke(project: str, number: int) -> Text:
    invitations.revoke_invitation(database(), project, number)
    return say("members.was_revoked")


def _is_this_computer(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
