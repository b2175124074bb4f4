"""Answering a flag, accepting the answer, its lapse, and what a submission freezes."""

from pathlib import Path

import pytest

import mrv
from mrv.review.flags import checked
from tests.support import load_case


@pytest.fixture
def flagged(db, cli_on_both):
    """A project with too little waste fed in March 2019: the command line, the project, and one flag's id."""
    project = load_case(db, "by-type")
    mrv.record(db, project, "waste_fed", "2019-03", 25_000, reason="a second look")
    Path("log.pdf").write_bytes(b"a made-up log")
    return cli_on_both, project, listed(cli_on_both, project)["generation_high"]["id"]


def listed(cli, project):
    return {flag["code"]: flag for flag in cli.json("check", project)["checks"]}


def test_every_item_has_its_new_keys_and_the_list_is_in_order(flagged):
    cli, project, _ = flagged
    checks = cli.json("check", project)["checks"]
    assert {"id", "severity", "tonnes_at_stake", "status", "code", "year", "period", "text", "records"} <= set(
        checks[0]
    )
    tonnes = [flag["tonnes_at_stake"] for flag in checks if flag["severity"] == "major"]
    assert (len(tonnes) > 1, tonnes) == (True, sorted(tonnes, reverse=True))
    assert len({flag["id"] for flag in checks}) == len(checks)
    assert (checks[-1]["code"][:11], checks[-1]["severity"], checks[-1]["tonnes_at_stake"]) == (
        "no_evidence",
        "minor",
        None,
    )


def test_a_strict_check_fails_until_every_major_flag_is_answered(flagged):
    cli, project, _ = flagged
    for flag in (flag for flag in listed(cli, project).values() if flag["severity"] == "major"):
        cli("check", project, "--strict", code=1)
        assert "needs evidence" in cli("flag", "answer", project, flag["id"], "--text", "An overhaul", code=1).stderr
        cli("flag", "answer", project, flag["id"].lower(), "--text", "An overhaul", "--file", "log.pdf")
    cli("check", project, "--strict")
    cli("audit", project)


def test_an_answer_lapses_when_the_data_under_it_changes_and_not_otherwise(db, flagged):
    cli, project, flag = flagged
    cli("flag", "answer", project, flag, "--text", "An overhaul", "--file", "log.pdf")
    assert "someone else" in cli("flag", "accept", project, flag, code=1).stderr
    cli("flag", "accept", project, flag, user="verifier")
    mrv.record(db, project, "waste_fed", "2021-03", 43_000, reason="another month")
    assert listed(cli, project)["generation_high"]["status"] == "accepted"
    mrv.record(db, project, "waste_fed", "2019-03", 24_000, reason="less still")
    now = listed(cli, project)["generation_high"]
    assert (now["id"], now["status"], now["lapsed"]["text"]) == (flag, "open", "An overhaul")
    assert "no answer" in cli("flag", "accept", project, flag, user="verifier", code=1).stderr
    cli("flag", "answer", project, flag, "--text", "The same", "--evidence", "e1")
    assert listed(cli, project)["generation_high"]["status"] == "answered"
    cli("withdraw", project, "E1", "--reason", "another plant's log")
    assert listed(cli, project)["generation_high"]["status"] == "open"


def test_a_finding_holds_up_verification_and_settles_the_flag_when_it_is_closed(flagged):
    cli, project, flag = flagged
    assert flag in cli("submit", project, "--year", 1).stdout.partition("Open major flags")[2]
    cli("flag", "finding", project, flag, "--kind", "car", "--text", "Show the log", user="verifier")
    assert "finding 1" in cli("flag", "answer", project, flag, "--text", "x", "--file", "log.pdf", code=1).stderr
    assert "CAR 1" in cli("verify", project, "--year", 1, user="verifier", code=1).stderr
    cli("finding", "close", project, 1, user="verifier")
    said = cli("verify", project, "--year", 1, user="verifier").stdout
    assert ("Open major flags" in said, flag in said) == (True, False)
    assert listed(cli, project)["generation_high"]["status"] == "closed"


@pytest.mark.parametrize("kind", ["monitoring", "verification"])
def test_a_submission_freezes_the_flags_and_both_reports_print_them(db, flagged, monkeypatch, kind):
    cli, project, flag = flagged
    cli("flag", "answer", project, flag, "--text", "Line <3> stood", "--file", "log.pdf")
    before = checked(db, project, 1)
    mrv.submit(db, project, 1)
    mrv.record(db, project, "waste_fed", "2021-03", 30_000, reason="moves the median")
    monkeypatch.setattr("mrv.quality._YEARLY", ())
    after = checked(db, project, 1)
    assert (after.flags, list(after.rests_on)) == (before.flags, before.rests_on)
    cli("flag", "accept", project, flag, "--text", "The log agrees", user="verifier")
    cli("report", project, "--year", 1, "--kind", kind, "-o", "report.html")
    page, count = Path("report.html").read_text(encoding="utf-8"), sum(each.is_open_major for each in before.flags)
    wanted = [flag, "Line &lt;3&gt; stood", "[E1]", "The log agrees", f"Open major flags: {count}.", "result rests on"]
    assert [words for words in wanted if words not in page] == []


def test_missing_data_blocks_and_takes_no_answer(lite, cli):
    project = load_case(lite, "by-type")
    mrv.withdraw_record(lite, project, "R1", "a trial")
    first = cli.json("check", project)["checks"][0]
    assert (first["code"], first["severity"]) == ("missing", "blocking")
    assert "Enter the data" in cli("flag", "answer", project, first["id"], "--text", "Lost", code=1).stderr
    assert "no flag F0" in cli("flag", "answer", project, "F0", "--text", "Lost", code=1).stderr
    cli("check", project, "--strict", code=1)


def test_a_choice_with_its_source_is_listed_with_its_gain_and_is_no_flag(lite, cli):
    project = load_case(lite, "by-type")
    found = cli.json("check", project)
    landfill = next(each for each in found["rests_on"] if each["key"] == "landfill")
    methane = sum(year["BE_CH4"] for year in mrv.calculate(lite, project).as_dict()["years"])
    assert landfill["tonnes"] == pytest.approx(methane * (1 - 0.4), abs=0.01)
    assert (bool(landfill["source"]), {flag["severity"] for flag in found["checks"]}) == (True, {"minor"})
