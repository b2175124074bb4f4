"""Creating, upgrading and refusing databases."""

import sqlite3
from contextlib import closing
from decimal import Decimal

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

import mrv
from methodologies.periods import Period
from mrv.store.schema import alembic_config, revisions
from mrv.store.snapshot import load_snapshot
from mrv.store.tables import METADATA
from tests.plant import reading, settings, store, stored_plant
from tests.support import older_database, sql


def test_the_migrated_schema_is_that_of_the_models(db):
    with db.reading() as session:
        context = MigrationContext.configure(session.connection(), opts={"compare_type": True})
        assert compare_metadata(context, METADATA) == []


def test_the_files_names_are_alembics_revisions(lite):
    with lite.reading() as session:
        scripts = ScriptDirectory.from_config(alembic_config(session.connection())).walk_revisions()
        assert [script.revision for script in scripts][::-1] == revisions()


def test_an_older_database_is_backed_up_and_then_upgraded(cli_on_both, db_url, tmp_path):
    before = older_database(db_url)
    result = cli_on_both("submit", "p", "--year", 1)
    (backup,) = tmp_path.glob("*.0001_records.*.bak")
    assert str(backup) in result.stderr
    assert cli_on_both.json("calc", "p") == before
    assert sql(db_url, "SELECT version_num FROM alembic_version") == [(revisions()[-1],)]
    assert sql(backup, "SELECT version_num, (SELECT count(*) FROM readings) FROM alembic_version") == [
        ("0001_records", 72)
    ]
    assert "up to date" in cli_on_both("db", "upgrade").stdout
    cli_on_both("audit")


def test_a_newer_database_is_refused_and_left_alone(cli_on_both, db, db_url):
    stored_plant(db)
    sql(db_url, "UPDATE alembic_version SET version_num = '9999_future'")
    for command in (["calc", "p"], ["db", "upgrade"]):
        assert "newer version of waste-mrv" in cli_on_both(*command, code=1).stderr
    assert sql(db_url, "SELECT version_num FROM alembic_version") == [("9999_future",)]


def test_what_is_not_our_database_is_left_alone(cli, tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE theirs (a)")
    (tmp_path / "notes.txt").write_bytes(b"not a database at all" * 10)
    for file in (tmp_path / "other.db", tmp_path / "notes.txt"):
        content = file.read_bytes()
        assert "not a waste-mrv database" in cli("--db", file, "project", "list", code=1).stderr
        assert file.read_bytes() == content


@pytest.mark.parametrize(
    ("location", "cause"),
    [("no/such/folder/mrv.db", "cannot be opened"), ("mysql://a:secret@localhost/b", "--db takes the path")],
)
def test_a_wrong_location_is_refused(cli, location, cause):
    refusal = cli("--db", location, "project", "list", code=1).stderr
    assert cause in refusal
    assert "secret" not in refusal


def test_a_measured_quantity_keeps_every_digit(db):
    mrv.add_project(db, settings())
    store(db, [reading("diesel", Period.month(2019, 1), "12345678901234.123456789")])
    with db.reading() as session:
        assert load_snapshot(session, "p").readings[0].data.value == Decimal("12345678901234.123456789")


def test_projects_share_a_database_and_nothing_else(db):
    stored_plant(db)
    mrv.add_project(db, settings(id="q"))
    assert mrv.list_projects(db) == ["p", "q"]
    assert [mrv.calculate(db, name).years[0].complete for name in "pq"] == [True, False]
