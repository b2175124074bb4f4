"""Checks, answers and reports through the API."""

import io

import docx
import openpyxl
import pypdf
import pytest

from mrv.review.flags import accept_answer
from tests.web.programs import API, events, fields
from tests.web.support import PROJECT, upload


@pytest.fixture
def answer_at(api):
    """The address for the answer to a major flag."""
    reading = {"reading": "waste_received", "period": "2019-03", "value": 592637.7, "unit": "t"}
    flags = api.post(f"{API}/readings", json={"readings": [reading], "reason": "x"}).json["effect"]["major_flags"]
    return f"{API}/checks/{flags[0]['id']}/answer"


def test_the_checks_are_those_of_the_command_line(api, cli):
    assert api.get(f"{API}/checks?year=2").json == cli.json("check", PROJECT, "--year", 2)
    assert fields(api.get(f"{API}/checks?year=9&yaer=1")) == ["yaer", "year"]
    assert fields(api.get(f"{API}/records?year=9&reading=coal")) == ["year", "reading"]


def test_a_major_flag_is_answered_with_a_document_and_once(api, plant, answer_at):
    def send():
        return api.post(answer_at, data={"text": "See the ledger.", "file": upload("台账.pdf", "made up")})

    assert fields(api.post(answer_at, json={"text": "It is right."})) == ["file"]
    first, before = send(), events(plant)
    (note,) = first.json["notes"]
    assert (first.status_code, first.json["status"], note["user"], note["evidence"]) == (
        201,
        "answered",
        "owner",
        ["E1"],
    )
    assert (send().status_code, events(plant)) == (200, before)
    second = api.post(answer_at, json={"text": "See page 2.", "evidence": ["E1"]})
    assert (second.status_code, len(second.json["notes"])) == (201, 2)
    assert second.json in api.get(f"{API}/checks").json["checks"]
    accept_answer(plant.as_user("verifier"), PROJECT, first.json["id"])
    assert fields(send()) == [None]


def test_a_wrong_answer_is_refused(api, answer_at):
    assert sorted(fields(api.post(answer_at, json={"text": " ", "evidence": [1]}))) == ["evidence[1]", "text"]
    assert fields(api.post(answer_at, json={"text": "See it.", "evidence": ["E9"]})) == ["evidence"]
    assert api.post(f"{API}/checks/F0/answer", json={"text": "See it."}).status_code == 404


def _workbook_text(stream):
    book = openpyxl.load_workbook(stream, data_only=True)
    return " ".join(str(value) for sheet in book for row in sheet.values for value in row)


TEXT_OF = {
    "html": lambda stream: stream.read().decode("utf-8"),
    "pdf": lambda stream: " ".join(page.extract_text() for page in pypdf.PdfReader(stream).pages[:4]),
    "docx": lambda stream: docx.Document(stream).element.xml,
    "xlsx": _workbook_text,
}


@pytest.mark.parametrize("format", TEXT_OF)
def test_a_report_holds_the_years_credits(api, format):
    answer = api.get(f"{API}/report?year=3&format={format}", buffered=True)
    assert "53190" in TEXT_OF[format](io.BytesIO(answer.data)).replace(",", "")
    assert answer.headers["Content-Disposition"].startswith("attachment; filename=carryover-year-3-")


def test_several_years_in_chinese_and_every_fault_of_a_query(api):
    page = api.get(f"{API}/report?year=3-4&format=html&lang=zh", buffered=True).text
    assert (f"{53190 + 111441:,}" in page, "监测报告" in page) == (True, True)
    assert sorted(fields(api.get(f"{API}/report?year=1-9&format=odt&annex=maybe"))) == ["annex", "format", "year"]
    queries = ("", "year=4-3", "year=1&format=xlsx&kind=verification")
    assert [fields(api.get(f"{API}/report?{query}")) for query in queries] == [["year"], ["year"], ["kind"]]
