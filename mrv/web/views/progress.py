"""The server's side of static/progress.js."""

from contextlib import ExitStack
from typing import Any

from flask import Blueprint, Response, g, request

from mrv.web.site import site, user

routes = Blueprint("progress", __name__)


@routes.get("/progress")
def now() -> dict[str, Any]:
    """How far the user's own request for the path `of` has come. A `total` of 0 means that it cannot be counted."""
    step = site().activity.step(user().name, request.args.get("of", ""))
    return {"step": step and {"what": str(step.what), "done": step.done, "total": step.total}}


@routes.before_app_request
def follow() -> None:
    if g.get("user"):
        g.following = ExitStack()
        g.following.enter_context(site().activity.following(user().name, request.script_root + request.path))


@routes.teardown_app_request
def stop_following(_error: BaseException | None) -> None:
    if following := g.pop("following", None):
        following.close()


@routes.after_app_request
def leave_redirect_to_script(response: Response) -> Response:
    """A script that sends files cannot keep the browser from following a redirect, which would read them twice."""
    if response.status_code == 303 and "X-Upload-Script" in request.headers:
        response.status_code = 204
    return response
