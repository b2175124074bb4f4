import re
from pathlib import Path

import pytest
from lxml import html
from pytest import approx

from mrv.estimates import EXAMPLES

CHINESE = re.compile("[\u4e00-\u9fff]")


def test_the_table_shows_the_published_figures(cli):
    assert re.search(r"Landfill \(tCO2e\) +7,408,800 +5,719,7", cli("estimate", "--example", "zhejiang-2022").stdout)
    assert not Path("mrv.db").exists()


def test_json_of_each_estimator(cli):
    province, country, city = (cli.json("estimate", "--example", name) for name in reversed(EXAMPLES))
    assert province["saving_percent"] == approx(24.0, abs=0.05)
    years = {year["year"]: year for year in country["years"]}
    assert (years[2020]["net_t"], years[2019]["net_t"]) == (approx(5.988e7, rel=5e-4), None)
    assert (years[2020]["forecast"], years[2021]["forecast"]) == (False, True)
    today, plan = city["scenarios"]
    assert len({*today["pathways"], *plan["pathways"]}) == 8
    assert today["transport"]["direct_parts_kg"]["diesel"] == approx(72000 * 36.42 * 0.074)
    assert plan["system"]["saving_kg"] == approx(today["system"]["net_kg"] - plan["system"]["net_kg"])


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("kind", ["lifecycle", "national", "provincial"])
def test_a_new_scenario_is_commented_and_runs_with_every_suggestion_taken(cli, kind, lang):
    cli("estimate", "new", kind, lang=lang)
    file = Path(f"{kind}.toml")
    text = file.read_text(encoding="utf-8")
    assert bool(CHINESE.search(text)) == (lang == "zh")
    assert all("  # " in line for line in text.splitlines() if re.match(r"\[|\w+ = [^\[]", line))
    file.write_text(re.sub(r"(?m)^# ([\w.]+ = )", r"\1", text), encoding="utf-8-sig")
    assert cli.json("estimate", file)["estimator"] == kind


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_written_out_gives_the_same_answer(cli, name):
    cli("estimate", "new", name, "-o", "mine.toml")
    assert cli.json("estimate", "mine.toml") == cli.json("estimate", "--example", name)


def test_new_overwrites_nothing(cli):
    Path("national.toml").write_text("mine", encoding="utf-8")
    assert "already exists" in cli("estimate", "new", "national", code=1).stderr
    assert Path("national.toml").read_text(encoding="utf-8") == "mine"


def test_a_table_is_sought_beside_its_scenario(cli):
    cli("estimate", "new", "provincial", "-o", "plans/p.toml")
    file = Path("plans/p.toml")
    text = re.sub(r"(?ms)^\[mix\].*?\n\n", "", file.read_text(encoding="utf-8"))
    file.write_text(f'mix = "mix.csv"\n{text}', encoding="utf-8")
    Path("plans/mix.csv").write_text("food,70\nplastics,30\n", encoding="utf-8")
    assert cli.json("estimate", file)["before"]["fossil_percent"] == approx(30)


def test_a_wrong_scenario_names_the_file_the_key_and_the_way_out(cli):
    Path("s.toml").write_text('estimator = "provincial"\nnmae = "x"\n', encoding="utf-8")
    result = cli("estimate", "s.toml", "-o", "s.html", code=1)
    assert "s.toml, nmae: this key is unknown. Did you mean name?" in result.stderr
    assert not Path("s.html").exists()


@pytest.mark.parametrize("words", [[], ["new"], ["a.toml", "b.toml"], ["a.toml", "--example", "city"]])
def test_wrong_usage(cli, words):
    assert "Give one of these" in cli("estimate", *words, code=2).stderr


def test_an_unknown_example_and_a_wrong_ending_are_refused(cli):
    assert "Did you mean china-2020?" in cli("estimate", "--example", "china", code=1).stderr
    assert ".html" in cli("estimate", "--example", "city", "-o", "city.pdf", code=1).stderr


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize(
    ("name", "figure"), [("city", "1,012.0"), ("china-2020", "0.4061"), ("zhejiang-2022", "7,408,800")]
)
def test_the_report_has_charts_figures_and_sources(cli, name, figure, lang):
    cli("estimate", "--example", name, "-o", "report.html", lang=lang)
    page = html.fromstring(Path("report.html").read_text(encoding="utf-8"))
    text = page.body.text_content()
    assert len(page.xpath("//svg")) >= 2
    assert figure in text
    assert "GWP_CH4" in text
    assert "IPCC" in text
    assert bool(CHINESE.search(text)) == (lang == "zh")


def test_a_users_text_stays_text_in_the_report(cli):
    cli("estimate", "new", "lifecycle")
    file, name = Path("lifecycle.toml"), "<blink>{a}</blink> & co"
    text = re.sub(r'(?m)^(name|note) = "(.*?)"', rf'\1 = "{name} \2"', file.read_text(encoding="utf-8"))
    file.write_text(text, encoding="utf-8")
    cli("estimate", file, "-o", "report.html")
    page = html.fromstring(Path("report.html").read_text(encoding="utf-8"))
    assert not page.xpath("//blink")
    assert f"{name} Today" in page.body.text_content()


def test_a_new_scenario_gives_each_default_with_its_unit(cli):
    cli("estimate", "new", "lifecycle")
    text = Path("lifecycle.toml").read_text(encoding="utf-8")
    assert re.search(r"(?m)^# EF_grid = 0\.855 .*\(kgCO2e/kWh\)$", text)
    assert re.search(r"(?m)^# EF_N2O_incineration = \{ continuous = 0\.05, .*\(kg/t\)$", text)
    assert re.search(r"(?m)^# DOC_f = 0\.5 .*\(a fraction, 0 to 1\)$", text)


def test_a_doubt_stands_above_the_reports_results(cli):
    cli("estimate", "new", "lifecycle")
    file = Path("lifecycle.toml")
    file.write_text(file.read_text(encoding="utf-8").replace("# EF_grid = 0.855", "EF_grid = 0.03"), encoding="utf-8")
    cli("estimate", file, "-o", "report.html")
    page = html.fromstring(Path("report.html").read_text(encoding="utf-8"))
    assert "Check parameters.EF_grid" in "".join(page.xpath("(//h2)[1]/preceding::p[@class='notice']/text()"))
