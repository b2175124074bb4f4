"""Importing files through the API."""

import json
from functools import partial

import mrv
from mrv.web import isolation
from mrv.web.workers.protocol import Job
from tests.support import PLANT
from tests.web import mishaps
from tests.web.programs import API, events, fields
from tests.web.support import upload

IMPORTS = f"{API}/imports"
HEAT = "month,heat_generated (GJ)\n2019-03,120\n2019-04,130\n"
DIESEL = "month,diesel (t)\n2019-03,99\n"


def send(api, *contents, **options):
    files = [upload(f"表{number}.csv", content) for number, content in enumerate(contents, 1)]
    texts = {key: value if isinstance(value, str) else json.dumps(value) for key, value in options.items()}
    return api.post(IMPORTS, data={"file": files, **texts}, content_type="multipart/form-data")


def stored(api, reading="heat_generated"):
    return api.get(f"{API}/records", query_string={"reading": reading}).json["readings"]


def test_a_preview_stores_nothing_an_import_is_traced_and_a_repeat_is_harmless(api, plant):
    before, preview = events(plant), send(api, HEAT, dry_run=True)
    assert (preview.status_code, preview.json["added"], events(plant)) == (200, 2, before)
    assert preview.json["files"][0]["read"][0]["total"] == 250
    first, again = send(api, HEAT), send(api, HEAT)
    assert (first.status_code, again.status_code, again.json["unchanged"], events(plant)) == (201, 200, 2, before + 1)
    assert first.json["effect"]["issuable"] == preview.json["effect"]["issuable"]
    assert [(r["file"], r["cell"], r["user"]) for r in stored(api)] == [("表1.csv", f"B{n}", "owner") for n in (2, 3)]
    assert mrv.audit(plant, originals=True).passed


def test_a_workbook_gives_what_the_command_line_gives(api, cli):
    path = PLANT / "生产日报-2019-01.xlsx"
    answer = api.post(IMPORTS, data={"file": upload(path.name, path.read_bytes()), "dry_run": "true"}).json
    del answer["questions"], answer["files"][0]["layout"]
    assert answer == cli.json("import", "carryover", path, "--dry-run")


def test_all_files_or_none_with_each_problem_at_its_file_and_cell(api):
    answer = send(api, HEAT, "month,lpg (t)\n2019-03,1\n2019-04,abc\n2019-05,-2\n", DIESEL)
    assert fields(answer) == ["file[2]", "file[2]", "file[3]"]
    assert [problem.get("cell") for problem in answer.json["problems"][:2]] == ["B3", "B4"]
    assert {(file["import"], file["added"]) for file in answer.json["files"]} == {(None, 0)}
    assert (stored(api), "--" in answer.text) == ([], False)
    assert send(api, HEAT, DIESEL, replace=True, reason="invoice").json["replaced"] == 1


def test_the_answers_to_a_refusals_questions_are_a_way_through(api, plant):
    content = "月份,甲项\n2019-03,120\n2019-04,130\n"
    (question,) = send(api, content).json["questions"]
    assert (question["label"], "heat_generated" in question["meanings"]) == ("甲项", True)
    answers = {"map": {"甲项": "heat_generated"}}
    assert "unit" in send(api, content, **answers).json["problems"][0]["message"]
    answers["unit"] = {"甲项": "TJ"}
    assert send(api, content, **answers).status_code == 201
    before = events(plant)
    assert (send(api, content, **answers).status_code, events(plant)) == (200, before)
    assert [each["value"] for each in stored(api)] == ["120000", "130000"]


def test_a_refusals_layout_can_be_corrected_and_sent_back(api, plant):
    content = HEAT.replace("130", "13O")
    layout = send(api, content).json["files"][0]["layout"]
    layout["cell"] = [{"cell": "B3", "value": "130", "reason": "the letter O"}]
    assert send(api, content, layout=layout).status_code == 201
    before = events(plant)
    assert (send(api, content, layout=layout).status_code, events(plant)) == (200, before)
    assert ([each["value"] for each in stored(api)], mrv.audit(plant, originals=True).passed) == (["120", "130"], True)


def test_the_other_options_reach_the_reader(api):
    content = "月份,汽油(L)\n3月,1000\n4月,\n".encode("gbk")
    assert send(api, content, period="2019", density="0.74", encoding="gbk", blank_is_zero=True).status_code == 201
    assert [(r["period"], r["value"]) for r in stored(api, "gasoline")] == [("2019-03", "0.74"), ("2019-04", "0")]


def test_every_wrong_option_is_listed_and_a_misspelt_one_imports_nothing(api):
    wrong = {"dryrun": True, "partial": "yes", "map": {"a": "b"}, "unit": "furlong", "density": "{", "replace": True}
    answer = send(api, HEAT, layout={"table": 1}, **wrong)
    assert sorted(fields(answer)) == ["density", "dryrun", "layout", "map", "partial", "reason", "unit"]
    assert fields(api.post(f"{IMPORTS}?dry_run=true", data={"file": upload("a.csv", HEAT)})) == ["dry_run"]
    assert fields(api.post(IMPORTS, data={"file": "a.csv"}, content_type="multipart/form-data")) == ["file"]
    assert (fields(api.post(IMPORTS, json={})), stored(api)) == ([None], [])


def test_a_file_may_be_larger_than_other_bodies_up_to_the_sites_limit(api):
    statuses = [send(api, b"\0" * int(megabytes * 2**20)).status_code for megabytes in (1.5, 2.5)]
    assert (statuses, api.post(f"{API}/samples", data=b" " * 2**21).status_code) == ([422, 413], 413)


def test_a_file_that_crashes_its_reader_is_named_and_the_server_goes_on(api, monkeypatch):
    def send_as(name):
        return api.post(IMPORTS, data={"file": [upload("a.csv", HEAT), upload(name, HEAT)]})

    monkeypatch.setattr(isolation, "Job", lambda work, *more: Job(partial(mishaps.unluckily, work), *more))
    assert (fields(send_as("crash-reading.csv")), stored(api)) == (["file[2]"], [])
    assert api.post(IMPORTS, data={"file": upload("crash-committing.csv", HEAT)}).status_code == 503
    assert (send_as("b.csv").status_code, len(stored(api))) == (201, 2)
