"""The same figures in Word, PDF, OpenDocument, WPS and binary workbooks, and a day to a file in folders and zips."""

import subprocess
from pathlib import Path

import pytest

from mrv.readers.formats import opening, pdf, zips
from tests.readers.containers import as_docx, as_ods, as_pdf, as_xlsb, as_zip
from tests.readers.files import as_csv, as_xls, as_xlsx, figures, problems, read, rows_of, warnings
from tests.readers.truths import stored_by_month
from tests.support import program

CHINESE = "某厂2021年生产月报|月份,入炉量(吨),发电量(万kWh)|1月,44164.18,1941.479|2月,43385.27,1939.893"
TRADITIONAL = "民國110年|月份,入爐量(公噸),發電量(萬度)|1月,44164.18,1941.479|2月,43385.27,1939.893"
ENGLISH = "Report 2021|Month,Waste fed (t),Generation (MWh)|Jan,44164.18,19414.79|Feb,43385.27,19398.93"
EXPECTED = [
    "electricity_generated 2021-01 19414.79",
    "electricity_generated 2021-02 19398.93",
    "waste_fed 2021-01 44164.18",
    "waste_fed 2021-02 43385.27",
]
FILES = {
    "a.docx": as_docx(rows_of(CHINESE)),
    "a.ods": as_ods(rows_of(CHINESE)),
    "a.xlsb": as_xlsb(rows_of(CHINESE)),
    "a.et": as_xls(rows_of(CHINESE)),
    "zipped.et": as_xlsx(CHINESE),
    "ruled.pdf": as_pdf(rows_of(ENGLISH)),
    "unruled.pdf": as_pdf(rows_of(ENGLISH), ruled=False),
    "big5.csv": as_csv(rows_of(TRADITIONAL), encoding="big5"),
    "a.zip": as_zip({"报表/a.xlsx": as_xlsx(CHINESE), "说明.txt": "", "~$a.xlsx": ""}),
}


@pytest.mark.parametrize("name", FILES)
def test_every_container_gives_the_same_figures(name):
    assert figures(FILES[name], name=name) == EXPECTED


@pytest.mark.parametrize("name", [name for name in FILES if not name.endswith("csv")])
def test_a_file_that_was_cut_short_is_refused(name):
    assert problems(FILES[name][: len(FILES[name]) // 3], name=name)


@pytest.mark.parametrize(("source", "ending"), [("a.docx", "pdf"), ("zipped.et", "ods"), ("zipped.et", "pdf")])
def test_what_libreoffice_saves(source, ending, tmp_path):
    office, path = program("soffice", "libreoffice"), tmp_path / ("a.docx" if source == "a.docx" else "a.xlsx")
    wide = as_xlsx("2021|month,diesel (t)|Jan,1.5|Feb,2.5")
    path.write_bytes(as_docx(rows_of("2021|month,diesel (t)|Jan,1.5|Feb,2.5")) if source == "a.docx" else wide)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run([office, profile, "--headless", "--convert-to", ending, "--outdir", tmp_path, path], check=True)
    assert figures(path.with_suffix(f".{ending}").read_bytes()) == ["diesel 2021-01 1.5", "diesel 2021-02 2.5"]


def test_hidden_rows_of_a_binary_workbook_are_named():
    assert "hidden" in warnings(as_xlsb(rows_of(CHINESE), hidden=[2]))


def test_a_scanned_pdf_is_refused_with_the_way_through():
    said = problems(as_pdf([]))
    assert "scan" in said and "evidence" in said


def test_prose_does_not_date_a_table():
    text = "2021年9月生产分析|1号炉于9月13日至15日停炉，其余正常。|指标,本月|入炉量(吨),24978"
    assert figures(as_docx(rows_of(text))) == ["waste_fed 2021-09 24978"]
    assert warnings(as_docx(rows_of(text))) == ""


def daily(number):
    return as_xlsx(f"生产日报|项目,单位,本日,月累计|入炉量,t,{number},{number * (number + 1) // 2}")


def test_a_folder_and_a_zip_of_a_file_a_day(cli, recent):
    (folder := Path("日报", "2021年3月")).mkdir(parents=True)
    for day in range(1, 32):
        (folder / f"{day}日.xlsx").write_bytes(daily(day))
    (folder / "Thumbs.db").write_bytes(b"")
    Path("4月.zip").write_bytes(as_zip({f"日报202104{day:02d}.xlsx": daily(day) for day in range(1, 31)}))
    assert "Thumbs.db" in cli("import", recent, "日报", "4月.zip").output
    assert list(stored_by_month(cli, recent).values()) == [496, 465]
    cli("audit", "--originals")


def test_an_empty_folder_is_refused(cli, recent):
    Path("empty").mkdir()
    assert "folder" in cli("import", recent, "empty", code=1).stderr


def test_a_problem_in_a_zip_names_its_file():
    assert "b.csv" in problems(as_zip({"a.xlsx": as_xlsx(CHINESE), "b.csv": "month,diesel (t)\n2021-01,x"}))


def codes(data):
    return [problem.message.code for problem in read(data).notes.problems]


@pytest.mark.parametrize("name", ["a.docx", "a.ods", "a.xlsb", "zipped.et", "a.zip"])
def test_the_limit_on_what_a_file_unpacks_to(name, monkeypatch):
    monkeypatch.setattr(zips, "UNPACKED_BYTES", 100)
    assert codes(FILES[name]) == ["unpacks_too_large"]


def test_the_other_limits(monkeypatch):
    assert codes(as_ods(rows_of(CHINESE), repeat=10**9)) == ["too_many_cells"]
    monkeypatch.setattr(pdf, "PDF_PAGES", 2)
    assert codes(as_pdf(rows_of(ENGLISH), pages=3)) == ["too_many_pages"]
    monkeypatch.setattr(opening, "ARCHIVE_FILES", 2)
    assert codes(as_zip({f"{n}.csv": "" for n in range(3)})) == ["too_many_files"]
    assert codes(as_zip({"a.xlsx": FILES["a.zip"]})) == ["not_a_table"]
    monkeypatch.setattr(opening, "WORKBOOK_BYTES", 100)
    assert {code for name in ("ruled.pdf", "a.et", "a.docx") for code in codes(FILES[name])} == {"too_large"}
