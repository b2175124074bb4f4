"""ACM0022 through the commands, the reports, the workbook and the pages."""

import json
import tomllib
from pathlib import Path

import ironcalc
import openpyxl
import pytest

import mrv
from mrv.auth.users import add_user, grant
from mrv.web.app import create_app
from tests.methodologies.acm0022.plant import entries
from tests.reporting.pages import tree
from tests.support import CASES, ROOT, case_settings
from tests.web.crawling import check, crawl
from tests.web.support import PASSWORD, Visitor

DEMO = ROOT / "methodologies" / "acm0022" / "demo"
SOC_SON = "soc-son-acm0022"
#: Between them, these take the branches that the demo and Soc Son do not.
VARIANTS = {
    "demo": {},
    "monthly": {"decay_model": "monthly", "crediting_start": "2021-07-16"},
    "stack": {"fossil_carbon": "stack_gas", "stack_gases": "measured", "energy_baseline": "cogeneration"},
}


def load(db, tmp_path, **changes):
    settings = tomllib.loads((DEMO / "project.toml").read_text(encoding="utf-8")) | changes
    mrv.add_project(db, settings)
    months = [line[:7] for line in (DEMO / "monthly.csv").read_text(encoding="utf-8").splitlines()[1:]]
    header = "month,stack_gas (10^4 Nm3),stack_fossil_carbon (tC/Nm3),stack_ch4 (mg/Nm3),stack_n2o (mg/Nm3)"
    rows = [f"{month},{18_000 + n},0.000015," + (",", "1.5,9")[n % 3 == 1] for n, month in enumerate(months)]
    (stack := tmp_path / "stack.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    mrv.import_files(db, "demo", [DEMO / "monthly.csv", DEMO / "samples.csv", stack])
    return settings


def test_soc_son_gives_every_published_figure(cli):
    cli("project", "add", CASES / SOC_SON / "project.toml")
    cli("import", SOC_SON, CASES / SOC_SON / "monthly.csv", CASES / SOC_SON / "samples.csv")
    result = cli.json("calc", SOC_SON)
    published = json.loads((CASES / SOC_SON / "published.json").read_text(encoding="utf-8"))["years"]
    assert (result["eligible"], len(published)) == (True, 7)
    for year, expected in zip(result["years"], published, strict=True):
        for key, value in expected.items():
            assert year[key] == pytest.approx(value, abs=2 if key in ("PE", "ER") else 1), (year["year"], key)
    flags = cli.json("check", SOC_SON)["checks"]
    assert [flag["severity"] for flag in flags if flag["code"] == "sparse_samples"] == ["major"] * 7


def test_the_demo_has_no_major_flag_until_a_value_is_doubtful(lite, cli, tmp_path):
    def major():
        return {flag["code"]: flag for flag in cli.json("check", "demo")["checks"] if flag["severity"] == "major"}

    settings = load(lite, tmp_path)
    assert major() == {}
    own = [entry | {"value": 0.3} if entry["name"] == "eta_boiler" else entry for entry in settings["parameters"]]
    mrv.add_project(lite, settings | {"parameters": own, "fossil_carbon": "stack_gas"}, reason="a trial")
    # With 15 g/Nm3 the stack gives about three quarters of what the samples imply, and now under 60 %.
    for month in ("2021-08", "2021-09", "2021-10", "2021-11"):
        mrv.record(lite, "demo", "stack_fossil_carbon", month, 0.1, reason="a trial")
    flags, heat = major(), sum(year["BE_HG"] for year in cli.json("calc", "demo")["years"])
    # At the usual bound of 0.6, the heat earns half as much.
    assert flags["beyond_the_usual"]["tonnes_at_stake"] == pytest.approx(heat / 2, abs=0.01)
    assert "in year 1" in flags["stack_carbon_low"]["text"]


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_recalculated_workbook_matches_calc(lite, cli, tmp_path, variant):
    load(lite, tmp_path, **VARIANTS[variant])
    cli("report", "demo", "--year", 3, "-o", "book.xlsx")
    book, model = openpyxl.load_workbook("book.xlsx"), ironcalc.load_from_xlsx("book.xlsx", "en", "UTC")

    def place(name):
        ((sheet, address),) = book.defined_names[name].destinations
        return book.sheetnames.index(sheet), book[sheet][address].row, book[sheet][address].column

    model.set_user_input(*place("k_food"), "0.3")
    model.set_user_input(*place("w_OM"), "0.4")
    model.evaluate()
    for year in cli.json("calc", "demo", "--set", "k.food=0.3", "--set", "w_OM=0.4")["years"]:
        assert year["issuable"] > 0
        for key in [key for key in year if key.startswith(("BE", "PE", "ER", "issuable"))]:
            assert model.get_cell_value(*place(f"{key}_Y{year['year']}")) == pytest.approx(year[key], abs=1e-5), key


@pytest.mark.parametrize(("variant", "lang"), [("demo", "en"), ("monthly", "zh"), ("stack", "en")])
def test_a_year_from_its_records_to_an_audited_bundle(lite, cli, tmp_path, variant, lang):
    load(lite, tmp_path, **VARIANTS[variant], crediting_end="2025-06-30")
    for line in ("check demo", "explain demo --year 2 issuable", "submit demo --year 1", "project show demo"):
        cli(*line.split(), lang=lang)
    cli("verify", "demo", "--year", 1, user="verifier", lang=lang)
    cli("issue", "demo", "--year", 1, "--reference", "V-1", lang=lang)
    for year, kind in ((1, "verification"), (4, "monitoring"), (2, "monitoring")):
        cli("report", "demo", "--year", year, "--kind", kind, "-o", "report.html", lang=lang)
    cli("report", "demo", "--year", 2, "-o", "report.docx", lang=lang)
    *_, third, fourth = cli.json("forecast", "demo")["years"]
    assert fourth["assumed"] and third["credits"] < fourth["credits"] < 1.4 * third["credits"]
    varied = {one["name"] for one in cli.json("uncertainty", "demo", "--draws", 200)["inputs"]}
    assert {"k.food", "EF_grid", "waste_fed", "mix.food"} <= varied
    cli("export", "demo", "-o", "bundle.zip")
    cli("audit", "bundle.zip")


@pytest.mark.parametrize(("lang", "reason"), [("en", "The difference is -5.78"), ("zh", "差额为预估值的 -5.78")])
def test_the_report_has_five_parts_and_ends_with_the_estimate(cli, lang, reason):
    cli("demo", "plant", "--methodology", "acm0022", lang=lang)
    cli.database = "plant/mrv.db"
    cli("report", "demo", "--year", 2, "-o", "report.html", lang=lang)
    page = tree(Path("report.html").read_text(encoding="utf-8"))
    assert page.xpath("//main/h2/span/text()")[:5] == list("ABCDE")
    actual = cli.json("calc", "demo")["years"][1]["ER"]
    text = page.text_content().replace("−", "-")
    assert [piece for piece in ("215,000.00", f"{actual - 215_000:,.2f}", reason) if piece not in text] == []
    assert "Chengdu" not in text and "成都" not in text


def test_a_forecast_from_design_figures_gives_soc_sons_figures(lite, cli):
    mix = {"food": 51.9, "paper": 2.7, "textiles": 1.6, "rubber_leather": 1.3, "plastics": 3, "glass": 1.4}
    power = {"electricity_generated": 388_050, "electricity_exported": 388_050, "electricity_purchased": 0}
    design = {"waste_fed": 1_460_000, "diesel": 1200, "wastewater": 613_200, "cod": 35_000, "other": 38.1}
    own = entries({"EF_grid": 0.8458}, calendar_year=2017) + entries({"NCV.diesel": 43.3}, year=1)
    mrv.add_project(lite, case_settings(SOC_SON, design=design | mix | power, parameters=own))
    assert "EF_CO2.diesel" in cli("forecast", SOC_SON, code=1).stderr
    found = cli.json("forecast", SOC_SON, "--assume", "EF_CO2.diesel=0.0748")["years"]
    assert [year["PE"] for year in found] == pytest.approx([420_336] * 7, abs=2)
    assert (found[0]["BE"], found[6]["BE"]) == pytest.approx((615_925, 1_159_367), abs=1)


def test_a_new_project_file_names_what_is_missing(cli):
    cli("project", "new", "fresh", "--methodology", "acm0022")
    refused = cli("project", "add", "fresh/project.toml", code=1).stderr
    assert [key for key in ("country", "climate", "gwp", "landfill") if key not in refused] == []


def test_its_pages_and_its_form(lite, tmp_path):
    load(lite, tmp_path, **VARIANTS["monthly"], crediting_end="2022-08-31", estimates=[])
    add_user(lite, "owner", PASSWORD)
    grant(lite, "owner", "demo", "owner")
    site = create_app(lite)
    owner = Visitor(site, "owner")
    owner.open("/?lang=en")
    pages = list(crawl(owner, "/projects/demo/years/2", "/projects/demo/months/2022-06", avoiding="new-project"))
    for page in pages:
        check(page, "en")
    assert len(pages) > 20
    typed = {key: value for key, value in case_settings(SOC_SON).items() if isinstance(value, str)}
    typed |= {"commissioned": "2020-01-01", "crediting_start": "2021-01-01", "crediting_end": "2030-12-31"}
    typed |= {"sources.landfill": "made up"}
    del typed["methodology"]
    owner.open("/new-project?methodology=acm0022").press("Create the project", typed)
    site.extensions["mrv"].staging.close()
    assert len(mrv.calculate(lite, SOC_SON).years) == 10


@pytest.mark.parametrize("variant", ["monthly", "stack"])
def test_a_declared_gap_earns_no_baseline_and_years_are_reported_together(lite, cli, tmp_path, variant):
    load(lite, tmp_path, **VARIANTS[variant])
    before = cli.json("calc", "demo")["years"][0]
    cli("gap", "add", "demo", "2021-08", "--reason", "records lost")
    after = cli.json("calc", "demo")["years"][0]
    assert after["complete"] and after["BE"] < 0.95 * before["BE"] and after["PE"] > before["PE"]
    cli("report", "demo", "--year", "1-2", "-o", "report.html")
    page = tree(Path("report.html").read_text(encoding="utf-8"))
    assert page.xpath("//main/h2/span/text()")[:10] == list("ABCDE" * 2)
    cli("report", "demo", "--year", 1, "-o", "book.xlsx")
