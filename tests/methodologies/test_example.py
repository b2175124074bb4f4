"""The made-up methodology through every command, page and report. Its figures are worked out by hand.

Each year the plant takes 12,000 t of waste and burns 24 t of diesel: 12,000 × 0.3 + 24 × 3 = 3,672 t of emissions.
Year 1 sells 60,000 GJ: a baseline of 60,000 × 0.1 / 0.8 = 7,500, leakage of 2 % = 150, and a reduction of 3,678.
Year 2 sells 72,000 GJ: 9,000 − 3,672 − 180 = 5,148. Year 3 has no records.
"""

import io
import json
import re
import tomllib
import zipfile
from pathlib import Path

import ironcalc
import openpyxl
import pypdf
import pytest

import mrv
from methodologies.core.glossary import Glossary
from methodologies.core.registry import find_methodology, known_methodologies
from methodologies.vocabulary import COMMON_READINGS, with_own_readings
from mrv.auth.tokens import add_token
from mrv.auth.users import add_user, grant
from mrv.cli.main import cli as commands
from mrv.web.app import create_app
from tests.example_methodology import EXAMPLE
from tests.methodologies.chengdu_names import ANYWHERE, SETTINGS, SYMBOLS
from tests.reporting.pages import tree
from tests.support import case_settings, every_command, load_case, ticket_file
from tests.web.crawling import check, crawl
from tests.web.support import PASSWORD, Visitor

P, KEY = "heat", "boiler-heat"
PROJECT_FILE, MONTHLY = EXAMPLE / "plant" / "project.toml", EXAMPLE / "plant" / "monthly.csv"
#: Rules of Chengdu's that have no unmistakable name. A forecast's JSON always has the key deficit_left.
FOREIGN = re.compile("deficit(?!_left)|carryover|landfill|待补足|结转台账|填埋", re.IGNORECASE)


def settings(**changes):
    return tomllib.loads(PROJECT_FILE.read_text(encoding="utf-8")) | changes


def assert_its_own(text):
    assert (ANYWHERE.findall(text), FOREIGN.findall(text)) == ([], [])


def words(page):
    return " ".join(" ".join(tree(page).xpath("//main//text()")).split())


@pytest.fixture
def plant(lite):
    mrv.add_project(lite, PROJECT_FILE)
    mrv.import_files(lite, P, [MONTHLY])
    return lite


@pytest.fixture
def restated(plant):
    """Year 1 was issued, and then lost 1,000 GJ: 125 t of baseline less 2.5 t of leakage, so 3,555 t are left."""
    verifier = plant.as_user("verifier")
    mrv.submit(plant, P, 1)
    mrv.verify(verifier, P, 1)
    mrv.issue(plant, P, 1, "H-1")
    mrv.reopen(verifier, P, 1, "A meter was misread")
    mrv.record(plant, P, "heat_exported", "2020-01", 4000, reason="Read again")
    for year in (1, 2):
        mrv.submit(plant, P, year)
        mrv.verify(verifier, P, year)
    return plant


def test_it_has_none_of_chengdus_symbols_or_settings():
    example = find_methodology(KEY)
    assert (set(example.GLOSSARY.symbols()) - set(Glossary().symbols())).isdisjoint(SYMBOLS)
    assert {setting.key for setting in example.settings()}.isdisjoint(
        {*SETTINGS, "declarations", "parameters", "sources"}
    )


def test_its_figures(plant, cli):
    first, second, third = cli.json("calc", P)["years"]
    assert first.pop("vintages") == {"2020": 3678}
    assert first == pytest.approx(
        {
            "year": 1,
            "start": "2020-01-01",
            "end": "2020-12-31",
            "complete": True,
            "BE_heat": 7500,
            "BE": 7500,
            "PE_stack": 3600,
            "PE_startup": 72,
            "PE": 3672,
            "LE": 150,
            "ER": 3678,
            "heat_yield": 5,
            "issuable": 3678,
        }
    )
    assert (second["issuable"], third["complete"], third["ER"], third["issuable"]) == (5148, False, None, 0)
    year = mrv.calculate(plant, P).years[0]
    typed = year.baseline, year.project_emissions, year.leakage, year.reduction, year.credits
    assert [term.value for term in typed] == pytest.approx([7500, 3672, 150, 3678, 3678])
    # With gas the baseline is 60,000 × 0.056 / 0.8 = 4,200, and the leakage 84.
    assert cli.json("calc", P, "--set", "boiler=gas")["years"][0]["issuable"] == 444
    assert "no parameter or choice" in cli("calc", P, "--set", "GWP_CH4=28", code=1).stderr


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_every_command(cli, tmp_path, lang):
    ran = set()

    def run(line, *more, user="owner"):
        ran.update({tuple(line.split()[:1]), tuple(line.split()[:2])})
        output = cli(*line.split(), *more, user=user, lang=lang).output
        assert_its_own(output)
        return output

    run(f"project new fresh --methodology {KEY}")
    assert_its_own((tmp_path / "fresh" / "project.toml").read_text(encoding="utf-8"))
    run("project add", PROJECT_FILE)
    run(f"import {P} --dry-run --write-layout layout.toml", MONTHLY)
    run(f"import {P} --layout layout.toml", MONTHLY)
    for line in (f"layout list {P}", f"layout show {P} L1", f"layout remove {P} L1"):
        run(line)
    run(f"import {P}", ticket_file(tmp_path / "tickets.csv", day="2022-01-05"))
    run(f"tickets {P}")
    run(f"withdraw {P} I2 --reason wrong")
    run(f"record {P} heat_exported 2022-01 6000")
    run(f"meter add {P} M1 --reading heat_exported --max-error 1")
    run(f"meter calibrate {P} M1 --from 2020-01-01 --to 2022-12-31")
    run(f"meter calibrate {P} M1 --from 2023-01-01 --to 2023-12-31")
    run(f"meter withdraw {P} M1 --from 2023-01-01 --reason wrong")
    run(f"evidence add {P} tickets.csv --setting boiler --record R1")
    run(f"evidence get {P} E1 -o copy.csv")
    run(f"evidence withdraw {P} E2 --reason wrong")
    for line in (f"gap add {P} 2020-03 --reason lost", f"gap list {P}", f"explain {P} --year 1 G1"):
        run(line)
    run(f"submit {P} --year 1-2")
    run(f"report {P} --year 1-2 -o years.html")
    run(f"recall {P} --year 1")
    run(f"gap remove {P} G1 --reason found")
    run(f"submit {P} --year 1")
    run(f"finding add {P} --year 1 --kind CAR --symbol BE_heat --text why", user="verifier")
    run(f"return {P} --year 1 --reason check", user="verifier")
    run(f"finding reply {P} 1 --text because")
    run(f"submit {P} --year 1")
    run(f"finding close {P} 1 --text fine", user="verifier")
    flag = json.loads(run(f"check {P} --year 1 --json"))["checks"][-1]["id"]
    run(f"flag answer {P} {flag} --text attached --evidence E1")
    run(f"flag accept {P} {flag}", user="verifier")
    run(f"flag finding {P} {flag} --kind FAR", user="verifier")
    run(f"verify {P} --year 1", user="verifier")
    assert "3,678" in run(f"issue {P} --year 1 --reference H-1")
    for line in (
        "project list",
        *(f"{name} {P}" for name in ("project show", "imports", "records", "history", "check", "calc", "status")),
        *(f"{name} {P}" for name in ("finding list", "evidence list", "meter list", "forecast", "audit")),
        *(f"{name} {P} --year 1" for name in ("compare", "spot-check")),
        f"explain {P} --year 1 issuable",
        f"uncertainty {P} --draws 200 --ranges",
    ):
        run(line)
        run(f"{line} --json")
    run(f"report {P} --year 1 -o report.html")
    run(f"reopen {P} --year 1 --reason again", user="verifier")
    run(f"export {P} -o bundle.zip")
    run("audit bundle.zip")
    of_no_project = ("demo", "estimate", "serve", "user", "db")
    every = {path for path, _ in every_command(commands) if path and path[0] not in of_no_project}
    assert every - ran == set()


def test_chengdu_stays_the_default_though_this_key_sorts_before_it(cli, tmp_path):
    assert KEY < "chengdu-energy-03" == next(iter(known_methodologies()))
    cli("project", "new", "plain")
    cli("project", "new", "other", "--methodology", KEY)
    assert 'methodology = "chengdu-energy-03"' in (tmp_path / "plain" / "project.toml").read_text(encoding="utf-8")
    assert sorted(file.name for file in (tmp_path / "other").iterdir()) == [
        "monthly.csv",
        "project.toml",
        "tickets.csv",
    ]
    header = (tmp_path / "other" / "monthly.csv").read_text(encoding="utf-8-sig")
    assert header == "month,waste_received (t),diesel (t),heat_exported (GJ)\n"
    assert f"Did you mean {KEY}?" in cli("project", "new", "third", "--methodology", "boiler-hat", code=1).stderr
    assert not (tmp_path / "third").exists()


def test_a_project_records_only_its_own_methodologys_readings(plant):
    chengdu = mrv.add_project(plant, case_settings("by-type")).id
    for project, reading in ((P, "waste_fed"), (chengdu, "heat_exported")):
        with pytest.raises(mrv.Refusal, match=reading):
            mrv.record(plant, project, reading, "2022-01", 5)
        with pytest.raises(mrv.Refusal, match=reading):
            mrv.add_meter(plant, project, "M", reading, 1)


def test_a_reading_cannot_mean_two_things(tmp_path):
    (tmp_path / "readings.toml").write_text('diesel = { unit = "L", en = "Diesel", zh = "柴油" }', encoding="utf-8")
    with pytest.raises(ValueError, match="diesel"):
        with_own_readings(COMMON_READINGS, {"methodologies.other": tmp_path})


def test_its_own_flag_and_a_reading_that_it_does_not_use(plant, cli, tmp_path):
    mrv.record(plant, P, "heat_exported", "2020-01", 77_000, reason="test")
    (file := tmp_path / "more.csv").write_text("month,waste_fed (t)\n2020-03,900\n", encoding="utf-8")
    mrv.import_files(plant, P, [file])
    flags = {flag["code"]: flag for flag in cli.json("check", P, "--year", 1)["checks"]}
    assert "11 GJ/t is more heat than waste holds" in flags["high_yield"]["text"]
    assert (len(flags["high_yield"]["records"]), flags["unused_reading"]["period"]) == (24, "2020-03")
    assert flags["unit_slip"]["period"] == "2020-01"
    assert "[Heat per tonne]" in cli("check", P).stdout
    cli("report", P, "--year", 1, "-o", "report.html")


def test_a_tools_equation_is_cited_by_name_and_survives_freezing(plant, cli):
    mrv.submit(plant, P, 1)
    (baseline,) = cli.json("explain", P, "--year", 1, "BE")["terms"]
    (displaced,) = baseline["inputs"]
    assert (baseline["equation"], displaced["equation"]) == (1, None)
    assert displaced["citation"] == {"document": "HEAT01", "equation": 3}
    assert "HEAT01 eq. 3" in cli("explain", P, "--year", 1, "BE_heat").stdout


def test_its_forecast_and_uncertainty(plant, cli, monkeypatch):
    forecast = cli.json("forecast", P)
    assert ([year["credits"] for year in forecast["years"]], forecast["alternatives"]) == ([3678, 5148, 5148], [])
    low = cli("forecast", P, "--assume", "heat_exported=11000").stdout
    assert "Year 3 sells too little heat per tonne." in low
    cli("forecast", P, "--assume", "plastics=10", code=1)
    # 5 % of 12,000 t at 0.3 is 180 t in each of three years.
    inputs = {one["name"]: one for one in cli.json("uncertainty", P, "--draws", 200)["inputs"]}
    assert inputs["EF_stack"]["at_high"] == pytest.approx(-540)
    monkeypatch.setattr(find_methodology(KEY).planning(), "SIDE_BY_SIDE", "boiler")
    # With gas, 72,000 GJ give 5,040 − 3,672 − 100.8.
    assert cli.json("forecast", P)["alternatives"][0]["credits"] == 444 + 2 * 1267
    assert_its_own(cli("forecast", P).stdout)


def test_a_forecast_from_design_figures_alone(lite):
    mrv.add_project(lite, settings(design={"waste_received": 12_000, "diesel": 24, "heat_exported": 60_000}))
    assert mrv.forecast(lite, P).own.credits == 3 * 3678


def test_a_later_year_repays_an_excess_and_the_bundle_passes_its_audit(restated, tmp_path):
    assert [(year.issuable, year.excess) for year in mrv.calculate(restated, P).years] == [
        (3555, 123),
        (5025, 0),
        (0, 0),
    ]
    assert mrv.issue(restated, P, 2, "H-2") == 5148 - 123
    assert mrv.calculate(restated, P).years[1].excess == 0
    mrv.export_bundle(restated, P, tmp_path / "bundle.zip")
    assert mrv.audit(restated).passed and mrv.audit_bundle(tmp_path / "bundle.zip").passed


def test_a_stored_project_keeps_its_methodology(plant):
    with pytest.raises(mrv.Refusal, match="keeps that methodology"):
        mrv.add_project(plant, case_settings("by-type", id=P), reason="More credits")
    assert mrv.calculate(plant, P).methodology == KEY


@pytest.mark.parametrize(("lang", "title"), [("en", "Heat supply report"), ("zh", "供热监测报告")])
def test_its_reports_in_every_format(restated, cli, lang, title):
    def report(name, *options, year=2):
        cli("report", P, "--year", year, "-o", name, *options, lang=lang)
        return Path(name).read_bytes()

    pages = [
        *(words(report("r.html", year=year)) for year in (1, 2, 3)),
        words(report("r.html", "--annex")),
        *(words(report("r.html", "--kind", "verification", year=year)) for year in (1, 2)),
    ]
    for page in pages:
        assert_its_own(page)
    assert [piece for piece in (title, "9,000.00", "5,025", "HEAT01", "72,000 GJ") if piece not in pages[1]] == []
    pdf = pypdf.PdfReader(io.BytesIO(report("r.pdf")))
    assert "5,025" in pdf.pages[0].extract_text()
    assert "5,025" in zipfile.ZipFile(io.BytesIO(report("r.docx"))).read("word/document.xml").decode("utf-8")


def test_its_workbook_recalculates(restated, cli):
    cli("report", P, "--year", 2, "-o", "book.xlsx")
    book, model = openpyxl.load_workbook("book.xlsx"), ironcalc.load_from_xlsx("book.xlsx", "en", "UTC")

    def place(name):
        ((sheet, address),) = book.defined_names[name].destinations
        return book.sheetnames.index(sheet), book[sheet][address].row, book[sheet][address].column

    texts = [str(cell.value) for sheet in book for row in sheet.iter_rows() for cell in row]
    assert_its_own(" ".join(texts))
    assert {"HEAT01 (3)", "The test of yield"} <= set(texts)
    model.evaluate()
    assert [model.get_cell_value(*place(name)) for name in ("issuable_Y1", "issuable_Y2")] == [3555, 5025]
    # At 0.25 a tonne, each year gains 600 t, and year 1 no longer has an excess.
    model.set_user_input(*place("EF_stack"), "0.25")
    model.evaluate()
    assert [model.get_cell_value(*place(name)) for name in ("issuable_Y1", "issuable_Y2")] == [4155, 5748]


@pytest.fixture
def site(restated):
    for role in ("owner", "verifier"):
        add_user(restated, role, PASSWORD)
        grant(restated, role, P, role)
    app = create_app(restated)
    yield app
    app.extensions["mrv"].staging.close()


@pytest.mark.parametrize(("who", "language"), [("owner", "zh"), ("verifier", "en")])
def test_every_page(site, who, language):
    visitor = Visitor(site, who)
    visitor.open(f"/?lang={language}")
    home = f"/projects/{P}"
    start = f"{home}/years/1", f"{home}/years/3", f"{home}/months/2022-06", "/"
    pages = list(crawl(visitor, *start, avoiding="new-project"))
    for page in pages:
        check(page, language)
        assert_its_own(page.text)
    assert len(pages) > 35


def test_the_api(site, restated):
    client, headers = site.test_client(), {"Authorization": f"Bearer {add_token(restated, 'owner', 'test')}"}
    api = f"/api/v1/projects/{P}"
    body = {"period": "2022-01", "readings": [{"reading": "heat_exported", "value": 6000, "unit": "GJ"}]}
    assert client.post(f"{api}/readings", json=body, headers=headers).status_code == 201
    for address in (api, f"{api}/results"):
        assert client.get(address, headers=headers).json["years"][1]["issuable"] == 5025


def test_its_forms(site, restated):
    grant(restated, "owner", chengdu := load_case(restated, "by-type"), "owner")
    owner = Visitor(site, "owner")

    def offered(address):
        return set(owner.open(address).tree.xpath("//main//select[@name='reading']/option/@value | //input/@name"))

    for rest in ("meters", "months/2022-06"):
        assert offered(f"/projects/{P}/{rest}") & {"heat_exported", "waste_fed"} == {"heat_exported"}
    for rest in ("meters", "months/2019-06"):
        assert offered(f"/projects/{chengdu}/{rest}") & {"heat_exported", "waste_fed"} == {"waste_fed"}
    form = owner.open("/new-project")
    assert form.value("methodology") == "chengdu-energy-03"
    typed = {key: str(value) for key, value in settings(id="second").items() if key != "methodology"}
    form.click(f"Use another methodology: {find_methodology(KEY).title().en}").press("Create the project", typed)
    assert mrv.calculate(restated, "second").methodology == KEY
