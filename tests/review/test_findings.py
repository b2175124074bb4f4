"""The month of a finding, the documents of a reply, and who changed what between two submissions."""

import hashlib
import zipfile

import lxml.html
import pytest

import mrv
from mrv.calculation.calculation import load_calculation
from mrv.review.flags import make_finding, unsettled
from tests.support import load_case, sql, ticket_file

P = "carryover"


@pytest.fixture
def plant(cli):
    with mrv.Database(cli.database, "owner") as db:
        load_case(db, P)
        yield db


@pytest.fixture
def invoice(tmp_path):
    (path := tmp_path / "invoice & co.pdf").write_bytes(b"%PDF- made up")
    return path


def findings(db):
    return load_calculation(db, P).snapshot.findings


def test_a_finding_has_the_month_that_was_given_or_that_of_its_record_or_flag(cli, plant):
    (slip,) = mrv.record(plant, P, "waste_received", "2018-06", 559_151.8, reason="a slip").replaced
    add = ("finding", "add", P, "--year", 1, "--kind", "CL", "--text", "Why?")
    for more in (["--symbol", "diesel", "--month", "2017-08"], ["--record", slip], ["--record", "I1"], []):
        cli(*add, *more)
    for flag in sorted(unsettled(plant, P, [1]), key=lambda flag: flag.period.days):
        make_finding(plant, P, flag.id, "CL")
    months = [each["month"] for each in cli.json("finding", "list", P)["findings"]]
    assert months == ["2017-08", "2018-06", None, None, "2018-06", None]
    assert "diesel  2017-08" in cli("finding", "list", P).stdout
    for wrong in ("2018-07", "June", "2018-6"):
        assert "from 2017-07 to 2018-06" in cli(*add, "--month", wrong, code=1).stderr


def test_a_replys_documents_reach_the_list_the_reports_and_the_bundle(cli, plant, invoice, tmp_path):
    mrv.add_evidence(plant, P, ticket_file(tmp_path / "tickets.csv"), ["R1"])
    mrv.submit(plant, P, 1)
    mrv.add_finding(plant.as_user("verifier"), P, 1, "CL", "Show the invoice.", "diesel", month="2017-08")
    cli("finding", "reply", P, 1, "--text", "Here.", "--file", invoice, "--evidence", "e1")
    cli("finding", "reply", P, 1, "--text", "Once more.", "--file", invoice)
    (finding,) = cli.json("finding", "list", P)["findings"]
    assert [reply["evidence"] for reply in finding["replies"]] == [["E1", "E2"], ["E2"]]
    assert "E2 invoice & co.pdf" in cli("finding", "list", P).stdout
    for kind in ("monitoring", "verification"):
        cli("report", P, "--year", 1, "--kind", kind, "-o", tmp_path / "report.html")
        tree = lxml.html.fromstring((tmp_path / "report.html").read_bytes())
        text = " ".join(tree.xpath("//table[contains(., 'Show the invoice.')]")[-1].text_content().split())
        assert f"E2 invoice & co.pdf (SHA-256 {hashlib.sha256(invoice.read_bytes()).hexdigest()[:12]}" in text
        assert "2017-08" in text
    mrv.export_bundle(plant, P, tmp_path / "bundle.zip")
    with zipfile.ZipFile(tmp_path / "bundle.zip") as bundle:
        assert bundle.read("evidence/E2-invoice & co.pdf") == invoice.read_bytes()
    assert mrv.audit_bundle(tmp_path / "bundle.zip").passed
    mrv.withdraw_evidence(plant, P, "E2", "The wrong one")
    assert "since withdrawn: E2" in cli("finding", "list", P).stdout


@pytest.mark.parametrize(
    "edit",
    [
        "UPDATE replies SET evidence = NULL",
        "UPDATE findings SET month = '2017-09'",
        "DELETE FROM file_parts WHERE file_id = 3",
    ],
)
def test_the_audit_covers_the_month_and_the_documents(plant, invoice, edit):
    mrv.add_finding(plant, P, 1, "CL", "Why?", month="2017-08")
    mrv.reply_to_finding(plant, P, 1, "Here.", files=[invoice])
    assert mrv.audit(plant).passed
    sql(plant.name, edit)
    assert not mrv.audit(plant).passed


def test_a_refused_reply_stores_none_of_its_documents(plant, invoice, tmp_path):
    mrv.add_finding(plant, P, 1, "CL", "Why?")
    for text, more in [(" ", {}), ("Here.", {"evidence": ["E9"]}), ("Here.", {"files": [invoice, tmp_path / "no"]})]:
        with pytest.raises(mrv.Refusal):
            mrv.reply_to_finding(plant, P, 1, text, **{"files": [invoice], **more})
    assert (findings(plant)[0].replies, load_calculation(plant, P).snapshot.all_evidence) == ((), [])


def test_a_comparison_leads_with_who_changed_what_and_why(cli, plant, tmp_path):
    mrv.import_files(plant, P, [ticket_file(tmp_path / "tickets.csv")])
    mrv.record(plant, P, "diesel", "2017-09", 1, reason="before the first submission")
    mrv.submit_years(plant, P, [1, 2])
    mrv.return_year(plant.as_user("verifier"), P, 2, "See CAR 1")
    mrv.record(plant.as_user("li"), P, "diesel", "2018-08", 30, reason="a missed invoice")
    mrv.record(plant, P, "diesel", "2020-08", 30, reason="of a later year")
    mrv.withdraw(plant.as_user("wang"), P, "I3", "another plant's tickets")
    mrv.submit(plant, P, 2)
    edits = [(each["user"], each["reason"]) for each in cli.json("compare", P, "--year", 2)["edits"]]
    assert edits == [("verifier", "See CAR 1"), ("li", "a missed invoice"), ("wang", "another plant's tickets")]
    printed = " ".join(cli("compare", P, "--year", 2).stdout.split())
    assert printed.index("li, record: Diesel 2018-08") < printed.index("a missed invoice") < printed.index("Before")
