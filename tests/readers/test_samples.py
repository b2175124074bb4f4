import pytest

from mrv.records import plain
from tests.readers.files import SAVED, as_csv, as_xls, as_xlsx, problems, read, rows_of, turned

MIX = {"food": "55", "paper": "12", "plastics": "14", "other": "19"}
SHEETS = {
    "clean": "date,sample,food (%),paper (%),plastics (%),other (%)|2019-02-11,S1,55,12,14,19",
    "CJ/T 313": """序号,样品编号,取样日期,厨余类,纸类,橡塑类,灰土类,混合类,合计,含水率,低位热值(kJ/kg)
        1,S1,2019年2月11日,55,12,14,9,10,100,52,6500|,平均值,,55,12,14,9,10,100,52,6500""",
    "signs": "Sample ID,Sampling date,Food waste,Paper,Plastic,Others|S1,11-Feb-2019,55%,12%,14%,19%",
    "fractions": "样品,日期,厨余,纸张,塑料,其它|S1,2019.2.11,0.55,0.12,0.14,0.19",
    "two-row header": "样品编号,采样日期,物理组成(%),,,|,,厨余类,纸类,橡塑类,其他|S1,20190211,55,12,14,19",
    "date last": "样品编号,厨余类,纸类,橡塑类,其他,采样日期|S1,55,12,14,19,2019/2/11",
}
ONE_WAY = {
    "long": "日期,样品编号,组分,占比(%)|" + "|".join(f"2019-02-11,S1,{name},{share}" for name, share in MIX.items()),
    "date in a caption": "检测报告|采样日期：2019年2月11日|组分,单位,S1|厨余类,%,55|纸类,%,12|橡塑类,%,14|其他,%,19",
    "labels last": "S1,样品编号|2019-02-11,采样日期|55,厨余类|12,纸类|14,橡塑类|19,其他",
    "wet and dry": """样品编号,S1,S1|采样日期,2019-02-11,2019-02-11|,湿基,干基|厨余类,55,30|纸类,12,20|橡塑类,14,25
        其他,19,25""",
}


def samples(table, **options):
    content = read(table, **options)
    assert [str(problem) for problem in content.notes.problems] == []
    return [(str(s.day), s.name, {waste: plain(share) for waste, share in s.shares.items()}) for s in content.samples]


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("sheet", [*SHEETS, *ONE_WAY])
def test_every_sheet_in_every_format(sheet, saved):
    assert samples(SAVED[saved](rows_of((SHEETS | ONE_WAY)[sheet]))) == [("2019-02-11", "S1", MIX)]


@pytest.mark.parametrize("sheet", SHEETS)
def test_every_sheet_turned(sheet):
    assert samples(as_csv(turned(rows_of(SHEETS[sheet])))) == [("2019-02-11", "S1", MIX)]


def test_cells_formatted_as_per_cent():
    rows = rows_of("date,sample,food (%),paper (%),plastics (%),other (%)|2019-02-11,S1,0.55,0.12,0.14,0.19")
    for data in (as_xlsx(rows, formats={f"{c}2": "0.00%" for c in "CDEF"}), as_xls(rows, percent=range(2, 6))):
        assert samples(data) == [("2019-02-11", "S1", MIX)]
    assert "adds up to 1 %" in problems(as_xlsx(rows))


def test_points_sources_and_cells():
    table = "date,point,source,food (%),灰土(%),砖瓦(%)|2019-02-11,入炉,Lab 7,60,30,10|2019-02-11,gate,,100,,"
    first, second = read(table).samples
    assert (first.name, first.point, first.source) == ("2019-02-11", "furnace", "Lab 7")
    assert first.cells == {"food": "D2", "other": "E2 + F2"}
    assert (second.name, second.point, dict(second.shares)) == ("2019-02-11 #2", "gate", {"food": 100})


def test_a_title_names_the_point():
    (sample,) = read("入炉垃圾组分|样品名称,样品编号,日期,厨余类,纸类|生活垃圾,S1,2019-02-11,60,40").samples
    assert (sample.name, sample.point) == ("S1", "furnace")


def test_an_unknown_category_is_asked_about():
    table = "日期,厨余类(%),纸类(%),贝壳(%)|2019-02-11,60,30,10"
    assert '--map "贝壳=…"' in problems(table)
    assert samples(table, map={"贝壳": "other"})[0][2] == {"food": "60", "paper": "30", "other": "10"}


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("date,food (%),paper (%)|2019-02-11,60,40.6", "adds up to 100.6 %"),
        ("date,food (%),paper (%)|2019-02-11,110,-10", "C2: paper (%) of sample 2019-02-11: -10 is below zero"),
        ("date,food (%),paper (%)|,60,40", "a sample needs its date"),
        ("date,point,food (%),paper (%)|2019-02-11,roof,60,40", '"roof" is not a known sampling point'),
        ("date,food (kg),paper (kg),total (kg)|2019-02-11,60,30,100", "adds up to 90 %"),
        ("物理组成（干基，%）|日期,厨余类,纸类|2019-02-11,60,40", "dry basis"),
    ],
)
def test_refusals(table, expected):
    assert expected in problems(table)
