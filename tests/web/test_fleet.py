"""The home page, its export, and a new project's steps."""

import io
import subprocess
from urllib.parse import urlsplit

import openpyxl
import pytest

import mrv
from mrv.auth.users import grant
from tests.fleet.support import add_plant
from tests.plant import months, settings
from tests.support import CASES, case_settings, program, sql
from tests.web.crawling import check
from tests.web.support import HOME, PROJECT, Visitor

FORMULA = '=HYPERLINK("#A1","万兴")'


@pytest.fixture
def fleet(plant):
    """The owner has the case of 164,631 t, a plant that lacks December, and one with no data."""
    add_plant(plant, "part", name="Plant 10", monthly={"diesel": dict.fromkeys(months(last="2019-11-30"), 0)})
    mrv.add_project(plant, settings(id="empty", name="Plant 9", owner="兴蓉环境"))
    for project in ("part", "empty"):
        grant(plant, "owner", project, "owner")
    return plant


def ids(page):
    return [text.split(" · ")[0] for text in page.texts("//tbody/tr/th/small")]


def cells(page, project):
    return page.texts(f"//tbody/tr[th/small[starts-with(., '{project} ')]]/td")


def sheets(page):
    book = openpyxl.load_workbook(io.BytesIO(page.response.data))
    assert [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"] == []
    return [list(sheet.iter_rows(values_only=True)) for sheet in book]


def test_the_totals_say_what_they_leave_out(owner, fleet):
    page = owner.open("/")
    assert page.texts("//*[@class='tile']/b") == ["164,631tCO2e", "0tCO2e", "0tCO2e", "0tCO2e"]
    assert "(years: 2; plants: 2)" in page.text and page.tree.xpath("//svg[@class='chart']")
    assert cells(page, "part")[:5] == ["—1 year left out", "", "", "", "1 month"]
    assert page.texts("//tr[@class='no-data']/th") == ["Plant 9 no data yet empty · Owner"]
    assert page.click("Complete the months of year 1").path == "/projects/part/months/2019-12"
    assert owner.open("/projects/part").texts("//table[@class='years']/tfoot//td") == ["—", "0"]


def test_the_count_of_flags_leads_to_as_many(owner, plant):
    before = cells(owner.open("/"), PROJECT)[5]
    mrv.record(plant, PROJECT, "electricity_exported", "2019-06", 150_000, reason="ten times too high")
    page = owner.open("/")
    count = cells(page, PROJECT)[5]
    assert int(count) > int(before or 0) and f"Major: {count}" in page.click(count).text


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", ["empty", "part", PROJECT]),
        ("order=desc", [PROJECT, "part", "empty"]),
        ("sort=draft&order=desc", [PROJECT, "empty", "part"]),
        ("sort=draft&order=asc", [PROJECT, "empty", "part"]),
        ("sort=missing&order=desc", ["empty", "part", PROJECT]),
        ("sort=missing", [PROJECT, "part", "empty"]),
        ("q=ＰＬＡＮＴ　1", ["part"]),
        ("q=兴蓉", ["empty"]),
        ("q=neighbour", []),
        ("only=missing", ["part"]),
        ("only=empty", ["empty"]),
        ("sort=nonsense&only=nonsense&order=1&page=-4&_external=1&endpoint=x", ["empty", "part", PROJECT]),
    ],
)
def test_searching_and_sorting(owner, fleet, query, expected):
    assert ids(owner.open(f"/?{query}")) == expected


def test_a_search_narrows_the_totals_and_the_export_and_says_so(owner, fleet):
    page = owner.open("/").press("Search", q="plant")
    assert page.texts("//*[@class='tile']/b")[0] == "—tCO2e" and "2 of your 3" in page.text
    assert ids(page.click("Missing data").click("Draft")) == ["part"]
    plants, _ = sheets(page.click("Export"))
    assert ([row[1] for row in plants[3:-2]], "2 of your 3" in plants[1][0]) == (["empty", "part"], True)


def test_plants_side_by_side(owner, fleet):
    page = owner.open("/").click("Per tonne").click("Generated")
    assert ids(page) == ["part", PROJECT, "empty"]
    assert (cells(page, "part"), cells(page, "empty")) == (["500.0", "400.0", "—", "0"], ["—", "—", "—", "0"])


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_pages_hold_to_the_rules_of_all_pages(owner, fleet, language):
    for address in ("/?", "/per-tonne?", "/projects/empty?", "/?q=%22%3E%3Cmarked%3E&only=%22%3E%3Cmarked%3E&"):
        check(owner.open(f"{address}lang={language}"), language)


def test_the_export_has_numbers_as_numbers_and_text_as_text(owner, fleet):
    mrv.add_project(fleet, settings(id="empty", name=FORMULA, owner="+1"), reason="renamed")
    plants, years = sheets(owner.open("/plants.xlsx?lang=zh"))
    assert plants[2][:4] == ("项目", "项目编号", "项目业主", "草稿\n（tCO2e）")
    assert plants[3][:8] == (FORMULA, "empty", "+1", "—", 0, 0, 0, "—")
    assert (plants[-1][0], plants[-1][3:7], plants[-1][10]) == ("合计", (164_631, 0, 0, 0), 2)
    assert [row[6] for row in years[3:]] == ["—", "—", 0, 0, 53_190, 111_441]
    assert years[4][-1] == "2019-12 的月度数据"


def test_a_spreadsheet_program_shows_a_name_that_looks_like_a_formula(owner, fleet, tmp_path):
    office = program("soffice", "libreoffice")
    mrv.add_project(fleet, settings(id="empty", name=FORMULA), reason="renamed")
    (tmp_path / "plants.xlsx").write_bytes(owner.open("/plants.xlsx?lang=zh").response.data)
    options = [f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to"]
    as_csv = "csv:Text - txt - csv (StarCalc):44,34,76"
    subprocess.run([office, *options, as_csv, "plants.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    shown = (tmp_path / "plants.csv").read_text(encoding="utf-8")
    assert FORMULA.replace('"', '""') in shown and '合计,,,"164,631"' in shown


def test_no_one_sees_anothers_plant_though_its_result_is_kept(app, owner, fleet):
    add_plant(fleet, "secret", name="Plant 10")
    grant(fleet, "stranger", "secret", "viewer")
    stranger = Visitor(app, "stranger")
    for address in ("/", "/per-tonne"):
        assert ids(stranger.open(address)) == ["secret", "neighbour"]
        assert "secret" not in owner.open(address).response.text
    for visitor, own in ((stranger, {"secret", "neighbour"}), (owner, {PROJECT, "part", "empty"})):
        assert [{row[1] for row in sheet[3:]} - {None} for sheet in sheets(visitor.open("/plants.xlsx"))] == [own] * 2
    assert "You have no project yet" in Visitor(app, "admin").open("/per-tonne").text


def test_an_unreadable_project_is_named_and_the_others_are_shown(owner, fleet):
    sql(fleet.name, "UPDATE readings SET value = 'x' WHERE project = 'part'")
    page = owner.open("/")
    assert (ids(page), "leave out project part" in page.text) == (["empty", PROJECT], True)


def test_a_new_project_leads_step_by_step_to_its_first_submission(app, owner, plant):
    def next_place():
        (address,) = owner.open(home).tree.xpath("//li[@aria-current='step']//a/@href")
        assert owner.open("/?q=by-type").tree.xpath("//td[@class='next']/a/@href") == [address]
        assert owner.open(address).status == 200
        return urlsplit(address).path.removeprefix(home)

    project, home = mrv.add_project(plant, case_settings("by-type")).id, "/projects/by-type"
    for role in ("owner", "viewer"):
        grant(plant, role, project, role)
    assert next_place() == "/imports"
    mrv.record(plant, project, "diesel", "2019-01", "15.27")
    assert next_place() == "/months/2019-01"
    mrv.import_files(plant, project, [CASES / "by-type" / "monthly.csv"])
    assert next_place() == "/samples"
    mrv.import_files(plant, project, [CASES / "by-type" / "samples.csv"])
    mrv.record(plant, project, "electricity_exported", "2019-02", "155622.4", reason="a slip")
    assert next_place() == "/checks"
    mrv.record(plant, project, "electricity_exported", "2019-02", "15562.24", reason="mended")
    assert next_place() == "/members"
    grant(plant, "verifier", project, "verifier")
    assert next_place() == "/years/1"
    assert not Visitor(app, "viewer").open("/").tree.xpath("//td[@class='next']/a")
    mrv.submit(plant, project, 1)
    assert ["Steps to the first" in owner.open(page).text for page in (home, HOME)] == [False, True]


def test_waiting_for_you_lists_the_plants_that_another_waits_on(verifier, fleet):
    grant(fleet, "verifier", "part", "verifier")
    mrv.submit(fleet, PROJECT, 1)
    assert (len(ids(verifier.open("/"))), ids(verifier.open("/").click("Waiting for you"))) == (2, [PROJECT])
