"""Who may raise, answer and close a finding."""

import pytest

import mrv
from tests.prepared import prepared, refused
from tests.review.stages import DRAFT, ONE_SUBMITTED, ONE_VERIFIED, verifier
from tests.support import sql


@pytest.mark.parametrize("subject", ["", " R1 ", "BE_EC"])
def test_a_finding_may_be_about_a_record_or_a_symbol(subject):
    with prepared(*DRAFT) as db:
        mrv.add_finding(verifier(db), "p", 1, "car", " Why? ", subject)
        assert sql(db.name, "SELECT kind, subject, text FROM findings") == [("CAR", subject.strip(), "Why?")]


def test_a_wrong_finding_is_refused():
    with prepared(*DRAFT) as db:
        found = refused(mrv.add_finding, verifier(db), "p", 1, "NC", " ", "R999")
    assert found == ["finding.bad_kind", "finding.bad_subject", "finding.no_text"]


def test_a_verified_year_takes_only_a_forward_action_request():
    with prepared(*ONE_VERIFIED) as db:
        assert refused(mrv.add_finding, verifier(db), "p", 1, "CAR", "Too late.") == ["finding.too_late"]
        assert mrv.add_finding(verifier(db), "p", 1, "FAR", "Next year.") == 1


def test_a_reply_leaves_a_finding_open_and_a_closed_one_takes_no_more():
    with prepared(*DRAFT) as db:
        number = mrv.add_finding(verifier(db), "p", 1, "CL", "Why?")
        assert refused(mrv.reply_to_finding, db, "p", number + 1, "Because.") == ["finding.unknown"]
        assert refused(mrv.reply_to_finding, db, "p", number, " ") == ["finding.no_text"]
        mrv.reply_to_finding(db, "p", number, "Because.")
        mrv.close_finding(verifier(db), "p", number)
        assert sql(db.name, "SELECT text, closes FROM replies ORDER BY id") == [("Because.", False), ("", True)]
        assert refused(mrv.reply_to_finding, db, "p", number, "And more.") == ["finding.closed"]


def test_another_verifier_closes_a_finding_once_the_year_is_submitted_and_the_submitter_never():
    with prepared(*ONE_SUBMITTED) as db:
        submitted, draft = (mrv.add_finding(verifier(db), "p", year, "CL", "Why?") for year in (1, 2))
        assert refused(mrv.close_finding, db, "p", submitted) == ["finding.own_year"]
        assert refused(mrv.close_finding, db.as_user("another"), "p", draft) == ["finding.not_raiser"]
        mrv.close_finding(db.as_user("another"), "p", submitted)
        assert sql(db.name, "SELECT finding_id FROM replies WHERE closes") == [(submitted,)]


def test_a_finding_has_the_month_that_it_names_or_else_that_of_its_record():
    """R3 is of March 2019, which is not in year 2."""
    with prepared(*DRAFT) as db:
        assert refused(mrv.add_finding, db, "p", 1, "CL", "Why?", month="2020-01") == ["finding.bad_month"]
        for year, month in ((1, "2019-12"), (1, ""), (2, "")):
            mrv.add_finding(verifier(db), "p", year, "CL", "Why?", "R3", month=month)
        assert sql(db.name, "SELECT month FROM findings ORDER BY id") == [("2019-12",), ("2019-03",), (None,)]


def test_a_reply_cites_only_documents_that_exist(tmp_path):
    (tmp_path / "log.txt").write_bytes(b"a made-up log")
    with prepared(*DRAFT) as db:
        number = mrv.add_finding(verifier(db), "p", 1, "CL", "Why?")
        assert refused(mrv.reply_to_finding, db, "p", number, "See", evidence=["E1"]) == ["unknown_evidence"]
        mrv.reply_to_finding(db, "p", number, "See", files=[tmp_path / "log.txt"])
        mrv.close_finding(verifier(db), "p", number, evidence=["e1"])
        assert sql(db.name, "SELECT evidence FROM replies") == [("E1",), ("E1",)]


def test_a_finding_on_a_span_of_two_months_has_neither():
    with prepared(*DRAFT) as db:
        (ref,) = mrv.record(db, "p", "lpg", "2019-01-26/2019-02-25", 1, unit="t").added
        mrv.add_finding(verifier(db), "p", 1, "CL", "Why?", ref)
        assert sql(db.name, "SELECT month FROM findings") == [(None,)]
