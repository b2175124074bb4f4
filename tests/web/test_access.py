"""Every route with every role. What each may do is written out here, apart from the application's own table."""

import re

import pytest

import mrv
from mrv.auth.tokens import add_token
from mrv.auth.users import add_user, grant, revoke
from mrv.quality.flag import Doubt
from mrv.web.access import RULES
from tests.support import sql, ticket_file
from tests.web.support import HOME, PASSWORD, PROJECT, Visitor

MEMBERS = {"owner", "verifier", "viewer"}
USERS = MEMBERS | {"stranger", "admin"}
EVERYONE = USERS | {"nobody"}

P, Y, API = "/projects/<project>", "/projects/<project>/years/<year>", "/api/v1/projects"
ALLOWED = [
    (EVERYONE, "GET /login, POST /login, GET /static/<filename>"),
    (EVERYONE, "GET /setup/<secret>, POST /setup/<secret>, GET /invitations/<secret>, POST /invitations/<secret>"),
    (EVERYONE, "GET /guide"),
    (MEMBERS, f"GET {P}/members"),
    ({"owner"}, f"POST {P}/members/invitations, POST {P}/members/invitations/<number>/revoke"),
    (USERS, f"GET /, GET /new-project, POST /new-project, GET {API}, GET /account, POST /account/password"),
    (USERS, "POST /account/tokens, POST /account/tokens/<number>/revoke, POST /logout"),
    (USERS, "GET /progress"),
    (USERS, "GET /per-tonne, GET /plants.xlsx"),
    ({"admin"}, "GET /admin/users, POST /admin/users, GET /admin/users/<name>, POST /admin/users/<name>/password"),
    ({"admin"}, "POST /admin/users/<name>/standing, POST /admin/users/<name>/grant, POST /admin/users/<name>/revoke"),
    ({"admin"}, "POST /admin/users/<name>/tokens/<number>/revoke"),
    ({"admin"}, "GET /admin/issuance, POST /admin/issuance/<project>/<year>"),
    (MEMBERS, f"GET {P}, GET {P}/checks, GET {P}/history, GET {P}/audit, GET {P}/settings, GET {P}/findings"),
    (MEMBERS, f"GET {P}/records, GET {P}/records/<ref>, GET {P}/months/<month>, GET {P}/samples, GET {P}/tickets"),
    (MEMBERS, f"GET {P}/meters, GET {P}/evidence, GET {P}/evidence/<ref>, GET {P}/bundle.zip"),
    (MEMBERS, f"GET {P}/imports, GET {P}/imports/<ref>, GET {P}/imports/<ref>/original, GET {P}/imports/<ref>/sheet"),
    (MEMBERS, f"GET {P}/forecast, GET {P}/uncertainty"),
    (MEMBERS, f"GET {Y}, GET {Y}/compare, GET {Y}/spot-check, GET {Y}/figures/<symbol>, GET {Y}/report"),
    (MEMBERS, f"GET {API}/<project>, GET {API}/<project>/records, GET {API}/<project>/results"),
    ({"owner"}, f"GET {P}/settings/edit, POST {P}/settings/edit, POST {P}/samples, POST {P}/evidence"),
    ({"owner"}, f"POST {P}/months/<month>, POST {P}/months/<month>/day, POST {API}/<project>/readings"),
    ({"owner"}, f"POST {P}/imports, GET {P}/uploads/<key>, POST {P}/uploads/<key>, POST {P}/imports/<ref>/withdraw"),
    ({"owner"}, f"POST {P}/meters, POST {P}/meters/calibrate, POST {P}/meters/withdraw, POST {Y}/submit"),
    ({"owner"}, f"GET {P}/uploads/<key>/files/<number>, POST {P}/uploads/<key>/files/<number>"),
    ({"owner"}, f"POST {P}/records/<ref>/withdraw"),
    ({"verifier"}, f"POST {P}/findings, POST {P}/findings/<number>/close, POST {Y}/verify, POST {Y}/return"),
    (MEMBERS, f"GET {P}/flags/<flag>"),
    (MEMBERS, f"GET {P}/evidence/<ref>/view, GET {P}/evidence/<ref>/shown"),
    ({"owner"}, f"POST {P}/flags/<flag>/answer"),
    ({"verifier"}, f"POST {P}/flags/<flag>/accept, POST {P}/flags/<flag>/finding"),
    (MEMBERS, f"GET {P}/gaps, GET {P}/years, GET {P}/years/report"),
    ({"owner"}, f"POST {P}/gaps, POST {P}/gaps/remove, POST {P}/evidence/withdraw, POST {Y}/recall"),
    ({"owner"}, f"POST {P}/years/submit"),
    ({"verifier"}, f"POST {P}/years/verify"),
    ({"admin"}, "POST /admin/issuance/<project>"),
    (EVERYONE, "GET /api/v1/openapi.json"),
    (MEMBERS, f"GET {API}/<project>/tickets, GET {API}/<project>/checks, GET {API}/<project>/report"),
    ({"owner"}, f"POST {API}/<project>/samples, POST {API}/<project>/tickets, POST {API}/<project>/imports"),
    ({"owner"}, f"POST {API}/<project>/checks/<flag>/answer"),
    ({"owner"}, f"GET {Y}/submit, GET {P}/years/submit"),
    ({"verifier"}, f"GET {Y}/verify, GET {P}/years/verify"),
    ({"admin"}, "GET /admin/issuance/<project>, GET /admin/issuance/<project>/<year>"),
    ({"owner", "verifier"}, f"POST {P}/findings/<number>/reply, POST {Y}/reopen"),
]
EXPECTED = {route: who for who, routes in ALLOWED for route in routes.split(", ")}
FORMS = [route for route in EXPECTED if route.startswith("POST") and API not in route]


def address_of(route, project=PROJECT):
    ref = "E1" if "evidence" in route else "I1" if "imports" in route else "R1"
    values = {"project": project, "year": "1", "symbol": "BE", "month": "2019-03", "number": "1", "ref": ref}
    values |= {
        "name": "spare",
        "key": "0",
        "secret": "guessed",
        "filename": "app.js",
        "flag": Doubt("no_evidence_import", None, None, "").id,
    }
    return re.sub(r"<(\w+)>", lambda part: values[part[1]], route.split()[1]) + "?format=html&year=1" * (
        "report" in route
    )


def heads(db):
    return sql(db.name, "SELECT project, head FROM chains ORDER BY project")


@pytest.fixture
def in_review(plant, tmp_path):
    """So that every address leads somewhere."""
    mrv.add_evidence(plant, PROJECT, ticket_file(tmp_path / "a.csv"), ["R1"])
    mrv.submit(plant, PROJECT, 1)
    mrv.return_year(plant, PROJECT, 1)
    mrv.submit(plant, PROJECT, 1)
    mrv.add_finding(plant.as_user("verifier"), PROJECT, 1, "CL", "Why?")
    add_user(plant, "spare", PASSWORD)
    return plant


def test_every_route_has_a_rule_and_an_expectation(app):
    rules = list(app.url_map.iter_rules())
    routes = {
        f"{method} {re.sub(r'<[a-z]+:', '<', rule.rule)}"
        for rule in rules
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    assert routes == set(EXPECTED)
    assert {rule.endpoint for rule in rules} == set(RULES)


@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_every_route_with(who, app, in_review):
    visitor = Visitor(app, None if who == "nobody" else who)
    form, cookie = {"csrf_token": visitor.csrf_token}, visitor.client.get_cookie("mrv_session").value
    headers = {} if who == "nobody" else {"Authorization": f"Bearer {add_token(in_review, who, 'test')}"}
    # The API comes before its token, number 1, is revoked. Signing out ends the session, so it comes last.
    for route in sorted(EXPECTED, key=lambda route: ("logout" in route, API not in route, route.startswith("POST"))):
        method, before = route.split()[0], heads(in_review)
        visitor.client.set_cookie("mrv_session", cookie)
        answer = visitor.client.open(address_of(route), method=method, data=form, headers=headers, buffered=True)
        status = 401 if (answer.location or "").startswith("/login") and "logout" not in route else answer.status_code
        if "<secret>" in route:
            # No role stands in for the link's secret. test_joining.py tries the true links.
            assert (status, heads(in_review)) == (404, before), route
        elif who in EXPECTED[route]:
            is_page = method == "GET" and "login" not in route and "uploads" not in route
            assert status in ((200,) if is_page else (200, 302, 303, 422)), route
        elif "logout" not in route:
            is_hidden = "/projects/<project>" in route and who not in MEMBERS
            assert status == (401 if who == "nobody" else 404 if is_hidden else 403), route
            assert heads(in_review) == before, route


def test_a_route_without_a_rule_is_closed_to_everyone(app):
    app.add_url_rule("/projects/<project>/forgotten", "forgotten", lambda project: "open")
    assert [Visitor(app, who).open(f"{HOME}/forgotten").status for who in ("owner", "admin")] == [403, 403]
    assert Visitor(app).open(f"{HOME}/forgotten").path == "/login"


def test_anothers_project_looks_like_one_that_does_not_exist(app, in_review):
    stranger, headers = Visitor(app, "stranger"), {"Authorization": f"Bearer {add_token(in_review, 'stranger', 't')}"}
    for route in [route for route in EXPECTED if "/projects/<project>" in route]:
        real, unreal = (
            stranger.open(address_of(route, project), method=route.split()[0], headers=headers)
            for project in (PROJECT, PROJECT + "s")
        )
        assert real.status == unreal.status == 404
        assert real.response.json == unreal.response.json if API in route else real.text == unreal.text
        assert PROJECT not in real.response.text + unreal.response.text
    assert PROJECT not in stranger.open("/").response.text + stranger.open(API, headers=headers).response.text


def test_a_reference_reaches_only_its_own_project(app, in_review):
    stranger = Visitor(app, "stranger")
    addresses = [
        "records/R1",
        "evidence/E1",
        "imports/I1",
        "imports/I1/original",
        "evidence/E1/view",
        "evidence/E1/shown",
    ]
    assert [stranger.open(f"/projects/neighbour/{address}").status for address in addresses] == [404] * 6


def test_no_form_is_taken_without_its_token(app, in_review):
    visitors, before = {who: Visitor(app, who) for who in ("owner", "verifier", "admin")}, heads(in_review)
    for route in FORMS:
        visitor = next(visitors[who] for who in visitors if who in EXPECTED[route])
        another = visitors["admin" if visitor is visitors["owner"] else "owner"].csrf_token
        for data in ({}, {"csrf_token": another}):
            page = visitor.open(address_of(route), method="POST", data=data)
            assert (page.status, "has expired" in page.text) == (400, True), route
    assert heads(in_review) == before


def test_a_session_is_no_token_and_a_token_no_session(app, plant, owner):
    assert owner.open(API).status == 401
    token = {"Authorization": f"Bearer {add_token(plant, 'owner', 'test')}"}
    assert Visitor(app).open(HOME, headers=token).path == "/login"


def test_a_change_of_role_holds_from_the_next_request(plant, owner):
    form = owner.open(f"{HOME}/months/2019-03")
    grant(plant, "owner", PROJECT, "viewer")
    assert form.press("Save", diesel="1", reason="typo").status == 403
    revoke(plant, "owner", PROJECT)
    assert owner.open(HOME).status == 404


def test_who_submitted_cannot_verify_under_a_new_role(plant, owner):
    owner.open(f"{HOME}/years/1").press("Submit for verification").press("Confirm and submit")
    grant(plant, "owner", PROJECT, "verifier")
    page = owner.open(f"{HOME}/years/1").press("Verify this year").press("Confirm and verify")
    assert (page.status, "cannot also verify it" in page.text, "--user" in page.text) == (422, True, False)
