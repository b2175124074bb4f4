"""Putting the application together."""

import mimetypes
import os
from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, request
from flask.json.provider import DefaultJSONProvider
from werkzeug import Request

from methodologies.core.problems import Refusal
from methodologies.core.text import LANGUAGES, language, speaking
from mrv.auth.users import session_key
from mrv.store.database import Database
from mrv.web import views
from mrv.web.errors import handle_errors
from mrv.web.request_limits import CountingRequest
from mrv.web.security import secure
from mrv.web.site import Site, site
from mrv.web.templating import furnish
from mrv.web.wording import LANGUAGE_COOKIE, language_of, say

_SHORTEST_KEY = 32


class _Json(DefaultJSONProvider):
    """As the command line prints it."""

    default = staticmethod(str)
    ensure_ascii = sort_keys = False


class _Application(Flask):
    json_provider_class = _Json
    request_class = CountingRequest
    default_language = "en"

    def wsgi_app(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with speaking(language_of(Request(environ, populate_request=False), self.default_language)):
            return super().wsgi_app(environ, start_response)


def create_app(db: Database, *, https: bool = False, upload_megabytes: int = 200) -> Flask:
    """A browser that asks for neither language gets the one in which this is called."""
    # Windows' registry may call these plain text, which a browser then refuses to use.
    for kind, suffix in (("text/javascript", ".js"), ("text/css", ".css"), ("image/svg+xml", ".svg")):
        mimetypes.add_type(kind, suffix)
    app = _Application("mrv.web")
    app.default_language = language()
    secure(app, _key(db), https=https)
    app.extensions["mrv"] = Site(db, https, upload_megabytes)
    handle_errors(app)
    furnish(app)
    app.after_request(_remember_language)

    @app.url_defaults
    def same_project(endpoint: str, values: dict[str, Any]) -> None:
        if "project" not in values and app.url_map.is_endpoint_expecting(endpoint, "project"):
            values["project"] = (request.view_args or {})["project"]

    for module in iter_modules(views.__path__):
        app.register_blueprint(import_module(f"{views.__name__}.{module.name}").routes)
    return app


def _key(db: Database) -> str:
    given = os.environ.get("MRV_SESSION_KEY")
    if given and len(given) < _SHORTEST_KEY:
        raise Refusal(say("server.short_key", shortest=_SHORTEST_KEY))
    return given or session_key(db)


def _remember_language(response: Response) -> Response:
    if (chosen := request.args.get("lang", "")) in LANGUAGES:
        response.set_cookie(LANGUAGE_COOKIE, chosen, 365 * 86400, secure=site().https, httponly=True, samesite="Lax")
    return response
