"""What the monitoring report says. test_formats.py shows that PDF and DOCX say the same."""

import csv
import re

import pytest

import mrv
from mrv.reporting.report import render_report
from tests.reporting.pages import expected, rows, squeezed, text_of, tree
from tests.support import CASES, case_settings, load_case


def report(db, project, year):
    return render_report(db, project, year, "html")


def months_of(case):
    with (CASES / case / "monthly.csv").open(encoding="utf-8") as file:
        return {row["month"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("case", ["by-type", "carryover", "fossil-limit", "one-percent", "mid-month"])
def test_the_result_and_the_ledger_have_the_expected_figures(lite, case):
    page = report(lite, load_case(lite, case), 3)
    result, ledger = rows(page, "Emissions and credits"), rows(page, "carryover ledger")
    names = {"BE": "Baseline emissions", "PE": "Project emissions", "ER": "Emission reduction"}
    for key, name in (names | {"deficit_out": "Deficit carried forward"}).items():
        assert ledger[name] == [f"{expected(case, year)[key]:,.2f}" for year in (1, 2, 3)]
        assert result[name][-1] == ledger[name][-1]
    assert ledger["Issuable credits"] == [f"{expected(case, year)['issuable']:,}" for year in (1, 2, 3)]
    assert tree(page).find_class("result")[0].findtext("strong") == f"{expected(case, 3)['issuable']:,}"
    assert not tree(page).find_class("mark")[0].text


@pytest.mark.parametrize("language", ["zh", "en"])
def test_it_is_self_contained_and_shows_no_raw_key(lite, language):
    with mrv.speaking(language):
        page = report(lite, load_case(lite, "mid-month"), 1)
    assert not re.search(r"src=|<link|<script|url\(|@import|href=\"[^#]", page.decode("utf-8"))
    assert not re.findall(r"[a-z]+_[a-z]+|[a-z]+:[a-z]+|[{}]\w", " ".join(tree(page).xpath("//body//text()")))
    assert len(tree(page).xpath("//figure/svg")) == 2
    assert {link[1:] for link in tree(page).xpath("//nav//@href")} == set(tree(page).xpath("//h2/@id | //h3/@id"))


def test_a_cut_month_is_shared_out_and_traced_to_its_cell(lite):
    page = report(lite, load_case(lite, "mid-month"), 1)
    july = float(months_of("mid-month")["2020-07"]["waste_received (t)"])
    assert rows(page, "Monthly data")["2020-07 (24–31)"][0] == f"a {july * 8 / 31:,.2f}"
    assert squeezed(f"{july:,} × 8 / 31") in text_of(page)
    assert squeezed(f"2020-07 {july:,} R1: monthly.csv, B2") in text_of(page)


def test_a_baseline_on_waste_received_is_shown_beside_waste_fed(lite):
    compared = rows(report(lite, load_case(lite, "by-type"), 2), "under each interpretation")
    fed = mrv.calculate(lite, load_case(lite, "by-type", id="fed", baseline_tonnage="fed")).years[1].summary
    assert compared["Emission reduction"] == [f"{expected('by-type', 2)['ER']:,.2f}", f"{fed['ER']:,.2f}"]
    assert "undereachreading" not in text_of(report(lite, "fed", 2))


def test_equation_14_is_also_given_literally(lite):
    page = report(lite, load_case(lite, "carryover", wastewater="fully_flared"), 1)
    slip = sum(float(row["methane_flared (t)"]) for row in list(months_of("carryover").values())[:12]) * 0.1
    assert squeezed(f"equation (14) would give {slip:,.2f} tCO2e") in text_of(page)
    assert squeezed(f"takes {slip * 25:,.2f} tCO2e") in text_of(page)
    assert squeezed("A constant flame is assumed") in text_of(page)


def test_measured_emissions_stand_beside_the_one_percent(lite):
    page = report(lite, load_case(lite, "one-percent"), 2)
    measured = mrv.calculate(lite, load_case(lite, "one-percent", id="plain", one_percent_rule=False)).years[1]
    table = rows(page, "beside the 1 %")
    assert table["Project emissions under the 1 % rule"] == [f"{expected('one-percent', 2)['BE'] / 100:,.2f}"]
    assert table["Project emissions as measured"] == [f"{measured.summary['PE']:,.2f}"]
    assert "that the 1 % rule assumes" in tree(page).find_class("notice")[0].text_content()


def test_what_the_one_percent_rule_does_not_need_is_no_gap(lite, tmp_path):
    project = mrv.add_project(lite, case_settings("one-percent")).id
    months = [row | ({"waste_fed (t)": ""} if month >= "2020" else {}) for month, row in months_of(project).items()]
    with (tmp_path / "monthly.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([months[0], *(row.values() for row in months)])
    mrv.import_files(lite, project, [tmp_path / "monthly.csv", CASES / project / "samples.csv"])
    page = report(lite, project, 2)
    assert rows(page, "Monitored parameters")["Qwaste,y"][1] == "not needed"
    assert rows(page, "beside the 1 %")["Project emissions as measured"] == ["no records"]
    assert squeezed("figures on waste fed are provisional or unknown") in text_of(page)


def test_a_year_with_no_data_is_missing_and_never_zero(lite):
    page = report(lite, mrv.add_project(lite, case_settings("carryover")).id, 2)
    assert tree(page).find_class("mark")[0].text == "PROVISIONAL"
    assert set(rows(page, "Monthly data")["2018-07"]) == {"missing"}
    assert rows(page, "Emissions and credits")["Emission reduction"][-1] == "—"
    assert "Year1lacks" in text_of(page)
    assert not tree(page).xpath("//svg")


def test_an_ineligible_plant_sees_which_condition_fails(lite):
    page = report(lite, load_case(lite, "soc-son"), 4)
    verdicts = {row[0]: row[-1] for row in list(rows(page, "Conditions of applicability").values())[1:]}
    assert [condition for condition, verdict in verdicts.items() if verdict != "Met"] == ["The plant is in Chengdu"]
    assert "nothing can be issued" in tree(page).find_class("cover")[0].text_content()


def test_own_parameters_are_listed_for_their_year_with_their_source(lite):
    project = load_case(lite, "carryover")
    assert rows(report(lite, project, 2), "own parameters")["TDLy"][1:] == [
        "0.0562",
        "",
        "Project settings: made-up test value",
    ]
    assert rows(report(lite, project, 3), "fixed by the methodology")["TDLy"][1] == "0.03"


def test_uncalibrated_and_estimated_readings_are_in_the_open(lite, cli):
    project = load_case(lite, "by-type")
    mrv.add_meter(lite, project, "M1", "electricity_exported", "0.5")
    mrv.calibrate(lite, project, "M1", "2018-01-01", "2019-11-30")
    mrv.record(lite, project, "diesel", "2019-03", "20", source="as February", reason="invoice lost", estimated=True)
    page = report(lite, project, 1)
    december = float(months_of("by-type")["2019-12"]["electricity_exported (MWh)"])
    lowered = rows(page, "Adjustments")["Electricity exported"]
    assert lowered[:3] == ["2019-12", "Lowered for calibration", f"{december:,} × (1 − 0.005)"]
    assert "uncalibratedfrom2019-12-01" in text_of(page)
    assert list(rows(page, "Estimated readings").values())[1] == ["Diesel", "2019-03", "20", "t", "as February"]
    listed, checks = list(rows(page, "Data checks").values())[1:], cli.json("check", project, "--year", 1)["checks"]
    assert len(listed) == len(checks)
    assert {check["text"] for check in checks if "no_evidence" not in check["code"]} <= {row[0] for row in listed}


def test_the_annex_comes_only_when_asked_for(lite):
    project = load_case(lite, "carryover")
    assert "AnnexB" in text_of(render_report(lite, project, 1, "html", annex=True))
    assert "AnnexB" not in text_of(report(lite, project, 1))
