"""Reading weighbridge exports."""

from datetime import datetime, time

import pytest

from mrv.readers.formats import delimited, sheets
from mrv.readers.tickets import spool
from tests.readers.files import SAVED, as_csv, as_xlsx, problems, read, rows_of, warnings, waste_kg

CLEAN = "ticket,time,vehicle,cargo,gross (kg),tare (kg),net (kg)|"
ONE = "001,2019-01-01 08:00:05,A1,MSW,22210,13680,8530|"
EXPORTS = {
    "clean": CLEAN
    + ONE
    + "002,2019-01-01 09:00:00,A2,slag,3000,1000,2000|003,2019-01-02 08:00:00,A1,MSW,20840,12940,7900",
    "titled, in tonnes": """过磅明细
        单位：某公司,,,,重量单位：吨||序号,磅单号,车牌号,货物名称,毛重,皮重,净重,进厂时间,出厂时间,备注
        1,A01,川A1,生活垃圾,22.21,13.68,8.53,2019/1/1 8:00,2019/1/1 8:10,
        2,A02,川A2,生活垃圾,20,10,10,2019/1/1 9:00,2019/1/1 9:10,司机要求作废|,小计,,,,,18.53
        序号,磅单号,车牌号,货物名称,毛重,皮重,净重,进厂时间,出厂时间,备注
        3,A03,川A1,其他垃圾,20.84,12.94,7.9,2019年1月2日 8时00分,2019/1/2 8:10,|合计,,3车,,,,26.43
        制表：甲,,,,审核：乙""",
    "date and time apart": """日期,时间,车号,品名,净重/kg,是否作废|2019-01-01,08:00:05,A1,生活垃圾,"8,530",否
        2019-01-01,09:00:00,A2,生活垃圾,,是|2019-01-02,8:00,A1,生活垃圾,"7,900",否|2019-01-02,,小计,,"16,430",""",
    "two-row header": """流水号,过磅时间,车号,货名,重量(kg),,进出|,,,,毛重,皮重,
        1,20190101080005,A1,垃圾,22210,13680,进厂
        2,20190101090000,A2,垃圾,9000,1000,出厂|3,20190102080000,A1,垃圾,20840,12940,进厂""",
    "a column of units": "车号,货名,净重,单位,时间|A,垃圾,8.53,吨,2019-01-01 08:00|A,垃圾,7.9,吨,2019-01-02 08:00",
    "day first": CLEAN + "1,12/01/2019 8:00 AM,A1,MSW,22210,13680,8530|2,13/01/2019 1:00 PM,A1,MSW,20840,12940,7900",
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("shape", EXPORTS)
def test_every_export_in_every_format(shape, saved):
    data = SAVED[saved](rows_of(EXPORTS[shape]))
    if (shape, saved) == ("date and time apart", "gb18030-semicolon"):
        assert "8,530 is ambiguous" in problems(data)
    else:
        assert waste_kg(data) == [8530, 7900]
        assert warnings(data) == ""


@pytest.mark.parametrize("saved", ["csv", "xlsx"])
@pytest.mark.parametrize("shape", ["clean", "titled, in tonnes"])
def test_the_size_of_a_chunk_changes_nothing(shape, saved, monkeypatch):
    for module, name in ((sheets, "CHUNK_ROWS"), (delimited, "CHUNK_ROWS"), (spool, "BATCH")):
        monkeypatch.setattr(module, name, 1)
    data = SAVED[saved](rows_of(EXPORTS[shape]))
    assert (waste_kg(data), warnings(data)) == ([8530, 7900], "")


def test_cells_of_dates_and_times():
    rows = [["日期", "时间", "车号", "货名", "净重(t)"], [datetime(2019, 1, 1), time(8, 0, 5), "A1", "垃圾", 8.53]]
    (batch,) = read(as_xlsx(rows)).tickets.batches()
    assert (batch["time"].tolist(), batch["net"].tolist(), batch["row"].tolist()) == ([1546329605], [8_530_000], [2])


def test_an_unknown_cargo_is_asked_about():
    table = CLEAN + ONE + "2,2019-01-01 09:00,A2,杂料,3000,1000,2000|3,2019-01-01 10:00,A2,,3000,1000,2000"
    assert (
        'D3: the cargo 杂料 is not known. If it is municipal waste for the furnaces, give --map "杂料=waste"'
        in problems(table)
    )
    asked = read(table).notes.unknown
    assert [(each.label, each.what) for each in asked] == [("杂料", "cargo"), ("(blank)", "cargo")]
    assert {"waste", "ignore"} <= dict(asked[0].meanings).keys()
    assert waste_kg(table, map={"杂料": "ignore", "(blank)": "生活垃圾"}) == [8530, 2000]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (CLEAN.replace(" (kg)", "") + ONE, "G1: net has no unit"),
        (CLEAN + ONE + "2,2019-01-01 09:00,A2,MSW,3000,1000,-2000", "G3: net (kg): -2000 is below zero"),
        (CLEAN + ONE + "2,2019-01-01 09:00,A2,MSW,3000,1000,", "G3: net (kg): the ticket has no net weight"),
        (CLEAN + ONE + "2,2019-01-01 09:00,A2,MSW,x,1000,2000", 'E3: gross (kg): "x" is not a number'),
        (CLEAN + ONE + "2,2019-01-01 09:00,A2,MSW,3000,1000,inf", 'G3: net (kg): "inf" is not a number'),
        (CLEAN + ONE + "2,2019-02-30 09:00:00,A2,MSW,3000,1000,2000", "B3: 2019-02-30 is not a possible date"),
        (CLEAN + ONE + "2,now,A2,MSW,3000,1000,2000", 'B3: "now" is not a date'),
        (CLEAN + ONE + "2,,A2,MSW,3000,1000,2000", "B3: the ticket has no time"),
        (CLEAN + "2,01/02/2019 09:00,A2,MSW,3000,1000,2000", "B2: the date 01/02/2019 is ambiguous"),
        (CLEAN + ONE + "2,2019-01-01 09:00,A2,MSW,3,000,1000,2000", "H3: this cell has no heading"),
        (CLEAN + ONE + CLEAN.replace("kg", "t") + ONE, "A3: the columns or the unit change here"),
        ("流水号,时间,货名,净重(kg),状态|1,2019-01-01 09:00,垃圾,2000,待定", '--map "待定=valid"'),
        ("流水号,时间,货名,垃圾类型,净重(kg)|1,2019-01-01 09:00,垃圾,杂料,2000", '--map "杂料=waste"'),
        ("车号,货名,净重,单位,时间|A,垃圾,8,吨,2019-01-01 08:00|A,垃圾,7900,kg,2019-01-02 08:00", "D3: the columns or"),
        ("流水号,车号,货名,净重(kg),某列|1,A1,垃圾,2000,2019-01-01", "no column of date and time"),
    ],
)
def test_refusals(table, expected):
    assert expected in problems(table)


@pytest.mark.parametrize("before", [1, 3000])
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (b'2,2019-01-01 09:00,"A2,MSW,3,1,2\n', "quotation mark"),
        (b"2,2019-01-01 09:00,A2,MSW,3,000,1,000,2,000\n", "heading|more cells"),
    ],
)
def test_a_line_that_would_spoil_others(before, line, expected):
    head, one = (as_csv(rows_of(text.rstrip("|"))) for text in (CLEAN, ONE))
    found = problems(head + one * before + line + one + line + one)
    assert any(word in found for word in expected.split("|"))
    assert str(before + 2) in found


def test_a_long_number_far_down_is_never_cut_short():
    line = "{},2019-01-01 09:00,A2,MSW,3000,1000,2000"
    assert "A1502" in problems(CLEAN + ONE * 1500 + line.format("7" * 45))
    (batch,) = read(CLEAN + line.format("7" * 45) + "|" + line.format("蓉００１ ")).tickets.batches()
    assert batch["number"].tolist() == ["7" * 45, "蓉001"]


def test_a_summary_beside_the_tickets_is_not_added():
    book = {"明细": CLEAN + ONE, "按车汇总": "日期,车号,货名,车次,净重(kg)|2019-01-01,A1,MSW,1,8530"}
    assert waste_kg(as_xlsx(book)) == [8530]


def test_a_total_that_the_tickets_do_not_reach():
    assert "G3: this total is 9 t, but its tickets add up to 8.53 t" in warnings(CLEAN + ONE + "合计,,,,,,9000")


def test_loads_too_heavy_for_their_unit():
    assert "Check that the weights are in t" in warnings(
        CLEAN.replace("kg", "t") + ONE.replace("22210,13680,8530", "900,400,500")
    )


TWO = "单号,时间,车号,货名,净重(kg),{}|1,2019-01-01 08:00,A1,垃圾,8530,{}|2,2019-01-01 09:00,A2,垃圾,7900,{}"


@pytest.mark.parametrize(
    "column",
    [
        ("业务类型", "垃圾进厂", "垃圾外运"),
        ("进出标志", "进", "出"),
        ("Deleted", "N", "Y"),
        ("删除标记", "0", "1"),
        ("作废时间", "", "2019-01-01 10:00"),
        ("Remarks", "not void", "VOID - entered twice"),
        ("备注", "零散产废单位", "重复过磅 已删除"),
    ],
)
def test_the_ways_of_setting_a_ticket_aside(column):
    assert waste_kg(TWO.format(*column)) == [8530]


@pytest.mark.parametrize(
    ("title", "counts"),
    [
        ("作废记录", False),
        ("Voided tickets", False),
        ("垃圾外运过磅记录", False),
        ("出厂", False),
        ("进出厂记录", True),
        ("生活垃圾及炉渣外运记录", True),
        ("过磅明细(不含作废记录)", True),
    ],
)
def test_a_title_or_a_sheet_may_set_all_its_tickets_aside(title, counts):
    for table in (f"{title}|{CLEAN}{ONE}", as_xlsx({title: CLEAN + ONE})):
        assert waste_kg(table) == [8530] * counts


def test_a_deduction_is_pointed_out_and_the_mapped_column_counts():
    table = "单号,时间,车号,货名,净重(kg),扣重(kg),实重(kg)|1,2019-01-01 08:00,A1,垃圾,8530,30,8500"
    assert waste_kg(table) == [8530]
    assert "F1: 扣重 was not taken off" in warnings(table)
    assert waste_kg(table, map={"实重": "net"}) == [8500]


@pytest.mark.parametrize("chunk", [1, 100])
def test_cells_that_are_merged_down_hold_for_each_ticket(chunk, monkeypatch):
    monkeypatch.setattr(sheets, "CHUNK_ROWS", chunk)
    table = """日期,时间,车号,货名,净重(kg),备注|2019-01-01,08:00,A1,垃圾,8530,|,09:00,A2,,7900,作废
        ,10:00,A3,,7000,|,11:00,A4,,6000,"""
    assert waste_kg(as_xlsx(table, merges=["A2:A5", "D2:D5", "F3:F4"])) == [8530, 6000]


def test_a_time_of_day_needs_a_date():
    table = "Batch day,Time,Truck,Material,Net (kg)|2019-01-01,{},A1,MSW,8530"
    assert "B2: the time 08:00 has no date" in problems(table.format("08:00"))
    for clock in ("08:00", "08:00:05.123", "1899-12-30 08:00:00"):
        assert waste_kg(table.format(clock), map={"Batch day": "day"}) == [8530]


def many(times, form="csv"):
    """2,000 tickets of 10 t, enough for every fast path, with these `times` among them far down."""
    rows = [["ticket", "time", "vehicle", "cargo", "net (kg)"]]
    for number in range(2000):
        rows.append([f"T{number}", times[0].format(number % 28 + 1, number % 24), "A1", "MSW", "10000"])
    for at, text in enumerate(times[1:], 1500):
        rows[at][1] = text
    return as_csv(rows) if form == "csv" else as_xlsx(rows)


TIME_FORMS = ["2021-02-{:02d} {:02d}:30:00", "2021/2/{} {}:30:00", "2021-02-{:02d}T{:02d}:30:00", "2021/2/{} {}:30"]


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize("usual", TIME_FORMS)
def test_midnight_among_many_tickets_is_the_next_day(usual, form):
    midnight = usual.format(28, 24).replace(":30", ":00")
    content = read(many([usual, midnight], form))
    assert not content.notes.problems
    times = [time for batch in content.tickets.batches() for time in batch["time"].tolist()]
    assert (len(times), max(times)) == (2000, (datetime(2021, 3, 1) - datetime(1970, 1, 1)).total_seconds())


@pytest.mark.parametrize("usual", TIME_FORMS)
@pytest.mark.parametrize(
    "fault",
    [
        "2021-02-30 08:00:00",
        "2021-13-01 08:00:00",
        "2021-02-00 08:00:00",
        "2021-02-01 24:00:01",
        "0000-00-00 00:00:00",
        "2021-02-01 08:60:00",
        "2021-02-01 08:00:60",
        "9999-99-99 99:99:99",
    ],
)
def test_an_impossible_time_among_many_tickets_is_named(usual, fault):
    assert [str(problem.place) for problem in read(many([usual, fault])).notes.problems] == ["file, B1501"]


def test_a_subtotal_with_no_date_of_its_own_is_no_ticket():
    table = "磅单号,过磅日期,车号,货名,净重(kg)|1,2021/08/16,A1,垃圾,8000|2,,A2,垃圾,7000|小计,,2车,,15000"
    assert waste_kg(table) == waste_kg(table.replace("小计,,", "小计,2021/08/16,")) == [8000, 7000]


def test_a_weight_may_repeat_its_columns_unit_but_not_contradict_it():
    table = "磅单号,时间,货名,净重(kg)|1,2021-01-13 08:00,垃圾,8530 kg|2,2021-01-13 09:00,垃圾,{}"
    assert waste_kg(table.format("7000公斤")) == [8530, 7000]
    assert "D3" in problems(table.format("7吨"))
