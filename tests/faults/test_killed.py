"""The process dies just before, and just after, each write that a command makes."""

import itertools
import multiprocessing
import os
import signal

from sqlalchemy import Engine, event

import mrv
from mrv.cli.main import cli
from mrv.store.schema import revisions
from tests.plant import stored_plant
from tests.support import older_database, sql, ticket_file

if "forkserver" in multiprocessing.get_all_start_methods():
    PROCESSES = multiprocessing.get_context("forkserver")
    PROCESSES.set_forkserver_preload(
        [__name__, "mrv.ingest.imports", "mrv.review.workflow", "alembic.command", "psycopg"]
    )
else:
    PROCESSES = multiprocessing.get_context("spawn")


def die_at(point, folder, args):
    """Points are counted over each write's two sides, the commit, and the return of the connection after it."""
    passed = itertools.count(1)

    def tick(*_args):
        if next(passed) == point:
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))

    def tick_on_write(_connection, _cursor, statement, *_rest):
        if statement.split()[0] in ("INSERT", "UPDATE", "CREATE", "VACUUM"):
            tick()

    def tick_on_commit(connection):
        tick()
        event.listen(connection.engine, "checkin", tick)

    os.chdir(folder)
    event.listen(Engine, "before_cursor_execute", tick_on_write)
    event.listen(Engine, "after_cursor_execute", tick_on_write)
    event.listen(Engine, "commit", tick_on_commit)
    cli(args)


def states_after_each_death(db_url, folder, args, state, stride=1):
    """Run the command again and again, each time letting it get further, until its change is stored."""
    states = [state()]
    for point in itertools.count(1, stride):
        process = PROCESSES.Process(target=die_at, args=(point, folder, ["--db", db_url, "--user", "owner", *args]))
        process.start()
        process.join(120)
        states.append(state())
        if states[-1] != states[0] or process.exitcode == 0:
            return states
        assert process.exitcode not in (None, 1, 2)
    raise AssertionError


def audited(db):
    checked = mrv.audit(db)
    assert checked.passed, checked.faults
    return len(checked.chains["p"])


def test_an_import_is_whole_or_untouched(db, db_url, tmp_path):
    stored_plant(db)
    (tmp_path / "m.csv").write_text("month,lpg (t)\n2019-01,1\n2019-02,2\n", encoding="utf-8")
    args = ["import", "p", str(ticket_file(tmp_path / "t.csv")), "m.csv"]
    counts = "SELECT (SELECT count(*) FROM tickets), (SELECT count(*) FROM readings), (SELECT count(*) FROM files)"
    *deaths, last = states_after_each_death(db_url, tmp_path, args, lambda: (audited(db), *sql(db_url, counts)[0]))
    assert (len(deaths) > 10, set(deaths), last) == (True, {(2, 0, 72, 0)}, (3, 6, 74, 2))


def test_a_submission_is_whole_or_untouched(db, db_url, tmp_path):
    stored_plant(db)
    counts = "SELECT (SELECT count(*) FROM steps), (SELECT count(*) FROM file_parts)"
    args = ["submit", "p", "--year", "1"]
    *deaths, last = states_after_each_death(db_url, tmp_path, args, lambda: (audited(db), *sql(db_url, counts)[0]))
    assert (len(deaths) > 10, set(deaths), last) == (True, {(2, 0, 0)}, (3, 1, 1))


def test_a_migration_is_whole_or_untouched(db_url, tmp_path):
    before = older_database(db_url)
    tables = "sqlite_master" if db_url.endswith(".db") else "pg_tables"
    query = f"SELECT version_num, (SELECT count(*) FROM {tables}) FROM alembic_version"
    *deaths, last = states_after_each_death(db_url, tmp_path, ["db", "upgrade"], lambda: sql(db_url, query)[0], 3)
    assert (len(deaths) > 10, len(set(deaths)), deaths[0][0], last[0]) == (True, 1, revisions()[0], revisions()[-1])
    with mrv.Database(db_url, "owner") as db:
        assert (audited(db), mrv.calculate(db, "p").as_dict()) == (2, before)
