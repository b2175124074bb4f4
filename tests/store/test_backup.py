import pytest

import mrv
from methodologies.periods import Period
from mrv.ingest.amending import amending
from mrv.store.records import add_records
from tests.plant import reading, stored_plant
from tests.support import sql, ticket_file


def state(db):
    checked = mrv.audit(db)
    assert checked.passed
    return checked.chains, mrv.calculate(db, "p").as_dict()


def fill(db, folder):
    mrv.import_files(db, stored_plant(db), [ticket_file(folder / "tickets.csv")])
    mrv.submit(db, "p", 1)


def test_a_backup_of_a_live_database_restores_to_the_same_results_and_head(db, cli_on_both, tmp_path):
    fill(db, tmp_path)
    before = state(db)
    with amending(db, "p", "record") as unfinished:
        add_records(unfinished, [reading("diesel", Period.month(2021, 1), 5)], None)
        unfinished.session.flush()
        cli_on_both("db", "backup", "live.bak")
    cli_on_both("--db", "restored.db", "db", "restore", "live.bak")
    with mrv.Database(tmp_path / "restored.db", "owner") as restored:
        assert state(restored) == before != state(db)


def test_sqlite_moves_to_postgresql_and_works_on(lite, postgres_url, tmp_path):
    fill(lite, tmp_path)
    lite.backup(tmp_path / "move.bak")
    with mrv.Database(postgres_url, "verifier") as server:
        assert mrv.list_projects(server) == []
        server.restore(tmp_path / "move.bak")
        assert state(server) == state(lite)
        mrv.verify(server, "p", 1)
        assert mrv.audit(server).passed


def test_a_mistyped_name_destroys_no_database_and_passes_for_none(cli, lite, tmp_path):
    stored_plant(lite)
    assert "would destroy it" in cli("export", "p", "-o", "mrv.db", code=1).stderr
    cli("audit")
    for command in (["audit"], ["db", "backup", "a.bak"]):
        assert "There is no database" in cli("--db", "typo.db", *command, code=1).stderr


def test_neither_backup_nor_restore_overwrites_anything(db, tmp_path):
    stored_plant(db)
    db.backup(tmp_path / "a.bak")
    with pytest.raises(mrv.Refusal, match="never overwrites a file"):
        db.backup(tmp_path / "a.bak")
    with pytest.raises(mrv.Refusal, match="never overwrites data"):
        db.restore(tmp_path / "a.bak")
    with pytest.raises(mrv.Refusal, match="There is no file"):
        db.restore(tmp_path / "b.bak")


def test_others_tables_are_neither_dropped_nor_in_the_way(db, db_url, tmp_path):
    with mrv.Database(tmp_path / "other.db", "owner") as other:
        stored_plant(other)
    mrv.list_projects(db)
    sql(db_url, "CREATE TABLE invoices (id integer)")
    with pytest.raises(mrv.Refusal, match="never overwrites data"):
        db.restore(tmp_path / "other.db")
    sql(db_url, "INSERT INTO invoices VALUES (1)")
    stored_plant(db)
    db.backup(tmp_path / "a.bak")
    with mrv.Database(tmp_path / "restored.db", "owner") as restored:
        restored.restore(tmp_path / "a.bak")
        assert state(restored) == state(db)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda file: file.write_bytes(file.read_bytes()[: file.stat().st_size // 2]),
        lambda file: file.write_bytes(b"no database" * 100),
        lambda file: sql(file, "UPDATE readings SET first_day = '2019/01/01' WHERE id = 5"),
        lambda file: sql(file, "DROP TABLE samples"),
    ],
)
def test_a_spoilt_backup_is_named_and_nothing_is_restored(cli, lite, tmp_path, spoil):
    stored_plant(lite)
    lite.backup(tmp_path / "spoilt.bak")
    spoil(tmp_path / "spoilt.bak")
    assert "spoilt.bak" in cli("--db", "new.db", "db", "restore", "spoilt.bak", code=1).stderr
    assert cli.json("--db", "new.db", "project", "list")["projects"] == []
