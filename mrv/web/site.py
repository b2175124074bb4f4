"""What the views work with: the site's shared parts, and this request's user and project."""

import secrets
from dataclasses import dataclass, field
from typing import cast

from flask import current_app, g, request

from mrv.calculation.calculation import Calculation, calculation_of
from mrv.store.accounts import User
from mrv.store.database import Database
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.web.activity import Activity
from mrv.web.throttle import Throttle
from mrv.web.uploads import Staging
from mrv.web.workers.limits import Limits, configured_limits


@dataclass(frozen=True)
class Site:
    """What outlives a request."""

    db: Database
    https: bool
    upload_megabytes: int
    limits: Limits = field(default_factory=configured_limits)
    #: Ends the link that makes the first administrator. It is stored nowhere, so each start has another.
    setup_secret: str = field(default_factory=lambda: secrets.token_urlsafe(32), repr=False)
    throttle: Throttle = field(default_factory=Throttle)
    staging: Staging = field(default_factory=Staging)
    activity: Activity = field(default_factory=Activity)


def site() -> Site:
    return cast(Site, current_app.extensions["mrv"])


def user() -> User:
    return cast(User, g.user)


def database() -> Database:
    """In the name of whoever is asking."""
    return site().db.as_user(user().name)


def snapshot() -> ProjectSnapshot:
    """The route's project as it stands, read once for the page and its frame."""
    if "snapshot" not in g:
        with database().reading() as session:
            g.snapshot = load_snapshot(session, (request.view_args or {})["project"])
    return cast(ProjectSnapshot, g.snapshot)


def calculation() -> Calculation:
    return calculation_of(snapshot())
