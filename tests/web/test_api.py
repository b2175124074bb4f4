"""The JSON API."""

import json

import pytest

from mrv.auth.tokens import revoke_token
from mrv.auth.users import set_disabled
from tests.support import CASES
from tests.web.programs import API
from tests.web.support import PROJECT

AS_CURL_SENDS = "application/x-www-form-urlencoded"
HEAT = {"reading": "heat_generated", "value": 12, "unit": "TJ"}


def stored(api, reading):
    return api.get(f"{API}/records", query_string={"reading": reading}).json["readings"]


def test_it_reads_what_the_command_line_prints(api, cli):
    results = api.get(f"{API}/results").json
    expected = json.loads((CASES / PROJECT / "expected.json").read_text(encoding="utf-8"))["years"]
    assert [year["issuable"] for year in results["years"]] == [year["issuable"] for year in expected]
    assert results == cli.json("calc", PROJECT)
    assert api.get(f"{API}/records?year=2&all=1").json == cli.json("records", PROJECT, "--year", 2, "--all")
    assert api.get("/api/v1/projects").json == {"projects": [cli.json("status", PROJECT) | {"role": "owner"}]}
    assert api.get(API).json["settings"]["crediting_start"] == "2017-07-01"


def test_posting_keeps_every_digit_and_may_be_repeated(api):
    body = (
        '{"period": "2019-03", "readings": [{"reading": "heat_generated", "value": 1.23456789012345678, "unit": "TJ"}]}'
    )
    first, again = (api.post(f"{API}/readings", data=body, content_type=AS_CURL_SENDS) for _ in range(2))
    assert (first.status_code, again.status_code, again.json) == (
        201,
        200,
        {"added": [], "replaced": [], "unchanged": 1},
    )
    (record,) = stored(api, "heat_generated")
    assert (record["value"], record["user"], [record["ref"]]) == ("1234.56789012345678", "owner", first.json["added"])


def test_a_stored_value_changes_only_with_a_reason_and_all_or_none_is_stored(api):
    body = {
        "period": "2019-03",
        "readings": [HEAT, {"reading": "diesel", "value": "1000", "unit": "L", "density": 0.84}],
    }
    refused = api.post(f"{API}/readings", json=body)
    assert (refused.status_code, [p["field"] for p in refused.json["problems"]]) == (422, ["readings[2]"])
    assert stored(api, "heat_generated") == []
    assert len(api.post(f"{API}/readings", json=body | {"reason": "invoice"}).json["replaced"]) == 1
    assert [each["value"] for each in stored(api, "diesel") if each["period"] == "2019-03"] == ["0.84"]


def test_numbers_may_have_exponents_and_broken_json_names_its_place(api):
    body = '{"period": "2019-03", "readings": [{"reading": "lpg", "value": 1E3, "unit": "L", "density": 5.5e-1}]}'
    (problem,) = api.post(f"{API}/readings", data=body.replace(":", "=", 1)).json["problems"]
    assert "line 1, column 10" in problem["message"]
    assert api.post(f"{API}/readings", data=body.replace("1E3", "1E999999999")).status_code == 422
    api.post(f"{API}/readings", data=body)
    assert [each["value"] for each in stored(api, "lpg")] == ["0.55"]


def test_a_day(api):
    assert api.post(f"{API}/readings", json={"period": "2019-03-05", "readings": [HEAT]}).status_code == 201
    assert [(each["kind"], each["value"]) for each in stored(api, "heat_generated")] == [("day", "12000")]


@pytest.mark.parametrize(
    ("body", "fields"),
    [
        ([], [None]),
        ({}, ["period", "readings"]),
        ({"period": "2019-03", "readings": [HEAT], "estimate": True}, ["estimate"]),
        ({"period": "2019-03", "readings": [HEAT], "estimated": "no"}, ["estimated"]),
        (
            {"period": "2019-03", "readings": [HEAT | {"unit": "", "value": None}]},
            ["readings[1].value", "readings[1].unit"],
        ),
        ({"period": "2019-03", "readings": [HEAT | {"value": float("nan")}]}, ["readings[1].value"]),
        ({"period": "2019-03", "readings": [HEAT | {"value": -1}]}, ["readings[1]"]),
        ({"period": "2019-03", "readings": [HEAT, HEAT]}, ["readings"]),
        ({"period": "2019-03", "readings": []}, ["readings"]),
        ({"period": "2019-13", "readings": [HEAT]}, ["period"]),
        ({"period": "2019-03-05", "readings": [HEAT | {"unit": "kg"}]}, ["readings[1]"]),
        ({"period": "2019-03", "readings": [HEAT], "source": "a\0"}, ["source"]),
    ],
)
def test_a_wrong_body_names_its_fields(api, body, fields):
    answer = api.post(f"{API}/readings", json=body)
    assert (answer.status_code, [problem["field"] for problem in answer.json["problems"]]) == (422, fields)


def test_every_error_is_json_in_the_language_asked_for(api):
    answers = [
        api.post(f"{API}/readings", data=b"\xff{"),
        *(api.get(f"{API}/records?{query}") for query in ("year=x", "year=9", "reading=coal")),
        api.get(f"{API}/nothing"),
        api.delete(API, headers={"Accept-Language": "zh-CN"}),
    ]
    assert [answer.status_code for answer in answers if answer.json["problems"]] == [422, 422, 422, 422, 404, 405]
    assert "不能" in answers[-1].json["problems"][0]["message"]


def test_a_token_stops_with_its_user_and_when_it_is_revoked(api, plant):
    set_disabled(plant, "owner", True)
    assert api.get(API).status_code == 401
    set_disabled(plant, "owner", False)
    assert api.get(API).status_code == 200
    revoke_token(plant, "owner", 1)
    assert (api.get(API).status_code, api.get(API).headers["WWW-Authenticate"]) == (401, "Bearer")
