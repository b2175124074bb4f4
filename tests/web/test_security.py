"""Signing in, sessions, headers, uploads and downloads."""

import time

import pytest
from itsdangerous import TimestampSigner

import mrv
from mrv.auth.users import set_disabled, set_password
from mrv.web.app import create_app
from mrv.web.throttle import Throttle
from mrv.web.uploads import storable_name
from tests.web.support import HOME, PASSWORD, PROJECT, Visitor, upload


def test_a_wrong_name_a_wrong_password_and_a_disabled_user_get_one_answer(app, plant):
    set_disabled(plant, "viewer", True)
    tries = [("owner", "not the password"), ("no-one", PASSWORD), ("viewer", PASSWORD), ("", "")]
    pages = [Visitor(app).sign_in(*each) for each in tries]
    assert {(page.status, page.problem("password")) for page in pages} == {
        (422, "The user name or the password is wrong.")
    }
    assert (pages[0].value("name"), "not the password" in pages[0].response.text) == ("owner", False)


def test_after_five_wrong_passwords_even_the_right_one_must_wait(app):
    for spelling in ("owner", "OWNER", " owner", "ｏｗｎｅｒ", "Owner"):
        Visitor(app).sign_in(spelling, "not the password")
    assert "Try again in 15 min" in Visitor(app).sign_in("owner").text
    assert Visitor(app).sign_in("verifier").path == "/"


def test_the_throttle_limits_a_name_and_an_address_and_lets_go_in_time():
    now = [0.0]
    throttle = Throttle(lambda: now[0])
    assert [throttle.minutes_to_wait(f"user{n}", "a") for n in range(31)] == [0] * 30 + [15]
    assert [throttle.minutes_to_wait("li", f"address{n}") for n in range(51)] == [0] * 50 + [15]
    now[0] = 14 * 60
    assert throttle.minutes_to_wait("other", "a") == 1
    now[0] = 15 * 60
    assert throttle.minutes_to_wait("li", "a") == 0


def test_signing_in_leads_to_the_page_that_was_asked_for(app):
    page = Visitor(app).open(f"{HOME}/records?year=2").press("Sign in", name="owner", password="not the password")
    assert page.press("Sign in", password=PASSWORD).response.request.full_path == f"{HOME}/records?year=2"


@pytest.mark.parametrize(
    "target", ["//other.invalid", "/\\other.invalid", "https://other.invalid", "/\t/other.invalid"]
)
def test_signing_in_never_leads_to_another_site(app, target):
    visitor = Visitor(app)
    form = {"name": "owner", "password": PASSWORD, "next": target, "csrf_token": visitor.csrf_token}
    assert visitor.client.post("/login", data=form).location == "/"


def test_a_new_password_ends_the_sessions_and_enabling_a_user_brings_none_back(plant, owner, verifier):
    set_password(plant, "owner", "another password")
    set_disabled(plant, "verifier", True)
    set_disabled(plant, "verifier", False)
    assert (owner.open(HOME).path, verifier.open(HOME).path) == ("/login", "/login")


def test_changing_ones_own_password_keeps_only_this_session(app, owner):
    elsewhere, page = Visitor(app, "owner"), owner.open("/account")
    new = {"password": "another password", "again": "another password"}
    assert "not your current" in page.press("Change the password", new, current="wrong").problem("current")
    assert "differ" in page.press("Change the password", new, current=PASSWORD, again="other").problem("again")
    assert "is changed" in page.press("Change the password", new, current=PASSWORD).text
    assert (owner.open(HOME).path, elsewhere.open(HOME).path) == (HOME, "/login")
    assert owner.open("/").press("Sign out").path == owner.open(HOME).path == "/login"
    assert owner.sign_in("owner", "another password").path == "/"


def test_signing_out_ends_a_copy_of_the_cookie_too(app, owner, verifier):
    copy = Visitor(app)
    copy.client.set_cookie("mrv_session", owner.client.get_cookie("mrv_session").value)
    assert copy.open(HOME).path == HOME
    owner.open("/").press("Sign out")
    assert (copy.open(HOME).path, verifier.open(HOME).path) == ("/login", HOME)


def test_signing_out_leaves_the_users_other_sign_ins_and_holds_after_a_restart(app, plant, owner):
    elsewhere, cookie = Visitor(app, "owner"), owner.client.get_cookie("mrv_session").value
    owner.open("/").press("Sign out")
    assert elsewhere.open(HOME).path == HOME
    assert owner.sign_in("owner").path == "/"
    copy = Visitor(create_app(plant))
    copy.client.set_cookie("mrv_session", cookie)
    assert copy.open(HOME).path == "/login"


@pytest.mark.parametrize(
    "end", [lambda db: set_password(db, "owner", "another password"), lambda db: set_disabled(db, "owner", True)]
)
def test_a_new_password_or_disabling_ends_every_sign_in(app, plant, end):
    both = [Visitor(app, "owner"), Visitor(app, "owner")]
    end(plant)
    assert [each.open(HOME).path for each in both] == ["/login", "/login"]


@pytest.mark.parametrize("name", [None, "owner"])
@pytest.mark.parametrize("address", ["/progress?of=/login", f"{HOME}/forecast?brief=1", "/static/icon.svg"])
def test_what_a_page_fetches_in_the_background_leaves_the_cookie_alone(app, name, address):
    """Its answer may arrive just after that of a sign-in, and would put the older cookie back."""
    visitor = Visitor(app, name)
    assert visitor.open("/account" if name else "/login").value("csrf_token")
    for network_address in ("127.0.0.1", "127.0.0.2"):
        answer = visitor.client.get(address, environ_base={"REMOTE_ADDR": network_address}, buffered=True)
        assert answer.status_code == 200 or answer.location.startswith("/login")
        assert "Set-Cookie" not in answer.headers


def test_a_session_lasts_twelve_hours(owner, monkeypatch):
    for hours, path in ((11, HOME), (13, "/login")):
        monkeypatch.setattr(TimestampSigner, "get_timestamp", lambda _, h=hours: int(time.time()) + h * 3600)
        assert owner.open(HOME).path == path


def test_the_key_survives_a_restart_and_is_no_default(app, plant, owner, tmp_path, monkeypatch):
    def after_a_restart():
        visitor = Visitor(create_app(plant))
        visitor.client.set_cookie("mrv_session", owner.client.get_cookie("mrv_session").value)
        return visitor.open(HOME).path

    assert after_a_restart() == HOME
    with mrv.Database(tmp_path / "other.db") as other:
        assert create_app(other).secret_key != app.secret_key
    monkeypatch.setenv("MRV_SESSION_KEY", "k" * 32)
    assert after_a_restart() == "/login"
    monkeypatch.setenv("MRV_SESSION_KEY", "short")
    with pytest.raises(mrv.Refusal, match="at least 32"):
        create_app(plant)


def test_cookies_and_headers(app, plant):
    plain, secure = (each.test_client().get("/login").headers for each in (app, create_app(plant, https=True)))
    assert {"HttpOnly", "SameSite=Lax"} <= set(plain["Set-Cookie"].split("; "))
    assert secure["Set-Cookie"].startswith("__Host-") and "Secure" in secure["Set-Cookie"].split("; ")
    assert ("Strict-Transport-Security" in plain, "Strict-Transport-Security" in secure) == (False, True)
    for headers in (plain, app.test_client().get("/nowhere").headers):
        policy = headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
        assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")


def test_evidence_is_served_only_as_a_download(owner):
    content = "<script>alert(1)</script>"
    page = owner.open(f"{HOME}/evidence").press(
        "Attach a document", file=upload("发票.html", content), records="r1，S2"
    )
    answer = page.click("发票.html").response
    assert (answer.text, answer.content_type) == (content, "application/octet-stream")
    assert answer.headers["Content-Disposition"].startswith("attachment;")
    assert "%E5%8F%91%E7%A5%A8.html" in answer.headers["Content-Disposition"]
    assert "发票.html" in owner.open(f"{HOME}/records/S2").text


def test_uploads_have_a_limit_and_other_forms_a_smaller_one(owner):
    page = owner.open(f"{HOME}/evidence")
    assert page.press("Attach a document", file=upload("a.pdf", b"x" * 1_500_000), records="R1").status == 200
    refused = page.press("Attach a document", file=upload("b.pdf", b"x" * 2_500_000), records="R1")
    assert (refused.status, "2 MB" in refused.text) == (413, True)
    assert owner.open(f"{HOME}/months/2019-03").press("Save", source="x" * 1_500_000).status == 413


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        ("../../月报.csv", "月报.csv"),
        ("C:\\Users\\plant\\月报.xlsx", "月报.xlsx"),
        ("..", "_"),
        ("NUL.csv", "_NUL.csv"),
        ('a"b\r\n:c.csv ', "a_b___c.csv"),
        ("月" * 300 + ".csv", "月" * 65 + ".csv"),
    ],
)
def test_an_uploads_name_stays_in_its_folder_on_any_system(given, stored):
    assert storable_name(given) == stored


def test_a_nul_is_refused_before_it_reaches_the_database(owner, plant):
    page = owner.open(f"{HOME}/months/2019-03").press("Save", diesel="1", reason="a\0b")
    assert (page.status, owner.open(f"{HOME}/tickets?cargo=%00").status) == (400, 400)
    assert mrv.audit(plant, PROJECT).passed
