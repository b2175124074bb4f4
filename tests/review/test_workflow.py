"""A plant's way through review. With no stack gases to speak of, each year of the tiny plant issues."""

from datetime import date

import pytest

import mrv
from methodologies.chengdu import emissions
from methodologies.periods import Period
from mrv.review.frozen import year_calculation
from tests.plant import accept, months, reading, settings, store, stored_plant
from tests.support import load_case, sql, ticket_file

#: Tonnes of CO2 from one tonne of diesel, by table A.1.
DIESEL = 42.652 * 0.0202 * 0.98 * 44 / 12


def states(cli, project="p"):
    return [year["state"] for year in cli.json("status", project)["years"]]


def issuable(cli):
    return [year["issuable"] for year in cli.json("calc", "p")["years"]]


def test_from_submission_through_a_finding_to_issuance_and_restatement(cli_on_both, db):
    cli = cli_on_both
    stored_plant(db, settings(2))
    first, second = issuable(cli)
    correction = ["record", "p", "diesel", "2019-03", "100", "--unit", "t", "--reason", "invoice"]

    cli("submit", "p", "--year", 1)
    assert "mrv return p --year 1" in cli(*correction, code=1).stderr
    cli("finding", "add", "p", "--year", 1, "--kind", "CAR", "--symbol", "FG.diesel", "--text", "No fuel?", user="v")
    cli("finding", "add", "p", "--year", 1, "--kind", "FAR", "--text", "Calibrate.", user="v")
    assert "open findings: CAR 1." in cli("verify", "p", "--year", 1, user="v", code=1).stderr
    cli("return", "p", "--year", 1, "--reason", "CAR 1", user="v")

    cli(*correction)
    cli("finding", "reply", "p", 1, "--text", "Corrected.")
    shown = cli("submit", "p", "--year", 1).stdout
    assert f"+{100 * DIESEL:.3f}" in shown
    changes = cli.json("compare", "p", "--year", 1)
    assert [(d["symbol"], d["at"], d["before"], d["after"]) for d in changes["inputs"]] == [
        ("diesel", "2019-03", 0, 100)
    ]
    assert {d["symbol"]: d["change"] for d in changes["figures"]}["ER"] == pytest.approx(-100 * DIESEL)

    assert "cannot close" in cli("finding", "close", "p", 1, code=1).stderr
    cli("finding", "close", "p", 1, user="v")
    assert [f["status"] for f in cli.json("finding", "list", "p")["findings"]] == ["closed", "open"]
    assert "cannot also verify" in cli("verify", "p", "--year", 1, user=" OWNER", code=1).stderr
    cli("verify", "p", "--year", 1, user="v")

    corrected = issuable(cli)[0]
    assert first - corrected in (309, 310)
    cli("issue", "p", "--year", 1, "--reference", "A-1", "--tonnes", corrected + 1, code=1)
    cli("issue", "p", "--year", 1, code=1)
    cli("issue", "p", "--year", 1, "--reference", "A-1")
    assert "issued already" in cli("issue", "p", "--year", 1, "--reference", "A-2", code=1).stderr
    assert states(cli) == ["issued", "draft"]

    restatement = ["record", "p", "diesel", "2019-04", "100", "--unit", "t", "--reason", "another invoice"]
    assert "mrv reopen p --year 1" in cli(*restatement, code=1).stderr
    cli("reopen", "p", "--year", 1, code=1)
    cli("reopen", "p", "--year", 1, "--reason", "another invoice")
    cli(*restatement)
    excess = corrected - issuable(cli)[0]
    assert excess in (309, 310)
    assert issuable(cli)[1] == second - excess
    accept(db, 1)
    assert states(cli) == ["issued", "draft"]
    assert cli.json("status", "p")["issued"] == corrected
    assert accept(db, 2) == second - excess
    actions = [event["action"] for event in cli.json("history", "p")["events"]]
    assert actions[2:8] == ["submit", "finding", "finding", "return", "record", "reply"]
    cli("audit")


def test_an_excess_with_no_year_left_is_a_liability(cli, lite):
    stored_plant(lite, settings(2))
    for year in (1, 2):
        accept(lite, year)
        mrv.issue(lite, "p", year, f"A-{year}")
    issued = issuable(cli)
    assert mrv.reopen(lite, "p", 1, "the scale was off") == [1, 2]
    mrv.record(lite, "p", "waste_fed", "2019-01", "500", unit="t", reason="the scale was off")
    now = issuable(cli)
    assert all(after < before for before, after in zip(issued, now, strict=True))
    assert cli.json("project", "show", "p")["liability"] == cli.json("calc", "p")["liability"] == sum(issued) - sum(now)
    assert "Liability" in cli("project", "show", "p").stdout
    with pytest.raises(mrv.Refusal, match="its dates cannot change"):
        mrv.add_project(lite, settings(1), reason="drop the year that owes")


def test_a_year_with_nothing_to_issue_ends_as_verified(cli, lite):
    project = load_case(lite, "by-type")
    assert [accept(lite, year, project) for year in (1, 2, 3, 4)] == [0, 0, 0, 9171]
    assert "final state" in cli("issue", project, "--year", 1, "--reference", "A", code=1).stderr
    cli("issue", project, "--year", 4, "--reference", "A", "--tonnes", 9000)
    assert states(cli, project) == ["verified", "verified", "verified", "issued"]
    assert cli.json("project", "list")["projects"][0]["issued"] == 9000


def test_years_go_in_order(lite):
    stored_plant(lite, settings(2))
    verifier, out_of_order = lite.as_user("verifier"), pytest.raises(mrv.Refusal, match="year 1 comes before year 2")
    with out_of_order:
        mrv.submit(lite, "p", 2)
    mrv.submit(lite, "p", 1), mrv.submit(lite, "p", 2)
    with out_of_order:
        mrv.verify(verifier, "p", 2)
    assert mrv.return_year(verifier, "p", 1) == [1, 2]
    accept(lite, 1), accept(lite, 2)
    with out_of_order:
        mrv.issue(lite, "p", 2, "A")


@pytest.mark.parametrize(
    ("command", "way_out"),
    [
        (["verify"], "mrv submit p --year 1"),
        (["return"], "mrv submit p --year 1"),
        (["issue", "--reference", "A"], "mrv submit p --year 1"),
        (["reopen", "--reason", "x"], "mrv submit p --year 1"),
        (["submit"], "Add what it lacks: Diesel: 2019-01."),
        (["compare"], "submitted again"),
    ],
)
def test_a_refusal_says_what_to_do(cli, lite, command, way_out):
    stored_plant(lite, diesel=dict.fromkeys(months()[1:], 0))
    assert way_out in cli(*command, "p", "--year", 1, code=1).stderr


def own(**entry):
    return settings(2, parameters=[{"name": "TDL", "value": 0.05, "source": "made up", **entry}])


@pytest.mark.parametrize(
    "change",
    [
        lambda db, _: mrv.record(db, "p", "lpg", "2019-12", "1", unit="t"),
        lambda db, folder: mrv.import_files(db, "p", [ticket_file(folder / "t.csv")]),
        lambda db, _: mrv.add_project(db, settings(2, name="Another name"), reason="x"),
        lambda db, _: mrv.add_project(db, own(), reason="x"),
        lambda db, _: mrv.add_project(db, own(year=1), reason="x"),
        lambda db, _: mrv.add_meter(db, "p", "M1", "electricity_exported", "0.5"),
    ],
)
def test_a_submission_locks_all_that_it_depends_on(lite, tmp_path, change):
    mrv.submit(lite, stored_plant(lite, settings(2)), 1)
    before = mrv.audit(lite).chains
    with pytest.raises(mrv.Refusal, match="is locked: year 1 is submitted"):
        change(lite, tmp_path)
    assert mrv.audit(lite).chains == before


def test_a_submission_leaves_later_years_open(lite, tmp_path):
    mrv.submit(lite, stored_plant(lite, settings(2)), 1)
    before = mrv.calculate(lite, "p").as_dict()["years"]
    mrv.record(lite, "p", "lpg", "2020-01", "1", unit="t")
    mrv.add_project(lite, own(year=2), reason="measured")
    mrv.add_meter(lite, "p", "M1", "electricity_exported", "0.5", start="2020-01-01")
    mrv.add_evidence(lite, "p", ticket_file(tmp_path / "invoice.txt"), ["R1"])
    after = mrv.calculate(lite, "p").as_dict()["years"]
    assert (after[0] == before[0], after[1]["ER"] < before[1]["ER"]) == (True, True)


def test_the_next_years_days_neither_move_a_locked_year_nor_are_refused(lite):
    period = {"crediting_start": date(2019, 1, 16), "crediting_end": date(2020, 12, 31)}
    stored_plant(lite, settings(**period), electricity_exported=310)
    days = [*Period.month(2020, 1).dates()]
    store(lite, [reading("electricity_exported", Period.day(day), 9, "day") for day in days[:15]])
    mrv.submit(lite, "p", 1)
    store(lite, [reading("electricity_exported", Period.day(day), 20, "day") for day in days[15:]])
    first, second = (year.find("EC_BL.2020")[0].value for year in mrv.calculate(lite, "p").years)
    assert (first, second, mrv.audit(lite).passed) == (15 * 9, 160 + 11 * 310, True)


def test_a_submitted_year_shows_its_frozen_state_whatever_a_later_version_computes(lite, monkeypatch):
    live = mrv.calculate(lite, stored_plant(lite, electricity_purchased=10)).years[0]
    mrv.submit(lite, "p", 1)
    monkeypatch.setattr(emissions, "purchased_electricity", lambda mwh, _: (mwh * 2).named("PE_EC", "tCO2e"))
    frozen = year_calculation(lite, "p", 1).year(1)
    assert dict(frozen.summary) == dict(live.summary) != mrv.calculate(lite, "p").years[0].summary
    assert [(t.symbol, t.at, t.value, t.source) for t in frozen.terms()] == [
        (t.symbol, t.at, t.value, t.source) for t in live.terms()
    ]
    with pytest.raises(mrv.Refusal, match=r"submitted with PE_EC = 63\.08"):
        mrv.verify(lite.as_user("verifier"), "p", 1)
    assert "the records now give 240" in str(mrv.audit(lite).faults[0])


def test_a_wrong_finding_is_refused_with_every_field(lite):
    with pytest.raises(mrv.Refusal) as refusal:
        mrv.add_finding(lite, stored_plant(lite), 1, "NC", " ", "R999")
    assert [problem.field for problem in refusal.value.problems] == ["kind", "subject", "text"]
    accept(lite, 1)
    with pytest.raises(mrv.Refusal, match="only a FAR can be raised, not a CL"):
        mrv.add_finding(lite, "p", 1, "CL", "Too late.")


def correct(db, year, reading_name, month, value):
    mrv.reopen(db, "p", year, "correction")
    mrv.record(db, "p", reading_name, month, str(value), reason="correction")


def test_an_excess_is_repaid_once(lite):
    stored_plant(lite, settings(3))
    first, second, third = (year.issuable for year in mrv.calculate(lite, "p").years)
    accept(lite, 1), mrv.issue(lite, "p", 1, "A-1")
    correct(lite, 1, "electricity_purchased", "2019-03", 1000)
    excess = first - accept(lite, 1)
    assert excess in (525, 526)
    assert [accept(lite, 2), accept(lite, 3)] == [second - excess, third]
    assert [mrv.issue(lite, "p", year, "A") for year in (2, 3)] == [second - excess, third]
    result = mrv.calculate(lite, "p")
    assert (result.liability.value, result.issuable) == (0, first - excess + second + third)
    assert mrv.audit(lite).passed


def test_a_year_that_is_issued_late_is_net_of_a_later_years_excess(lite):
    stored_plant(lite, settings(2), electricity_purchased=dict.fromkeys(months(), 0) | {months()[0]: 9000})
    assert accept(lite, 1) == 0
    issued = accept(lite, 2)
    mrv.issue(lite, "p", 2, "A-2")
    correct(lite, 1, "electricity_purchased", "2019-01", 0)
    mrv.record(lite, "p", "electricity_purchased", "2020-01", "2000", reason="it was a year later")
    earned = accept(lite, 1)
    with pytest.raises(mrv.Refusal, match="Year 2 was reopened"):
        mrv.issue(lite, "p", 1, "A-1")
    earned += accept(lite, 2)
    assert mrv.calculate(lite, "p").liability.value > 0
    assert mrv.issue(lite, "p", 1, "A-1") + issued == earned
    assert (mrv.calculate(lite, "p").liability.value, mrv.audit(lite).passed) == (0, True)


def test_a_year_that_a_liability_takes_whole_repays_it_and_lets_the_next_be_issued(lite):
    stored_plant(lite, settings(3), electricity_purchased=dict.fromkeys(months(), 0) | {months()[0]: 25_000})
    assert [accept(lite, 1), accept(lite, 2)] == [0, 0]
    accept(lite, 3)
    issued = mrv.issue(lite, "p", 3, "A-3")
    correct(lite, 1, "electricity_purchased", "2019-01", 8000)
    mrv.record(lite, "p", "electricity_purchased", "2021-01", "10000", reason="it was two years later")
    first, second, third = (accept(lite, year) for year in (1, 2, 3))
    assert 0 < first < issued - third < first + second
    with pytest.raises(mrv.Refusal, match="--tonnes 0"):
        mrv.issue(lite, "p", 1, "A-1")
    assert mrv.issue(lite, "p", 1, "A-1", 0) == 0
    with pytest.raises(mrv.Refusal, match="whole tonnes from 1"):
        mrv.issue(lite, "p", 2, "A-2", 0)
    assert mrv.issue(lite, "p", 2, "A-2") + issued == first + second + third
    assert (mrv.calculate(lite, "p").liability.value, mrv.audit(lite).passed) == (0, True)


def test_before_a_submission_only_its_raiser_closes_a_finding(lite):
    mrv.add_finding(lite.as_user("verifier"), stored_plant(lite), 1, "CAR", "The scale is off.")
    with pytest.raises(mrv.Refusal, match="only verifier, who raised"):
        mrv.close_finding(lite, "p", 1)
    mrv.close_finding(lite.as_user("verifier"), "p", 1)


def test_a_submitted_year_locks_its_calibrations_even_where_no_figure_would_move(lite):
    mrv.add_meter(lite, stored_plant(lite, settings(2)), "M", "electricity_exported", 2)
    mrv.calibrate(lite, "p", "M", "2019-01-01", "2020-06-30", certificate="A")
    mrv.submit(lite, "p", 1)
    with pytest.raises(mrv.Refusal, match="calibration of M from 2019-01-01 is locked"):
        mrv.calibrate(lite, "p", "M", "2019-01-01", "2020-06-30", certificate="B", reason="another")
    mrv.calibrate(lite, "p", "M", "2019-01-01", "2020-03-31", certificate="A", reason="it ran out in year 2")


def test_a_year_that_is_not_over_cannot_be_submitted(lite):
    mrv.add_project(lite, settings(crediting_start=date.today(), crediting_end=date.today()))
    with pytest.raises(mrv.Refusal, match="Submit it after that day"):
        mrv.submit(lite, "p", 1)


def test_data_that_was_tampered_with_before_submission_is_not_verified(lite):
    stored_plant(lite)
    sql(lite.name, "UPDATE readings SET value = '900' WHERE name = 'electricity_exported'")
    with pytest.raises(mrv.Refusal, match="it was edited"):
        accept(lite, 1)
