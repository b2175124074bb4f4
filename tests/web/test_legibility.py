"""A figure has its unit and its heading, and can be read on a phone."""

from mrv.auth.users import grant
from tests.support import load_case
from tests.web.support import HOME, upload
from tests.web.test_every_page import OFF_SCREEN, PHONE, Window


def test_an_own_parameter_has_its_unit(plant, owner):
    grant(plant, "owner", other := load_case(plant, "soc-son-acm0022"), "owner")
    form = owner.open(f"/projects/{other}/settings/edit")
    assert form.texts("//*[@name='parameters[1].name']/option[@value='NCV.diesel']")[0].endswith("GJ/t")
    assert "tC/t" in owner.open(f"{HOME}/settings").texts("//td/span[@class='unit']")


def test_a_share_of_a_sample_has_its_unit(owner):
    assert "Food %" in owner.open(f"{HOME}/samples").texts("//th")


def test_a_unit_that_begins_with_a_number_is_set_apart_from_its_figure(owner):
    rows = "\n".join(owner.open(f"{HOME}/months/2020-01").rows)
    assert rows.count("5.51 × 10^4 Nm3") == 3 and "5.51 10^4" not in rows


def test_a_long_equation_is_broken_into_lines(owner, browser):
    tab = Window.of(browser, PHONE).show(owner.open(f"{HOME}/years/3/figures/BE_CH4"))
    parts = tab.locator(".equation math > *")
    assert parts.count() > 10 and parts.evaluate_all(OFF_SCREEN) == 0


def test_the_outlooks_charts_are_not_shrunk(owner, browser):
    window = Window.of(browser, PHONE)
    for page in ("forecast", "uncertainty"):
        chart = window.show(owner.open(f"{HOME}/{page}")).locator("svg.chart:visible")
        assert chart.evaluate("svg => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width") > 0.95


def test_a_sheets_title_does_not_push_its_figures_off_the_screen(owner, browser):
    text = "虚构市第二生活垃圾焚烧发电厂二期扩建工程生产运行月报表,\n月份,入炉垃圾量（t）\n2021-08,1000\n"
    preview = owner.open(f"{HOME}/imports").press("Read the files", file=upload("月报.csv", text))
    figure = Window.of(browser, PHONE).show(preview.click("Show the sheet")).locator("[data-cell='B3']")
    assert figure.inner_text() == "1000" and figure.evaluate_all(OFF_SCREEN) == 0
