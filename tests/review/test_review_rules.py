"""Who may take a year which step, and when. Each rule is tried alone, on both of its sides."""

from datetime import date

import pytest

import mrv
from methodologies.chengdu import emissions
from mrv.ingest.locks import load_lock
from tests.plant import months, settings, stored_plant
from tests.prepared import prepared, refused
from tests.review.stages import (
    BOTH_SUBMITTED,
    BOTH_VERIFIED,
    DRAFT,
    FIRST,
    ONE_ISSUED,
    ONE_SUBMITTED,
    ONE_VERIFIED,
    SECOND,
    states,
    verifier,
)
from tests.support import sql


@pytest.mark.parametrize(
    ("stage", "step", "year", "more", "code"),
    [
        (DRAFT, mrv.submit, 2, [], "out_of_order"),
        (BOTH_SUBMITTED, mrv.verify, 2, [], "out_of_order"),
        (BOTH_VERIFIED, mrv.issue, 2, ["A"], "out_of_order"),
        (ONE_SUBMITTED, mrv.submit, 1, [], "wrong_state"),
        (ONE_SUBMITTED, mrv.issue, 1, ["A"], "wrong_state"),
        (ONE_VERIFIED, mrv.recall, 1, [], "wrong_state"),
        (ONE_VERIFIED, mrv.reopen, 1, [" "], "needs_reason"),
        (ONE_ISSUED, mrv.issue, 1, ["A"], "issued_already"),
    ],
)
def test_a_step_out_of_its_turn_is_refused(stage, step, year, more, code):
    with prepared(*stage) as db:
        assert refused(step, verifier(db), "p", year, *more) == [code]


def test_a_year_can_be_submitted_from_the_day_after_its_last():
    with prepared(*DRAFT) as db:
        mrv.add_project(db, settings(id="q", crediting_start=date.today(), crediting_end=date.today()))
        assert refused(mrv.submit, db, "q", 1) == ["not_over"]


def with_a_hole_in_year_2(db, _folder):
    stored_plant(db, settings(2), diesel=dict.fromkeys(months()[:23], 0))


def test_an_incomplete_year_is_not_submitted_and_does_not_hold_up_an_earlier_one():
    with prepared(with_a_hole_in_year_2) as db:
        assert mrv.submit(db, "p", 1) == 1
        assert refused(mrv.submit, db, "p", 2) == ["incomplete"]


def test_a_year_goes_back_with_the_later_ones_that_are_no_drafts():
    with prepared(*ONE_SUBMITTED) as db:
        assert mrv.return_year(verifier(db), "p", 1) == [1]
    with prepared(*BOTH_SUBMITTED) as db:
        assert (mrv.recall(db, "p", 2), states(db)) == ([2], {1: "submitted", 2: "draft"})
    with prepared(*ONE_ISSUED) as db:
        assert (mrv.reopen(db, "p", 1, "a correction"), states(db)) == ([1, 2], {1: "draft", 2: "draft"})


@pytest.mark.parametrize(("raised_on", "recalled"), [(1, 1), (2, 1)])
def test_a_finding_stops_the_recall_of_its_year_and_of_an_earlier_one(raised_on, recalled):
    with prepared(*BOTH_SUBMITTED) as db:
        mrv.add_finding(verifier(db), "p", raised_on, "FAR", "Calibrate.")
        assert refused(mrv.recall, db, "p", recalled) == ["has_findings"]


@pytest.mark.parametrize(("stage", "raised_on", "recalled"), [(BOTH_SUBMITTED, 1, 2), (ONE_SUBMITTED, 2, 1)])
def test_a_finding_on_an_earlier_year_or_on_a_draft_does_not(stage, raised_on, recalled):
    with prepared(*stage) as db:
        mrv.add_finding(verifier(db), "p", raised_on, "CL", "Why?")
        assert mrv.recall(db, "p", recalled) == [recalled]


def returned_and_submitted_by_a_colleague(db, _folder):
    """The second submission has 1,000 MWh bought, which is 525.7 t less."""
    mrv.add_finding(verifier(db), "p", 1, "FAR", "Calibrate.")
    mrv.return_year(verifier(db), "p", 1)
    mrv.record(db, "p", "electricity_purchased", "2019-03", 1000, reason="an invoice")
    mrv.submit(db.as_user("colleague"), "p", 1)


RESUBMITTED = (*ONE_SUBMITTED, returned_and_submitted_by_a_colleague)


def test_a_finding_on_an_earlier_submission_does_not_stop_a_recall():
    with prepared(*RESUBMITTED) as db:
        assert mrv.recall(db, "p", 1) == [1]


def test_the_last_submission_is_verified_by_someone_who_made_none_of_them():
    with prepared(*RESUBMITTED) as db:
        for name in (" Owner", "colleague"):
            assert refused(mrv.verify, db.as_user(name), "p", 1) == ["own_submission"]
        assert (mrv.verify(verifier(db), "p", 1), states(db)) == (3859, {1: "verified"})


def test_only_the_years_own_open_findings_hold_up_its_verification():
    with prepared(*BOTH_SUBMITTED) as db:
        mrv.add_finding(verifier(db), "p", 2, "CAR", "The scale is off.")
        assert mrv.verify(verifier(db), "p", 1) == FIRST
        assert refused(mrv.verify, verifier(db), "p", 2) == ["open_findings"]


def test_a_year_is_not_verified_on_altered_rows():
    with prepared(*ONE_SUBMITTED) as db:
        sql(db.name, "UPDATE readings SET source = 'x' WHERE id = 1")
        assert refused(mrv.verify, verifier(db), "p", 1) == ["edited"]


@pytest.mark.parametrize(
    ("stage", "step", "more", "way_out"),
    [(ONE_SUBMITTED, mrv.verify, [], "mrv return"), (ONE_VERIFIED, mrv.issue, ["A"], "mrv reopen")],
)
def test_a_year_that_now_gives_other_figures_takes_no_step(monkeypatch, stage, step, more, way_out):
    with prepared(*stage) as db:
        monkeypatch.setattr(emissions, "purchased_electricity", lambda mwh, _: (mwh + 2).named("PE_EC", "tCO2e"))
        with pytest.raises(mrv.Refusal, match=f"submitted with PE_EC = 0.*{way_out}"):
            step(verifier(db), "p", 1, *more)


@pytest.mark.parametrize(
    ("stage", "day", "words"),
    [
        (ONE_SUBMITTED, date(2019, 12, 31), "mrv return p --year 1"),
        (ONE_SUBMITTED, date(2020, 1, 1), None),
        (ONE_VERIFIED, date(2018, 6, 1), "mrv reopen p --year 1"),
        (ONE_VERIFIED, date(2020, 1, 1), "mrv return p --year 2"),
    ],
)
def test_a_day_is_locked_by_the_first_year_that_reaches_it(stage, day, words):
    with prepared(*stage) as db, db.reading() as session:
        reason = load_lock(session, "p").against(day, "It")
    assert words in str(reason) if words else reason is None


def test_a_year_that_went_back_locks_nothing():
    with prepared(*ONE_SUBMITTED) as db:
        mrv.recall(db, "p", 1)
        with db.reading() as session:
            assert load_lock(session, "p").against(date(2019, 1, 1), "It") is None


@pytest.mark.parametrize("years", [[], [2, 1], [1, 1]])
def test_years_that_do_not_follow_one_another_are_refused(years):
    with prepared(*DRAFT) as db:
        assert refused(mrv.submit_years, db, "p", years) == ["not_a_run"]


def test_several_years_take_a_step_together_or_not_at_all():
    with prepared(*BOTH_SUBMITTED) as db:
        number = mrv.add_finding(verifier(db), "p", 2, "CL", "Why?")
        with pytest.raises(mrv.Refusal, match="none of them was changed"):
            mrv.verify_years(verifier(db), "p", [1, 2])
        assert states(db) == {1: "submitted", 2: "submitted"}
        mrv.close_finding(verifier(db), "p", number)
        assert mrv.verify_years(verifier(db), "p", [1, 2]) == {1: FIRST, 2: SECOND}
