"""The quick ways through a workbook, at sizes that reach them."""

from datetime import datetime, timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest

from mrv.readers.formats import xlsx_marks
from tests.readers.files import as_xlsx, problems, read

HEADER = ["ticket", "time", "vehicle", "cargo", "net (kg)"]
START = datetime(2021, 1, 1, 8)


def export(times):
    return [HEADER, *([f"T{n}", time, f"A{n % 50}X", "生活垃圾", 9000 + n] for n, time in enumerate(times))]


def times_read(rows):
    content = read(as_xlsx({"Sheet1": rows}))
    assert content.notes.problems == []
    seconds = [time for batch in content.tickets.batches() for time in batch["time"].tolist()]
    content.close()
    return [datetime(1970, 1, 1) + timedelta(seconds=each) for each in seconds]


def test_times_are_rounded_to_the_second_that_a_spreadsheet_shows():
    shown = [START + timedelta(minutes=7 * n) for n in range(1200)]
    held = [time + timedelta(milliseconds=(0, 400, -400)[n % 3]) for n, time in enumerate(shown)]
    assert times_read(export(held)) == shown


def test_times_typed_as_text_among_real_ones():
    shown = [START + timedelta(minutes=7 * n) for n in range(1200)]
    assert times_read(export(f"{time:%Y/%m/%d %H:%M} " if n % 5 else time for n, time in enumerate(shown))) == shown


@pytest.mark.parametrize("year", [1901, 2500, 9999])
def test_a_time_far_off_is_named(year):
    times = [START + timedelta(minutes=n) for n in range(1200)]
    times[700] = datetime(year, 3, 1, 8)
    assert "B702" in problems(as_xlsx({"Sheet1": export(times)}))


def test_a_sheet_that_is_wide_at_its_top_and_long_below_is_too_large(monkeypatch):
    monkeypatch.setattr(xlsx_marks, "MB", 50)
    rows = [[""] * 690 + ["wide"], *[["filler"]] * 20, *[[]] * 50_000, ["long"]]
    assert [each.message.code for each in read(as_xlsx({"Sheet1": rows})).notes.problems] == ["too_many_cells"]


def test_many_sheets_are_each_read_under_their_own_name():
    days = [START.date() + timedelta(days=n) for n in range(60)]
    book = as_xlsx({str(day): f"生产日报|项目,单位,本日|入炉量,吨,{1000 + n}" for n, day in enumerate(days)})
    found = [(each.origin.sheet, each.period.start, each.value) for each in read(book).readings]
    assert found == [(str(day), day, 1000 + n) for n, day in enumerate(days)]


@pytest.mark.parametrize("broken", [1, 30, 60])
def test_a_damaged_sheet_among_many_is_a_plain_refusal(broken):
    whole = ZipFile(BytesIO(as_xlsx({f"s{n}": "a,1" for n in range(60)})))
    with ZipFile(damaged := BytesIO(), "w") as copy:
        for name in whole.namelist():
            is_broken = name.endswith(f"/sheet{broken}.xml")
            copy.writestr(name, whole.read(name).partition(b"</row>")[0] if is_broken else whole.read(name))
    assert [each.message.code for each in read(damaged.getvalue()).notes.problems] == ["damaged"]
