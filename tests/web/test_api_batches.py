"""Batches of readings and samples through the API. The plant and all its figures are made up."""

import csv
import json

import pytest

import mrv
from mrv.auth.users import add_user, grant
from mrv.web.app import create_app
from tests.support import CASES, case_settings
from tests.web.programs import API, events, fields, program
from tests.web.support import PASSWORD, PROJECT

READINGS, SAMPLES = f"{API}/readings", f"{API}/samples"
SHARES = {"food": 60, "paper": 12.5, "plastics": "10", "other": 17.5}


def heat(period, value=12, **more):
    return {"reading": "heat_generated", "period": period, "value": value, "unit": "TJ", **more}


def stored(api, reading="heat_generated"):
    return api.get(f"{API}/records", query_string={"reading": reading}).json["readings"]


def rows_of(name):
    with (CASES / PROJECT / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_whole_case_sent_in_two_calls_earns_its_expected_credits(db):
    mrv.add_project(db, case_settings(PROJECT))
    add_user(db, "scada", PASSWORD)
    grant(db, "scada", PROJECT, "owner")
    api = program(app := create_app(db), db, "scada")
    readings = [
        {"period": row["month"], "reading": label.split()[0], "unit": label.partition("(")[2][:-1], "value": value}
        for row in rows_of("monthly.csv")
        for label, value in row.items()
        if "(" in label and value
    ]
    samples = [
        {"date": row["date"], "sample": row["sample"], "shares": {k.split()[0]: row[k] for k in row if "%" in k}}
        for row in rows_of("samples.csv")
    ]
    calls = [(SAMPLES, {"samples": samples}), (READINGS, {"readings": readings, "source": "historian"})]
    first = [api.post(address, json=body) for address, body in calls]
    expected = json.loads((CASES / PROJECT / "expected.json").read_text(encoding="utf-8"))["years"]
    assert [len(answer.json["added"]) for answer in first] == [len(samples), len(readings)]
    assert first[1].json["effect"]["issuable"] == {"before": 0, "after": sum(year["issuable"] for year in expected)}
    head = api.get(API).json["head"]
    again = [api.post(address, json=body) for address, body in calls]
    assert [(each.status_code, each.json["unchanged"]) for each in again] == [(200, len(samples)), (200, len(readings))]
    assert (api.get(API).json["head"], mrv.audit(db, originals=True).passed) == (head, True)
    assert {(each["user"], each["source"]) for each in stored(api, "diesel")} == {("scada", "historian")}
    app.extensions["mrv"].staging.close()


def test_days_months_and_spans_are_one_event_and_a_reading_overrides_its_batch(api, plant):
    before = events(plant)
    readings = [
        heat("2019-03-05", 0.5),
        heat("2019-04", source="meter 2", estimated=False),
        heat("2019-05-25/2019-06-25"),
        heat(None, 3, invoice="A1"),
        heat(None, 4, invoice="A2"),
    ]
    answer = api.post(READINGS, json={"period": "2019-08", "source": "DCS", "estimated": True, "readings": readings})
    assert (answer.status_code, events(plant)) == (201, before + 1)
    assert [(r["period"], r["kind"], r["value"], r["source"], r["estimated"]) for r in stored(api)] == [
        ("2019-03-05", "day", "500", "DCS", True),
        ("2019-04", "month", "12000", "meter 2", False),
        ("2019-05-25/2019-06-25", "month", "12000", "DCS", True),
        ("2019-08", "settlement", "3000", "DCS", True),
        ("2019-08", "settlement", "4000", "DCS", True),
    ]


def test_one_refusal_lists_faults_of_shape_of_sense_conflicts_and_locks(api, plant):
    mrv.submit(plant, PROJECT, 1)
    before = events(plant)
    readings = [
        heat("2019-03"),
        heat("2019-04", None),
        {"reading": "diesel", "period": "2019-03", "value": 99, "unit": "t"},
        heat("2018-01"),
        {"reading": "heat_generated", "period": "2019-13", "value": -1},
        heat("2019-03"),
        heat("2019-03-26/2019-04-25"),
        heat("2019-07-01/2019-09-30"),
        heat(None),
        7,
        heat("2019-10", unit="\u200b"),
    ]
    answer = api.post(READINGS, json={"readings": readings, "sorce": "DCS"})
    expected = {
        "sorce": "source",
        "readings[2].value": "never read as 0",
        "readings[3]": "has 11.21 t",
        "readings[4]": "locked",
        "readings[5].unit": "required",
        "readings[5].period": "2019-13",
        "readings[5]": "negative",
        "readings[6]": "readings[1] too",
        "readings[7]": "count twice",
        "readings[8].period": "45 days",
        "readings[9].period": "required",
        "readings[10]": "an object",
        "readings[11]": "TJ",
    }
    assert fields(answer) == list(expected)
    assert [p for p in answer.json["problems"] if expected[p["field"]] not in p["message"]] == []
    assert (events(plant), stored(api), "--" in answer.text) == (before, [], False)


def test_an_export_ten_times_too_high_answers_with_its_major_flag(api):
    reading = {"reading": "electricity_exported", "period": "2019-03", "value": 175995.1, "unit": "MWh"}
    effect = api.post(READINGS, json={"readings": [reading], "reason": "recount"}).json["effect"]
    assert effect["issuable"]["before"] == 53190 + 111441 < effect["issuable"]["after"] == api.get(API).json["issuable"]
    assert "2019-03" in [flag["period"] for flag in effect["major_flags"]]


def test_a_reading_that_counts_for_nothing_is_named(api):
    answer = api.post(READINGS, json={"readings": [heat("2019-03"), heat("2009-03")]}).json
    assert answer["not_counted"] == answer["added"][1:] != []


def test_what_the_first_release_let_pass_still_does(api):
    reading = {"reading": " heat_generated ", "value": " 1,200 ", "unit": "GJ", "density": None}
    body = {"period": 201903, "readings": [reading], "source": 12, "reason": None, "estimated": "", "settlement": None}
    assert api.post(f"{READINGS}?attempt=1", json=body).status_code == 201
    assert [(r["period"], r["value"], r["source"]) for r in stored(api)] == [("2019-03", "1200", "12")]
    assert api.get(f"{API}/records?all=no&year=1&year=x&other=1").json["years"][0]["year"] == 1


def test_samples_are_stored_and_corrected(api):
    samples = [{"date": "2019-03-05", "shares": SHARES}, {"date": "2019-03-05", "shares": SHARES, "point": "gate"}]
    added = api.post(SAMPLES, json={"samples": samples, "source": "laboratory"}).json["added"]
    listed = [each for each in api.get(f"{API}/records").json["samples"] if each["ref"] in added]
    assert [(s["point"], s["shares"]["paper"], s["source"]) for s in listed] == [
        (None, "12.5", "laboratory"),
        ("gate", "12.5", "laboratory"),
    ]
    renamed = api.post(SAMPLES, json={"samples": [{"date": "2019-03-05", "sample": "S-9", "shares": SHARES}]})
    assert (renamed.status_code, renamed.json["unchanged"]) == (200, 1)
    other = {"samples": [{"date": "2019-03-05", "shares": SHARES | {"food": 59, "glass": 1}}]}
    assert fields(api.post(SAMPLES, json=other)) == ["samples[1]"]
    assert len(api.post(SAMPLES, json=other | {"reason": "sorted again"}).json["replaced"]) == 1


def test_a_refusal_of_samples_lists_every_problem(api, plant):
    before = events(plant)
    samples = [
        {"date": "2019-03-05", "shares": SHARES},
        {"date": "2019-03-06", "shares": SHARES | {"glass": None}},
        {"date": "2019-02-30", "shares": {"food": 0.6, "other": 0.4}},
        {"date": "2019-03-08", "shares": {"fod": 60, "paper": -1}, "point": "pit"},
        {"date": "2019-03-05", "shares": SHARES},
        {},
    ]
    assert fields(api.post(SAMPLES, json={"samples": samples})) == [
        "samples[2].shares.glass",
        *("samples[3].shares", "samples[3].date"),
        *("samples[4].shares.fod", "samples[4].point", "samples[4].shares.paper"),
        "samples[5]",
        *("samples[6].date", "samples[6].shares"),
    ]
    assert events(plant) == before


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ('{"project": 1, "\\ud800": 1, "period": "2019-03", "readings": []}', ["project", "\ufffd", "readings"]),
        ('{"readings": ' + "[" * 500 + "]" * 500 + "}", [None]),
        ('{"period": "2019-03", "readings": [' + "1," * 10_000 + "1]}", ["readings"]),
    ],
    ids=["strange keys", "deep", "long"],
)
def test_a_strange_body_is_refused_plainly(api, text, places):
    assert fields(api.post(READINGS, data=text)) == places
