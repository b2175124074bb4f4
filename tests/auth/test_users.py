"""Passwords, users, their roles, their sign-ins and their tokens."""

import re

import pytest

import mrv
from mrv.auth import users
from mrv.auth.passwords import new_password, weaknesses
from mrv.auth.sign_ins import end_sign_in, new_sign_in, signed_in_user
from mrv.auth.tokens import add_token, bearer, list_tokens, revoke_token
from tests.auth.people import PASSWORD
from tests.prepared import codes, prepared, refused
from tests.support import sql


@pytest.mark.parametrize(
    ("password", "expected"),
    [
        ("k7#mq2vx9", ["password.length"]),
        ("k7#mq2vx9w", []),
        ("k7#mq" * 40, []),
        ("k7#mq" * 40 + "z", ["password.length"]),
        ("k7#m" * 3, ["password.guessable"]),
        ("Zhangwei2024", ["password.guessable"]),
        ("ｑｗｅｒｔｙｕｉｏｐ", ["password.guessable"]),
    ],
)
def test_a_password_has_10_to_200_characters_and_is_not_easy_to_guess(password, expected):
    assert codes(weaknesses(password, "zhangwei")) == expected


def test_a_drawn_password_has_four_groups_of_four():
    assert re.fullmatch(r"\w{4}(-\w{4}){3}", new_password())


def test_a_new_user_needs_a_free_name_and_a_sound_password(accounts):
    assert refused(users.add_user, accounts, "two words", "short") == ["bad_name", "password.length"]
    assert refused(users.add_user, accounts, "ＯＷＮＥＲ ", PASSWORD) == ["name_taken"]


def test_a_new_user_is_enabled_and_is_no_administrator(accounts):
    user = users.find_user(accounts, users.add_user(accounts, " Li", PASSWORD))
    assert (user.name, user.admin, user.disabled, user.roles) == ("li", False, False, {})


def no_users(db, _folder):
    mrv.list_projects(db)


def test_only_the_first_user_makes_themselves_an_administrator():
    with prepared(no_users) as db:
        assert users.find_user(db, users.add_first_administrator(db, "Li", PASSWORD)).admin
        assert refused(users.add_first_administrator, db, "wang", PASSWORD) == ["not_first"]


@pytest.mark.parametrize(
    ("name", "password", "expected"), [("Owner", PASSWORD, "owner"), ("owner", "another", None), ("li", PASSWORD, None)]
)
def test_only_a_known_name_with_its_password_is_let_in(accounts, name, password, expected):
    user = users.authenticate(accounts, name, password)
    assert (user and user.name) == expected


def test_an_unknown_name_costs_a_hash_too_so_that_time_does_not_betray_it(accounts, monkeypatch):
    hashed = []
    monkeypatch.setattr(users, "hashed", hashed.append)
    users.authenticate(accounts, "li", PASSWORD)
    assert hashed == [PASSWORD]


def test_a_disabled_user_is_shut_out_every_way_until_they_are_enabled(accounts):
    token = add_token(accounts, "owner", "a meter")
    users.set_disabled(accounts, "owner", True)
    sign_in = new_sign_in(users.find_user(accounts, "owner"))
    ways = users.authenticate(accounts, "owner", PASSWORD), bearer(accounts, token), signed_in_user(accounts, sign_in)
    assert ways == (None, None, None)
    users.set_disabled(accounts, "owner", False)
    assert bearer(accounts, token).name == "owner"
    assert sql(accounts.name, "SELECT action FROM events WHERE action LIKE '%able' ORDER BY number") == [
        ("disable",),
        ("enable",),
    ]


def test_a_new_password_must_be_sound_and_ends_every_sign_in(accounts):
    sign_in = new_sign_in(users.find_user(accounts, "owner"))
    assert refused(users.set_password, accounts, "owner", "short") == ["password.length"]
    users.set_admin(accounts, "owner", False)
    assert signed_in_user(accounts, sign_in).name == "owner"
    users.set_password(accounts, "owner", "another password")
    assert signed_in_user(accounts, sign_in) is None


def test_signing_out_ends_one_sign_in(accounts):
    ended, other = (new_sign_in(users.find_user(accounts, "owner")) for _ in range(2))
    end_sign_in(accounts, ended)
    assert (signed_in_user(accounts, ended), signed_in_user(accounts, other).name) == (None, "owner")


def test_an_administrator_is_made_and_unmade(accounts):
    users.set_admin(accounts, "owner", True), users.set_admin(accounts, "admin", False)
    assert [user.name for user in users.list_users(accounts) if user.admin] == ["owner"]


def test_a_role_replaces_the_last_and_is_taken_away_in_one_project_only(accounts):
    users.grant(accounts, "owner", "p", "viewer"), users.grant(accounts, "owner", "q", "verifier")
    assert users.find_user(accounts, "owner").roles == {"p": "viewer", "q": "verifier"}
    users.revoke(accounts, "owner", "p")
    assert users.find_user(accounts, "owner").roles == {"q": "verifier"}
    assert refused(users.revoke, accounts, "owner", "p") == ["no_role"]


def test_a_role_needs_a_user_a_project_and_a_name_that_exist(accounts):
    assert refused(users.grant, accounts, "li", "p", "viewer") == ["unknown_user"]
    assert refused(users.grant, accounts, "owner", "p", "boss") == ["bad_role"]
    with pytest.raises(mrv.Refusal, match="absent"):
        users.grant(accounts, "owner", "absent", "viewer")


def test_a_token_is_revoked_alone_and_only_under_its_own_users_name(accounts):
    assert refused(add_token, accounts, "owner", " ") == ["token.needs_label"]
    revoked, kept = (add_token(accounts, "owner", label) for label in ("old", "new"))
    number = next(token.number for token in list_tokens(accounts, "owner") if token.label == "old")
    assert refused(revoke_token, accounts, "viewer", number) == ["token.unknown"]
    revoke_token(accounts, "owner", number)
    assert (bearer(accounts, revoked), bearer(accounts, "mrv_guessed")) == (None, None)
    assert bearer(accounts, kept).name == "owner"


def test_the_session_key_is_drawn_once(accounts):
    key = users.session_key(accounts)
    assert (len(key), users.session_key(accounts)) == (64, key)
