"""What is shown when a request cannot be answered: a plain page, or JSON for the API."""

import logging

from flask import Flask, g, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from methodologies.core.problems import Refusal
from mrv.store.engine import DatabaseFault
from mrv.web.access import is_api
from mrv.web.request_limits import limit_passed
from mrv.web.wording import say, without_commands
from mrv.web.workers.pool import Busy

log = logging.getLogger("mrv")

_EXPLAINED = (400, 401, 403, 404, 405, 413)


def handle_errors(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http)
    app.register_error_handler(CSRFError, lambda _error: _answer(400, Refusal(say("error.stale_form"))))
    app.register_error_handler(DatabaseFault, lambda fault: _answer(503, fault_for_users(fault)))
    app.register_error_handler(Busy, lambda busy: _answer(503, busy, {"Retry-After": "60"}))
    app.register_error_handler(Refusal, _refused)
    app.register_error_handler(Exception, _unforeseen)


def fault_for_users(fault: Refusal) -> Refusal:
    """The fault's own message names the database, so it goes to the server's log."""
    log.warning("%s", fault)
    kind = fault.problems[0].message.code
    return Refusal(say({"fault.locked": "error.busy", "fault.full": "error.full"}.get(kind, "error.database")))


def _http(error: HTTPException) -> ResponseReturnValue:
    status = error.code if error.code in _EXPLAINED else 400
    if status == 401 and not is_api():
        wanted = request.full_path.rstrip("?") if request.method == "GET" else None
        return redirect(url_for("session.sign_in_page", next=None if wanted == "/" else wanted), 303)
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    if isinstance(error, MethodNotAllowed):
        headers["Allow"] = ", ".join(sorted(error.valid_methods or ()))
    return _answer(status, Refusal(limit_passed(error) if status == 413 else say(f"error.http.{status}")), headers)


def _refused(refusal: Refusal) -> ResponseReturnValue:
    """What the address names, a year or a symbol, may not exist."""
    is_absent = any(problem.field in (request.view_args or {}) for problem in refusal.problems)
    return _answer(404 if is_absent else 422, refusal)


def _unforeseen(error: Exception) -> ResponseReturnValue:
    log.error("%s %s", request.method, request.path, exc_info=error)
    return _answer(500, Refusal(say("error.storage" if isinstance(error, OSError) else "error.unforeseen")))


def _answer(status: int, refusal: Refusal, headers: dict[str, str] | None = None) -> ResponseReturnValue:
    if is_api():
        problems = [{"field": p.field or None, "message": without_commands(p.text)} for p in refusal.problems]
        return jsonify(problems=problems), status, headers or {}
    g.pop("rejection", None)
    lines = without_commands(str(refusal)).splitlines()
    return render_template("error.html", status=status, lines=lines), status, headers or {}
