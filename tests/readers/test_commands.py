import pytest

from methodologies.core.problems import Refusal
from mrv.cli import imports
from mrv.readers.formats.toml_file import read_toml
from tests.readers.files import problems
from tests.support import PLANT

P = "plant-files"


@pytest.mark.parametrize(
    ("lang", "words"), [("en", ["Waste fed", "Left out", "Dry run"]), ("zh", ["识别为", "未采用", "试运行"])]
)
def test_the_summary_of_a_dry_run(plant, lang, words):
    shown = plant("import", P, PLANT / "生产月报-2019.xlsx", "--dry-run", lang=lang).stdout
    assert [word for word in [*words, "万kWh", "厂用电率", "643,949.420 t"] if word not in shown] == []
    assert plant.json("imports", P)["imports"] == []


def test_a_unit_on_the_command_line(plant):
    assert "--unit" in plant("import", P, PLANT / "bad-no-unit.csv", code=1).stderr
    (file,) = plant.json("import", P, PLANT / "bad-no-unit.csv", "--unit", "上网电量=万kWh")["files"]
    assert (file["import"], file["read"][0]["name"], file["read"][0]["total"]) == ("I1", "electricity_exported", 15632)


def test_tickets_from_import_to_withdrawal(plant, tmp_path, monkeypatch):
    monkeypatch.setattr(imports._Progress, "_FROM_ROWS", 1000)
    assert "Reading 地磅明细-2019-01.csv" in plant("import", P, PLANT / "地磅明细-2019-01.csv").stderr
    assert "slag" in plant("tickets", P, "--from", "2019-01-31", "--not-counted").stdout
    (ticket,) = plant.json("tickets", P, "--number", "2")["tickets"]
    assert (ticket["number"], ticket["net_kg"], ticket["row"], ticket["counts"]) == ("00000002", 7900, 5, True)
    plant("imports", P, "--get", "I1")
    assert (tmp_path / "地磅明细-2019-01.csv").read_bytes() == (PLANT / "地磅明细-2019-01.csv").read_bytes()
    assert "4,715 tickets" in plant("withdraw", P, "I1", "--reason", "test run").stdout
    assert "withdrawn: test run" in plant("imports", P).stdout
    assert plant.json("tickets", P, "--counted")["tickets"] == []


def test_record(plant):
    assert "is 18.55 t" in plant("record", P, "diesel", "2019-03", "18.55").stdout
    assert "cannot be negative" in plant("record", P, "diesel", "2019-04", "-1.5e3", code=1).stderr
    assert "--unit" in plant("record", P, "柴油", "2019-04", "5", code=1).stderr
    assert "--unti" in plant("record", P, "diesel", "2019-04", "--unti", "kg", "5", code=2).stderr
    assert plant.json("record", P, "diesel", "2019-03", "9", "--reason", "invoice")["outcome"] == "replaced"


@pytest.mark.parametrize("command", ["import", "record", "imports", "withdraw", "tickets"])
def test_help_has_an_example(cli, command):
    assert f"mrv {command} demo" in cli(command, "--help", lang="zh").stdout


def test_only_import_suggests_naming_the_encoding(tmp_path):
    (file := tmp_path / "undecodable").write_bytes(b'id="\xff\xff\x81"')
    with pytest.raises(Refusal, match="Notepad") as refusal:
        read_toml(file)
    assert "--encoding" not in str(refusal.value)
    assert "--encoding" in problems(file.read_bytes())
