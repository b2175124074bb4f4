"""Reading changes no byte of a database, leaves no file beside it, and works where nothing can be written."""

import json
import os
import shutil
import subprocess
import sys
import tempfile

import pytest

import mrv
from mrv.store import read_only
from mrv.store.schema import revisions
from tests.conftest import Cli
from tests.plant import stored_plant
from tests.support import DATA, ROOT, older_database, program, sql

RELEASED = DATA / "released" / "0.1.0" / "mrv.db"
READING = [
    "audit",
    "audit {p} --originals",
    "project list",
    "project show {p}",
    "calc {p}",
    "check {p} --year 1",
    "status {p}",
    "history {p}",
    "records {p}",
    "imports {p}",
    "tickets {p}",
    "user list",
    "report {p} --year 1 -o report.html",
    "export {p} -o bundle.zip",
    "db backup again.bak",
    "import {p} fuel.csv --dry-run",
]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture(params=["working", "backup", "released"])
def kept(request, tmp_path):
    """A file alone in its folder, and the project that it holds."""
    file = tmp_path / "存档 #1 100%" / "kept.bak"
    file.parent.mkdir()
    if request.param == "released":
        shutil.copyfile(RELEASED, file)
        return file, "carryover"
    with mrv.Database(file if request.param == "working" else tmp_path / "working.db", "owner") as db:
        stored_plant(db)
        if request.param == "backup":
            db.backup(file)
    return file, "p"


def test_no_reading_command_changes_a_byte_or_leaves_a_file(kept, tmp_path, monkeypatch):
    file, project = kept
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.chdir(tmp_path)
    month = "2019-01" if project == "p" else "2022-06"
    (tmp_path / "fuel.csv").write_text(f"month,lpg (t)\n{month},1\n", encoding="utf-8")
    before = contents(file.parent)
    for command in READING:
        Cli(str(file))(*command.format(p=project).split())
        assert (contents(file.parent) == before, list(temporary.iterdir())) == (True, []), command


def bound_by_permissions(*args):
    """Run `mrv` in a process that file permissions hold back, as they do not hold back root."""
    if os.name == "nt":
        pytest.skip("needs POSIX file permissions")
    drop = ["--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    prefix = [program("setpriv"), *drop] if os.geteuid() == 0 else []
    command = [*prefix, sys.executable, "-m", "mrv", "--lang", "en", "--user", "owner", *map(str, args)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace", check=False)


@pytest.mark.parametrize(("file_mode", "folder_mode"), [(0o644, 0o555), (0o444, 0o755)], ids=["folder", "file"])
def test_what_is_read_only_is_read_and_never_changed(kept, file_mode, folder_mode):
    file, project = kept
    before = contents(file.parent)
    file.chmod(file_mode)
    file.parent.chmod(folder_mode)
    audit = bound_by_permissions("--db", file, "audit", project, "--json")
    refused = bound_by_permissions("--db", file, "submit", project, "--year", 1)
    file.parent.chmod(0o755)
    assert (audit.returncode, refused.returncode) == (0, 1), audit.stderr
    assert json.loads(audit.stdout)["chains"][0]["events"] > 1
    assert "can be read but not changed" in refused.stderr
    assert contents(file.parent) == before


def test_a_read_only_folder_shows_what_a_running_server_has_not_yet_moved_from_its_log(lite, tmp_path):
    mrv.submit(lite, stored_plant(lite), 1)
    tmp_path.chmod(0o555)
    audit = bound_by_permissions("--db", lite.name, "audit", "--json")
    tmp_path.chmod(0o755)
    assert json.loads(audit.stdout)["chains"][0]["events"] == 3


def test_a_write_during_a_read_without_locks_is_noticed(lite, monkeypatch):
    stored_plant(lite)
    lite.close()
    monkeypatch.setattr(read_only, "is_write_protected", lambda _file: True)
    with pytest.raises(mrv.Refusal, match="while it was being read"), lite.reading():
        sql(lite.name, "CREATE TABLE theirs (a)")


def test_an_older_database_is_read_as_it_stands_until_its_first_change(db, db_url, cli_on_both, tmp_path):
    before = older_database(db_url)
    read = cli_on_both("calc", "p", "--json")
    assert (json.loads(read.stdout), "mrv db upgrade" in read.stderr) == (before, True)
    assert f"no project q in {db.name}" in cli_on_both("calc", "q", code=1).stderr
    assert mrv.audit(db).passed
    sql(db_url, "UPDATE readings SET cell = 'Z9' WHERE id = 3")
    assert not mrv.audit(db).passed
    assert (sql(db_url, "SELECT * FROM alembic_version"), list(tmp_path.glob("*.bak"))) == ([(revisions()[0],)], [])
    mrv.submit(db, "p", 1)
    assert len(mrv.audit(db).chains["p"]) == 3


def test_a_backup_that_was_cut_to_nothing_passes_no_audit(cli, tmp_path):
    (tmp_path / "cut.bak").touch()
    assert "There is no database" in cli("--db", "cut.bak", "audit", code=1).stderr
    assert contents(tmp_path) == {"cut.bak": b""}


def test_a_backup_that_is_put_to_work_lets_readers_pass_writers(lite, tmp_path):
    stored_plant(lite)
    lite.backup(file := tmp_path / "a.bak")
    with mrv.Database(file, "owner") as db:
        mrv.submit(db, "p", 1)
    assert sql(file, "PRAGMA journal_mode") == [("wal",)]
