"""What guards every request and every answer, whoever asks."""

from datetime import timedelta

from flask import Flask, Response, abort, request
from flask_login import LoginManager
from flask_wtf.csrf import CSRFProtect

from mrv.auth.sign_ins import signed_in_user
from mrv.web.access import Login, admit, is_api
from mrv.web.site import site

_UPLOADS = (
    "imports.upload",
    "evidence.attach",
    "flags.answer",
    "findings.reply",
    "findings.close",
    "api.post_import",
    "api.post_answer",
)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
#: One page may frame a document. The document may load and run nothing, and only this site may frame it.
_POLICIES = {
    "evidence.view": _HEADERS["Content-Security-Policy"] + "; frame-src 'self'",
    "downloads.shown_evidence": "default-src 'none'; form-action 'none'; frame-ancestors 'self'; sandbox",
}


def secure(app: Flask, key: str, *, https: bool) -> None:
    app.config.update(
        SECRET_KEY=key,
        SESSION_COOKIE_NAME="__Host-mrv_session" if https else "mrv_session",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=https,
        PERMANENT_SESSION_LIFETIME=timedelta(hours=12),
        # Flask-Login's default only marks a sign-in as not fresh, which no route asks about. To do so it rewrites the
        # cookie in any answer, so a late one from /progress would undo the sign-in that it had asked about.
        SESSION_PROTECTION=None,
        MAX_CONTENT_LENGTH=2**20,
        WTF_CSRF_CHECK_DEFAULT=False,
        WTF_CSRF_TIME_LIMIT=None,
    )
    LoginManager(app, add_context_processor=False).user_loader(_login)
    csrf = CSRFProtect(app)

    @app.before_request
    def guard() -> None:
        """In this order, so that an upload is read only from someone who may send it."""
        admit()
        if request.endpoint in _UPLOADS:
            request.max_content_length = site().upload_megabytes * 2**20
        if request.endpoint and not is_api():
            csrf.protect()
        # PostgreSQL has no text with a NUL in it. The API's body is JSON even where curl calls it a form.
        values = request.args if is_api() else request.values
        if any("\0" in text for texts in [[request.path], *values.listvalues()] for text in texts):
            abort(400)

    app.after_request(_with_headers)


def _login(sign_in: str) -> Login | None:
    user = signed_in_user(site().db, sign_in)
    return Login(user, sign_in) if user else None


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if response.status_code == 200 and (policy := _POLICIES.get(request.endpoint or "")):
        response.headers["Content-Security-Policy"] = policy
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
    if site().https:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    return response
