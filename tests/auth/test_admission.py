"""Each kind of rule against each kind of visitor, on views that do nothing. tests/web has the real routes."""

from types import SimpleNamespace

import pytest
from flask import Flask
from flask_login import LoginManager

from mrv.auth.tokens import add_token
from mrv.auth.users import find_user
from mrv.web.access import Login, admit, may

ROUTES = {
    "/login": "session.sign_in_page",
    "/account": "profile.page",
    "/admin": "admin.users",
    "/<project>/records": "records.listing",
    "/<project>/submit": "years.submit",
    "/<project>/forgotten": "forgotten",
    "/api/<project>": "api.records",
}


def client(db, signed_in=None):
    """Each view answers whether its visitor may submit a year."""
    app = Flask(__name__)
    app.extensions["mrv"] = SimpleNamespace(db=db)
    LoginManager(app).request_loader(lambda _: signed_in and Login(find_user(db, signed_in), "a sign-in"))
    app.secret_key = "made up"
    app.before_request(admit)
    for path, endpoint in ROUTES.items():
        app.add_url_rule(path, endpoint, lambda **_: {"may_submit": may("years.submit")})
    return app.test_client()


PAGES = ["/login", "/account", "/admin", "/p/records", "/p/submit", "/q/records", "/p/forgotten", "/nowhere"]


@pytest.mark.parametrize(
    ("who", "statuses"),
    [
        (None, [200, 401, 401, 401, 401, 401, 401, 404]),
        ("viewer", [200, 200, 403, 200, 403, 404, 403, 404]),
        ("owner", [200, 200, 403, 200, 200, 404, 403, 404]),
        ("admin", [200, 200, 200, 404, 404, 404, 403, 404]),
    ],
)
def test_each_visitor_on_each_kind_of_page(accounts, who, statuses):
    visitor = client(accounts, who)
    assert [visitor.get(page).status_code for page in PAGES] == statuses


@pytest.mark.parametrize(("who", "expected"), [("owner", True), ("viewer", False)])
def test_a_page_offers_only_what_its_visitor_may_do(accounts, who, expected):
    assert client(accounts, who).get("/p/records").json == {"may_submit": expected}


def test_the_api_takes_only_bearer_tokens_and_pages_only_sign_ins(accounts):
    token, stranger = add_token(accounts, "owner", "a meter"), client(accounts)

    def status(path, authorization):
        return stranger.get(path, headers={"Authorization": authorization}).status_code

    assert [status("/api/p", given) for given in (f"Bearer {token}", f"Token {token}", "Bearer a=b")] == [200, 401, 401]
    assert (status("/api/q", f"Bearer {token}"), status("/p/records", f"Bearer {token}")) == (404, 401)
    assert client(accounts, "owner").get("/api/p").status_code == 401
