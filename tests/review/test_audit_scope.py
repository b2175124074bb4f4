"""What an audit covers, what it says of a printed head, and what it recomputes."""

import pytest

import mrv
from methodologies.chengdu import emissions
from tests.plant import settings, stored_plant
from tests.prepared import codes, prepared, refused
from tests.support import sql, ticket_file


def two_projects(db, folder):
    """Events of p: 1 the project, 2 a record, 3 tickets. Project q has one event."""
    mrv.add_project(db, settings())
    mrv.record(db, "p", "diesel", "2019-01", 1)
    mrv.import_files(db, "p", [ticket_file(folder / "tickets.csv", 2)])
    mrv.add_project(db, settings(id="q"))


@pytest.fixture
def db():
    with prepared(two_projects) as database:
        yield database


def hashes(db, project):
    return [row[0] for row in sql(db.name, f"SELECT hash FROM events WHERE project = '{project}' ORDER BY number")]


def test_an_audit_of_all_gives_each_chains_length_and_head(db):
    chains = [{"project": "p", "events": 3, "head": hashes(db, "p")[2]}]
    chains += [{"project": "q", "events": 1, "head": hashes(db, "q")[0]}]
    assert mrv.audit(db).as_dict() == {"passed": True, "chains": chains, "faults": [], "notes": []}


@pytest.mark.parametrize("edit", ["UPDATE readings SET value = 'x'", "UPDATE tickets SET net = 1 WHERE id = 1"])
def test_a_fault_fails_its_own_project_and_the_whole_but_no_other(db, edit):
    sql(db.name, edit)
    assert [mrv.audit(db, project).passed for project in ("p", "q", None)] == [False, True, False]


def test_rows_of_a_project_that_has_no_chain_are_found(db):
    sql(db.name, "DELETE FROM events WHERE project = 'q'", "DELETE FROM chains WHERE project = 'q'")
    report = mrv.audit(db).as_dict()
    assert (report["passed"], report["chains"][1]) == (False, {"project": "q", "events": 0, "head": None})


def test_an_audit_of_what_does_not_exist_does_not_pass(db, tmp_path):
    with pytest.raises(mrv.Refusal, match="absent"):
        mrv.audit(db, "absent")
    with mrv.Database(tmp_path / "absent.db", "owner") as absent:
        assert refused(mrv.audit, absent) == ["no_database"]


def test_a_printed_head_is_found_however_it_is_typed(db):
    head = hashes(db, "p")[1]
    result = mrv.audit(db, head=f" {head[:8]} {head[8:16]}\n".upper())
    assert (result.passed, list(map(str, result.notes))) == (
        True,
        ["The given audit hash is that of event 2 of project p. Events since then: 1."],
    )


def test_a_head_that_is_too_short_or_of_another_project_proves_nothing(db):
    head = hashes(db, "p")[1]
    assert refused(mrv.audit, db, head=head[:15]) == ["bad_head"]
    assert codes(mrv.audit(db, "q", head=head).faults) == ["head_not_found"]


def submitted_three_times(db, _folder):
    """Year 1 stands as it was submitted last, with 120 MWh bought. Year 2 is a draft."""
    stored_plant(db, settings(2), electricity_purchased=10)
    for _ in range(2):
        mrv.submit(db, "p", 1)
        mrv.recall(db, "p", 1)
    mrv.record(db, "p", "diesel", "2019-01", 1, reason="an invoice was missed")
    mrv.submit(db, "p", 1)


def test_the_submission_that_stands_is_recomputed(monkeypatch):
    with prepared(submitted_three_times) as db:
        assert mrv.audit(db).faults == ()
        monkeypatch.setattr(emissions, "purchased_electricity", lambda mwh, _: (mwh * 2).named("PE_EC", "tCO2e"))
        (fault,) = mrv.audit(db).faults
    assert "the records now give 240" in str(fault)


def no_projects(db, _folder):
    mrv.list_projects(db)


def test_an_audit_of_an_empty_database_says_that_it_checked_nothing():
    with prepared(no_projects) as db:
        assert [note.code for note in mrv.audit(db).notes] == ["empty"]
