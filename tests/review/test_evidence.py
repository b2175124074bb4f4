import hashlib
from collections import Counter

import pytest

import mrv
from mrv.review.spot_check import shuffled
from tests.plant import settings, stored_plant
from tests.support import sql, ticket_file


def test_a_document_is_stored_once_and_comes_back_whole(cli_on_both, db, db_url, tmp_path):
    cli, content = cli_on_both, bytes(range(256)) * 20_000
    stored_plant(db)
    (tmp_path / "发票.pdf").write_bytes(content)
    cli("evidence", "add", "p", "发票.pdf", "--record", "r1", "--parameter", "TDL", "--declaration", "lawful")
    assert "already" in cli("evidence", "add", "p", "发票.pdf", "--record", "R1").stdout
    listed = cli.json("evidence", "list", "p")["evidence"]
    assert [item["subject"] for item in listed] == ["R1", "parameter:TDL", "declaration:lawful"]
    assert {item["sha256"] for item in listed} == {hashlib.sha256(content).hexdigest()}
    assert sql(db_url, "SELECT count(*) FROM files") == [(1,)]
    cli("evidence", "get", "p", "E2", "-o", "back.pdf")
    assert (tmp_path / "back.pdf").read_bytes() == content
    sql(db_url, "DELETE FROM file_parts WHERE part = 2")
    assert "missing or was altered" in cli("evidence", "get", "p", "E2", "-o", "back.pdf", code=1).stderr


def test_wrong_evidence_is_refused_with_every_problem(lite):
    with pytest.raises(mrv.Refusal) as refusal:
        mrv.add_evidence(lite, stored_plant(lite), "absent.pdf", ["R999", "declaration:lawfull"])
    assert [problem.message.code for problem in refusal.value.problems] == [
        "no_file",
        "unknown_record",
        "unknown_subject",
    ]


def test_a_spot_check_is_repeatable_and_keeps_to_its_year(cli, lite, tmp_path):
    stored_plant(lite, settings(2))
    mrv.import_files(
        lite, "p", [ticket_file(tmp_path / "a.csv", 50), ticket_file(tmp_path / "b.csv", 50, "2020-01-05")]
    )
    first, again, other = (cli.json("spot-check", "p", "--year", 2, "--size", 8, "--seed", seed) for seed in "aab")
    assert first == again
    assert (first["readings"] != other["readings"], first["tickets"] != other["tickets"]) == (True, True)
    days = (
        [r["period"] for r in first["readings"]]
        + [r["date"] for r in first["samples"]]
        + [t["time"] for t in first["tickets"]]
    )
    assert [day[:4] for day in days] == ["2020"] * 16
    assert "8 records and 8 tickets" in cli("spot-check", "p", "--year", 2, "--size", 8).stdout


def test_every_order_of_a_draw_is_about_as_likely():
    orders = Counter(tuple(shuffled(3, str(seed))) for seed in range(3000))
    assert {tuple(sorted(order)) for order in orders} == {(0, 1, 2)}
    assert (len(orders), min(orders.values()) > 430) == (6, True)


def test_withdrawn_evidence_backs_nothing_and_stays_on_record(cli, lite, tmp_path):
    (file := tmp_path / "wrong.pdf").write_bytes(b"another month's invoice")
    mrv.add_evidence(lite, stored_plant(lite), file, ["R1"])
    mrv.submit(lite, "p", 1)
    assert "Say why" in cli("evidence", "withdraw", "p", "E1", code=1).output
    cli("evidence", "withdraw", "p", "e1", "--reason", "The wrong month")
    assert "already withdrawn" in cli("withdraw", "p", "E1", "--reason", "Again", code=1).output
    assert cli.json("evidence", "list", "p")["evidence"] == []
    assert cli.json("evidence", "list", "p", "--all")["evidence"][0]["withdrawn"]["reason"] == "The wrong month"
    assert "R1, " in cli("check", "p").output
    cli("report", "p", "--year", 1, "-o", "report.html")
    assert "The wrong month" in (tmp_path / "report.html").read_text(encoding="utf-8")
    mrv.export_bundle(lite, "p", tmp_path / "p.zip")
    assert mrv.audit_bundle(tmp_path / "p.zip").passed
    assert mrv.add_evidence(lite, "p", file, ["R1"]) == ["E2"]
