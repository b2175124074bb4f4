"""Several users at once, each on connections of their own."""

import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

import mrv
from mrv.review import workflow
from mrv.review.frozen import year_calculation
from tests.plant import accept, settings, stored_plant
from tests.support import sql, ticket_file

WAITING_FOR_A_LOCK = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"


def race(db_url, *actions):
    """Each action's result, or its refusal."""
    barrier = Barrier(len(actions))

    def run(action):
        with mrv.Database(db_url, "racer") as db:
            barrier.wait(60)
            try:
                return action(db)
            except mrv.Refusal as refusal:
                return refusal

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


def refusals(outcomes):
    return [str(outcome) for outcome in outcomes if isinstance(outcome, mrv.Refusal)]


def test_first_use_by_several_at_once(db, db_url):
    outcomes = race(db_url, *(lambda own, name=name: mrv.add_project(own, settings(id=name)) for name in "abc"))
    assert (refusals(outcomes), mrv.list_projects(db), mrv.audit(db).passed) == ([], ["a", "b", "c"], True)


def test_two_overlapping_imports_count_each_ticket_once(db, db_url, tmp_path):
    stored_plant(db)
    files = [ticket_file(tmp_path / "a.csv", 60), ticket_file(tmp_path / "b.csv", 60, first=41)]
    outcomes = race(db_url, *(lambda own, file=file: mrv.import_files(own, "p", [file]) for file in files))
    assert (refusals(outcomes), sql(db_url, "SELECT sum(loads) FROM ticket_totals")) == ([], [(100,)])
    assert mrv.audit(db).passed


@pytest.mark.parametrize("attempt", range(3))
def test_an_import_that_races_a_submission_is_in_it_or_refused(db, db_url, tmp_path, attempt):
    stored_plant(db)
    file = tmp_path / "lpg.csv"
    file.write_text("month,lpg (t)\n2019-01,10\n", encoding="utf-8")
    actions = [lambda own: mrv.import_files(own, "p", [file]), lambda own: mrv.submit(own, "p", 1)]
    refused = refusals(race(db_url, *actions[:: 1 if attempt % 2 else -1]))
    frozen = year_calculation(db, "p", 1).year(1).summary
    assert ["is locked" in refusal for refusal in refused] == ([] if frozen["PE_FC"] else [True])
    assert frozen == mrv.calculate(db, "p").years[0].summary
    assert mrv.audit(db).passed


def test_of_two_who_issue_one_year_only_one_succeeds(db, db_url):
    mrv.submit(db, stored_plant(db), 1)
    tonnes = mrv.verify(db.as_user("verifier"), "p", 1)
    outcomes = race(db_url, *(lambda own, name=name: mrv.issue(own, "p", 1, name) for name in "AB"))
    assert ["issued already" in refusal for refusal in refusals(outcomes)] == [True]
    assert sql(db_url, "SELECT tonnes FROM issuances") == [(tonnes,)]
    assert mrv.audit(db).passed


@pytest.mark.parametrize("level", ["repeatable read", "serializable"])
def test_writers_queue_whatever_the_servers_default_isolation(postgres_url, level):
    name = postgres_url.rpartition("/")[2]
    sql(postgres_url, f"ALTER DATABASE {name} SET default_transaction_isolation = '{level}'")
    outcomes = race(postgres_url, *(lambda own, name=name: mrv.add_project(own, settings(id=name)) for name in "pq"))
    outcomes += race(postgres_url, *(lambda own, n=n: mrv.add_meter(own, "p", n, "waste_fed", "1%") for n in "ABCD"))
    with mrv.Database(postgres_url, "owner") as db:
        audit = mrv.audit(db)
    assert (refusals(outcomes), audit.passed, len(audit.chains["p"])) == ([], True, 5)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [({}, "were already issued"), ({"reason": "a trial", "serials": ["CD1-CD100"]}, "overlaps")],
    ids=["twins", "serials"],
)
def test_of_two_projects_that_may_not_both_be_issued_only_one_is(postgres_url, monkeypatch, terms, cause):
    with mrv.Database(postgres_url, "owner") as db:
        for project in "pq":
            accept(db, 1, stored_plant(db, settings(id=project)))
    checked, check = [], workflow.serial_problems

    def check_and_let_the_other_catch_up(*args):
        checked.append(problems := check(*args))
        while len(checked) < 2 and not sql(postgres_url, WAITING_FOR_A_LOCK):
            time.sleep(0.02)
        return problems

    monkeypatch.setattr(workflow, "serial_problems", check_and_let_the_other_catch_up)
    outcomes = race(postgres_url, *(lambda own, p=p: mrv.issue(own, p, 1, "CD-1", 100, **terms) for p in "pq"))
    assert [cause in refusal for refusal in refusals(outcomes)] == [True]
    assert sql(postgres_url, "SELECT tonnes FROM issuances") == [(100,)]
