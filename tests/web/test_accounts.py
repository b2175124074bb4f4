"""Users, roles and tokens: on the command line, on the administrator's pages, and in the store."""

import re
import zipfile

import pytest

import mrv
from mrv.auth import tokens, users
from tests.support import case_settings, sql
from tests.web.support import HOME, PASSWORD, PROJECT, Visitor


def test_the_command_line_manages_a_user_without_a_prompt(cli, plant):
    password = cli("user", "add", "Plant.A", "--generate").stdout.strip()
    assert users.authenticate(plant, "plant.a", password)
    cli("user", "password", "plant.a", "--password-stdin", input=" with spaces 密码 \r\n")
    assert users.authenticate(plant, "plant.a", " with spaces 密码 ") and not users.authenticate(
        plant, "plant.a", password
    )
    for step in (
        ["grant", PROJECT, "owner"],
        ["grant", PROJECT, "verifier"],
        ["grant", "neighbour", "viewer"],
        ["admin"],
    ):
        cli("user", step[0], "plant.a", *step[1:])
    cli("user", "revoke", "plant.a", "neighbour")
    cli("user", "disable", "plant.a")
    listed = {"name": "plant.a", "admin": True, "disabled": True, "roles": {PROJECT: "verifier"}}
    assert listed in cli.json("user", "list")["users"]
    cli("user", "enable", "plant.a")
    cli("user", "admin", "plant.a", "--remove")
    assert re.search(rf"plant\.a +否 +否 +{PROJECT}：核查方", cli("user", "list", lang="zh").stdout)


def test_the_command_line_asks_for_a_password_twice(cli, lite):
    result = cli("user", "add", "业主甲", input=f"{PASSWORD}\n{PASSWORD}\n")
    assert users.authenticate(lite, "业主甲", PASSWORD) and PASSWORD not in result.output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["add", "OWNER", "--generate"], "There is a user owner already"),
        (["add", "a b", "--generate"], "no space"),
        (["add", "new", "--password-stdin"], "10 to 200 characters"),
        (["password", "ownr", "--generate"], "Did you mean owner"),
        (["grant", "owner", PROJECT, "admin"], "not a role"),
        (["grant", "owner", "later", "owner"], "later"),
        (["revoke", "admin", PROJECT], "has no role"),
        (["revoke-token", "owner", "7"], "no token number 7"),
    ],
)
def test_the_command_line_refuses(cli, plant, arguments, message):
    result = cli("user", *arguments, input="short\n", code=1)
    assert (message in result.stderr, result.stdout) == (True, "")


@pytest.mark.parametrize("password", ["1234567890", "aaaaaaaaaaaa", "password123", "Operator2024"])
def test_a_guessable_password_is_refused(lite, password):
    with pytest.raises(mrv.Refusal, match="too easy"):
        users.add_user(lite, "operator", password)


def test_tokens_on_the_command_line(cli, plant):
    token = cli("user", "add-token", "owner", "--label", "control room").stdout.strip()
    assert tokens.bearer(plant, token).name == "owner"
    cli("user", "revoke-token", "verifier", 1, code=1)
    cli("user", "revoke-token", "owner", 1)
    (listed,) = cli.json("user", "tokens", "owner")["tokens"]
    assert (listed["label"], listed["revoked"], tokens.bearer(plant, token)) == ("control room", True, None)
    assert "control room" in cli("user", "tokens", "owner").stdout


def test_accounts_are_hashed_audited_backed_up_and_in_no_bundle(db, db_url, tmp_path):
    project = mrv.add_project(db, case_settings(PROJECT)).id
    users.add_user(db, "reader", PASSWORD)
    users.grant(db, "reader", project, "viewer")
    token, key = tokens.add_token(db, "reader", "test"), users.session_key(db)
    db.backup(backup := tmp_path / "backup")
    assert PASSWORD.encode() not in backup.read_bytes() and token.encode() not in backup.read_bytes()
    with mrv.Database(tmp_path / "restored.db") as restored:
        restored.restore(backup)
        assert users.authenticate(restored, "reader", PASSWORD) == tokens.bearer(restored, token) is not None
    mrv.export_bundle(db, project, tmp_path / "bundle.zip")
    with zipfile.ZipFile(tmp_path / "bundle.zip") as bundle:
        content = b"".join(map(bundle.read, bundle.namelist()))
    assert not any(secret in content for secret in (b"scrypt", b"reader", key.encode()))
    assert mrv.audit(db).passed and mrv.list_projects(db) == [project]
    sql(db_url, "UPDATE roles SET role = 'owner'")
    assert not mrv.audit(db).passed


def test_an_administrator_adds_a_user_gives_a_role_and_disables_them(app, admin):
    assert "already" in admin.open("/admin/users").press("Add a user", name="owner").problem("name")
    page = admin.open("/admin/users").press("Add a user", name="核查员乙")
    (password,) = page.texts("//code[@class='secret']")
    page = page.press("Give the role", project=PROJECT, role="verifier")
    assert password not in page.response.text
    new = Visitor(app, "核查员乙", password)
    assert new.open(HOME).status == 200
    page = page.press("Take away")
    assert new.open(HOME).status == 404
    (password,) = page.press("Make a new password").texts("//code[@class='secret']")
    assert (new.open("/").path, new.sign_in("核查员乙", password).path) == ("/login", "/")
    page.press("Save", disabled="1")
    assert new.open("/").path == "/login"


def test_an_administrator_cannot_lock_themselves_out(admin, plant):
    page = admin.open("/admin/users/Admin/standing", method="POST", data={"csrf_token": admin.csrf_token})
    assert (page.status, users.find_user(plant, "admin").admin) == (422, True)


def test_a_user_makes_a_token_that_is_shown_once_and_an_administrator_revokes_it(owner, admin, plant):
    (token,) = owner.open("/account").press("Make a token", label="control room").texts("//code[@class='secret']")
    assert tokens.bearer(plant, token) and token not in owner.open("/account").response.text
    admin.open("/admin/users/owner").press("Revoke")
    assert not tokens.bearer(plant, token)
