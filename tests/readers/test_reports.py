"""Reports in the shapes and spellings that plants use. Every expected figure is worked out by hand."""

from datetime import date

import pytest

from tests.readers.files import SAVED, as_csv, as_xlsx, figures, problems, read, rows_of, turned, warnings

TWO_MONTHS = [
    "electricity_generated 2019-01 19414.79",
    "electricity_generated 2019-02 19398.93",
    "waste_fed 2019-01 44164.18",
    "waste_fed 2019-02 43385.27",
]
SHAPES = {
    "clean": "month,waste_fed (t),electricity_generated (MWh)|2019-01,44164.18,19414.79|2019-02,43385.27,19398.93",
    "unit row": "月份,垃圾入炉量,发电量|,万吨,万度|2019年1月,4.416418,1941.479|2019年2月,4.338527,1939.893",
    "named unit row": "月份,焚烧量,总发电量|单位,吨,MW·h|201901,44164.18,19414.79|201902,43385.27,19398.93",
    "blank corner": ",入炉量/t,发电量/万kW·h|2019/1,44164.18,1941.479|2019/2,43385.27,1939.893",
    "english": """Period,Waste incinerated [tonnes],Gross generation [GWh]|Jan 2019,44164.18,19.41479
        Feb 2019,43385.27,19.39893""",
    "full width": """月份,入炉垃圾量（吨）,发电量（万ｋＷｈ）|２０１９．１,４４１６４．１８,１９４１．４７９
        ２０１９．２,43385.27,1939.893""",
    "thousands": '年月,入炉量(t),发电量(度)|2019-1,"44,164.18","19,414,790"|2019-2,"43,385.27","19,398,930"',
    "year and month": "年,月,入炉量(t),发电量(MWh)|2019,1,44164.18,19414.79|,2,43385.27,19398.93",
    "excel dates": "月份,入炉量(t),发电量(MWh)|43466,44164.18,19414.79|43497,43385.27,19398.93",
    "firsts": "month,入炉量(t),发电量(MWh)|2019/1/1,44164.18,19414.79|2019/2/1,43385.27,19398.93",
    "ranges": """期间,入炉量(t),发电量(MWh)|2019-01-01至2019-01-31,44164.18,19414.79
        2019.2.1-2019.2.28,43385.27,19398.93""",
    "long": """period,reading,value,unit|2019-01,waste_fed,44164.18,t|2019-01,发电量,1941.479,万kWh
        2019-02,waste_fed,43385270,kg|2019-02,发电量,19398.93,MWh""",
    "long, carried": """月份,指标,单位,数值,备注|2019年1月,入炉量,吨,44164.18,|,发电量,MWh,19414.79,检修
        2019年2月,入炉量,吨,43385.27,|,发电量,MWh,19398.93,""",
    "look-alikes": """月份,入炉量(t),计划发电量(MWh),发电量(MWh),累计发电量(MWh),吨垃圾发电量,去年同期发电量,发电量(%)
        2019-01,44164.18,1,19414.79,19414.79,440,3,4|2019-02,43385.27,1,19398.93,38813.72,447,3,4""",
    "phases beside the whole": """月份,入炉量(t),一期发电量(MWh),二期发电量(MWh),全厂发电量(MWh)
        2019-01,44164.18,10000,9414.79,19414.79|2019-02,43385.27,10000,9398.93,19398.93""",
    "lines alone": """月份,1#炉入炉量(t),2#炉入炉量(t),发电量(MWh)
        2019-01,44000,164.18,19414.79|2019-02,43000,385.27,19398.93""",
    "totals": """月份,入炉量(t),发电量(MWh)|2019-01,44164.18,19414.79|2019-02,43385.27,19398.93
        一季度,87549.45,38813.72|合计,87549.45,38813.72|平均,43774.7,19406.9""",
}
TITLED = {
    "across": """某厂2019年生产月报|单位：某公司,,,制表日期：2020-01-05||序号,项目,单位,一月,二月,1-2月累计,全年
        1,入炉垃圾量,吨,44164.18,43385.27,87549.45,87549.45|2,发电量,万kWh,1941.479,1939.893,3881.372,3881.372
        3,厂用电率,%,16,17,,|制表：甲,,审核：乙""",
    "bare months": "2019年度报表|月份,入炉量(t),发电量(MWh)|1,44164.18,19414.79|2,43385.27,19398.93",
    "spaced units": "2019年|单位：10⁴ t、万 kWh|月份,入炉量,发电量|1月,4.416418,1941.479|2月,4.338527,1939.893",
    "units in a caption": "2019年|单位：吨、万kWh|月份,入炉量,发电量|1月,44164.18,1941.479|2月,43385.27,1939.893",
    "two-row header": """2019年月报|月份,垃圾量(吨),,发电量(万kWh),,|,库存,入炉,本月,累计,去年同期
        1月,5,44164.18,1941.479,1941.479,7|2月,5,43385.27,1939.893,3881.372,7""",
    "phases under a name": """2019年月报|月份,入炉量(吨),,,发电量(MWh)|,一期,二期,合计,
        1月,44000,164.18,44164.18,19414.79|2月,43000,385.27,43385.27,19398.93""",
    "plan and actual": """2019年月报|项目,单位,1月,,2月,|,,计划,实际,计划,实际
        入炉量,t,1,44164.18,1,43385.27|发电量,MWh,2,19414.79,2,19398.93""",
    "year over months": "项目,单位,2019年,|,,1月,2月|入炉量,t,44164.18,43385.27|发电量,MWh,19414.79,19398.93",
    "groups and sections": """2019年月报|类别,指标,单位,1月,2月|一、垃圾|垃圾,1、入炉量,t,44164.18,43385.27
        ,库存量,t,5,6
        二、电量|电量,发电量,MWh,19414.79,19398.93|,其中：1#机,MWh,9000,9000|,2#机,MWh,10414.79,10398.93""",
    "quarters": """2019年|指标,单位,一季度,,|,,1月,2月,小计|入炉量,t,44164.18,43385.27,87549.45
        发电量,MWh,19414.79,19398.93,38813.72""",
    "parts under a bare name": """2019年|项目,单位,1月,2月|入炉量,t,44164.18,43385.27|累计,t,44164.18,87549.45
        发电量,MWh,,|其中：一期,MWh,19000,19000|二期,MWh,414.79,398.93|厂用电量,MWh,3,3|一期,MWh,1,1""",
    "unit under the header": "月份,入炉量,发电量|单位：吨、MWh|2019-01,44164.18,19414.79|2019-02,43385.27,19398.93",
    "stacked": """2019年1月生产月报|项目,单位,本月,年累计|入炉量,t,44164.18,44164.18|发电量,MWh,19414.79,19414.79|
        2019年2月生产月报|项目,单位,本月,年累计|入炉量,t,43385.27,87549.45|发电量,MWh,19398.93,38813.72""",
    "side by side": """2019年|月份,入炉量(t),发电量(MWh),月份,入炉量(t),发电量(MWh)
        1月,44164.18,19414.79,2月,43385.27,19398.93""",
    "rows of phases": """2019年|月份,期别,入炉量(t),发电量(MWh)|1月,一期,44000,19000|,二期,164.18,414.79
        ,小计,44164.18,19414.79
        2月,一期,43000,19000|,二期,385.27,398.93|,小计,43385.27,19398.93|合计,,87549.45,38813.72""",
    "a table for each reading": """入炉垃圾量统计表(吨)|年份,1月,2月|2019,44164.18,43385.27|
        发电量统计表(MWh)|年份,1月,2月|2019,19414.79,19398.93""",
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("shape", [*SHAPES, *TITLED])
def test_every_shape_in_every_format(shape, saved):
    data = SAVED[saved](rows_of((SHAPES | TITLED)[shape]))
    assert figures(data) == TWO_MONTHS
    assert "add up" not in warnings(data)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_turned(shape):
    assert figures(as_csv(turned(rows_of(SHAPES[shape])))) == TWO_MONTHS


def test_merged_headers():
    table = "2019年月报|月份,电量(万kWh),,入炉量(t)|,发电,厂用电,|1月,1941.479,3,44164.18|2月,1939.893,3,43385.27"
    assert figures(as_xlsx(table, merges=["A1:D1", "A2:A3", "B2:C2", "D2:D3"])) == TWO_MONTHS


def test_a_figure_merged_over_two_months_is_refused():
    assert "B2: 5 is merged" in problems(as_xlsx("month,diesel (t)|2019-01,5|2019-02,", merges=["B2:B3"]))


@pytest.mark.parametrize(
    ("heading", "value", "expected"),
    [
        ("入厂垃圾量(万吨)", "5.383044", "waste_received 2019-03 53830.44"),
        ("上网电量(10⁴kWh)", "1623.067", "electricity_exported 2019-03 16230.67"),
        ("购网电量（千瓦时）", "1410", "electricity_purchased 2019-03 1.41"),
        ("天然气用量(Nm³)", "142900", "natural_gas 2019-03 14.29"),
        ("天然气(万Nm³)", "14.29", "natural_gas 2019-03 14.29"),
        ("natural_gas (10^4 Nm3)", "14.29", "natural_gas 2019-03 14.29"),
        ("渗滤液处理量(m³)", "9523", "wastewater 2019-03 9523"),
        ("COD(g/L)", "47.193", "cod 2019-03 47193"),
        ("0#柴油消耗量(公斤)", "11360", "diesel 2019-03 11.36"),
        ("waste_fed.plastics (t)", "12", "waste_fed.plastics 2019-03 12"),
        ("pretreatment_temperature (°C)", "120", "pretreatment_temperature 2019-03 120"),
        ("热处理温度(℃)", "120", "pretreatment_temperature 2019-03 120"),
        ("heat_generated (MWh)", "10", "heat_generated 2019-03 36"),
        ("发电量 Generation (MWh)", "1.5E+04", "electricity_generated 2019-03 15000"),
    ],
)
def test_labels_and_units(heading, value, expected):
    assert figures(f"月份,{heading}|2019.3,{value}") == [expected]


def test_days_down_with_subtotals():
    table = "2019年生产日报|日期,入炉量(t)|1月30日,10|1月31日,20|1月小计,30|2月1日,5|2月小计,5|总计,35"
    assert figures(table) == ["waste_fed 2019-01-30 10", "waste_fed 2019-01-31 20", "waste_fed 2019-02-01 5"]
    assert warnings(table) == ""


def test_a_form_with_31_days_in_february():
    days = ",".join(map(str, range(1, 32)))
    table = f"2019年2月生产日报|项目,单位,{days},合计|入炉量,t,{'2,' * 28},,0,56"
    assert figures(table) == sorted(f"waste_fed 2019-02-{day:02d} 2" for day in range(1, 29))
    assert "2019-02-29 is not a possible date" in problems(table.replace("2,,,0", "2,2,,0"))


def test_days_under_a_merged_heading():
    table = "2019年3月|项目,单位,日期,,,合计|,,1,2,3,|入炉量,t,5,6,7,18"
    data = as_xlsx({"日报": table}, merges=["A2:A3", "B2:B3", "C2:E2", "F2:F3"])
    assert figures(data) == ["waste_fed 2019-03-01 5", "waste_fed 2019-03-02 6", "waste_fed 2019-03-03 7"]
    assert figures("2019年|日期,入炉量(t)|3-2,5|3-13,6") == ["waste_fed 2019-03-02 5", "waste_fed 2019-03-13 6"]


def test_one_day_to_a_sheet():
    sheets = {f"{day}日": f"2019年1月生产日报|项目,单位,本日,本月,本年|入炉量,t,{day},99,999" for day in (5, 6)}
    assert figures(as_xlsx(sheets)) == ["waste_fed 2019-01-05 5", "waste_fed 2019-01-06 6"]


def test_a_sheet_to_a_year_and_hidden_sheets():
    sheets = {name: f"月份,入炉量(t)|1月,{value}" for name, value in [("2019", 1), ("2020年", 2), ("2021", 3)]}
    data = as_xlsx(sheets | {"2022年计划": "月份,入炉量(t)|1月,4", "说明": "本表由生产部填写"}, hidden=["2021"])
    assert figures(data) == ["waste_fed 2019-01 1", "waste_fed 2020-01 2"]
    assert figures(data, sheets=["2021"]) == ["waste_fed 2021-01 3"]


def test_phase_sheets():
    phases = {"一期": "month,waste_fed (t)|2019-01,1|2019-02,1", "二期": "month,waste_fed (t)|2019-01,2|2019-02,"}
    assert figures(as_xlsx(phases)) == ["waste_fed 2019-01 3"]
    assert "2019-02 lacks a phase" in warnings(as_xlsx(phases))
    whole = as_xlsx(phases | {"汇总": "month,waste_fed (t)|2019-01,9"})
    assert figures(whole) == ["waste_fed 2019-01 9"]
    assert "is 9 t, but its parts add up to 3 t" in warnings(whole)


def test_a_crediting_year_across_two_years():
    table = "{}|项目,11月,12月,1月|柴油(t),1,2,3"
    expected = ["diesel 2019-11 1", "diesel 2019-12 2", "diesel 2020-01 3"]
    assert figures(table.format("2019年11月-2020年1月")) == expected
    assert figures("项目,2019年11月,12月,1月|柴油(t),1,2,3") == expected
    assert "start again" in problems(table.format("2020年度"))


def test_last_years_total_does_not_lend_its_year():
    assert figures("2019年月报|项目,2018年,1月,2月|柴油(t),99,1,2") == ["diesel 2019-01 1", "diesel 2019-02 2"]
    assert figures("月份,柴油(t)|2019年|12月,1|2020年|1月,2") == ["diesel 2019-12 1", "diesel 2020-01 2"]


def test_figures_that_look_like_a_header():
    assert figures("日处理2000吨电厂2019年月报|月份,柴油(t),汽油(t)|1,2,3") == [
        "diesel 2019-01 2",
        "gasoline 2019-01 3",
    ]


def test_a_month_that_lacks_a_tariff_stays_missing():
    rows = "|1月,尖,1|1月,峰,2|1月,谷,3|2月,峰,2|2月,谷,3|3月,峰,2"
    assert figures("2019年|月份,时段,下网电量(MWh)" + rows) == [
        f"electricity_purchased 2019-0{n}" for n in ("1 6", "2 5")
    ]


def test_october_that_lost_its_zero():
    table = "月份,柴油(t)|" + "|".join(f"2019.{month},{month}" for month in range(1, 13))
    expected = [f"diesel 2019-{month:02d} {month}" for month in range(1, 13)]
    assert figures(table) == figures(as_xlsx(table)) == expected


def test_date_cells():
    months = [["日期", "柴油(t)"], *([date(2019, month, 1), month] for month in (1, 2, 3))]
    assert figures(as_xlsx(months)) == ["diesel 2019-01 1", "diesel 2019-02 2", "diesel 2019-03 3"]
    assert figures(as_xlsx(months[:2])) == ["diesel 2019-01-01 1"]
    assert figures("date,diesel (t)|02/01/2019,1|13/01/2019,2") == ["diesel 2019-01-02 1", "diesel 2019-01-13 2"]


def test_decimal_commas():
    assert figures("月份;柴油(t);入炉量(t)\n2019-01;11,36;44.164\n".encode()) == [
        "diesel 2019-01 11.36",
        "waste_fed 2019-01 44164",
    ]
    assert "ambiguous" in problems(b"month;diesel (t)\n2019-01;11,360\n")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("date,diesel (t)|01/02/2019,1", "A2: the date 01/02/2019 is ambiguous"),
        ("月份,柴油(t)|2019.1,1", "A2: the date 2019.1 is ambiguous"),
        ("date,diesel (t)|Jan-19,1", "A2: the date jan-19 is ambiguous"),
        ("month,diesel (t)|2019-13,1", "A2: 2019-13 is not a possible date"),
        ("month,diesel (t)|2019-01,1|soon,1", 'A3: "soon" is not a date'),
        ("month,diesel (t)|2019-01,1|,1", "B3: this figure of diesel has no date"),
        ("月份,柴油(t)|1月,1", "no year"),
        ('月份,柴油(t)|"201,901",1', 'A2: "201,901" is not a date'),
        ("month,diesel (t)|2019-02-26至2019-01-25,1", "2019-01-25"),
        ("month,diesel (t)|2019-01,nan", '"nan" is not a number'),
        ("month,diesel (t)|2019-01,inf", '"inf" is not a number'),
        ("month,diesel (t)|2019-01,1e999", "too large"),
        ("month,diesel (t)|2019-01,12公斤", "公斤"),
        ("month,diesel (t)|2019-01,12万", "not a number"),
        ("month,diesel (t)|2019-01,12①", "not a number"),
        ("month,diesel (t)|2019-01,(12)", "not a number"),
        ('month,diesel (t)|2019-01,"1,23"', "not a number"),
        ("month,diesel (t)|2019-01,1,234", "C2: 234 has no heading"),
        ("month,diesel (MWh)|2019-01,1", "B1: Diesel cannot be in the unit MWh"),
        ("month,diesel (gal)|2019-01,1", "B1: Diesel cannot be in the unit gal"),
        ("month,diesel|2019-01,1", "B1: diesel has no unit"),
        ("month,waste_fed (t),diesl (t)|2019-01,1,2", "C1: diesl is not a known reading. Did you mean diesel?"),
        ("month,柴油(升)|2019-01,1", "--density"),
        ("月份,发电量(万)|2019-01,1", "cannot be in the unit 万"),
        ("时间,发电量(MWh)|2019-01-01 01:00,5|2019-01-01 02:00,5", "several times of day"),
        ("月份,项目,单位,数值(kWh)|2019-01,发电量,万kWh,5", "both in 万kWh and in kWh"),
        ("月份,甲项(t)|2019-01,5", '--map "甲项='),
        ("2019年累计生产报表|月份,柴油(t)|1月,5|2月,9", "running totals"),
        ("month,waste_fed (t),coal (t)|2019-01,1,2", "C1: coal is not a known reading"),
        (
            "日期,岗位,入炉量(吨)|2019-03-01,A,5|2019-03-01,B,5|2019-03-01,C,5",
            "C3: 入炉量 has the same value at file, C2",
        ),
        ("2019年月报(设计 1000 t)|月份,入炉量|1月,44164", "has no unit"),
        ("2019年月报(1000t)|月份,入炉量|1月,44164", "has no unit"),
        ("2019年月报(10000吨)|月份,入炉量|1月,44164", "has no unit"),
        ("Unit: million kWh|月份,上网电量|2019-01,5", "has no unit"),
        ("单位：kWh|月份,上网电量|2019-01,5|单位：万kWh|2019-02,5", "has no unit"),
        ("生产月报|日期：2020-01-05|月份,柴油(t)|11月,5|12月,9", "the date on which it was written"),
        (b"", "the file is empty"),
        ("", "no readings, samples or tickets"),
    ],
)
def test_refusals(table, expected):
    assert expected in problems(table)


def test_a_copied_sheet_with_last_years_title():
    assert "different dates" in problems(as_xlsx({"2020年": "2019年生产月报|月份,柴油(t)|1月,5"}))


def test_what_a_workbook_hides():
    table = [["month", "diesel (t)"], ["2019-01", "=1+1"], ["2019-02", 0.5], ["2019-03", 5000], ["2019-04", "#N/A"]]
    found = problems(as_xlsx(table, formats={"B3": "0%", "B4": "0.0,"}), blank_is_zero=True)
    for expected in ("B2: diesel for 2019-01: the formula =1+1 has no stored result", '"50%"', "B4", "error #N/A"):
        assert expected in found
    assert "B2: diesel for 2019-01: the cell holds the error #DIV/0!" in problems(
        SAVED["xls"](rows_of("month,diesel (t)|2019-01,#DIV/0!"))
    )


def test_blank_cells():
    table = "month,diesel (t),cod (mg/L),waste_fed (t)|2019-01,,,5|2019-02,—,7,5"
    fed = ["waste_fed 2019-01 5", "waste_fed 2019-02 5"]
    assert figures(table) == ["cod 2019-02 7", *fed]
    assert figures(table, blank_is_zero=True) == ["cod 2019-02 7", "diesel 2019-01 0", "diesel 2019-02 0", *fed]


def test_a_blank_whole_is_not_zero_beside_its_parts():
    table = "month,柴油(t),一期柴油(t),二期柴油(t)|2019-01,,1,2"
    assert figures(table, blank_is_zero=True) == ["diesel 2019-01 3"]


def test_stacked_phases_and_the_day_of_writing():
    table = "2019年月报（{}）|日期：2020-01-05|月份,柴油(t)|12月,{}|"
    stacked = "目录：一期、二期、全厂|" + "".join(
        table.format(*each) for each in [("一期", 1), ("二期", 2), ("全厂", 3)]
    )
    assert figures(stacked) == ["diesel 2019-12 3"]


def test_options():
    table = "月份,上网电量,三号罐(L),入炉量(t)|2019-01,1563.2,1000,5"
    given = {"unit": "万度", "map": {"三号罐": "柴油"}, "density": {"diesel": "840kg/m3"}}
    assert figures(table, **given) == [
        "diesel 2019-01 0.84",
        "electricity_exported 2019-01 15632",
        "waste_fed 2019-01 5",
    ]
    assert "the file gives 入炉量 in t, but --unit says kg" in problems(table, unit={"入炉量": "kg", "": "MWh"})
    assert [each.label for each in read(table, unit="MWh").notes.unknown] == ["三号罐"]


def test_a_wrong_total_is_reported_and_never_counted():
    table = "month,diesel (t)|2019-01,1.5|2019-02,2.5|合计,5.0"
    assert figures(table) == ["diesel 2019-01 1.5", "diesel 2019-02 2.5"]
    assert "C4: the total" in warnings("日期,柴油(t),柴油累计(t)|2019-03-01,5,105|2019-03-02,6,111|2019-03-03,6,199")
    assert "B4: the total of diesel is 5 t, but its figures add up to 4 t" in warnings(table)


METERS = "结算月份,计量项目,{}上期示数,本期示数,倍率,电量(kWh)|"
SETTLEMENTS = {
    "plain": METERS.format("") + "201901,上网电量,100,110.5,1000,10500",
    "no energy": "月份,项目,起码,止码,倍率,单位|201901,上网电量,100,110.5,1000,kWh",
    "rollover": METERS.format("") + "201901,上网电量,9995,5.5,1000,10500",
    "rollover unstated": METERS.format("") + "201901,上网电量,9995,5.5,1000,",
    "in 万kWh": METERS.format("").replace("kWh", "万kWh") + "201901,上网电量,100,110.5,1000,1.05",
    "tariffs": METERS.format("时段,") + "201901,上网电量,峰,0,4,1000,4000|,,平,0,5,1000,5000|,,谷,0,1.5,1000,1500",
    "tariffs and total": METERS.format("时段,")
    + "201901,上网电量,总,0,10.5,1000,10500|201901,上网电量,尖,0,4,1000,4000|201901,上网电量,谷,0,6.5,1000,6500",
    "tariffs and sum": METERS.format("时段,") + "201901,上网电量,峰,0,4,1000,4000|,,谷,0,6.5,1000,6500|,,合计,,,,10500",
    "tariffs in labels": METERS.format("") + "201901,上网电量(峰),0,4,1000,4000|201901,上网电量-谷,0,6.5,1000,6500",
    "tariffs across": "电量结算单(kWh)|月份,项目,尖,峰,平,谷,合计|2019-01,上网电量,500,4000,5000,1000,10500",
    "check meter": METERS.format("电表,")
    + "201901,上网电量,主表,0,10.5,1000,10500|201901,上网电量,副表,0,10.4,1000,10400",
    "changed meter": METERS.format("表号,") + "201901,上网电量,A1,50,54,1000,4000|201901,上网电量,B2,0,6.5,1000,6500",
    "named in the title": """某公司2019年上网电量结算单|倍率：1000,单位：kWh|月份,上月表码,本月表码,电价,金额(元)
        1月,100,110.5,0.65,6825""",
    "bare registers": "月份,项目,上期,本期,倍率,单位|201901,上网电量,100,110.5,1000,kWh",
    "wide": "月份,上网电量(kWh),,,|,上期示数,本期示数,倍率,电量|2019-01,100,110.5,1000,10500",
    "named in the last column": "月份,上期示数,本期示数,倍率,上网电量(kWh)|201901.0,100,110.5,1000,",
    "invoices": "开票日期,发票号,上网电量(kWh)|2019-01-05,0412,5250|2019-01-20,0413,5250",
    "with its direction": METERS.format("") + "201901,正向有功(上网),100,110.5,1000,10500",
    "turned": "结算月份,201901|计量项目,上网电量|上期示数,100|本期示数,110.5|倍率,1000|抄见电量(kWh),10500",
    "read next month": """电费年月,抄表日期,项目,上期示数,本期示数,倍率,电量(度)
        201901,2019-02-01,上网,100,110.5,1000,10500""",
    "from and to": "起始日期,截止日期,项目,起码,止码,倍率,电量(度)|2019-01-01,2019-02-01,上网,100,110.5,1000,10500",
}


@pytest.mark.parametrize("saved", ["csv", "xlsx"])
@pytest.mark.parametrize("shape", SETTLEMENTS)
def test_settlements(shape, saved):
    data = SAVED[saved](rows_of(SETTLEMENTS[shape]))
    assert figures(data) == ["electricity_exported 2019-01 10.5"]
    assert read(data).readings[0].kind == "settlement"
    assert "add up" not in warnings(data)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (METERS.format("") + "201901,上网电量,100,110.5,1000,15000", "is 10500, but the sheet states 15000"),
        (METERS.format("") + "201901,上网电量,500,400,1000,", "falls from 500 to 400"),
        (METERS.format("") + "201901,上网电量,100,110.5,,10500", "lacks the meter's multiplier"),
        (METERS.format("") + "201901,上网电量,,110.5,1000,", "lacks the previous register"),
        (METERS.format("") + "201901,正向有功,100,110.5,1000,10500", '--map "正向有功='),
        (
            METERS.format("表号,") + "201901,上网电量,1,0,10.5,1000,10500|201901,上网电量,2,0,10.49,1000,10490",
            "two meters",
        ),
    ],
)
def test_settlement_refusals(table, expected):
    assert expected in problems(table)


def test_a_meter_read_on_the_first_gives_the_month_before():
    rows = "|".join(f"2019-0{n}-01,上网,{n},{n + 1},1000,1000" for n in (2, 3, 4))
    table = "抄表日期,项目,起码,止码,倍率,电量(度)|" + rows
    assert figures(table) == [f"electricity_exported 2019-0{n} 1" for n in (1, 2, 3)]
    assert "up to the day before its own date" in warnings(table)


def test_a_register_that_jumps_between_months():
    table = METERS.format("") + "201901,上网电量,0,10,10,100|201902,上网电量,8,14,10,60"
    assert "C3: 上网电量 for 2019-02: the register starts at 8, but ended at 10" in warnings(table)


def test_a_settlement_shows_its_working():
    (reading,) = read(SETTLEMENTS["rollover"]).readings
    assert (reading.typed, reading.origin.cell) == ("(5.5 + 10000 − 9995) × 1000", "C2:F2")


def test_phases_named_after_their_year_and_what_only_they_hold():
    phase = "月份,发电量(MWh),柴油(t)|1月,50,3"
    book = as_xlsx({"2019一期": phase, "2019二期": phase, "2019全厂": "月份,发电量(MWh)|1月,100"})
    assert figures(book) == ["electricity_generated 2019-01 100"]
    assert "C2: the whole plant's sheet lacks 柴油" in warnings(book)


def test_days_that_start_again_after_a_gap_are_refused():
    assert "start again" in problems("2019年3月生产日报|日期,发电量(MWh)|26,1|30,2|2,3")


def test_a_header_of_dates_may_end_in_a_note():
    found = figures("项目,2019年1月,2019年2月,2019年3月,制表:甲|发电量(MWh),1,2,3,")
    assert found == [f"electricity_generated 2019-0{month} {month}" for month in (1, 2, 3)]


def test_billed_energy_that_differs_from_the_metered_is_pointed_out():
    table = "月份,项目,上期示数,本期示数,倍率,抄见电量(kWh),结算电量(kWh)|2019-01,上网电量,1,3,1000,2000,{}"
    assert "G2: 上网电量 is metered as 2 MWh but billed as 1.99 MWh" in warnings(table.format(1990))
    assert warnings(table.format(2000)) == ""


def test_a_long_table_of_fuels_with_weekdays():
    assert figures('Date,Fuel,消耗量,Unit|"Friday, March 1, 2019",Diesel,2,t') == ["diesel 2019-03-01 2"]
