"""The clerk points at the sheet, and the verifier sees a record's cell in it."""

import pytest

import mrv
from mrv.auth.users import grant
from tests.readers.files import as_csv, as_xlsx, rows_of
from tests.readers.truths import RECENT_PLANT, TRUTHS, assert_true_to, plant_file, stored_by_month
from tests.web.browsing import Person, serving
from tests.web.support import PASSWORD, upload

HOME = "/projects/recent"
METERS = "2021年{}月抄表|项目,上期示数,本期示数,倍率,电量(kWh)|正向有功,100,110.5,1000,10500|反向有功,3,3.5,1000,500"


@pytest.fixture(autouse=True)
def recent(plant):
    mrv.add_project(plant, RECENT_PLANT)
    for role in ("owner", "verifier"):
        grant(plant, role, "recent", role)


def send(owner, *contents, names=("a.csv", "b.csv")):
    files = [
        upload(name, as_csv(rows_of(content)) if isinstance(content, str) else content)
        for name, content in zip(names, contents, strict=False)
    ]
    return owner.open(f"{HOME}/imports").press("Read the files", file=files)


def point(preview, at="", file=0, **query):
    return preview.visitor.open(f"{preview.path}/files/{file}", query_string={"at": at, **query})


def answer(preview, at, action, file=0, **typed):
    page = point(preview, at, file)
    for form in page.tree.forms:
        if form.fields.get("action") != action:
            form.drop_tree()
    return page.press("Apply", **typed)


def confirm(preview):
    return preview.visitor.open(preview.path).press("Confirm the import")


def figures(cli):
    return {f"{name} {month}": value for (name, month, _), value in stored_by_month(cli, "recent").items()}


def fates(page):
    cells = page.tree.xpath("//td[@data-cell][@class]")
    return {cell.get("data-cell"): cell.get("class").split()[0] for cell in cells}


def test_each_number_has_the_colour_of_its_fate(owner):
    page = point(send(owner, "月份,入炉量(t),炉渣(t),三号表(t)|2021-01,5,1,7|合计,5,1,7"))
    assert {"B2": "counted", "B3": "checked", "C2": "left_out", "D2": "question"}.items() <= fates(page).items()


def test_answers_outlive_a_second_upload_and_serve_next_month(owner, cli):
    preview = send(owner, METERS.format(3))
    assert preview.status == 422 and "正向有功" in preview.text and "反向有功" in preview.text
    answer(preview, "A3", "rule", means="electricity_exported")
    preview = send(owner, METERS.format(3).replace("3.5,1000,500", "3.6,1000,600"))
    answer(preview, "A4", "rule", means="electricity_purchased")
    confirm(preview)
    confirm(send(owner, METERS.format(4)))
    assert list(figures(cli).values()) == [10.5, 0.6, 10.5, 0.5]
    cli("audit", "--originals")


def test_one_answer_serves_the_other_files_of_its_kind(owner, cli):
    preview = send(owner, "月份,上网电量|2021-01,5", "月份,上网电量|2021-02,6")
    answer(preview, "B1", "rule", unit="万kWh")
    confirm(preview)
    assert list(figures(cli).values()) == [50, 60]


def test_a_cell_is_skipped_or_given_a_value_only_with_a_reason(owner, cli):
    preview = send(owner, "month,diesel (t)|2021-01,待定|2021-02,#REF!|2021-03,3")
    assert "B2" in preview.text and "B3" in preview.text
    assert answer(preview, "B2", "cell", way="value", value="4.5").problem("why")
    answer(preview, "B2", "cell", way="value", value="4.5", why="<b>invoice</b> 0412")
    answer(preview, "B3", "cell", way="skip", why="not known")
    confirm(send(owner, "month,diesel (t)|2021-01,待定|2021-02,#REF!|2021-03,3.5"))
    assert figures(cli) == {"diesel 2021-01": 4.5, "diesel 2021-03": 3.5}
    ref = next(each["ref"] for each in cli.json("records", "recent")["readings"] if each["period"] == "2021-01")
    assert "<b>invoice</b> 0412" in owner.open(f"{HOME}/records/{ref}").text
    cli("audit", "--originals")


def test_a_correction_lapses_when_its_cell_changes(owner, cli):
    answer(send(owner, "month,diesel (t)|2021-01,待定"), "B2", "cell", way="value", value="4.5", why="invoice")
    confirm(send(owner, "month,diesel (t)|2021-01,6"))
    assert figures(cli) == {"diesel 2021-01": 6}


def test_a_doubtful_file_is_set_aside_and_goes_on_waiting(owner, cli):
    preview = send(owner, "月份,上网电量|2021-01,5", "month,diesel (t)|2021-01,2")
    waiting = preview.press("Set aside").press("Confirm the import")
    assert figures(cli) == {"diesel 2021-01": 2}
    answer(waiting, "B1", "rule", unit="MWh")
    assert confirm(waiting).path == f"{HOME}/imports"
    assert figures(cli)["electricity_exported 2021-01"] == 5
    assert "imported already" in point(preview).text


def test_any_cell_can_be_made_a_reading(owner, cli):
    preview = send(owner, "本月情况说明如下|共计,1234.5,完毕")
    typed = {"cell_means": "diesel", "cell_unit": "kg", "cell_period": "2021-05"}
    answer(preview, "B2", "cell", way="reading", why="it is the diesel", **typed)
    confirm(preview)
    assert figures(cli) == {"diesel 2021-05": 1.2345}
    cli("audit", "--originals")


def test_a_table_that_was_not_found_is_marked(owner, cli):
    preview = send(owner, "甲,乙,丙,丁|1,2021-01-01 08:00,川A1,8000|2,2021-01-01 09:00,川A2,7000")
    answer(preview, "", "draw", cells="A1:D3", kind="tickets")
    for cell, means in {"A1": "ticket", "B1": "time", "C1": "vehicle"}.items():
        answer(preview, cell, "rule", means=means)
    answer(preview, "D1", "rule", means="net", unit="kg")
    owner.open(preview.path).click("(blank)").press("Apply", stands_for="waste")
    confirm(preview)
    assert figures(cli) == {"waste_received 2021-01": 15}
    cli("audit", "--originals")


def test_an_unknown_cargo_is_answered_at_its_cell(owner, cli):
    rows = "|".join(f"{n},2021-01-01 08:00,A{n},{'杂料' if n == 1500 else '垃圾'},1000" for n in range(1, 2001))
    preview = send(owner, "磅单号,时间,车号,货名,净重(kg)|" + rows)
    page = preview.click("杂料")
    assert page.texts('//td[@id="chosen"]') == ["杂料"]
    page.press("Apply", stands_for="not_waste")
    confirm(preview)
    assert figures(cli) == {"waste_received 2021-01": 1999}


def test_a_hidden_sheet_can_be_read_and_another_left_out(owner, cli):
    book = as_xlsx({"a": "month,diesel (t)|2021-01,1", "b": "month,diesel (t)|2021-02,2"}, hidden=["b"])
    preview = send(owner, book, names=["a.xlsx"])
    point(preview, sheet="b").press("Read this sheet")
    point(preview, sheet="a").press("Leave out this sheet")
    confirm(preview)
    assert figures(cli) == {"diesel 2021-02": 2}
    cli("audit", "--originals")


def test_the_source_cell_is_one_click_from_its_record(owner, verifier, cli):
    book = as_xlsx({"说明": "无", "<i>": "2021年|月份,柴油(t),<script>|1月,1.5|2月,2.5"})
    confirm(send(owner, book, names=["a.xlsx"]))
    page = verifier.open(f"{HOME}/records/R2").click("a.xlsx")
    assert page.texts('//td[contains(@class, "marked")]') == ["2.5"]
    assert "<script>" in page.text and not page.tree.xpath("//main//script | //main//form[@method='post']")


@pytest.mark.parametrize("at", ["A0", "ZZZ99999", "A1:B", "0", "²", "-1", "B2+C9", "A" * 500, "9" * 500])
def test_a_place_that_is_none_is_harmless(owner, at):
    preview = send(owner, "month,diesel (t)|2021-01,1")
    assert point(preview, at, page="-3", sheet="none").status == 200


@pytest.mark.parametrize("path", [path for path, truth in TRUTHS.items() if "--density" in truth.get("options", [])])
def test_the_files_that_lack_a_density(owner, cli, path):
    preview = send(owner, path.read_bytes(), names=[path.name])
    preview.click(path.name).press("Apply", density="0.84")
    confirm(preview)
    assert_true_to(path, cli, "recent")


def test_two_bills_that_overlap(owner, cli):
    preview = send(owner, plant_file("misread", 8).read_bytes())
    answer(preview, "C2", "cell", way="value", value="2021-01-31", why="the bill's own end")
    confirm(preview)
    assert list(figures(cli).values()) == [17012.6, 14557.68]


def test_a_day_that_does_not_exist(owner, cli):
    preview = send(owner, plant_file("misread", 13).read_bytes())
    answer(preview, "B668", "cell", way="value", value="2021-03-02 08:00:00", why="the paper ticket")
    confirm(preview)
    assert sum(figures(cli).values()) == 10_000
    cli("audit", "--originals")


def test_three_files_that_need_their_clerk_in_chromium(cli, browser):
    """Litres with no density, a report with no month, and a meter that was changed. No file is altered."""
    litres, undated, changed = plant_file("ordinary", 36), plant_file("misread", 16), plant_file("misread", 7)
    with serving(cli.database) as address:
        clerk = Person(browser, address, "owner", PASSWORD, locale="zh-CN")
        clerk.page.goto(address + "projects/recent/imports")
        clerk.page.get_by_label("上传文件").set_input_files([litres, undated, changed])
        clerk.click("button", "读取文件")
        for file, cell, values in [
            (0, "D2", {"密度（kg/L，燃料按体积计量时填写）": "0.84"}),
            (1, None, {"时段": "2021-03"}),
            (2, "E3", {"处理方式": ["跳过"], "原因": "换表，旧表止码待查"}),
        ]:
            clerk.page.get_by_role("link", name="查看表格").nth(file).click()
            if cell:
                clerk.page.locator(f"[data-cell={cell}] a").click()
            clerk.fill(values)
            clerk.click("button", "应用")
            clerk.click("link", "返回导入")
        clerk.click("button", "确认导入")
        clerk.sees("I3")
    assert clerk.complaints == []
    diesel = {f"diesel {month}": value for month, value in TRUTHS[litres]["readings"]["diesel"].items()}
    others = {"electricity_generated 2021-03": 12000, "electricity_exported 2021-01": 15500}
    assert figures(cli) == pytest.approx(diesel | others, rel=1e-4)
