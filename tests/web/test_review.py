"""What a verifier does, and the administrator's issuance."""

import json
import re

import pytest

import mrv
from mrv.review import frozen
from tests.support import CASES, case_settings, sql, ticket_file
from tests.web.support import HOME, PROJECT, upload

EXPECTED = json.loads((CASES / PROJECT / "expected.json").read_text(encoding="utf-8"))["years"]
SOURCES = {"landfill": "made up", "baseline_tonnage": "made up"}
YEAR = f"{HOME}/years/1"


def verified(db, *years):
    for year in years:
        mrv.submit(db, PROJECT, year)
        mrv.verify(db.as_user("verifier"), PROJECT, year)


def test_the_overview_shows_each_year_and_the_gaps(owner, plant):
    rows = owner.open(HOME).rows
    for year in EXPECTED:
        figures = " ".join(f"{year[symbol]:,.2f}" for symbol in ("BE", "PE", "ER", "deficit_out"))
        assert f"Year {year['year']} {year['start']} – {year['end']} draft {figures} {year['issuable']:,} —" in rows
    mrv.withdraw(plant, PROJECT, "I1", "test")
    mrv.record(plant, PROJECT, "diesel", "2017-08", 0)
    page = owner.open(HOME)
    assert "Diesel ✕ ● " + " ".join("✕" * 46) in page.rows and "provisional" in page.text
    assert "Submit for verification" in owner.open(YEAR).texts("//button[@disabled]")


def test_a_figure_leads_down_to_its_cell_and_its_evidence(owner, verifier, plant):
    mrv.submit(plant, PROJECT, 1)
    owner.open(f"{HOME}/evidence").press("Attach a document", file=upload("结算单.pdf", "made up"), subject="I1")
    page = verifier.open(YEAR).click(f"{EXPECTED[0]['BE_EC']:,.2f}")
    assert "Eq. 5" in page.text and any(row.startswith("TDL") for row in page.rows)
    page = page.click("Electricity exported").click("Electricity exported 2017-07")
    assert "16,133.83" in page.text and "monthly.csv, E2" in page.text
    assert page.click("结算单.pdf").response.text == "made up"
    original = page.click(page.texts("//tbody//a")[0]).click("Download the original")
    assert original.response.data == (CASES / PROJECT / "monthly.csv").read_bytes()


def test_a_derivation_goes_on_into_earlier_years(verifier):
    page = verifier.open(f"{HOME}/years/3/figures/deficit_in").click("Deficit carried forward Year 2")
    assert f"{EXPECTED[1]['deficit_out']:,.3f}" in page.texts("//*[@class='result']")[0]


def test_a_submitted_year_is_never_calculated_again(verifier, plant, monkeypatch):
    mrv.submit(plant, PROJECT, 1)
    monkeypatch.delattr(frozen, "calculation_of")
    assert [verifier.open(YEAR + rest).status for rest in ("", "/figures/BE")] == [200, 200]


def test_a_year_is_returned_compared_and_verified(owner, verifier):
    assert "Waiting for you" not in verifier.open("/").text
    owner.open(YEAR).press("Submit for verification").press("Confirm and submit")
    first = verifier.open("/").click("Review")
    form = first.click(f"{EXPECTED[0]['PE_FC']:,.2f}").click("Raise a finding")
    assert form.press("Raise a finding", text=" ").problem("text")
    findings = form.press("Raise a finding", kind="CAR", text="Diesel is too low.")
    confirmation = first.press("Verify this year")
    assert "CAR 1 Diesel is too low." in confirmation.text
    refused = confirmation.press("Confirm and verify", opinion="Fine.")
    assert "CAR 1" in refused.text and "mrv" not in refused.text and refused.value("opinion") == "Fine."
    first.press("Return this year", reason="See CAR 1.")
    owner.open(f"{HOME}/months/2017-07").press("Save", diesel="25.67", reason="CAR 1")
    owner.open("/").click("Answer").press("Reply", text="Corrected.")
    owner.open(YEAR).press("Submit for verification").press("Confirm and submit")
    assert "Corrected." in findings.press("Close the finding").text
    assert "changed while you had this page open" in refused.press("Confirm and verify").text
    assert "Diesel 2017-07 15.67 25.67 +10 t" in verifier.open(YEAR).click("Compare submissions").rows
    assert "This year is finished" in verifier.open(YEAR).press("Verify this year").press("Confirm and verify").text
    assert "See CAR 1." in verifier.open(f"{HOME}/history").text
    assert "The audit passed" in verifier.open(f"{HOME}/audit").text
    assert "Reopened: year 1" in owner.open(YEAR).press("Reopen this year", reason="New invoice.").text


def test_an_administrator_records_the_issuance(admin, owner, plant):
    verified(plant, 1, 2, 3)
    page = admin.open("/admin/issuance")
    assert len(page.tree.xpath("//main//form")) == 1
    page = page.press("Record the issuance")
    assert page.value("tonnes") == str(EXPECTED[2]["issuable"])
    for tonnes in ("53191", "1.5"):
        assert page.press("Confirm the issuance", reference="No. 1", tonnes=tonnes).problem("tonnes")
    page.press("Confirm the issuance", reference="No. 1", tonnes="53000")
    assert any(re.fullmatch("Year 3 .* issued .* 53,190 53,000", row) for row in owner.open(HOME).rows)


def test_an_excess_after_a_correction_is_on_the_overview(owner, plant):
    verified(plant, 1, 2, 3)
    mrv.issue(plant, PROJECT, 3, "No. 1")
    mrv.reopen(plant, PROJECT, 3, "test")
    mrv.record(plant, PROJECT, "diesel", "2020-01", 1000, reason="test")
    assert "of what was issued for year 3 are in excess" in owner.open(HOME).text


def test_a_year_with_altered_records_is_not_verified(verifier, plant):
    mrv.submit(plant, PROJECT, 1)
    sql(plant.name, "UPDATE readings SET source = 'altered' WHERE id = 1")
    assert verifier.open(YEAR).press("Verify this year").press("Confirm and verify").status == 422
    assert "The audit failed" in verifier.open(f"{HOME}/audit").text


def test_tickets_are_paged_and_filtered(verifier, plant, tmp_path):
    mrv.add_project(plant, case_settings(PROJECT, baseline_tonnage="received", sources=SOURCES), reason="test")
    mrv.import_files(plant, PROJECT, [ticket_file(tmp_path / "tickets.csv", 130)])
    page = verifier.open(f"{HOME}/tickets?month=2019-01")
    assert (len(page.rows) - 1, len(page.click("Next").rows) - 1, "130 in all" in page.text) == (100, 30, True)
    (row,) = page.press("Show", vehicle="A00007").rows[1:]
    assert row.startswith("0007 2019-01-05 01:10:00 川A00007") and "10,000" in row
    assert page.press("Show", {"from": "2019-01-06"}).rows == page.press("Show", counted="no").rows == []
    assert "I3 tickets.csv" in verifier.open(f"{HOME}/years/2/figures/waste_received?at=2019-01").text
    assert len(verifier.open(f"{HOME}/years/2/spot-check?size=7").tree.xpath("//td[contains(., '川A')]")) == 7


@pytest.mark.parametrize(
    ("format", "start"), [("html", b"<!doctype"), ("pdf", b"%pdf"), ("docx", b"pk"), ("xlsx", b"pk")]
)
def test_a_report_is_a_download(verifier, format, start):
    answer = verifier.open(f"{YEAR}/report?format={format}&lang=zh").response
    assert answer.data.lower().startswith(start) and answer.headers["Content-Disposition"].endswith(f"-zh.{format}")


def test_the_verification_report_and_the_bundle(verifier, plant, tmp_path):
    verified(plant, 1)
    assert "Verification report" in verifier.open(f"{YEAR}/report?format=html&kind=verification").response.text
    content = verifier.open(YEAR).click("Verifier's bundle").response.data
    (tmp_path / "bundle.zip").write_bytes(content)
    assert mrv.audit_bundle(tmp_path / "bundle.zip").passed


def test_the_outlook_is_on_its_own_pages_and_takes_other_assumptions(owner, plant, monkeypatch):
    total = f"{sum(year['issuable'] for year in EXPECTED):,}"
    briefs = owner.open(HOME).tree.xpath("//@data-load")
    assert [total in owner.open(address).response.text for address in briefs] == [True, True]
    assert "nonsense" in owner.open(f"{HOME}/forecast").press("Calculate again", assume="nonsense=1").texts("//li")[0]
    monkeypatch.delattr("mrv.outlook.forecasting.forecast_of")
    monkeypatch.delattr("mrv.outlook.simulation.uncertainty_of")
    assert owner.open(HOME).status == 200
