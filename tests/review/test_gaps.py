"""Declared gaps. The made-up plant burns 1,000 t and exports 400 MWh a month; each test varies a month or two."""

from datetime import date

import ironcalc
import openpyxl
import pytest

import mrv
from methodologies.periods import Period
from tests.example_methodology import EXAMPLE
from tests.plant import MONTHLY, calculate, months, settings, stored_plant
from tests.reporting.pages import tree

MARCH, JULY = Period.month(2019, 3), Period.month(2019, 7)


def monthly(value, **other):
    """The same figure in every month, but for `march` and `july` of 2019. None leaves the month out."""
    figures = dict.fromkeys(months(), value) | {{"march": MARCH, "july": JULY}[k]: v for k, v in other.items()}
    return {month: figure for month, figure in figures.items() if figure is not None}


def lost_march(db, years=1):
    """July has the most waste, and the only diesel."""
    readings = {name: monthly(value, march=None) for name, value in MONTHLY.items()}
    readings |= {"waste_fed": monthly(1000, march=None, july=1220), "diesel": monthly(0, march=None, july=11)}
    return stored_plant(db, settings(years), **readings)


def as_typed(fed, diesel, exported):
    """The year of `lost_march`, had those figures been recorded for March."""
    return calculate(
        waste_fed=monthly(1000, march=fed, july=1220),
        diesel=monthly(0, march=diesel, july=11),
        electricity_exported=monthly(400, march=exported),
    ).years[0]


def report_text(db, path, project="p", year=1, **options):
    mrv.write_report(db, project, year, path, **options)
    return " ".join(" ".join(tree(path.read_text(encoding="utf-8")).xpath("//main//text()")).split())


def test_a_lost_month_earns_no_baseline_and_emits_as_the_highest(db):
    assert not mrv.calculate(db, lost_march(db)).years[0].complete
    assert mrv.add_gap(db, "p", "2019-03", "The logger failed") == "G1"
    year = mrv.calculate(db, "p").years[0]
    assert year.complete
    assert year.baseline.value == pytest.approx(as_typed(0, 0, 0).baseline.value)
    assert year.project_emissions.value == pytest.approx(as_typed(1220, 11, 0).project_emissions.value)
    mrv.remove_gap(db, "p", "g1", "The log was found")
    assert not mrv.calculate(db, "p").years[0].complete


def test_its_cost_is_measured_against_the_mean_month_and_reported(cli, lite, tmp_path):
    cli("gap", "add", lost_march(lite), "2019年3月", "--reason", "<b>lost</b>")
    baseline, emissions = as_typed(0, 0, 0).baseline.value, as_typed(1220, 11, 0).project_emissions.value
    cost = as_typed(1020, 1, 400).reduction.value - (baseline - emissions)
    (listed,) = cli.json("gap", "list", "p")["gaps"]
    assert (listed["ref"], listed["cost"]) == ("G1", pytest.approx(cost))
    for kind in ("monitoring", "verification"):
        text = report_text(lite, tmp_path / "report.html", kind=kind)
        assert "G1 2019-03 All readings <b>lost</b>" in text and f"{cost:,.2f}" in text
    assert "the highest month on record, 2019-07" in report_text(lite, tmp_path / "report.html")
    assert "the highest month on record, 2019-07" in cli("explain", "p", "--year", 1, "PE_FC").output
    assert "G1, 2019-03: All readings" in cli("history", "p").output


def test_a_gap_in_some_readings_leaves_the_others(lite):
    stored_plant(lite, waste_fed=monthly(1000, july=1220), diesel=monthly(0, march=None, july=11))
    mrv.add_gap(lite, "p", "2019-03", "No invoice", readings=["diesel"])
    assert mrv.calculate(lite, "p").years[0].reduction.value == pytest.approx(as_typed(1000, 11, 400).reduction.value)


def test_methane_that_is_burnt_counts_as_in_its_lowest_month(lite):
    gas = {"methane_produced": (10, 12), "methane_flared": (2, 2), "methane_used": (7, 6)}
    project = settings(wastewater="digester", digester="uasb", flare="enclosed")
    stored_plant(lite, project, **{name: monthly(v, march=None, july=july) for name, (v, july) in gas.items()})
    mrv.add_gap(lite, "p", "2019-03", "The meters failed", readings=list(gas))
    expected = calculate(project, **{name: monthly(v, march=july, july=july) for name, (v, july) in gas.items()})
    assert mrv.calculate(lite, "p").years[0].summary["PE_ww"] == pytest.approx(expected.years[0].summary["PE_ww"])


def test_wastewater_counts_with_its_highest_flow_and_strength(lite):
    project = settings(wastewater="anaerobic")
    stored_plant(
        lite, project, wastewater=monthly(100, march=None, july=150), cod=monthly(9000, march=None, july=20000)
    )
    mrv.add_gap(lite, "p", "2019-03", "Lost", readings=["wastewater", "cod"])
    expected = calculate(project, wastewater=monthly(100, march=150, july=150), cod=monthly(9000, march=2e4, july=2e4))
    assert mrv.calculate(lite, "p").years[0].summary["PE_ww"] == pytest.approx(expected.years[0].summary["PE_ww"])


def test_a_submitted_gap_stands_when_a_later_month_is_higher(db, tmp_path):
    mrv.add_gap(db, lost_march(db, years=2), "2019-03", "Lost")
    mrv.submit(db, "p", 1)
    mrv.record(db, "p", "diesel", "2020-05", 50, reason="An outage")
    assert mrv.calculate(db, "p").years[0].find("FG.diesel")[0].value == 22
    mrv.export_bundle(db, "p", tmp_path / "p.zip")
    assert mrv.audit(db).passed and mrv.audit_bundle(tmp_path / "p.zip").passed
    with pytest.raises(mrv.Refusal, match="year 1"):
        mrv.remove_gap(db, "p", "G1", "Found")
    mrv.recall(db, "p", 1)
    assert mrv.calculate(db, "p").years[0].find("FG.diesel")[0].value == 61


def test_a_month_that_two_years_share_is_shared_by_days(lite):
    project = settings(crediting_start=date(2019, 1, 16), crediting_end=date(2021, 1, 15))
    diesel = monthly(0, july=31)
    del diesel[Period.month(2020, 1)]
    mrv.add_gap(lite, stored_plant(lite, project, diesel=diesel), "2020-01", "Lost", readings=["diesel"])
    assert [year.find("FG.diesel")[0].value for year in mrv.calculate(lite, "p").years] == [31 + 15, 16]


def test_a_whole_year_can_be_a_gap(lite, tmp_path):
    mrv.add_gap(lite, stored_plant(lite, settings(2)), "2019-01/2019-12", "A flood")
    first = mrv.calculate(lite, "p").years[0]
    assert (first.complete, first.baseline.value) == (True, 0)
    assert "2019-01 to 2019-12" in report_text(lite, tmp_path / "report.html")


@pytest.mark.parametrize(
    ("period", "reason", "readings", "cause"),
    [
        ("2019-05", " ", [], "Say why"),
        ("soon", "x", [], "not a month or a range"),
        ("2019-06/2019-05", "x", [], "earlier month first"),
        ("2019-05-03", "x", [], "whole months"),
        ("2019-12/2020-01", "x", [], "within the crediting period"),
        ("2019-02/2019-04", "x", ["diesel"], "G1 .2019-03. already covers"),
        ("2019-05", "x", ["deisel"], "diesel"),
        ("2019-05", "x", ["lpg"], "no month on record"),
    ],
)
def test_refusals(lite, period, reason, readings, cause):
    mrv.add_gap(lite, lost_march(lite), "2019/03", "Lost")
    with pytest.raises(mrv.Refusal, match=cause):
        mrv.add_gap(lite, "p", period, reason, readings=readings)


def test_another_methodology_and_its_workbook(lite, tmp_path):
    """A month of year 1 sells 5,000 GJ, of 60,000: the baseline is 55,000 × 0.1 / 0.8. Its waste is as in any month."""
    mrv.add_project(lite, EXAMPLE / "plant" / "project.toml")
    mrv.import_files(lite, "heat", [EXAMPLE / "plant" / "monthly.csv"])
    mrv.add_gap(lite, "heat", "2020-03", "Lost")
    year = mrv.calculate(lite, "heat").years[0]
    assert (year.baseline.value, year.project_emissions.value) == (pytest.approx(6875), pytest.approx(3672))
    mrv.write_report(lite, "heat", 1, tmp_path / "book.xlsx")
    assert recalculated(tmp_path / "book.xlsx", "ER_Y1") == pytest.approx(6875 * 0.98 - 3672)


def test_the_workbook_gives_what_calc_does(lite, tmp_path):
    mrv.add_gap(lite, lost_march(lite, years=2), "2019-03", "Lost")
    mrv.write_report(lite, "p", 2, tmp_path / "book.xlsx")
    for year in mrv.calculate(lite, "p").years:
        assert recalculated(tmp_path / "book.xlsx", f"ER_Y{year.number}") == pytest.approx(year.reduction.value)


def recalculated(path, name):
    ((sheet, address),) = openpyxl.load_workbook(path).defined_names[name].destinations
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    model.save_to_xlsx(str(saved := path.with_name(f"{name}.xlsx")))
    return openpyxl.load_workbook(saved, data_only=True)[sheet][address.replace("$", "")].value
