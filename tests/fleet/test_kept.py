"""A kept result is used while all that it depends on stands, and never otherwise."""

import json
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date
from zipfile import ZipFile

import pytest

import methodologies
import mrv
from methodologies.core.text import speaking
from mrv.auth.users import add_user, grant, set_disabled
from mrv.calculation.calculation import load_calculation
from mrv.calculation.listing import overview
from mrv.fleet import kept, loading, overviews, twins
from mrv.fleet.keeper import keeping
from mrv.fleet.loading import load_fleet
from mrv.fleet.overviews import load_overviews
from mrv.review.flags import answer_flag, checked
from tests.fleet.support import TODAY, add_plant, brief
from tests.plant import months
from tests.support import ROOT, load_case, sql


@pytest.fixture
def worked_out(monkeypatch):
    """The projects that have been calculated for a list, in order."""
    projects = []

    def calculation_of(snapshot, real=loading.calculation_of):
        projects.append(snapshot.project.id)
        return real(snapshot)

    for module in (loading, overviews):
        monkeypatch.setattr(module, "calculation_of", calculation_of)
    return projects


def listed(db):
    return {each["project"]: each["issuable"] for each in load_overviews(db)}


def test_the_list_prints_what_a_new_calculation_gives_whether_kept_or_not(cli_on_both, db, worked_out):
    projects = [load_case(db, "carryover"), add_plant(db, "part", monthly={"diesel": None})]
    fresh = json.loads(json.dumps([overview(load_calculation(db, each)) for each in projects], default=str))
    first, second = (cli_on_both("project", "list", "--json").stdout for _ in range(2))
    assert first == second == json.dumps({"projects": fresh}, indent=2, ensure_ascii=False) + "\n"
    assert (fresh[0]["issuable"], worked_out) == (53_190 + 111_441, projects)


def test_a_change_recalculates_and_compares_only_its_own_plant(db, worked_out, monkeypatch):
    projects = [add_plant(db, name, size) for size, name in enumerate("abcd", 1)]
    before, compared = load_fleet(db, projects), []
    assert (load_fleet(db, projects), worked_out) == (before, projects)
    mrv.record(db, "b", "electricity_exported", "2019-03", "700", reason="typo")
    monkeypatch.setattr(twins, "months_in_both", lambda own, other: compared.append(own.name + other.name))
    after = load_fleet(db, projects)
    assert (worked_out[4:], compared) == (["b"], ["ba", "bc", "bd"])
    assert after.plants[1].years[0].tonnes == mrv.calculate(db, "b").issuable < before.plants[1].years[0].tonnes


def test_loads_at_the_same_time_share_the_work(lite, worked_out):
    projects = [add_plant(lite, "a"), add_plant(lite, "b", 2)]
    with ThreadPoolExecutor(3) as threads:
        first, *others = threads.map(lambda _: load_fleet(lite, projects), range(3))
    assert (others, worked_out) == ([first, first], projects)


def test_a_twin_that_comes_and_goes_changes_the_flags_of_a_plant_that_did_not_change(lite):
    def agreed():
        flags = [flag for flag in checked(lite, "a").flags if flag.is_open_major]
        assert brief(lite, "a").open_flags == len(flags)
        return "double_counting" in [flag.code for flag in flags]

    add_plant(lite, "a")
    add_plant(lite, "b", 2)
    assert not agreed()
    mrv.add_project(lite, {**load_calculation(lite, "b").project.settings, "name": "A"}, reason="renamed")
    assert agreed()
    mrv.add_project(lite, {**load_calculation(lite, "b").project.settings, "name": "b"}, reason="renamed back")
    assert not agreed()
    add_plant(lite, "copy")
    assert agreed()


def test_an_answer_lapses_when_the_twin_claims_more_months(lite, tmp_path):
    half = dict.fromkeys(months("2019-01-01", "2019-06-30"), 5000)
    add_plant(lite, "a")
    lacking = dict.fromkeys(["waste_received", "electricity_generated", "electricity_exported"])
    add_plant(lite, "b", name="a", monthly={"waste_fed": half, **lacking})
    (flag,) = [flag for flag in checked(lite, "a").flags if flag.code == "double_counting"]
    open_flags = brief(lite, "a").open_flags
    (letter := tmp_path / "letter.txt").write_text("Two plants.", encoding="utf-8")
    answer_flag(lite, "a", flag.id, "It is another plant.", files=[letter])
    assert brief(lite, "a").open_flags == open_flags - 1
    mrv.record(lite, "b", "waste_fed", "2019-07", "5000")
    assert brief(lite, "a").open_flags == open_flags


def test_one_kept_result_serves_every_day_language_and_verifier(lite, worked_out):
    add_plant(lite, "a", sampled=False, monthly={"diesel": dict.fromkeys(months(last="2019-09-30"), 0)})
    with speaking("zh"):
        assert not brief(lite, "a").has_verifier
    add_user(lite, "v", "a long password")
    grant(lite, "v", "a", "verifier")
    plant = brief(lite, "a")
    days = date(2019, 10, 31), date(2019, 11, 1), date(2019, 12, 31), date(2020, 1, 1)
    assert [[text.en for text in plant.missing(day)] for day in days] == [
        [],
        ["1 month"],
        ["2 months"],
        ["3 months", "samples"],
    ]
    (no_samples,) = [gap.text for gap in mrv.calculate(lite, "a").years[0].missing if gap.item == "samples"]
    assert plant.years[0].missing(TODAY)[-1] == no_samples
    set_disabled(lite, "v", True)
    assert (plant.has_verifier, brief(lite, "a").has_verifier, worked_out) == (True, False, ["a"])


def test_a_restored_backup_that_goes_another_way_has_its_own_results(tmp_path):
    """Both histories have as many events, so only their hashes tell them apart."""
    file, found = tmp_path / "mrv.db", []
    with mrv.Database(file, "owner") as db:
        add_plant(db, "a")
        db.backup(tmp_path / "backup.db")
    for exported in (300, 100):
        file.unlink()
        with mrv.Database(file, "owner") as db:
            db.restore(tmp_path / "backup.db")
            mrv.record(db, "a", "electricity_exported", "2019-03", exported, reason="typo")
            found.append(listed(db)["a"])
            assert found[-1] == brief(db, "a").years[0].tonnes == mrv.calculate(db, "a").issuable
    assert found[0] > found[1]


def test_what_altered_rows_gave_does_not_outlast_them(db, db_url):
    add_plant(db, "a")
    add_plant(db, "b", 2)
    sound, flags = mrv.calculate(db, "a").issuable, sum(flag.is_open_major for flag in checked(db, "b").flags)
    doubled = [(400, 800), (500, 1000)]
    change = "UPDATE readings SET value = '{}' WHERE project = 'a' AND name LIKE 'electricity%' AND value = '{}'"
    sql(db_url, *(change.format(new, old) for old, new in doubled))
    assert (listed(db)["a"] > sound, brief(db, "a").years[0].tonnes > sound) == (True, True)
    assert brief(db, "b").open_flags == flags + 1
    sql(db_url, *(change.format(old, new) for old, new in doubled))
    assert (listed(db)["a"], brief(db, "a").years[0].tonnes, brief(db, "b").open_flags) == (sound, sound, flags)


def test_an_edited_parameter_file_counts_at_once_though_the_version_is_the_same(lite, tmp_path):
    def issuable(*command):
        args = [sys.executable, "-m", "mrv", "--db", lite.name, "--user", "owner", *command, "--json"]
        printed = json.loads(subprocess.check_output(args, cwd=tmp_path))
        return printed.get("projects", [printed])[0]["years"][0]["issuable"]

    add_plant(lite, "a", monthly={"electricity_purchased": 10})
    # `python -m` looks in the working folder first, so this copy is the one that runs.
    shutil.copytree(ROOT / "methodologies", tmp_path / "methodologies")
    before, file = issuable("project", "list"), tmp_path / "methodologies" / "chengdu" / "parameters.toml"
    text = file.read_text(encoding="utf-8")
    file.write_text(text.replace("value = 0.5257", "value = 0.9257"), encoding="utf-8")
    assert before > issuable("project", "list") == issuable("calc", "a")


def test_a_server_whose_files_change_under_it_leaves_nothing_for_the_next(lite, tmp_path, monkeypatch, worked_out):
    add_plant(lite, "a")
    listed(lite)
    (code := tmp_path / "code").mkdir()
    (code / "new.py").touch()
    monkeypatch.setattr(methodologies, "__path__", [*methodologies.__path__, str(code)])
    assert (listed(lite) == listed(lite), worked_out) == (True, ["a", "a"])
    monkeypatch.setattr(kept, "_STAMP_AT_START", kept.software_stamp())
    assert (listed(lite) == listed(lite), worked_out) == (True, ["a", "a", "a"])


@pytest.mark.parametrize(
    "damage",
    [lambda whole: b"", lambda whole: whole[:-9], lambda whole: whole.replace(b'"issuable":', b'"issuable":9')],
)
def test_a_damaged_file_counts_as_empty(lite, damage):
    add_plant(lite, "a")
    sound, file = listed(lite), kept.folder_of(lite) / "overviews.kept"
    file.write_bytes(damage(file.read_bytes()))
    assert listed(lite) == sound


def test_where_nothing_can_be_written_results_are_kept_in_memory(lite, worked_out):
    add_plant(lite, "a")
    kept.folder_of(lite).write_bytes(b"a file where the folder would be")
    assert (listed(lite) == listed(lite) == {"a": mrv.calculate(lite, "a").issuable}, worked_out) == (True, ["a"])


def test_keeping_neither_writes_to_the_database_nor_waits_for_a_writer(db, worked_out):
    add_plant(db, "a")
    with db.change("a", "record"):
        assert (listed(db)["a"], listed(db)["a"], worked_out) == (*[brief(db, "a").years[0].tonnes] * 2, ["a", "a"])


def test_a_backup_and_a_bundle_are_the_same_with_results_kept(lite, tmp_path):
    def stored(name):
        lite.backup(tmp_path / f"{name}.db")
        mrv.export_bundle(lite, "a", tmp_path / f"{name}.zip")
        with closing(sqlite3.connect(tmp_path / f"{name}.db")) as backup, ZipFile(tmp_path / f"{name}.zip") as bundle:
            return list(backup.iterdump()), [(file.filename, file.file_size) for file in bundle.filelist]

    add_plant(lite, "a")
    before = stored("before")
    assert (listed(lite)["a"], stored("after")) == (brief(lite, "a").years[0].tonnes, before)


def poison(db, project):
    with keeping(db) as keeper:
        for kind in ("overviews", "briefs"):
            value = keeper.result(kind, project, None)
            value["issuable" if kind == "overviews" else "open_flags"] = value["years"][0]["issuable"] = 999_999
            keeper.shelf(kind).put(project, f"{keeper.heads[project]} ", value)


def test_review_and_audit_take_no_notice_of_a_poisoned_result(cli, lite):
    add_plant(lite, "a")
    sound = mrv.calculate(lite, "a").issuable
    for user, *step in [("owner", "submit"), ("verifier", "verify"), ("owner", "issue", "--reference", "A")]:
        listed(lite), brief(lite, "a")
        poison(lite, "a")
        assert listed(lite)["a"] == brief(lite, "a").open_flags == 999_999
        assert cli.json("status", "a")["issuable"] == cli.json("calc", "a")["years"][0]["issuable"] == sound
        assert cli.json("audit", "a")["passed"]
        cli(*step, "a", "--year", 1, user=user)
    assert [step.tonnes for step in load_calculation(lite, "a").snapshot.steps] == [sound] * 3


def test_one_unreadable_project_does_not_hide_the_others(cli, lite):
    projects = [add_plant(lite, "a"), add_plant(lite, "b", 2)]
    sql(lite.name, "UPDATE readings SET value = 'x' WHERE project = 'a'")
    fleet = load_fleet(lite, projects)
    assert ([plant.id for plant in fleet.plants], fleet.unreadable) == (["b"], ["a"])
    assert "mrv audit" in cli("project", "list", code=1).stderr
