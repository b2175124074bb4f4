"""Flags on the pages: answering, accepting, making a finding, and what an upload says."""

import pytest

import mrv
from tests.support import ticket_file
from tests.web.support import HOME, PROJECT, Visitor, upload

TITLE = "Generation high for the waste fed"


@pytest.fixture
def flagged(plant):
    mrv.record(plant, PROJECT, "waste_fed", "2018-03", 25_000, reason="a second look")


def flag_page(visitor):
    return visitor.open(f"{HOME}/checks").click(TITLE)


def test_the_owner_answers_with_a_document_and_the_verifier_accepts(app, flagged, owner, verifier):
    assert "needs evidence" in flag_page(owner).press("Answer", text="An overhaul").problem("file")
    flag_page(owner).press("Answer", text="Line <b>3</b> stood", file=upload("log.pdf", "made up"))
    assert "Accept the answer" not in flag_page(owner).text + flag_page(Visitor(app, "viewer")).text
    seen = flag_page(verifier)
    assert ("Line <b>3</b> stood" in seen.text, seen.click("E1").response.data) == (True, b"made up")
    flag_page(owner).press("Answer", text="Line 2 stood", evidence="E1")
    assert seen.press("Accept the answer").status == 422
    flag_page(verifier).press("Accept the answer", text="The log agrees")
    assert any(TITLE in row and "Accepted" in row for row in owner.open(f"{HOME}/checks").rows)
    assert owner.open(f"{HOME}/evidence").click("The answer to flag").status == 200


def test_submitting_names_the_open_flags_and_the_verifier_makes_one_a_finding(flagged, owner, verifier):
    page = owner.open(f"{HOME}/years/1/submit", method="POST", data={"csrf_token": owner.csrf_token})
    assert "A major flag is not settled" in page.text
    page = flag_page(verifier).press("Make it a finding", kind="CAR", text="Show the log")
    assert "Show the log" in page.click("Made finding 1").text
    assert owner.open(f"{HOME}/flags/F0").status == 404


def test_an_upload_says_what_it_displaces_until_it_is_marked_as_partial(owner, tmp_path):
    tickets = upload("tickets.csv", ticket_file(tmp_path / "tickets.csv", 20).read_bytes())
    preview = owner.open(f"{HOME}/imports").press("Read the files", file=tickets)
    assert ("now counts as 200 t" in preview.text, "--partial" in preview.text) == (True, False)
    assert "Issuable credits stay at" in preview.press("Read again", partial="1").text
