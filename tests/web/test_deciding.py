"""The pages that come before Submit, Verify and Issue."""

import json

import pytest

import mrv
from mrv.auth.users import revoke
from mrv.calculation.calculation import load_calculation
from mrv.review.flags import answer_flag
from tests.support import CASES
from tests.web.crawling import check
from tests.web.support import HOME, PROJECT

EXPECTED = json.loads((CASES / PROJECT / "expected.json").read_text(encoding="utf-8"))["years"]
YEAR, ISSUANCE = f"{HOME}/years/1", f"/admin/issuance/{PROJECT}"
CHANGED, NO_VERIFIER, FLAG = "changed while you had this page open", "has no verifier", "Received but not burnt"


def stored(db):
    return load_calculation(db, PROJECT).snapshot


def states(db):
    return [stored(db).state(year) for year in (1, 2, 3, 4)]


def tonnes(page):
    return page.texts("//*[@class='decided']/b")[0]


def slip(db):
    """June's 55,915.18 t, ten times too high."""
    mrv.record(db, PROJECT, "waste_received", "2018-06", 559_151.8, reason="a slip")


def verified(db, *years):
    for year in years:
        mrv.submit(db, PROJECT, year)
        mrv.verify(db.as_user("verifier"), PROJECT, year)


def test_submit_first_shows_the_tonnes_the_flags_and_what_is_locked(owner, plant):
    slip(plant)
    page = owner.open(YEAR).press("Submit for verification")
    samples = (CASES / PROJECT / "samples.csv").read_text(encoding="utf-8").splitlines()[1:]
    count = sum(line[:10] <= "2018-06-30" for line in samples)
    assert FLAG in page.text and "559,151.8 t" in page.text and NO_VERIFIER not in page.text
    assert "All data up to 2018-06-30" in page.text and f"Samples: {count}." in page.text
    assert (tonnes(page), states(plant)[0]) == ("0", "draft")
    assert (page.press("Confirm and submit").path, states(plant)[0]) == (YEAR, "submitted")
    again = owner.open(f"{YEAR}/submit")
    assert "already submitted" in again.text and not again.tree.xpath("//main//form")


@pytest.mark.parametrize("address", [f"{YEAR}/submit", f"{HOME}/years/submit?first=1&last=3"])
def test_a_change_after_the_page_was_shown_brings_it_back(owner, plant, address):
    page = owner.open(address)
    slip(plant)
    again = page.press("Confirm and submit")
    assert (again.status, CHANGED in again.text, FLAG in page.text, FLAG in again.text) == (422, True, False, True)
    assert states(plant) == ["draft"] * 4
    assert (again.press("Confirm and submit").status, states(plant)[0]) == (200, "submitted")


def test_a_change_that_moves_no_tonne_brings_it_back_too(owner, plant):
    page = owner.open(f"{YEAR}/submit")
    mrv.record(plant, PROJECT, "electricity_generated", "2018-06", 19_430, reason="read again")
    assert CHANGED in page.press("Confirm and submit").text


def test_a_later_years_reading_does_not_hold_up_a_submission(owner, plant):
    page = owner.open(f"{YEAR}/submit")
    mrv.record(plant, PROJECT, "diesel", "2021-03", 20, reason="a late invoice")
    assert (page.press("Confirm and submit").status, states(plant)[0]) == (200, "submitted")


def test_the_page_of_one_run_of_years_does_not_confirm_another(owner, plant):
    page = owner.open(f"{HOME}/years/submit?first=1&last=2")
    assert (CHANGED in page.press("Confirm and submit", last="4").text, states(plant)) == (True, ["draft"] * 4)


def test_several_years_show_their_sum(owner):
    page = owner.open(f"{HOME}/years").press("Submit these years")
    assert tonnes(page) == f"{sum(year['issuable'] for year in EXPECTED):,}"
    assert [owner.open(f"{HOME}/years/submit?{run}").status for run in ("first=3&last=2", "last=9")] == [422, 422]


def test_a_year_out_of_turn_says_which_comes_first(owner):
    page = owner.open(f"{HOME}/years/3/submit")
    assert "Begin with year 1" in page.text and not page.tree.xpath("//main//form")


def test_an_incomplete_year_says_what_it_lacks_and_has_no_button(owner, plant):
    mrv.withdraw(plant, PROJECT, "I1", "test")
    page = owner.open(f"{YEAR}/submit")
    assert "Year 1 is not complete" in page.text and not page.tree.xpath("//main//form")


def test_submitting_with_no_verifier_says_so_before_and_after(owner, plant):
    revoke(plant, "verifier", PROJECT)
    page = owner.open(f"{YEAR}/submit")
    assert NO_VERIFIER in page.text and NO_VERIFIER in owner.open(f"{HOME}/years/submit").text
    assert page.click("Invite a verifier").path == f"{HOME}/members"
    assert NO_VERIFIER in page.press("Confirm and submit").text


def test_verify_shows_the_flags_and_comes_back_if_one_was_answered_meanwhile(verifier, plant, tmp_path):
    slip(plant)
    mrv.submit(plant, PROJECT, 1)
    page = verifier.open(YEAR).press("Verify this year")
    flag = page.click(FLAG).path.rpartition("/")[2]
    (tmp_path / "log.txt").write_text("made up", encoding="utf-8")
    answer_flag(plant, PROJECT, flag, "A stockpile", files=[tmp_path / "log.txt"])
    again = page.press("Confirm and verify", opinion="Fine.")
    assert (CHANGED in again.text, again.value("opinion"), states(plant)[0]) == (True, "Fine.", "submitted")
    assert "Year 1 is verified" in again.press("Confirm and verify").text


def test_an_administrator_sees_that_a_flag_is_open_but_nothing_of_the_records(admin, plant):
    mrv.record(plant, PROJECT, "waste_received", "2020-03", 559_151.8, reason="a slip")
    draft = admin.open(f"{ISSUANCE}/4")
    assert "Only a verified year" in draft.text and "tCO2e" not in draft.text and FLAG not in draft.text
    verified(plant, 1, 2, 3)
    page = admin.open(f"{ISSUANCE}/3")
    assert FLAG in page.text and "559,151" not in page.text and "Baseline" not in page.text
    assert not page.tree.xpath("//a[starts-with(@href, '/projects')]")
    assert "no project nowhere" in admin.open("/admin/issuance/nowhere/1").text


def test_an_issuance_comes_back_if_the_year_was_corrected_meanwhile(admin, plant):
    verified(plant, 1, 2, 3)
    page = admin.open(f"{ISSUANCE}/3")
    mrv.reopen(plant, PROJECT, 3, "test")
    mrv.record(plant, PROJECT, "diesel", "2020-01", 100, reason="test")
    verified(plant, 3)
    again = page.press("Confirm the issuance", reference="No. 1")
    assert (tonnes(page), CHANGED in again.text, states(plant)[2]) == (f"{EXPECTED[2]['issuable']:,}", True, "verified")
    assert tonnes(again) != tonnes(page)


def test_the_tonnes_to_issue_are_net_of_a_liability(admin, plant):
    """Year 4 was issued first. Most of its tonnes then turn out to be those of year 3."""
    mrv.record(plant, PROJECT, "diesel", "2020-01", 20_000, reason="test")
    verified(plant, 1, 2, 3, 4)
    issued = mrv.issue(plant, PROJECT, 4, "No. 1")
    mrv.reopen(plant, PROJECT, 3, "test")
    mrv.record(plant, PROJECT, "diesel", "2020-01", 0, reason="test")
    mrv.record(plant, PROJECT, "diesel", "2021-01", 10_000, reason="test")
    verified(plant, 3, 4)
    earned = sum(stored(plant).submissions(year)[-1].tonnes for year in (3, 4))
    page = admin.open(f"{ISSUANCE}/3")
    assert (tonnes(page), "held back" in page.text) == (f"{earned - issued:,}", True)
    assert (
        f"{earned - issued:,}" in page.press("Confirm the issuance", reference="No. 2").texts("//*[@role='status']")[0]
    )


def test_serial_numbers_are_checked_and_recorded(admin, plant):
    verified(plant, 1, 2, 3)
    page, typed = admin.open(f"{ISSUANCE}/3"), {"reference": "V-17", "tonnes": "1,000"}
    for wrong in ("VCU-2019-1-999", "no range", "VCU-2019-1-500, VCU-2019-500-999"):
        refused = page.press("Confirm the issuance", typed, serials=wrong)
        assert (bool(refused.problem("serials")), refused.value("serials")) == (True, wrong)
    listing = refused.press("Confirm the issuance", serials="VCU-2019-1-503；VCU-2020-1-497")
    assert list(stored(plant).issuances[3].serials) == ["VCU-2019-1-503", "VCU-2020-1-497"]
    assert any("1,000 V-17 VCU-2019-1-503 VCU-2020-1-497" in row for row in listing.rows)


def test_the_released_forms_still_act_at_once(owner, verifier, admin, plant):
    def post(visitor, address, **form):
        return visitor.open(address, method="POST", data={"csrf_token": visitor.csrf_token, **form})

    for year in (1, 2, 3):
        assert post(owner, f"{HOME}/years/{year}/submit").path == f"{HOME}/years/{year}"
        assert "submitted again" in post(verifier, f"{HOME}/years/{year}/verify", submission="0").text
        post(verifier, f"{HOME}/years/{year}/verify", submission="1")
    assert post(admin, f"{ISSUANCE}/3", reference="No. 1", tonnes="100").path == "/admin/issuance"
    assert states(plant) == ["verified", "verified", "issued", "draft"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_pages_are_sound_in_both_languages(owner, verifier, admin, plant, language):
    slip(plant)
    verified(plant, 1, 2, 3)
    pages = [owner.open(f"{HOME}/years/4/submit?lang={language}"), admin.open(f"{ISSUANCE}?lang={language}")]
    mrv.submit(plant, PROJECT, 4)
    for page in [*pages, verifier.open(f"{HOME}/years/verify?lang={language}")]:
        assert page.value("shown")
        check(page, language)
