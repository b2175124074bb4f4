"""Getting in by a link: the first administrator's, and invitations. And what the page of members then shows."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import pytest

import mrv
from mrv.auth import invitations, users
from mrv.web.app import create_app
from tests.support import case_settings, sql
from tests.web.crawling import check
from tests.web.support import HOME, PASSWORD, PROJECT, Visitor

MEMBERS = f"{HOME}/members"
CHOSEN = {"password": PASSWORD, "again": PASSWORD}
JOIN = "Create the account and join"


def setup_link(app):
    return f"/setup/{app.extensions['mrv'].setup_secret}"


def invite(owner, role="verifier", invitee="Wang, Made-up Audits"):
    page = owner.open(MEMBERS).press("Make the link", role=role, invitee=invitee)
    return urlsplit(page.texts("//code[@class='secret']")[0]).path


def role_of(db, name):
    return users.find_user(db, name).roles.get(PROJECT)


def succeeded_at_once(attempt, names):
    """The names whose attempt was not refused, when all start together."""
    start = threading.Barrier(len(names))

    def run(name):
        start.wait()
        try:
            attempt(name)
        except mrv.Refusal:
            return None
        return name

    with ThreadPoolExecutor(len(names)) as pool:
        return [name for name in pool.map(run, names) if name]


def test_the_first_administrator_is_made_by_the_link_once(lite):
    app = create_app(lite)
    first, second = Visitor(app), Visitor(app)
    sign_in = first.open("/")
    assert "no accounts yet" in sign_in.text and "mrv " not in sign_in.text and "/setup" not in sign_in.response.text
    form, late_form = first.open(setup_link(app)), second.open(setup_link(app))
    check(form, "en")
    assert "differ" in form.press("Create the account", name="李", password=PASSWORD, again="other").problem("again")
    assert "no space" in form.press("Create the account", CHOSEN, name="a b").problem("name")
    assert form.press("Create the account", CHOSEN, name="李").path == "/"
    assert first.open("/admin/users").status == 200
    assert late_form.press("Create the account", CHOSEN, name="late").status == 404
    assert first.open(setup_link(app)).status == 404
    assert [(user.name, user.admin) for user in users.list_users(lite)] == [("李", True)]


def test_without_the_link_of_this_start_a_stranger_can_do_nothing(lite):
    earlier, app = create_app(lite), create_app(lite)
    stranger = Visitor(app)
    form = CHOSEN | {"name": "stranger", "csrf_token": stranger.csrf_token}
    for link in (setup_link(earlier), setup_link(app)[:-1], "/setup/链接"):
        assert [stranger.open(link, method=method, data=form).status for method in ("GET", "POST")] == [404, 404]
    assert users.list_users(lite) == []


@pytest.mark.parametrize("who", [None, "owner", "verifier", "viewer", "stranger", "admin"])
def test_once_there_are_users_the_true_link_is_dead_for_every_role(app, who):
    visitor = Visitor(app, who)
    form = CHOSEN | {"name": "second", "csrf_token": visitor.csrf_token}
    assert [visitor.open(setup_link(app), method=method, data=form).status for method in ("GET", "POST")] == [404, 404]


def test_of_several_at_once_one_becomes_the_first_administrator(db):
    db.upgrade()
    winners = succeeded_at_once(lambda name: users.add_first_administrator(db, name, PASSWORD), list("abcd"))
    assert len(winners) == 1 and [user.name for user in users.list_users(db)] == winners


def test_of_several_at_once_one_gets_the_invitation(db):
    mrv.add_project(db, case_settings(PROJECT))
    users.grant(db, users.add_user(db, "owner", PASSWORD), PROJECT, "owner")
    secret = invitations.invite(db, PROJECT, "viewer", "one person")
    winners = succeeded_at_once(lambda name: invitations.accept_as_new_user(db, secret, name, PASSWORD), list("abcd"))
    assert len(winners) == 1 and [user.name for user in users.list_users(db)] == [*winners, "owner"]
    assert mrv.audit(db).passed


def test_a_new_verifier_joins_once_and_everyone_sees_who_invited_them(app, plant, owner, admin):
    link, wang, late = invite(owner), Visitor(app), Visitor(app)
    form, late_form = wang.open(link), late.open(link)
    check(form, "en")
    assert "already" in form.press(JOIN, CHOSEN, name="Owner").problem("name")
    assert "10 to 200" in form.press(JOIN, name="王", password="short", again="short").problem("password")
    assert form.press(JOIN, CHOSEN, name="王").path == HOME
    assert (role_of(plant, "王"), users.find_user(plant, "王").admin) == ("verifier", False)
    assert late_form.press(JOIN, CHOSEN, name="late").status == 404 and not users.find_user(plant, "late")
    origin = "Invited by owner as “Wang, Made-up Audits” The account was made through this invitation."
    page = Visitor(app, "viewer").open(MEMBERS)
    assert f"王 Verifier {origin}" in " ".join(page.rows) and "The verifier 王 was invited by owner" in page.text
    assert "verifier Verifier Given by setup" in " ".join(page.rows) and "Make the link" not in page.text
    assert origin in admin.open("/admin/users/王").text


def test_someone_with_an_account_signs_in_and_accepts(app, plant, owner):
    page = Visitor(app).open(invite(owner, "viewer")).click("Have an account")
    page = page.press("Sign in", name="stranger", password=PASSWORD)
    assert role_of(plant, "stranger") is None
    assert page.press("Accept the invitation").path == HOME
    assert users.find_user(plant, "stranger").roles == {PROJECT: "viewer", "neighbour": "owner"}
    assert "made through" not in owner.open(MEMBERS).text


@pytest.mark.parametrize(
    ("who", "role"),
    [
        ("owner", "owner"),
        ("verifier", "verifier"),
        ("viewer", "viewer"),
        ("stranger", "verifier"),
        ("admin", "verifier"),
    ],
)
def test_an_invitation_never_changes_a_role_that_someone_has(app, plant, owner, who, role):
    link = invite(owner)
    page, is_member = Visitor(app, who).open(link).press("Accept the invitation"), who == role
    assert (role_of(plant, who), "has a role in this project already" in page.text) == (role, is_member)
    assert Visitor(app).open(link).status == (200 if is_member else 404)


def test_a_former_owner_cannot_come_back_as_the_verifier(app, plant, owner):
    users.grant(plant, "stranger", PROJECT, "owner")
    users.revoke(plant, "stranger", PROJECT)
    page = Visitor(app, "stranger").open(invite(owner)).press("Accept the invitation")
    assert ("has been an owner" in page.text, role_of(plant, "stranger")) == (True, None)
    assert "stranger No role Taken away by setup" in " ".join(owner.open(MEMBERS).rows)


def test_a_link_lasts_seven_days(app, owner, monkeypatch):
    link = invite(owner)
    for hours, status, state in ((167, 200, "waiting"), (169, 404, "expired")):
        monkeypatch.setattr(invitations, "_now", lambda hours=hours: datetime.now(UTC) + timedelta(hours=hours))
        assert Visitor(app).open(link).status == status
        assert owner.open(MEMBERS).texts("//*[@id='invitations']//*[contains(@class, 'tag')]") == [state]


def test_a_revoked_link_is_dead_even_for_a_form_that_was_open(app, plant, owner):
    kept, form = invite(owner), Visitor(app).open(invite(owner))
    assert "is revoked" in owner.open(MEMBERS).press("Revoke").text
    assert form.press(JOIN, CHOSEN, name="wang").status == 404 and not users.find_user(plant, "wang")
    assert Visitor(app).open(kept).status == 200


def test_an_owner_revokes_only_what_is_unused_and_of_their_own_project(app, plant, owner):
    link, page, stranger = invite(owner), owner.open(MEMBERS), Visitor(app, "stranger")
    address = "/projects/neighbour/members/invitations/1/revoke"
    assert "no invitation" in stranger.open(address, method="POST", data={"csrf_token": stranger.csrf_token}).text
    stranger.open(link).press("Accept the invitation")
    assert ("has been accepted" in page.press("Revoke").text, role_of(plant, "stranger")) == (True, "verifier")


@pytest.mark.parametrize(
    "leave", [lambda db: users.set_disabled(db, "owner", True), lambda db: users.grant(db, "owner", PROJECT, "viewer")]
)
def test_a_link_dies_with_its_inviters_ownership(app, plant, owner, leave):
    link = invite(owner, "owner")
    leave(plant)
    assert Visitor(app).open(link).status == 404
    users.set_disabled(plant, "owner", False)
    users.grant(plant, "owner", PROJECT, "owner")
    assert Visitor(app).open(link).status == 404
    assert Visitor(app).open(invite(Visitor(app, "owner"), "owner")).status == 200


def test_an_invitation_needs_a_person_and_a_real_role(owner, plant):
    page = owner.open(MEMBERS)
    assert "Say whom" in page.press("Make the link", invitee=" ").problem("invitee")
    assert "200 characters" in page.press("Make the link", invitee="x" * 201).problem("invitee")
    assert "not a role" in page.press("Make the link", invitee="Li", role="admin").problem("role")
    assert invitations.list_invitations(plant, PROJECT) == []


def test_the_link_is_shown_once_stored_as_a_hash_and_audited(app, owner, plant, tmp_path):
    link = invite(owner, invitee="<marked>")
    secret = link.rpartition("/")[2]
    plant.backup(backup := tmp_path / "backup")
    assert len(secret) >= 43 and secret.encode() not in backup.read_bytes()
    assert secret not in owner.open(MEMBERS).response.text
    for page in (owner.open(MEMBERS), Visitor(app).open(link)):
        assert "<marked>" in page.text and not page.tree.xpath("//marked")
    sql(plant.name, "UPDATE invitations SET role = 'owner'")
    assert not mrv.audit(plant).passed
