"""How many tonnes an issuance may record, under which serial numbers, and what it holds back for an excess."""

import pytest

import mrv
from mrv.review.serials import read_range, serial_problems
from tests.plant import accept, settings
from tests.prepared import codes, prepared, refused
from tests.review.stages import BOTH_VERIFIED, DRAFT, FIRST, ONE_ISSUED, ONE_VERIFIED, SECOND, buy, states
from tests.support import sql


def issuances(db):
    return sql(db.name, "SELECT year, tonnes, repaid FROM issuances WHERE project = 'p' ORDER BY id")


@pytest.mark.parametrize("tonnes", [0, 10.5, FIRST + 1])
def test_only_whole_tonnes_up_to_what_was_verified_are_issued(tonnes):
    with prepared(*ONE_VERIFIED) as db:
        assert refused(mrv.issue, db, "p", 1, " ", tonnes) == ["needs_reference", "bad_tonnes"]


def test_fewer_tonnes_may_be_issued_and_each_needs_a_serial_number_of_its_own():
    with prepared(*BOTH_VERIFIED) as db:
        assert mrv.issue(db, "p", 1, "A", 1, serials=["A-7-7", " "]) == 1
        assert (issuances(db), states(db)) == ([(1, 1, 0)], {1: "issued", 2: "verified"})
        assert refused(mrv.issue, db, "p", 2, "B", 2, serials=["A-7-8"]) == ["overlap"]


def test_several_years_are_issued_in_full():
    with prepared(*BOTH_VERIFIED) as db:
        assert mrv.issue_years(db, "p", [1, 2], "A") == {1: FIRST, 2: SECOND}


def year_1_corrected(db, _folder):
    """It now gives 3,859 t, and was issued 526 t more."""
    mrv.reopen(db, "p", 1, "an invoice")
    buy(db, "2019-03", 1000)
    accept(db, 1), accept(db, 2)


def test_an_excess_is_held_back_from_the_next_issuance_and_the_corrected_year_stays_issued():
    with prepared(*ONE_ISSUED, year_1_corrected) as db:
        assert states(db) == {1: "issued", 2: "verified"}
        mrv.issue(db, "p", 2, "A-2")
        assert issuances(db) == [(1, FIRST, 0), (2, SECOND - 526, 526)]


def year_1_at_a_loss(db, _folder):
    """Year 1 gives −346.2 t, which leaves 5,649 t for year 2."""
    buy(db, "2019-01", 9000)
    accept(db, 1), accept(db, 2)


AT_A_LOSS = (*DRAFT, year_1_at_a_loss)


def test_a_year_with_nothing_to_issue_is_refused_alone_and_passed_over_in_a_run():
    with prepared(*AT_A_LOSS) as db:
        assert refused(mrv.issue_years, db, "p", [1], "A") == ["nothing_to_issue"]
        assert mrv.issue_years(db, "p", [1, 2], "A") == {2: 5649}


def test_a_verified_year_with_nothing_to_issue_is_said_to_be_final():
    with prepared(*AT_A_LOSS) as db, pytest.raises(mrv.Refusal, match="final state"):
        mrv.submit(db, "p", 1)


def the_loss_was_a_mistake(db, _folder):
    mrv.issue(db, "p", 2, "A-2")
    mrv.reopen(db, "p", 1, "the invoice was another year's")
    buy(db, "2019-01", 0)
    accept(db, 1)


def year_2_bought_some(db, _folder):
    """It gives 4,944 t, and was issued 705 t more."""
    buy(db, "2020-01", 2000)
    accept(db, 2)


def year_2_bought_much(db, _folder):
    """It gives nothing, and was issued 5,649 t."""
    buy(db, "2020-01", 12_000)
    accept(db, 2)


def test_nothing_is_issued_while_an_issued_year_is_reopened():
    with prepared(*AT_A_LOSS, the_loss_was_a_mistake) as db:
        assert refused(mrv.issue, db, "p", 1, "A-1") == ["excess_unknown"]


def test_a_year_that_is_issued_late_holds_back_a_later_years_excess():
    with prepared(*AT_A_LOSS, the_loss_was_a_mistake, year_2_bought_some) as db:
        mrv.issue(db, "p", 1, "A-1")
        assert issuances(db)[-1] == (1, FIRST - 705, 705)


def test_a_year_that_a_liability_takes_whole_is_issued_as_zero_only_on_request():
    with prepared(*AT_A_LOSS, the_loss_was_a_mistake, year_2_bought_much) as db:
        assert refused(mrv.issue, db, "p", 1, "A-1") == ["all_owed"]
        mrv.issue(db, "p", 1, "A-1", 0)
        assert issuances(db)[-1] == (1, 0, FIRST)


def the_same_plant_issued_as_q(db, folder):
    """The same name, and figures for the same months."""
    mrv.add_project(db, settings(id="q"))
    lines = [f"2019-{month:02},1250,1000,500,400,0,0" for month in range(1, 13)]
    header = "month,waste_received (t),waste_fed (t),electricity_generated (MWh),electricity_exported (MWh)"
    header += ",electricity_purchased (MWh),diesel (t)"
    (folder / "months.csv").write_text("\n".join([header, *lines]), encoding="utf-8")
    (folder / "samples.csv").write_text("date,food (%),paper (%)\n2019-06-01,100,0", encoding="utf-8")
    mrv.import_files(db, "q", [folder / "months.csv", folder / "samples.csv"])
    accept(db, 1, "q")
    mrv.issue(db, "q", 1, "Q-1", 100, serials=["Q-101-200"])


TWICE = (*ONE_VERIFIED, the_same_plant_issued_as_q)


def test_months_that_another_project_was_issued_need_a_reason():
    with prepared(*TWICE) as db:
        assert refused(mrv.issue, db, "p", 1, "A") == ["issued_elsewhere"]
        assert mrv.issue(db, "p", 1, "A", reason="Q-1 was cancelled") == FIRST


@pytest.mark.parametrize(
    ("serials", "expected"),
    [
        ([], []),
        (["Q-91-100"], []),
        (["Q-201-205", "R-101-105"], []),
        (["Q-92-101"], ["overlap_elsewhere"]),
        (["Q-200-209"], ["overlap_elsewhere"]),
        (["A-1-5", "A-5-9"], ["overlap"]),
        (["Q-101-105", "Q-101-105"], ["overlap_elsewhere"] * 2),
        (["A-1-9"], ["other_count"]),
        (["A-1-11"], ["other_count"]),
        (["A-1-5", "soon"], ["unreadable"]),
    ],
)
def test_ten_tonnes_need_ten_numbers_that_nobody_has(serials, expected):
    with prepared(*TWICE) as db, db.reading() as session:
        assert codes(serial_problems(session, "p", serials, 10)) == expected


@pytest.mark.parametrize("text", ["A-2-1", "A\x00-1-2", "A" * 197 + "-1-2"])
def test_what_runs_backwards_cannot_be_printed_or_is_too_long_is_no_range(text):
    assert read_range(text) is None


def test_a_range_is_read_however_it_is_typed():
    found = read_range("ｖｃｕ_2021 / 5–9")
    assert (found.series, found.first, found.last) == ("VCU-2021", 5, 9)


def test_a_year_that_is_verified_again_after_its_issuance_cannot_be_issued_again():
    with prepared(*ONE_ISSUED) as db:
        mrv.reopen(db, "p", 1, "to look again")
        accept(db, 1)
        assert states(db)[1] == "issued"
        with pytest.raises(mrv.Refusal):
            mrv.issue(db, "p", 1, "A-2")
        assert issuances(db) == [(1, FIRST, 0)]
