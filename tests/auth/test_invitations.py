"""An invitation gives one role once, for seven days, and only while its inviter is an owner."""

from datetime import UTC, datetime, timedelta

import pytest

from mrv.auth import invitations, users
from mrv.auth.invitations import accept, accept_as_new_user, invite, open_invitation, revoke_invitation
from tests.auth.people import PASSWORD
from tests.prepared import refused


def states(db):
    return [state for _, state in invitations.list_invitations(db, "p")]


def test_an_invitation_needs_a_role_and_says_whom_it_is_for(accounts):
    assert refused(invite, accounts, "p", "boss", "Li") == ["bad_role"]
    for invitee in (" ", "李" * 201):
        assert refused(invite, accounts, "p", "viewer", invitee) == ["invitation.needs_invitee"]
    for invitee in ("李", "李" * 200):
        assert open_invitation(accounts, invite(accounts, "p", "viewer", invitee)).invitee == invitee


def test_it_is_accepted_once(accounts):
    secret = invite(accounts, "p", "verifier", "Li")
    accept_as_new_user(accounts, secret, "Li", PASSWORD)
    user = users.find_user(accounts, "li")
    assert (user.roles, user.admin, states(accounts)) == ({"p": "verifier"}, False, ["accepted"])
    assert refused(accept, accounts.as_user("admin"), secret) == ["invitation.dead"]
    assert refused(revoke_invitation, accounts, "p", 1) == ["invitation.accepted_already"]


def test_it_is_revoked_alone_and_only_through_its_own_project(accounts):
    invite(accounts, "p", "viewer", "Li"), invite(accounts, "p", "viewer", "Wang")
    assert refused(revoke_invitation, accounts, "q", 2) == ["invitation.unknown"]
    revoke_invitation(accounts, "p", 2)
    assert states(accounts) == ["open", "revoked"]


@pytest.mark.parametrize(("seconds", "state"), [(-1, "open"), (0, "expired")])
def test_it_ends_after_seven_days(accounts, monkeypatch, seconds, state):
    made = datetime(2024, 3, 1, tzinfo=UTC)
    monkeypatch.setattr(invitations, "_now", lambda: made)
    invite(accounts, "p", "viewer", "Li")
    monkeypatch.setattr(invitations, "_now", lambda: made + timedelta(days=7, seconds=seconds))
    assert states(accounts) == [state]


@pytest.mark.parametrize(
    "change", [lambda db: users.set_disabled(db, "owner", True), lambda db: users.grant(db, "owner", "p", "viewer")]
)
def test_it_is_void_once_its_inviter_is_no_longer_an_active_owner(accounts, change):
    secret = invite(accounts, "p", "viewer", "Li")
    change(accounts)
    assert (states(accounts), open_invitation(accounts, secret)) == (["void"], None)


def test_it_does_not_change_a_role_that_someone_has(accounts):
    secret = invite(accounts, "p", "owner", "the viewer")
    assert refused(accept, accounts.as_user("viewer"), secret) == ["invitation.has_role"]
    assert states(accounts) == ["open"]


@pytest.mark.parametrize(("was", "invited_as"), [("viewer", "verifier"), ("owner", "viewer")])
def test_a_former_member_may_come_back(accounts, was, invited_as):
    users.grant(accounts, "admin", "p", was), users.revoke(accounts, "admin", "p")
    accept(accounts.as_user("admin"), invite(accounts, "p", invited_as, "Again"))
    assert users.find_user(accounts, "admin").roles == {"p": invited_as}


def test_a_former_owner_does_not_come_back_as_the_verifier(accounts):
    users.grant(accounts, "admin", "p", "owner"), users.revoke(accounts, "admin", "p")
    secret = invite(accounts, "p", "verifier", "Again")
    assert refused(accept, accounts.as_user("admin"), secret) == ["invitation.was_owner"]


def test_an_invitation_in_the_name_of_someone_with_no_account_is_void(accounts):
    invite(accounts.as_user("nobody"), "p", "owner", "Li")
    assert states(accounts) == ["void"]


def test_one_that_was_made_by_someone_who_was_never_an_owner_is_void(accounts):
    secret = invite(accounts.as_user("admin"), "p", "verifier", "Li")
    assert (states(accounts), open_invitation(accounts, secret)) == (["void"], None)


def test_only_those_that_can_be_accepted_are_listed_as_open(accounts):
    invite(accounts, "p", "viewer", "Li"), invite(accounts, "p", "viewer", "Wang")
    revoke_invitation(accounts, "p", 2)
    with accounts.reading() as session:
        assert [each.invitee for each in invitations.open_invitations(session)] == ["Li"]


def test_only_an_invitation_for_a_verifier_counts_as_inviting_one(accounts):
    for role, projects in (("viewer", set()), ("verifier", {"p"})):
        invite(accounts, "p", role, "Li")
        with accounts.reading() as session:
            assert invitations.inviting_a_verifier(session) == projects
