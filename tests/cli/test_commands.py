"""The everyday commands, as their user meets them."""

import json
import os
import re
import subprocess
import sys

import click
import pytest

import mrv
from methodologies.core.text import LANGUAGES, speaking
from mrv.cli.main import cli as root
from tests.plant import months, settings, stored_plant
from tests.support import CASES, every_command, load_case, require_utf8_paths, ticket_file

PROJECT = (CASES / "by-type" / "project.toml").read_text(encoding="utf-8")


def test_calc_says_in_words_why_a_year_issues_nothing(cli, lite):
    load_case(lite, "by-type")
    english, chinese = (cli("calc", "by-type", lang=lang).stdout for lang in ("en", "zh"))
    assert re.search(r"1 +2019-01-01 ~ 2019-12-31 +176,859.04 +252,280.43 +-75,421.38 +75,421.38 +0\n", english)
    assert "Year 1 issues nothing. Project emissions exceed the baseline by 75,421.38 t" in english
    assert "第 3 年无可签发量。当年减排量 36,862.29 t 全部用于补足" in chinese
    assert "WHAT-IF with GWP_CH4=28" in cli("calc", "by-type", "--set", "GWP_CH4=28").stdout


def test_calc_labels_an_incomplete_year_and_lists_what_it_lacks(cli, lite):
    stored_plant(lite, diesel=dict.fromkeys(months()[2:], 0))
    shown = cli("calc", "p").stdout
    assert re.search(r" 0 +provisional\n", shown)
    assert "Year 1 lacks: Diesel: 2019-01 to 2019-02." in shown


def test_explain_goes_down_to_table_rows_and_source_cells(cli, lite):
    load_case(lite, "by-type")
    shown = cli("explain", "by-type", "--year", 1, "ER").stdout
    assert shown.startswith("ER = -75,421.383 tCO2e  Emission reduction; eq. 16\n│ = BE − PE − LE\n")
    assert "table of decay rates in a wet temperate climate (IPCC 2006); row: Food" in shown
    assert re.search(r"electricity_exported\[2019-02\] = 15,562.24 MWh.*\n.*monthly.csv, E3", shown)
    assert re.search(r"P.plastics\[2019-01-10 S001\] = 13 %.*\n.*samples.csv, J2", shown)
    (tree,) = cli.json("explain", "by-type", "--year", 2, "PE_EC", "--depth", 1)["terms"]
    assert [(term["symbol"], term["inputs"]) for term in tree["inputs"]] == [("E_purchased", []), ("EF_purchased", [])]
    assert "Did you mean BE_CH4?" in cli("explain", "by-type", "--year", 1, "be_ch4", code=1).stderr
    assert "from 1 to 4" in cli("explain", "by-type", "--year", 2019, "ER", code=1).stderr


def test_a_correction_supersedes_a_record_and_both_stay(cli, lite):
    stored_plant(lite)
    cli("record", "p", "diesel", "2019-03", "2500", "--unit", "kg", "--reason", "invoice", user="clerk")
    listing = cli.json("records", "p", "--reading", "diesel", "--all")
    march = [(r["value"], r["typed"], r["status"], r["user"]) for r in listing["readings"] if r["period"] == "2019-03"]
    assert march == [("0", "0", "superseded", "owner"), ("2.5", "2500", "current", "clerk")]
    assert listing["years"] == [{"year": 1, "totals": {"diesel": 2.5}, "tickets": 0}]
    assert re.search(r"Waste fed +t +12,000.000", cli("records", "p").stdout)
    assert "Diesel 2019-03: 0 t (R63) → 2.5 t (R73)\n      reason: invoice" in cli("history", "p").stdout


def test_a_figure_that_does_not_count_is_said_not_to(cli, lite):
    stored_plant(lite)
    assert not cli("record", "p", "diesel", "2019-03", "5", "--settlement").stderr
    assert "does not count" in cli("record", "p", "diesel", "2019-03", "6", "--reason", "misread").stderr
    assert "does not count" in cli("record", "p", "diesel", "2031-03", "6").stderr


def test_kilograms_labelled_as_tonnes_are_refused(cli, lite, tmp_path):
    file = ticket_file(tmp_path / "t.csv")
    file.write_bytes(file.read_bytes().replace(b"(kg)", b"(t)"))
    assert "weighs 10000 t on average" in cli("import", stored_plant(lite), file, code=1).stderr


def test_a_typed_mistake_can_be_taken_back(cli, lite):
    before = mrv.calculate(lite, stored_plant(lite)).as_dict()
    cli("record", "p", "lpg", "2019-03", "5")
    cli("record", "p", "diesel", "2019-03", "5", "--reason", "meant for April")
    assert "give a reason" in cli("withdraw", "p", "R73", code=1).stderr
    assert "no longer counts" in cli("withdraw", "p", "r73", "--reason", "no such fuel").stdout
    assert "R63, which it had corrected, counts again" in cli("withdraw", "p", "R74", "--reason", "wrong month").stdout
    assert cli.json("calc", "p") == before
    assert "is withdrawn" in cli("withdraw", "p", "R74", "--reason", "again", code=1).stderr
    assert cli.json("history", "p")["events"][-1]["changes"] == ["Diesel 2019-03: 5 t (R74)"]
    cli("submit", "p", "--year", 1)
    assert "is locked" in cli("withdraw", "p", "S1", "--reason", "late", code=1).stderr


def test_adding_a_project_again_changes_it_only_with_a_reason(cli, tmp_path):
    file = tmp_path / "project.toml"
    file.write_text(PROJECT, encoding="utf-8")
    cli("project", "add", file)
    assert "Nothing changed" in cli("project", "add", file).stdout
    file.write_text(PROJECT.replace('"grate"', '"other"'), encoding="utf-8")
    assert "would change furnace" in cli("project", "add", file, code=1).stderr
    assert "not eligible" in cli("project", "add", file, "--reason", "typo").stderr
    assert [event["changes"] for event in cli.json("history", "by-type")["events"]] == [
        ["created"],
        ["Furnace: Grate → Another type"],
    ]


def test_a_wrong_project_file_gets_every_problem_and_stores_nothing(cli, tmp_path):
    (tmp_path / "p.toml").write_text(PROJECT.replace("fuels", "fuel").replace("2022-12", "2023-12"), encoding="utf-8")
    lines = cli("project", "add", "p.toml", code=1).stderr.splitlines()
    assert [line.partition(":")[0] for line in lines[:3]] == ["p.toml, fuel", "p.toml, fuels", "p.toml, crediting_end"]
    assert cli.json("project", "list") == {"projects": []}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gb18030", "utf-16", "utf-16-be"])
def test_a_project_file_may_come_from_notepad(cli, tmp_path, encoding):
    (tmp_path / "p.toml").write_bytes(PROJECT.replace("\n", "\r\n").encode(encoding))
    cli("project", "add", "p.toml")
    assert cli.json("project", "show", "by-type")["settings"]["city"] == "成都市"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("address = “成都”", "line 1: `address = “成都”` has the full-width"),
        ("address = x", "not valid TOML"),
        ('id = "a"', "line 2: `id"),
    ],
)
def test_a_slip_in_a_project_file_is_named_by_its_line(cli, tmp_path, line, cause):
    (tmp_path / "p.toml").write_text(f"{line}\n{PROJECT}", encoding="utf-8")
    assert cause in cli("project", "add", "p.toml", code=1).stderr


@pytest.mark.parametrize("lang", LANGUAGES)
def test_a_new_projects_files_work_once_filled_in(cli, tmp_path, lang):
    cli("project", "new", "my plant", lang=lang)
    file = tmp_path / "my plant" / "project.toml"
    assert "name: this is required" in cli("project", "add", file, code=1).stderr
    text = file.read_text(encoding="utf-8")
    answers = dict(line.split(" = ") for line in PROJECT.splitlines() if " = " in line)
    blank = re.compile(r"^# (?!landfill|baseline_tonnage)(\w+) = .*", re.MULTILINE)
    head, tail = text.split("[sources]")
    text = (
        blank.sub(lambda line: f"{line[1]} = {answers[line[1]]}" if line[1] in answers else "", head)
        + "[sources]"
        + tail
    )
    file.write_text(text, encoding="utf-8")
    assert not cli("project", "add", file).stderr
    with (file.parent / "monthly.csv").open("a", encoding="utf-8") as table:
        table.write("2019-01,5,4,3,2,1,0\n")
    cli("import", "my-plant", file.parent / "monthly.csv")
    assert cli.json("records", "my-plant")["years"][0]["totals"]["waste_fed"] == 4
    assert "exists already" in cli("project", "new", "my plant", code=1).stderr


def test_the_demo_is_plausible_and_repays_its_first_year(cli, tmp_path):
    shown = cli("demo").stdout
    assert "made-up" in shown
    assert "<html" in next((tmp_path / "mrv-demo").glob("*.html")).read_text(encoding="utf-8")
    years = cli.json("--db", "mrv-demo/mrv.db", "calc", "demo")["years"]
    assert (years[0]["ER"] < 0, years[-1]["deficit_out"], years[-1]["issuable"] > 0) == (True, 0, True)
    totals = cli.json("--db", "mrv-demo/mrv.db", "records", "demo")["years"][0]["totals"]
    assert totals["waste_received"] / 365 == pytest.approx(1800, rel=0.02)
    assert not (tmp_path / "mrv.db").exists()
    again = cli("demo").stdout
    assert again.partition("Password")[0] == shown.partition("Password")[0]
    assert again != shown


def test_the_demo_leaves_a_users_own_folder_alone(cli, lite, tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "project.toml").write_text("mine", encoding="utf-8")
    assert "exists already" in cli("demo", "own", code=1).stderr
    stored_plant(lite, settings(id="p"))
    assert "holds other projects" in cli("demo", ".", code=1).stderr


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_command_and_option_has_its_help(cli, lang):
    for path, command in every_command(root):
        shown = cli(*path, "--help", lang=lang).stdout
        assert shown.startswith("用法" if lang == "zh" else "Usage")
        with speaking(lang):
            assert all(str(command.help_text(p)) for p in command.params if isinstance(p, click.Option))


def test_wrong_usage_exits_2_in_the_users_language(cli):
    assert "缺少选项" in cli("explain", "p", "ER", lang="zh", code=2).stderr
    assert "NAME=VALUE" in cli("calc", "p", "--set", "GWP_CH4", code=2).stderr


def test_a_users_text_cannot_steer_the_terminal(cli, lite):
    mrv.add_finding(lite, stored_plant(lite), 1, "CL", "\x1b[2J[bold]gone")
    assert r"\x1b[2J[bold]gone" in cli("finding", "list", "p").stdout


@pytest.mark.parametrize(("encoding", "locale", "word"), [("gbk", "zh_CN.GBK", "减排量"), ("cp1252", "C", "reduction")])
def test_any_console_gets_its_language_and_no_traceback(lite, encoding, locale, word):
    require_utf8_paths()
    stored_plant(lite)
    outside = {key: value for key, value in os.environ.items() if not key.startswith("MRV_")}
    environment = outside | {"PYTHONIOENCODING": encoding, "LC_ALL": locale, "MRV_DB": lite.name}

    def run(*args):
        done = subprocess.run([sys.executable, "-m", "mrv", *args], env=environment, capture_output=True, check=True)
        return done.stdout.decode(encoding)

    assert word in run("explain", "p", "--year", "1", "ER")
    assert json.loads(run("project", "show", "p", "--json"))["settings"]["city"] == "成都市"


def test_calc_imports_none_of_the_heavy_libraries(lite):
    stored_plant(lite)
    heavy = {"pandas", "numpy", "alembic", "jinja2", "flask", "typst", "lxml"}
    code = f"import sys; from mrv.cli.main import cli; cli(standalone_mode=False); print({heavy} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code, "--db", lite.name, "calc", "p", "--json"], capture_output=True)
    assert done.stdout.splitlines()[-1] == b"set()"
