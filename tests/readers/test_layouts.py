"""Layouts from the command line: written, answered, remembered, and read again by an audit."""

import shutil
import tomllib
from io import BytesIO
from pathlib import Path

import pytest

import mrv
from mrv.ingest import sources
from mrv.readers.detection import captions
from mrv.readers.reader import Content
from mrv.review import originals
from tests.readers.files import as_csv, as_xlsx, read, rows_of
from tests.readers.truths import RECENT_PLANT, assert_true_to, plant_file, stored_by_month
from tests.support import DATA

METERS = "2021年{}月抄表|项目,上期示数,本期示数,倍率,电量(kWh)|正向有功,100,110.5,1000,10500|反向有功,3,3.5,1000,500"
ANSWERS = {'"正向有功" = { use = "?" }': '"正向有功" = { means = "electricity_exported" }'}
ANSWERS['"反向有功" = { use = "?" }'] = '"反向有功" = { means = "electricity_purchased" }'


def write(name, table):
    Path(name).write_bytes(as_csv(rows_of(table)))
    return name


def edit(name, changes=(), more=""):
    text = Path(name).read_text(encoding="utf-8")
    for old, new in dict(changes).items():
        assert old in text
        text = text.replace(old, new)
    Path(name).write_text(text + more, encoding="utf-8")


def figures(cli, project):
    return {f"{name} {month}": value for (name, month, _), value in stored_by_month(cli, project).items()}


@pytest.fixture
def answered(cli, recent):
    """March's meters are imported with a layout that says which way each of them counts."""
    cli("import", recent, write("3.csv", METERS.format(3)), "--write-layout", "meters.toml", code=1)
    edit("meters.toml", ANSWERS)
    cli("import", recent, "3.csv", "--layout", "meters.toml")


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_a_refused_file_still_gets_its_layout_with_the_questions_marked(cli, recent, lang):
    cli("import", recent, write("3.csv", METERS.format(3)), "--write-layout", "out.toml", code=1, lang=lang)
    text = Path("out.toml").read_text(encoding="utf-8")
    (table,) = tomllib.loads(text)["table"]
    asked = [label for label, rule in (table["rows"] | table["columns"]).items() if rule.get("use") == "?"]
    assert asked == ["正向有功", "反向有功"]
    assert all("#" in line for line in text.splitlines() if '"?"' in line)
    cli("import", recent, "3.csv", "--layout", "out.toml", code=1)


def test_a_layouts_period_is_not_lent_to_another_file_and_the_refusal_says_so(cli, recent, answered):
    undated = write("meters.csv", METERS.replace("2021年{}月", ""))
    refusal = cli("import", recent, undated, "--layout", "meters.toml", code=1)
    assert "the layout's period was not used" in refusal.stderr
    cli("import", recent, undated, "--layout", "meters.toml", "--period", "2021-04")
    assert figures(cli, recent)["electricity_exported 2021-04"] == 10.5


def test_next_months_file_is_read_unasked_until_the_layout_is_removed(cli, recent, answered):
    assert figures(cli, recent) == {"electricity_exported 2021-03": 10.5, "electricity_purchased 2021-03": 0.5}
    assert "L1" in cli("import", recent, write("4.csv", "某厂||" + METERS.format(4))).output
    assert figures(cli, recent)["electricity_purchased 2021-04"] == 0.5
    (listed,) = cli.json("layout", "list", recent)["layouts"]
    assert listed["means"] == ["electricity_exported", "electricity_purchased"]
    assert '"正向有功" = { means = "electricity_exported" }' in cli("layout", "show", recent, "L1").stdout
    cli("layout", "remove", recent, "L1")
    cli("import", recent, write("5.csv", METERS.format(5)), code=1)
    assert "正向有功" in cli("layout", "show", recent, "I2").stdout
    cli("audit", "--originals")


def test_the_list_of_layouts_names_their_readings_in_chinese(cli, recent, answered):
    assert "上网电量、外购电量" in cli("--lang", "zh", "layout", "list", recent).stdout
    assert "electricity_exported, electricity_purchased" in cli("layout", "list", recent).stdout


def test_a_new_row_in_next_months_file_is_named(cli, recent, answered):
    said = cli("import", recent, write("4.csv", METERS.format(4) + "|三号表,1,2,1000,1000")).output
    assert "三号表" in said
    assert figures(cli, recent)["electricity_exported 2021-04"] == 10.5


def test_a_unit_that_next_months_file_states_holds_over_the_remembered_one(cli, recent):
    cli("import", recent, write("1.csv", "月份,上网电量|2021-01,1500"), "--unit", "万kWh")
    cli("import", recent, write("2.csv", "月份,上网电量|2021-02,1400"))
    cli("import", recent, write("3.csv", "单位：MWh|月份,上网电量|2021-03,13000"))
    cli("import", recent, write("4.csv", "月份,上网电量(kWh)|2021-04,12000000"))
    assert list(figures(cli, recent).values()) == [15000, 14000, 13000, 12000]


def test_a_density_is_remembered(cli, recent):
    cli("import", recent, write("1.csv", "月份,柴油(L)|2021-01,1000"), "--density", "0.84")
    cli("import", recent, write("2.csv", "月份,柴油(L)|2021-02,2000"))
    assert figures(cli, recent) == {"diesel 2021-01": 0.84, "diesel 2021-02": 1.68}


def test_a_period_supplies_what_is_lacking_and_is_never_remembered(cli, recent):
    table = "项目,单位,本月|发电量,MWh,{}"
    assert "--period" in cli("import", recent, write("a.csv", table.format(5)), code=1).stderr
    cli("import", recent, "a.csv", "--period", "2021-03", "--write-layout", "a.toml")
    cli("import", recent, "a.csv", "--layout", "a.toml")
    cli("import", recent, write("b.csv", table.format(6)), code=1)
    cli("import", recent, "b.csv", "--layout", "a.toml", code=1)
    cli("import", recent, write("c.csv", "2021年5月|" + table.format(7)), "--period", "2021-03")
    assert figures(cli, recent) == {"electricity_generated 2021-03": 5, "electricity_generated 2021-05": 7}


def test_a_corrected_cell_counts_for_its_own_file_only(cli, recent):
    table = "month,diesel (t)|2021-0{},待定|2021-0{},999"
    cli("import", recent, write("a.csv", table.format(1, 2)), "--write-layout", "a.toml", code=1)
    cells = '[[cell]]\ncell = "B2"\nvalue = "4.5"\nreason = "invoice 0412"\n[[cell]]\ncell = "B3"\nreason = "typo"\n'
    edit("a.toml", more=cells)
    assert "invoice 0412" in cli("import", recent, "a.csv", "--layout", "a.toml").output
    assert figures(cli, recent) == {"diesel 2021-01": 4.5}
    cli("import", recent, write("b.csv", table.format(3, 4)), code=1)
    cli("import", recent, "b.csv", "--layout", "a.toml", code=1)
    cli("audit", "--originals")


def test_a_layout_serves_a_sister_plant_in_another_format(cli, recent, answered, lite):
    mrv.add_project(lite, RECENT_PLANT | {"id": "sister"})
    cli("layout", "show", recent, "L1", "-o", "shared.toml")
    Path("sister.xlsx").write_bytes(as_xlsx(METERS.format(6)))
    cli("import", "sister", "sister.xlsx", code=1)
    cli("import", "sister", "sister.xlsx", "--layout", "shared.toml")
    assert figures(cli, "sister")["electricity_exported 2021-06"] == 10.5


@pytest.mark.parametrize("number", [2, 15, 24, 31, 35])
def test_a_written_layout_reads_its_file_as_detection_did(cli, recent, number):
    path = plant_file("ordinary", number)
    cli("import", recent, path, "--dry-run", "--write-layout", "out.toml")
    cli("import", recent, path, "--layout", "out.toml")
    assert_true_to(path, cli, recent)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({'electricity_exported" }': 'electricity_exportd" }'}, "electricity_exported"),
        ({'kind = "settlement"': 'kind = "bill"'}, "settlement"),
        ({'kind = "settlement"': 'kind = "settlement"\ncolour = 1'}, "colour"),
        ({"A2:E4": "here"}, "places[1].cells"),
        ({"format = 1": "format = 99"}, "newer version"),
        ({"format = 1": "format = = 1"}, "line"),
        ({'unit = "kWh"': 'unit = "t"'}, "unit"),
    ],
)
def test_a_faulty_layout_is_a_plain_message(cli, recent, answered, changes, expected):
    edit("meters.toml", changes)
    assert expected in cli("import", recent, "3.csv", "--layout", "meters.toml", code=1).stderr


def test_the_layout_is_never_written_over_the_file(cli, recent):
    cli("import", recent, write("3.csv", METERS.format(3)), "--write-layout", "3.csv", code=1)
    assert Path("3.csv").read_bytes() == as_csv(rows_of(METERS.format(3)))


TICKETS = "ticket,time,vehicle,cargo,net (kg)|1,2021-01-01 08:00,A1,MSW,8000|2,2021-01-01 09:00,A2,MSW,7000"


@pytest.mark.parametrize(
    ("table", "fault", "place"),
    [
        ("month,diesel (t)|2021-01,1|2021-02,2", ("2021-02,2", "2021-02,3"), "B3"),
        ("month,diesel (t)|2021-01,1|2021-02,2", ("2021-02,2", "2021-02,"), "B3"),
        ("date,food (%),paper (%)|2021-02-11,60,40", ("60,40", "70,30"), "A2:C2"),
        (TICKETS, ("7000", "9000"), "row 3"),
    ],
)
def test_the_audit_finds_a_record_that_its_cell_does_not_give(cli, recent, monkeypatch, table, fault, place):
    """A faulty reader stores what the file does not say, and the chain is whole all the same."""
    misread, read_file = as_csv(rows_of(table.replace(*fault))), sources.read_file
    with monkeypatch.context() as patch:
        patch.setattr(sources, "read_file", lambda name, _stream, *rest: read_file(name, BytesIO(misread), *rest))
        cli("import", recent, write("a.csv", table))
    cli("audit")
    assert place in cli("audit", "--originals", code=1).output
    cli("export", recent, "-o", "bundle.zip")
    assert mrv.audit_bundle("bundle.zip").passed
    assert not mrv.audit_bundle("bundle.zip", originals=True).passed


def test_an_import_of_the_first_release_is_checked_or_else_named(cli, monkeypatch):
    (released,) = (DATA / "released" / "0.1.0").glob("*.db")
    shutil.copy(released, cli.database)
    assert "I1" not in cli("audit", "--originals").output
    monkeypatch.setattr(originals, "read_file", lambda *_: Content())
    assert "I1" in cli("audit", "--originals").output


def test_a_sample_that_comes_again_under_another_name_counts_once(cli, recent):
    table = "date,sample,food (%),paper (%)|2021-02-11,{},60,40"
    cli("import", recent, write("a.csv", table.format("S1")))
    cli("import", recent, write("b.csv", table.format("冬季") + "|2021-02-11,S2,61,39"))
    assert [each["sample"] for each in cli.json("records", recent)["samples"]] == ["S1", "S2"]
    cli("audit", "--originals")


def test_a_note_in_next_months_file_holds_over_what_was_remembered(cli, recent):
    table = "月份,上网电量|2021-0{},900|注：{}"
    cli("import", recent, write("1.csv", table.format(1, "统计周期为上月26日至本月25日")), "--unit", "万kWh")
    cli("import", recent, write("3.csv", table.format(3, "统计周期为上月21日至本月20日")))
    cli("import", recent, write("5.csv", table.format(5, "按自然月统计，电量以兆瓦时计")))
    stored = {each["period"]: float(each["value"]) for each in cli.json("records", recent)["readings"]}
    assert stored == {"2020-12-26/2021-01-25": 9000, "2021-02-21/2021-03-20": 9000, "2021-05": 900}


def test_a_layout_that_an_earlier_release_stored_with_no_title_is_still_used(cli, recent, monkeypatch):
    table = "2021年{0}月油库报表(单位:升)|月份,柴油消耗|{0}月,1000"
    with monkeypatch.context() as earlier:
        earlier.setattr(captions, "_is_box", lambda text: ":" in text)
        cli("import", recent, write("3.csv", table.format(3)), "--density", "0.84")
    assert "油库报表" not in cli("layout", "show", recent, "L1").output
    cli("import", recent, write("4.csv", table.format(4)))
    assert figures(cli, recent) == {"diesel 2021-03": 0.84, "diesel 2021-04": 0.84}


SHIFTS = "渗滤液记录|日期,班次,进水COD(mg/L)|2021-03-01,白班,50000|2021-03-01,夜班,"
SHIFTS += "|2021-03-02,白班,40000|2021-03-02,夜班,46000"


def test_a_days_cod_is_the_mean_of_the_shifts_that_took_a_sample():
    content = read(SHIFTS)
    assert {str(each.period): each.value for each in content.readings} == {"2021-03-01": 50000, "2021-03-02": 43000}


def test_a_layout_that_does_not_say_so_still_needs_a_cod_from_every_shift(cli, recent):
    cli("import", recent, write("3.csv", SHIFTS), "--dry-run", "--write-layout", "L.toml")
    edit("L.toml", {"every_shift_samples = false": ""})
    cli("import", recent, "3.csv", "--layout", "L.toml")
    assert [each["period"] for each in cli.json("records", recent)["readings"]] == ["2021-03-02"]
