"""Who may use which route. A route that has no rule here is closed to everyone."""

from dataclasses import dataclass
from typing import Literal

from flask import abort, g, request
from flask_login import current_user

from mrv.auth.tokens import bearer
from mrv.auth.users import ROLES
from mrv.store.accounts import User
from mrv.web.site import site

#: Anyone at all, whoever is signed in, an administrator, or those with one of some roles in the route's project.
Rule = Literal["anyone", "user", "admin"] | tuple[str, ...]

_OWNER, _VERIFIER, _BOTH = ("owner",), ("verifier",), ("owner", "verifier")

_ROUTES: dict[Rule, tuple[str, ...]] = {
    "anyone": (
        *("static", "session.sign_in_page", "session.sign_in", "api.description", "guide.page"),
        # These ask for the secret of a link instead.
        *("joining.setup_page", "joining.set_up", "joining.invitation_page", "joining.accept"),
    ),
    "user": (
        *("session.sign_out", "home.projects", "settings.new", "settings.create", "api.projects"),
        *("home.side_by_side", "home.export"),
        *("profile.page", "profile.change_password", "profile.make_token", "profile.drop_token"),
        "progress.now",
    ),
    "admin": (
        *("admin.users", "admin.add", "admin.user", "admin.reset_password", "admin.set_status"),
        *("admin.grant_role", "admin.revoke_role", "admin.drop_token", "issuance.page", "issuance.issue"),
        *("issuance.issue_together", "issuance.before_issue", "issuance.before_issue_together"),
    ),
    ROLES: (
        "members.page",
        *("project.summary", "project.checks", "project.history", "project.integrity", "settings.page"),
        *("years.page", "years.compare", "years.sampling", "figures.page", "findings.page", "meters.page"),
        *("records.listing", "records.record", "months.page", "samples.page", "tickets.page", "evidence.page"),
        *("imports.listing", "imports.one", "sheets.original", "outlook.forecast_page", "outlook.uncertainty_page"),
        *("downloads.report", "downloads.bundle", "downloads.evidence", "downloads.original"),
        *("gaps.page", "several_years.page", "downloads.report_of_years"),
        *("flags.page", "api.one_project", "api.records", "api.results", "api.tickets", "api.checks", "api.report"),
        *("evidence.view", "downloads.shown_evidence"),
    ),
    _OWNER: (
        *("members.invite", "members.revoke"),
        *("settings.edit", "settings.save", "months.save", "months.save_day", "samples.save", "years.submit"),
        *("imports.upload", "imports.preview", "imports.confirm", "imports.withdraw_import", "evidence.attach"),
        *("meters.save", "meters.add_calibration", "meters.drop_calibration", "api.post_readings"),
        *("records.withdraw", "sheets.staged", "sheets.answer", "flags.answer"),
        *("gaps.add", "gaps.remove", "evidence.withdraw", "years.recall", "several_years.submit"),
        *("api.post_samples", "api.post_tickets", "api.post_import", "api.post_answer"),
        *("years.before_submit", "several_years.before_submit"),
    ),
    _VERIFIER: (
        *("findings.add", "findings.close", "years.verify", "years.return_year", "several_years.verify"),
        *("flags.accept", "flags.finding", "years.before_verify", "several_years.before_verify"),
    ),
    _BOTH: ("findings.reply", "years.reopen"),
}
RULES: dict[str, Rule] = {endpoint: rule for rule, endpoints in _ROUTES.items() for endpoint in endpoints}


@dataclass(frozen=True)
class Login:
    """A user as Flask-Login wants one. What it keeps in the cookie is the id of this one sign-in."""

    user: User
    sign_in: str
    is_active = is_authenticated = True
    is_anonymous = False

    def get_id(self) -> str:
        return self.sign_in


def is_api() -> bool:
    return request.path.startswith("/api/")


def admit() -> None:
    """Find out who is asking, as `g.user`, and end the request unless its route's rule lets them in."""
    g.user = None if request.endpoint == "static" else _asker()
    if request.endpoint and (status := _refusal(request.endpoint)):
        abort(status)


def may(endpoint: str) -> bool:
    """Whether the user may use that route, in this request's project. A page offers only what they may."""
    return _refusal(endpoint) is None


def _asker() -> User | None:
    """The API takes only tokens, so it needs no protection from forged requests. Pages take only sessions."""
    if is_api():
        given = request.authorization
        return bearer(site().db, given.token) if given and given.type == "bearer" and given.token else None
    return current_user.user if current_user.is_authenticated else None


def _refusal(endpoint: str) -> int | None:
    rule = RULES.get(endpoint)
    user: User | None = g.get("user")
    if rule == "anyone":
        return None
    if user is None:
        return 401
    if isinstance(rule, tuple):
        # Another's project and one that does not exist look alike.
        role = user.roles.get((request.view_args or {}).get("project", ""))
        return 404 if role is None else None if role in rule else 403
    return None if rule == "user" or (rule == "admin" and user.admin) else 403
