"""Weighbridge tickets through the API. They are all made up."""

import openpyxl
import pytest

import mrv
from mrv.ingest.withdrawal import write_original
from tests.support import ticket_file
from tests.web.programs import API, events, fields
from tests.web.support import PROJECT

TICKETS = f"{API}/tickets"


def ticket(number, **changes):
    """As `ticket_file` writes it."""
    time = f"2019-01-05 {number // 6 % 24:02}:{number % 6}0:00"
    usual = {"number": f"{number:04}", "time": time, "vehicle": f"川A{number:05}", "cargo": "生活垃圾"}
    return usual | {"gross": 22000, "tare": 12000, "net": 10000} | changes


def post(api, *tickets, **more):
    return api.post(TICKETS, json={"unit": "kg", "tickets": tickets, **more})


def test_each_ticket_is_stored_once_and_traced_to_a_row_of_its_original(api, plant, tmp_path):
    sent = [
        ticket(1),
        ticket(2, void=True, vehicle="<r><</r>"),
        ticket(3, cargo="炉渣"),
        ticket(4, vehicle="=1+1", gross=None, tare=None),
    ]
    first, before = post(api, *sent, source="scale 1/2"), events(plant)
    assert (first.status_code, first.json["added"], first.json["files"][0]["import"]) == (201, 4, "I3")
    assert "issuable" in first.json["effect"]
    again = post(api, *sent)
    assert (again.status_code, again.json["unchanged"], events(plant)) == (200, 4, before)
    listed = api.get(TICKETS).json["tickets"]
    assert [(t["number"], t["counts"], t["gross_kg"], t["net_kg"], t["row"]) for t in listed] == [
        ("0001", True, 22000, 10000, 2),
        ("0002", False, 22000, 10000, 3),
        ("0003", False, 22000, 10000, 4),
        ("0004", True, None, 10000, 5),
    ]
    assert (listed[0]["file"], mrv.audit(plant, originals=True).passed) == ("scale 1_2 (API).xlsx", True)
    assert listed[1]["vehicle"] == "<r><</r>"
    write_original(plant, PROJECT, "I3", tmp_path / "original.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "original.xlsx").active["C5"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_tickets_that_a_file_brought_are_the_same_tickets_in_any_unit(api, plant, tmp_path):
    mrv.import_files(plant, PROJECT, ticket_file(tmp_path / "scale.csv"))
    in_tonnes = {"gross": 22, "tare": "12.000", "net": 10.0}
    answer = post(api, ticket(6, **in_tonnes), ticket(7, net=12.345, gross=None, tare=None), unit="t").json
    assert (answer["added"], answer["unchanged"], api.get(TICKETS).json["tickets"][-1]["net_kg"]) == (1, 1, 12345)


def test_another_weight_needs_a_reason_and_a_dry_run_stores_nothing(api, plant):
    post(api, ticket(1))
    before, lighter = events(plant), ticket(1, net=9000, gross=21000)
    assert fields(post(api, ticket(2), lighter)) == ["tickets[2]"]
    trial = post(api, lighter, reason="weighed again", dry_run=True)
    assert (trial.status_code, trial.json["replaced"], events(plant)) == (200, 1, before)
    assert post(api, lighter, reason="weighed again").json["replaced"] == 1
    assert [each["net_kg"] for each in api.get(TICKETS).json["tickets"] if each["counts"]] == [9000]


def test_one_refusal_lists_every_problem_and_asks_about_an_unknown_cargo(api, plant):
    post(api, ticket(1))
    before = events(plant)
    answer = post(
        api,
        ticket(9, net=None),
        ticket(1, net=9000),
        ticket(2, time="2019-01-05T23:00:00Z", tare=-1),
        ticket(3, cargo="甲类"),
        ticket(4, time="2019-02-30 08:00"),
        ticket(5, vehicle="合计"),
        ticket(6, cargo="甲类"),
        ticket(7),
        ticket(8, net=10**10),
    )
    assert fields(answer) == [
        *("tickets[1].net", "tickets[2]", "tickets[3].time", "tickets[3].tare", "tickets[4].cargo"),
        *("tickets[5].time", "tickets[6].vehicle", "tickets[7].cargo", "tickets[9].net"),
    ]
    (question,) = answer.json["questions"]
    assert (question["label"], "waste" in question["meanings"], events(plant)) == ("甲类", True, before)
    assert ('map {"甲类": "waste"}' in answer.json["problems"][4]["message"], "--" in answer.text) == (True, False)
    assert post(api, ticket(3, cargo="甲类"), map={"甲类": "waste"}).json["mapped"] == {"甲类": "waste"}
    assert post(api, ticket(6, cargo="甲类")).json["files"][0]["read"][0]["total"] == 10


@pytest.mark.parametrize("unit", [None, "t"])
def test_the_unit_is_never_guessed_and_an_impossible_one_is_refused(api, unit):
    assert fields(post(api, ticket(1), ticket(2), unit=unit)) == ["unit"]


def test_a_submitted_year_takes_no_ticket(api, plant):
    mrv.submit(plant, PROJECT, 1)
    assert fields(post(api, ticket(1), ticket(2, time="2018-01-05 08:00"))) == ["tickets[2]"]


def test_the_list_is_by_days_and_in_pages(api, plant, tmp_path):
    days = [f"2019-01-{day:02}" for day in range(1, 10)]
    mrv.import_files(plant, PROJECT, [ticket_file(tmp_path / f"{day}.csv", 120, day) for day in days])
    pages = [api.get(f"{TICKETS}?page={page}").json for page in (1, 2)]
    assert [(len(page["tickets"]), page["next_page"]) for page in pages] == [(1000, 2), (80, None)]
    assert len(api.get(f"{TICKETS}?from=2019-01-02&to=2019-01-03").json["tickets"]) == 240
    assert sorted(fields(api.get(f"{TICKETS}?from=2019-02-30&page=0&day=1"))) == ["day", "from", "page"]


def test_keys_that_are_left_out_are_named(api):
    assert fields(api.post(TICKETS, json={})) == ["unit", "tickets"]
    assert fields(api.post(TICKETS, json={"tickets": [ticket(1)]})) == ["unit"]
    assert len(fields(post(api, {}))) == len(["number", "time", "vehicle", "cargo", "net"])


def test_a_correction_that_is_taken_for_another_weighing_says_so_and_voiding_mends_it(api):
    def warnings(answer):
        return " ".join(answer.json["files"][0]["warnings"])

    assert "replace no stored ticket" not in warnings(post(api, ticket(1)))
    lighter = ticket(1, gross=21000, net=9000)
    assert "replace no stored ticket" not in warnings(post(api, lighter, reason="reweighed"))
    moved = post(api, lighter | {"time": "2019-01-06 00:10:00"}, reason="the wrong day")
    assert moved.json["added"] == 1 and "replace no stored ticket (1 in all)" in warnings(moved)
    assert post(api, lighter | {"void": True}, reason="the wrong day").json["replaced"] == 1
    assert [each["time"][:10] for each in api.get(TICKETS).json["tickets"] if each["counts"]] == ["2019-01-06"]
