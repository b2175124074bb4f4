"""Who may answer a flag and accept the answer, and which year a flag's finding goes to."""

from dataclasses import replace

import pytest

import mrv
from mrv.quality.flag import Doubt, Severity
from mrv.review.flags import accept_answer, answer_flag, checked, find_flag, make_finding, unsettled
from tests.plant import accept, settings, stored_plant
from tests.prepared import prepared, refused
from tests.review.stages import (
    BOTH_SUBMITTED,
    BOTH_VERIFIED,
    DRAFT,
    ONE_SUBMITTED,
    ONE_VERIFIED,
    submit_first,
    verifier,
)
from tests.support import sql

#: The tiny plant has no evidence, which is a minor flag about the whole project.
MINOR = Doubt("no_evidence_setting", None, None, "").id


def major(db, year):
    """Its waste is all food, which is a major flag of each year."""
    return next(flag.id for flag in checked(db, "p", year).flags if flag.code == "mix_impossible")


def a_document(db, folder):
    (folder / "log.txt").write_bytes(b"a made-up log")
    mrv.add_evidence(db, "p", folder / "log.txt", ["R1"])


def answered_by_a_colleague(db, _folder):
    answer_flag(db.as_user("colleague"), "p", major(db, 1), "A kitchen's waste", evidence=[" e1"])


ANSWERED = (*ONE_SUBMITTED, a_document, answered_by_a_colleague)


def notes(db):
    return sql(db.name, "SELECT act, evidence FROM flag_notes ORDER BY id")


def test_a_major_flag_needs_words_and_evidence_that_exists(tmp_path):
    (tmp_path / "log.txt").write_bytes(b"a made-up log")
    with prepared(*DRAFT) as db:
        flag = major(db, 1)
        assert refused(answer_flag, db, "p", flag, " ") == ["no_text", "no_evidence"]
        assert refused(answer_flag, db, "p", flag, "See there", evidence=["E9"]) == ["unknown_evidence"]
        assert answer_flag(db, "p", flag.lower(), "See there", files=[tmp_path / "log.txt"]) == flag
        assert notes(db) == [("answer", "E1")]


def test_a_minor_flag_needs_only_words_and_no_flag_is_accepted_without_them():
    with prepared(*DRAFT) as db:
        assert refused(accept_answer, verifier(db), "p", MINOR) == ["not_answered"]
        answer_flag(db, "p", MINOR, "They are on paper")
        assert notes(db) == [("answer", "")]


def with_no_diesel(db, _folder):
    stored_plant(db, settings(), diesel=None)


def test_missing_data_and_unknown_flags_take_no_answer():
    with prepared(with_no_diesel) as db:
        assert refused(answer_flag, db, "p", checked(db, "p").flags[0].id, "Lost") == ["blocking"]
        assert refused(answer_flag, db, "p", "F0", "Lost") == ["unknown"]


@pytest.mark.parametrize("name", ["Colleague", "owner"])
def test_whoever_answered_or_submitted_cannot_accept(name):
    with prepared(*ANSWERED) as db:
        assert refused(accept_answer, db.as_user(name), "p", major(db, 1)) == ["own_answer"]


def test_a_major_flag_is_unsettled_until_its_answer_is_accepted_and_then_takes_no_other():
    with prepared(*ANSWERED) as db:
        (flag,) = unsettled(db, "p", [1])
        assert (flag.code, flag.status) == ("mix_impossible", "answered")
        assert accept_answer(verifier(db), "p", flag.id) == flag.id
        assert (unsettled(db, "p", [1]), notes(db)) == ([], [("answer", "E1"), ("accept", "")])
        assert refused(answer_flag, db, "p", flag.id, "Again", evidence=["E1"]) == ["settled"]


def test_a_flag_that_is_a_finding_takes_no_answer_and_no_second_finding():
    with prepared(*DRAFT) as db:
        flag = major(db, 2)
        make_finding(verifier(db), "p", flag, "CL")
        assert sql(db.name, "SELECT year FROM findings") == [(2,)]
        assert refused(answer_flag, db, "p", flag, "A kitchen's waste") == ["is_finding"]
        assert refused(make_finding, verifier(db), "p", flag, "CL") == ["is_finding"]


@pytest.mark.parametrize(("stage", "asked", "year"), [(DRAFT, None, 1), (DRAFT, 2, 2), (ONE_VERIFIED, None, 2)])
def test_a_finding_about_the_whole_project_goes_to_the_first_year_not_yet_verified(stage, asked, year):
    with prepared(*stage) as db:
        make_finding(verifier(db), "p", MINOR, "CL", year=asked)
        assert sql(db.name, "SELECT year FROM findings") == [(year,)]


def test_a_verified_year_shows_its_answers_as_they_stood_then():
    with prepared(*ONE_VERIFIED) as db:
        answer_flag(db, "p", MINOR, "They are on paper")
        shown = [[flag.status for flag in checked(db, "p", year).flags if flag.id == MINOR] for year in (1, 2)]
    assert shown == [["open"], ["answered"]]


def test_a_submitted_year_keeps_a_flag_that_todays_checks_would_not_raise(monkeypatch):
    with prepared(*ONE_SUBMITTED) as db:
        monkeypatch.setattr("mrv.review.flags.find_doubts", lambda *_: [])
        assert MINOR in [flag.id for flag in checked(db, "p", 1).flags]
        assert find_flag(db, "p", MINOR).status == "open"
        assert [flag.code for flag in unsettled(db, "p", [1])] == ["mix_impossible"]


def test_a_flag_that_only_a_verified_year_froze_is_still_found(monkeypatch):
    with prepared(*ONE_VERIFIED) as db:
        flag = major(db, 1)
        monkeypatch.setattr("mrv.review.flags.find_doubts", lambda *_: [])
        assert find_flag(db, "p", flag).year == 1


def test_once_every_year_is_verified_a_finding_about_the_whole_project_goes_to_the_last():
    with prepared(*BOTH_VERIFIED) as db:
        make_finding(verifier(db), "p", MINOR, "FAR")
        assert sql(db.name, "SELECT year FROM findings") == [(2,)]


def answered_and_verified_again(db, _folder):
    mrv.reopen(db, "p", 1, "to answer a flag")
    answer_flag(db, "p", MINOR, "They are on paper")
    accept(db, 1)


def test_a_year_that_was_verified_twice_shows_its_answers_as_of_the_second_time():
    with prepared(*ONE_VERIFIED, answered_and_verified_again) as db:
        assert [flag.status for flag in checked(db, "p", 1).flags if flag.id == MINOR] == ["answered"]


UNBACKED_RECORDS = Doubt("no_evidence_record", None, None, "").id


def answered_before_another_record(db, _folder):
    """The answer holds for the records that year 1 froze, and has lapsed for the project as it stands."""
    answer_flag(db, "p", UNBACKED_RECORDS, "They are on paper")
    mrv.record(db, "p", "lpg", "2020-01", 1, unit="t")


def test_a_flag_on_two_sets_of_data_is_as_open_as_either_and_its_frozen_answer_can_be_accepted():
    with prepared(*ONE_SUBMITTED, answered_before_another_record) as db:
        assert find_flag(db, "p", UNBACKED_RECORDS).status == "open"
        accept_answer(verifier(db), "p", UNBACKED_RECORDS)
        assert [flag.status for flag in checked(db, "p", 1).flags if flag.id == UNBACKED_RECORDS] == ["accepted"]


def test_an_answer_is_stored_again_only_if_its_words_or_its_documents_differ(tmp_path):
    (tmp_path / "invoice.txt").write_bytes(b"a made-up invoice")
    with prepared(*ANSWERED) as db:
        flag = major(db, 1)
        answer_flag(db, "p", flag, " A kitchen's waste", evidence=["e1 "])
        assert notes(db) == [("answer", "E1")]
        for _ in range(2):
            answer_flag(db, "p", flag, "A canteen's waste", evidence=["E1"])
        for _ in range(2):
            answer_flag(db, "p", flag, "A canteen's waste", files=[tmp_path / "invoice.txt"])
        assert notes(db) == [("answer", "E1"), ("answer", "E1"), ("answer", "E2")]


def test_an_answer_given_before_verification_stays_on_its_year_and_a_later_one_does_not():
    with prepared(*BOTH_SUBMITTED) as db:
        answer_flag(db, "p", MINOR, "They are on paper")
        mrv.verify(verifier(db), "p", 1)
        accept_answer(verifier(db), "p", MINOR)
        mrv.verify(verifier(db), "p", 2)
        shown = [[flag.status for flag in checked(db, "p", year).flags if flag.id == MINOR] for year in (1, 2)]
    assert shown == [["answered"], ["accepted"]]


def entered_by_the_verifier(db, _folder):
    mrv.record(verifier(db), "p", "lpg", "2019-01", 1, unit="t")


def test_a_submitted_year_gains_a_flag_when_its_verifier_turns_out_to_have_entered_its_data():
    with prepared(*DRAFT, entered_by_the_verifier, submit_first) as db:
        before = {flag.code for flag in checked(db, "p", 1).flags}
        mrv.verify(verifier(db), "p", 1)
        assert {flag.code for flag in checked(db, "p", 1).flags} - before == {"not_independent"}


def test_evidence_is_needed_if_the_flag_is_major_on_any_of_the_data_that_the_answer_covers(monkeypatch):
    with prepared(*DRAFT) as db:
        frozen = find_flag(db, "p", major(db, 1))
        monkeypatch.setattr("mrv.review.flags._versions", lambda *_: [replace(frozen, severity=Severity.MINOR), frozen])
        assert refused(answer_flag, db, "p", frozen.id, "A kitchen's waste") == ["no_evidence"]
