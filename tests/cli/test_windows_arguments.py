"""The command line as it is on Windows, where no shell expands `*`, `?` or `~` first."""

import os
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

import mrv
from mrv.cli import file_names
from mrv.cli.main import cli as root
from tests.plant import stored_plant
from tests.support import every_command, sql


@pytest.fixture
def typed(lite, tmp_path, monkeypatch, capsys):
    """Click expands only what it takes from `sys.argv` itself, so the usual test runner would not show it."""
    stored_plant(lite)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(file_names, "EXPANDS", True)
    (tmp_path / "home").mkdir()
    for variable in ("HOME", "USERPROFILE", "PLANT"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    for month, name in enumerate(["月报1.csv", "月报[1].csv", "~$月报1.csv", "home/a.csv", "home/b.csv"], 1):
        Path(name).write_text(f"month,lpg (t)\n2019-{month:02},1\n", encoding="utf-8")

    def run(*args, code=0):
        monkeypatch.setattr(sys, "argv", ["mrv", "--lang", "en", "--user", "owner", *args])
        with pytest.raises(SystemExit) as ended:
            root(prog_name="mrv")
        printed = capsys.readouterr()
        assert ended.value.code == code, printed.err
        return printed.err

    return run


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("月报[1].csv", ["月报[1].csv"]),
        ("*.csv", ["月报1.csv", "月报[1].csv"]),
        ("月报[1]*", ["月报[1].csv"]),
        ("月报?.csv", ["月报1.csv"]),
        ("~/*.csv", ["a.csv", "b.csv"]),
        ("%PLANT%/a.csv", ["a.csv"]),
    ],
)
def test_the_files_that_a_name_stands_for(typed, lite, name, files):
    typed("import", "p", name)
    assert sql(lite.name, "SELECT name FROM imports ORDER BY id") == [(file,) for file in files]


@pytest.mark.parametrize("name", ["月报[12].csv", "*.xlsx"])
def test_a_name_that_stands_for_no_file_is_refused(typed, name):
    assert name in typed("import", "p", name, code=1)


def test_a_file_with_the_very_name_comes_first(typed, lite):
    Path("%PLANT%").mkdir()
    Path("月报1.csv").rename("%PLANT%/a.csv")
    typed("import", "p", "%PLANT%/a.csv")
    assert sql(lite.name, "SELECT first_day FROM readings WHERE name = 'lpg'") == [("2019-01-01",)]


@pytest.mark.parametrize("reason", ["*", "月报?.csv", "~", "$PLANT and %PLANT%"])
def test_other_arguments_stay_as_typed(typed, lite, reason):
    typed("import", "p", "月报1.csv", "--reason", reason)
    assert sql(lite.name, "SELECT reason FROM events WHERE action = 'import'") == [(reason,)]


def test_whatever_takes_several_files_takes_a_pattern():
    parameters = [parameter for _, command in every_command(root) for parameter in command.params]
    several = [one for one in parameters if isinstance(one.type, click.Path) and (one.multiple or one.nargs == -1)]
    assert {one.callback for one in several} == {file_names.every_match}


def test_where_one_file_is_wanted_a_pattern_must_match_one(typed, lite):
    assert "matches 2 files" in typed("evidence", "add", "p", "*.csv", "--record", "R1", code=2)
    typed("evidence", "add", "p", "~/b*", "--record", "R1")
    assert sql(lite.name, "SELECT name FROM evidence") == [("b.csv",)]


def test_a_file_to_write_may_be_at_home_and_is_never_picked_by_a_pattern(typed):
    typed("db", "backup", "~/a.bak")
    typed("--db", "~/a.bak", "export", "p", "-o", "~/p1.zip")
    typed("audit", "~/p?.zip")
    assert mrv.audit_bundle("home/p1.zip").passed
    assert file_names.FileName(wildcards=False)("~/p?.zip") == Path("home/p?.zip").absolute()
