"""`verify` and `issue` check every ticket while others go on writing, and still let no change slip past."""

import pytest

import mrv
from methodologies.periods import Period
from mrv.review import audit
from mrv.store import engine
from mrv.store.database import CHECKS_WITHOUT_LOCK
from tests.plant import reading, settings, store, stored_plant
from tests.support import sql, ticket_file

STEPS = {
    "verify": lambda db: mrv.verify(db, "p", 1),
    "verify_years": lambda db: mrv.verify_years(db, "p", [1, 2]),
    "issue": lambda db: mrv.issue(db, "p", 1, "CD-1"),
    "issue_years": lambda db: mrv.issue_years(db, "p", [1, 2], "CD-1"),
}


@pytest.fixture(params=STEPS)
def step(request, db, tmp_path, monkeypatch):
    """Takes the step, calling `meanwhile` with the count of checks just after each check of the tickets."""
    monkeypatch.setattr(engine, "WAIT_SECONDS", 0.1)
    mrv.import_files(db, stored_plant(db, settings(years=2)), [ticket_file(tmp_path / "t.csv")])
    mrv.submit_years(db, "p", [1, 2])
    if request.param.startswith("issue"):
        mrv.verify_years(db.as_user("verifier"), "p", [1, 2])

    def take(meanwhile):
        checks, check = [], audit.ticket_faults

        def watched(session, project):
            checks.append(list(check(session, project)))
            meanwhile(len(checks))
            return checks[-1]

        with monkeypatch.context() as patch:
            patch.setattr(audit, "ticket_faults", watched)
            STEPS[request.param](db.as_user("verifier"))
        return len(checks)

    return take


def record_later_diesel(db, month):
    store(db, [reading("diesel", Period.month(2021, month), 5)])


def test_another_writes_during_the_check_which_is_then_made_again(db, step):
    assert step(lambda count: count == 1 and record_later_diesel(db, count)) == 2
    assert mrv.audit(db).passed


@pytest.mark.parametrize("step", ["verify", "issue_years"], indirect=True)
@pytest.mark.parametrize("edit", ["UPDATE tickets SET net = net + 1 WHERE id = 2", "DELETE FROM tickets WHERE id = 2"])
def test_a_ticket_that_is_altered_just_after_its_check_is_caught(db_url, step, edit):
    with pytest.raises(mrv.Refusal, match="2019-01-05"):
        step(lambda count: count == 1 and sql(db_url, edit))


@pytest.mark.parametrize("step", ["verify"], indirect=True)
def test_writers_that_never_pause_cannot_put_it_off_for_ever(db, step):
    refused = []

    def write(count):
        try:
            record_later_diesel(db, count)
        except mrv.Refusal as refusal:
            refused.append((count, "locked" in str(refusal)))

    assert (step(write), refused) == (CHECKS_WITHOUT_LOCK + 1, [(CHECKS_WITHOUT_LOCK + 1, True)])
