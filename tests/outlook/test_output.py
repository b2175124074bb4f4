"""The two commands and the report's annex."""

import subprocess
import sys
from math import floor

import pytest
from lxml import html

from methodologies.core.text import speaking
from mrv.calculation.calculation import load_calculation
from mrv.reporting.outlook.sections import annex_context
from mrv.reporting.templates import render_template
from tests.outlook.support import DESIGN, only, parameter, reduction, stored

CREDITS = [floor(reduction(12_000, 4_800, year)) for year in (1, 2, 3, 4)]


def annex(db, project, language="en"):
    with speaking(language):
        text = render_template("outlook_annex.html", annex_context(load_calculation(db, project)))
    return html.fromstring(text)


def test_forecast_as_json(lite, cli):
    found = cli.json("forecast", stored(lite), "--assume", "waste_fed=12000")
    assert [year["credits"] for year in found["years"]] == CREDITS
    assert (found["credits"], found["repaid_in"], found["deficit_left"]) == (sum(CREDITS), None, 0)
    assert {one["name"]: one["origin"] for one in found["assumptions"]}["waste_fed"] == "given"


@pytest.mark.parametrize(("lang", "words"), [("en", "No deficit"), ("zh", "无待补足量")])
def test_forecast_as_tables(lite, cli, lang, words):
    shown = cli("forecast", stored(lite, parameters=[parameter("FFC_waste", 0.5)]), lang=lang).stdout
    assert f"{sum(CREDITS):,}" in shown and words in shown and "electricity_exported" in shown


def test_a_plant_with_nothing_is_refused(lite, cli):
    project = stored(lite, until=None, mix=None)
    assert all("[design]" in cli(command, project, code=1).stderr for command in ("forecast", "uncertainty"))


@pytest.mark.parametrize(("lang", "source"), [("en", "table 2.4"), ("zh", "表 2.4")])
def test_uncertainty_as_tables_shows_what_its_json_holds(lite, cli, lang, source):
    options = stored(lite), "--draws", 500, "--seed", 7
    found, shown = cli.json("uncertainty", *options), cli("uncertainty", *options, "--ranges", lang=lang).stdout
    assert (found["draws"], found["seed"], found["inputs"][0]["name"]) == (500, 7, "DOC.food")
    assert f"{found['total']['ER']['low']:,.0f}" in shown and source in shown
    # DOC of food, 0.15, may be 0.07 lower or 0.05 higher.
    assert f" {'#' * 14}|{'#' * 10}\n" in shown


def test_a_what_if_is_labelled(lite, cli):
    project = stored(lite, years=1)
    for command in ("forecast", "uncertainty"):
        shown = cli(command, project, "--set", "GWP_CH4=28").stdout
        assert "WHAT-IF with GWP_CH4=28" in shown and "are issuable" not in shown


def test_uncertainty_loads_no_heavy_library_but_numpy(lite, cli):
    arguments = ["--db", cli.database, "uncertainty", stored(lite), "--draws", "100"]
    command = [sys.executable, "-X", "importtime", "-m", "mrv", *arguments]
    imports = subprocess.run(command, capture_output=True, check=True).stderr.decode("ascii", "replace")
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert loaded & {"numpy", "pandas", "scipy", "jinja2"} == {"numpy"}


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_annex_has_both_parts_and_keeps_a_user_s_text_as_text(lite, language):
    page = annex(lite, stored(lite, until=None, mix=None, design=DESIGN | {"source": "<b>A & B</b>"}), language)
    assert (len(page.findall(".//h3")), len(page.findall(".//figure/svg")), page.findall(".//b")) == (2, 2, [])
    assert f"{sum(CREDITS):,}" in page.text_content() and "<b>A & B</b>" in page.text_content()
    assert "DOC_f" not in page.text_content()


def test_the_annex_says_why_there_is_no_forecast(lite):
    assert "give waste_fed" in annex(lite, stored(lite, until=None)).text_content()


def test_a_submitted_year_s_report_has_the_annex_only_if_asked(lite, cli, tmp_path):
    project = stored(lite)
    cli("submit", project, "--year", 1)
    for name, options in {"plain.html": [], "annexed.html": ["--annex"]}.items():
        cli("report", project, "--year", 1, "-o", name, *options)
        assert (f"{sum(CREDITS):,}" in (tmp_path / name).read_text(encoding="utf-8")) == bool(options)


def test_two_ends_on_one_side_of_the_chart_both_start_at_the_axis(lite):
    ranges = only({"DOC_f": (0.6, 0.7)})
    chart = annex(lite, stored(lite, years=1, uncertainty=ranges)).findall(".//figure/svg")[1]
    low, high = chart.findall(".//rect")[-2:]
    assert low.get("x") == high.get("x")
    assert float(high.get("width")) == pytest.approx(2 * float(low.get("width")), rel=0.01)


@pytest.mark.parametrize(("lang", "mark"), [("en", "CAUTION: "), ("zh", "注意：")])
def test_a_caution_comes_before_the_figures(lite, cli, lang, mark):
    project = stored(lite, until=None, mix=None, design=DESIGN | {"waste_received": 24_000})
    for command in ("forecast", "uncertainty"):
        assert cli(command, project, lang=lang).stdout.splitlines()[2].startswith(mark)
    assert sum(p.text_content().startswith(mark) for p in annex(lite, project, lang).find_class("notice")) == 2


def test_the_annex_keeps_its_forecast_when_a_range_stops_the_run(lite):
    text = annex(lite, stored(lite, uncertainty=only({"GWP_CH4": (25_000, 28_000)}))).text_content()
    assert f"{sum(CREDITS):,}" in text and "nowhere near" in text and "No forecast" not in text


def test_no_date_of_the_annex_can_break_at_its_hyphens(lite):
    texts = annex(lite, stored(lite)).xpath("//text()[contains(., '2019-')]")
    assert {"2019-12-31", "2019-01"} <= set(texts)
    assert all(text.is_text and "nowrap" in text.getparent().get("style", "") for text in texts)
