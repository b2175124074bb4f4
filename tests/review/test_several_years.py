"""Several years through review together, and a submission that its owner recalls."""

import pytest

import mrv
from tests.example_methodology import EXAMPLE
from tests.plant import settings, stored_plant
from tests.reporting.pages import tree


def states(cli, project="p"):
    return [year["state"] for year in cli.json("status", project)["years"]]


def test_years_go_through_every_step_together(cli_on_both, db):
    """Year 1 burns so much diesel that it has nothing to issue."""
    cli = cli_on_both
    mrv.record(db, stored_plant(db, settings(3)), "diesel", "2019-05", 5000, reason="An outage")
    issuable = [year.issuable for year in mrv.calculate(db, "p").years]
    assert issuable[0] == 0 < issuable[2]
    cli("submit", "p", "--year", "1-3")
    cli("verify", "p", "--year", "1-3", user="verifier")
    assert "one year" in cli("issue", "p", "--year", "1-3", "--reference", "A", "--tonnes", 5, code=1).output
    assert "Year 1 has nothing to issue" in cli("issue", "p", "--year", "1-3", "--reference", "A").output
    assert [year["issued"] or 0 for year in cli.json("status", "p")["years"]] == issuable
    assert mrv.audit(db).passed


def test_if_one_year_is_refused_none_is_changed(cli_on_both, db):
    cli = cli_on_both
    stored_plant(db, settings(3))
    assert "4" in cli("submit", "p", "--year", "1-4", code=1).output
    assert mrv.submit_years(db, "p", range(1, 4)) == {1: 1, 2: 1, 3: 1}
    mrv.add_finding(db.as_user("verifier"), "p", 3, "CL", "Why?")
    head = cli.json("status", "p")["head"]
    assert "none of them was changed" in cli("verify", "p", "--year", "1-3", user="verifier", code=1).output
    assert (states(cli), cli.json("status", "p")["head"]) == (["submitted"] * 3, head)


@pytest.mark.parametrize("years", ["3-1", "1-", "one", "1,2"])
def test_what_is_no_run_of_years(cli, years):
    assert "not a year or a range of years" in cli("submit", "p", "--year", years, code=2).output


@pytest.mark.parametrize("kind", ["monitoring", "verification"])
def test_one_report_has_one_cover_the_total_and_each_year(cli, lite, tmp_path, kind):
    """The made-up boiler earns 3,678 t and 5,148 t."""
    mrv.add_project(lite, EXAMPLE / "plant" / "project.toml")
    mrv.import_files(lite, "heat", [EXAMPLE / "plant" / "monthly.csv"])
    mrv.submit_years(lite, "heat", [1, 2])
    mrv.verify_years(lite.as_user("verifier"), "heat", [1, 2])
    cli("report", "heat", "--year", "1-2", "--kind", kind, "-o", "report.html")
    page = tree((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert page.xpath("//header//strong/text()") == ["8,826"]
    assert len(page.xpath("//table[contains(@class, 'signatures')]")) == 1
    headings = [heading.text_content() for heading in page.xpath("//h2")]
    assert sum("Year 1: " in h for h in headings) == sum("Year 2: " in h for h in headings) > 4
    assert len(ids := page.xpath("//@id")) == len(set(ids))


def test_a_submission_is_recalled_with_the_later_ones_until_it_has_a_finding(cli, lite):
    mrv.submit_years(lite, stored_plant(lite, settings(3)), [1, 2, 3])
    assert "mrv recall p --year 2" in cli("record", "p", "diesel", "2020-01", 1, "--reason", "x", code=1).output
    cli("recall", "p", "--year", 2, "--reason", "An invoice was missed")
    assert states(cli) == ["submitted", "draft", "draft"]
    mrv.submit(lite, "p", 2)
    mrv.add_finding(lite.as_user("verifier"), "p", 2, "CL", "Why?")
    for year in (1, 2):
        assert "has raised CL 1" in cli("recall", "p", "--year", year, code=1).output
    mrv.verify(lite.as_user("verifier"), "p", 1)
    assert "cannot be recalled" in cli("recall", "p", "--year", 1, code=1).output
