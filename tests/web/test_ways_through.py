"""Gaps, several years, recalling, withdrawing evidence, invoices and what a record feeds, through the pages."""

import mrv
from tests.support import ticket_file
from tests.web.support import HOME, PROJECT


def test_a_gap_is_declared_followed_and_removed(owner, verifier):
    typed = {"period": "2018-03", "last": "2018-04", "readings": ["diesel"], "reason": "<i>Lost</i>"}
    page = owner.open(f"{HOME}/gaps").press("Declare", typed)
    assert any(row.startswith("G1 2018-03 to 2018-04 Diesel") and "<i>Lost</i>" in row for row in page.rows)
    assert "already covers" in page.press("Declare", typed).problem("period")
    assert "PE_FC" in verifier.open(f"{HOME}/gaps").click("G1").text
    assert "declared gap G1" in owner.open(f"{HOME}/months/2018-03").text
    assert "Declared gap G1" in owner.open(f"{HOME}/years/1/figures/stand_in_high.diesel").text
    assert owner.open(f"{HOME}/years/1/figures/gap_raised.diesel").status == 200
    assert len(owner.open(f"{HOME}/years/1").tree.xpath("//td[@class='gap']")) == 2
    assert "No gap is declared" in page.press("Remove", ref="G1", reason="Found").text


def test_years_are_submitted_verified_issued_and_reported_together(plant, owner, verifier, admin):
    result = mrv.calculate(plant, PROJECT)
    owner.open(f"{HOME}/years").press("Submit these years").press("Confirm and submit")
    seen = verifier.open(f"{HOME}/years").press("Verify these years")
    assert "Back in draft" in owner.open(f"{HOME}/years/2").press("Recall this year", reason="Once more").text
    owner.open(f"{HOME}/years").press("Submit these years").press("Confirm and submit")
    assert seen.press("Confirm and verify").status == 422
    page = verifier.open(f"{HOME}/years").press("Verify these years").press("Confirm and verify")
    assert f"{result.issuable:,} t issuable" in page.text
    assert page.press("Download one report", format="html").texts("//header//strong") == [f"{result.issuable:,}"]
    page = admin.open("/admin/issuance").press("Record them together").press("Confirm the issuance", reference="A")
    assert f"Recorded the issuance of {result.issuable:,} t" in page.text


def test_recalling_is_not_offered_once_there_is_a_finding(plant, owner):
    mrv.submit(plant, PROJECT, 1)
    assert "Recall the submission" in owner.open(f"{HOME}/years/1").text
    mrv.add_finding(plant.as_user("verifier"), PROJECT, 1, "CL", "Why?")
    assert "Recall the submission" not in owner.open(f"{HOME}/years/1").text


def test_evidence_is_withdrawn(plant, owner, tmp_path):
    mrv.add_evidence(plant, PROJECT, ticket_file(tmp_path / "a.csv"), ["R1"])
    page = owner.open(f"{HOME}/evidence").press("Withdraw", ref="E1", reason="The wrong month")
    assert "The wrong month" in page.text and page.click("a.csv").status == 200
    assert "a.csv" not in owner.open(f"{HOME}/records/R1").text


def test_two_invoices_add_up(plant, owner):
    for number, tonnes in {"A1": "10", "A2": "7"}.items():
        owner.open(f"{HOME}/months/2018-03").press("Save", diesel=tonnes, invoice=number)
    assert [t.value for t in mrv.calculate(plant, PROJECT).years[0].find("diesel") if t.at == "2018-03"] == [17]


def test_a_record_leads_to_the_figures_that_it_feeds(verifier):
    page = verifier.open(f"{HOME}/records/S1").click("Where it is used")
    assert page.click("ER").status == 200
    assert verifier.open(f"{HOME}/years/1/figures/R99999").status == 404
