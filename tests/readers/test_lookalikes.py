"""Made-up tables with something that looks like a figure of the plant's and is none, or the other way round."""

import pytest

from tests.readers.files import figures, problems, read, waste_kg

INVOICES = "上网电费结算|结算月份,发票号码,上网电量(MWh),{}|2021-03,001,9000,{}|2021-03,002,8900,{}"
GATE = "2021年4月进厂垃圾统计|{},净重(吨),备注|锦江区,1000,|青羊区,100,|"
MARCH = "|项目,单位,本月|入炉垃圾量,吨,300"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        *((INVOICES.format("状态", word, "正常"), ["2021-03 8900"]) for word in ("已红冲", "已冲销", "作废", "暂估")),
        (INVOICES.format("项目", "基础电费", "补贴电费"), ["2021-03 9000"]),
        (INVOICES.format("备注", "标杆电费", "国补"), ["2021-03 9000"]),
        (INVOICES.format("备注", "", "原发票作废重开"), ["2021-03 17900"]),
        (INVOICES.format("状态", "已开票", "已收款"), ["2021-03 17900"]),
        ("柴油台账|日期,出库(t),备注|2021-03-01,1,|2021-03-10,12,原单作废，此为补开|2021-03-12,3,", ["2021-03 16"]),
        ("month,waste_fed (t),notes|2021-01,3,planned outage|2021-02,2,cancelled shutdown", ["2021-01 3", "2021-02 2"]),
        ("月份,入炉量(t),备注|2021-01,3,1张磅单作废|2021-02,2,已取消检修|2021-03,9,计划数", ["2021-01 3", "2021-02 2"]),
        *((GATE.format(name) + "合计,1100,", ["2021-04 1100"]) for name in ("区域", "来源", "单位")),
        (GATE.format("区域") + "污泥,300,|合计,1400,", ["2021-04 1100"]),
        (GATE.format("区域") + "城东区,300,污泥|合计,1400,", ["2021-04 1100"]),
        ("进厂垃圾统计|月份,锦江区(t),青羊区(t),工业固废(t),合计(t)|2021-04,1000,100,300,1400", ["2021-04 1100"]),
        ("月份,入厂垃圾量(t),其中：生活垃圾(t)|2021-01,300,280", ["2021-01 280"]),
        ("2021年3月上网电量结算单|时段,电量(MWh)|峰,300|其中：尖,100|平,400|谷,200", ["2021-03 900"]),
        ("2021年3月生产月报" + MARCH + "|注：统计区间为2月26日至3月25日", ["2021-02-26/2021-03-25 300"]),
        ("2021年3月上半月生产报表" + MARCH, ["2021-03-01/2021-03-15 300"]),
        ("2021年3月下旬生产旬报" + MARCH, ["2021-03-21/2021-03-31 300"]),
        ("2021年3月生产月报（1-15日）" + MARCH, ["2021-03-01/2021-03-15 300"]),
        ("截至2021年3月底生产情况" + MARCH, ["2021-03 300"]),
        ("2021年3月生产月报|项目,单位,本月,年度完成|入炉垃圾量,吨,300,880", ["2021-03 300"]),
        *(
            (f"上网电费发票|开票日期,发票号码,上网电量(MWh),备注|2022-01-09,002,8000,{remark}", ["2021-12 8000"])
            for remark in ("所属期2021年12月", "2021年12月电费")
        ),
        ("月份,上网电量(MWh),净上网电量(MWh)|2021-01,900,890", ["2021-01 900"]),
        ("月份,柴油消耗量(t),生产用柴油(t),车辆用柴油(t)|2021-01,9,6,3", ["2021-01 9"]),
        ("月份,入厂垃圾量(t),垃圾清运量(t)|2021-01,900,990", ["2021-01 900"]),
        ("月份,上网电量|2021-02,9000|注：本月起电量以兆瓦时计", ["2021-02 9000"]),
        ("月份,上网电量|2021-02,9000|（MWh）", ["2021-02 9000"]),
    ],
)
def test_what_counts(table, expected):
    assert [figure.partition(" ")[2] for figure in figures(table)] == expected


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (INVOICES.format("备注", "", "红字发票"), "C4"),
        (INVOICES.format("备注", "", "作废重开"), "C4"),
        (INVOICES.format("状态", "争议中", "正常"), "C3"),
        *(
            (f"月份,入炉量(t)|2021-01,3|2021-02,5（{word}）", "B3")
            for word in ("累计", "1-2月合计", "计划", "去年同期")
        ),
        ("截至2021年3月底生产情况|项目,单位,数量|入炉垃圾量,吨,900", "running totals"),
        ("2021年3月集团生产月报|电厂,入炉量(t)|万兴厂,300|九江厂,500|合计,800", "万兴厂"),
    ],
)
def test_what_is_a_question(table, expected):
    assert expected in problems(table)


def test_the_answers_to_those_questions():
    group = "2021年3月集团生产月报|电厂,入炉量(t)|万兴厂,300|九江厂,500|合计,800"
    assert figures(group, map={"九江厂": "ignore"}) == ["waste_fed 2021-03 300"]
    disputed = INVOICES.format("状态", "争议中", "正常")
    assert figures(disputed, map={"争议中": "valid"}) == ["electricity_exported 2021-03 17900"]
    meters = "2021年4月抄表单|项目,上期示数,本期示数,倍率|正向有功,100,200,1000"
    assert figures(meters, map={"正向有功": "上网电量"}, unit="kWh") == ["electricity_exported 2021-04 100"]


@pytest.mark.parametrize("other", ["参考值(%)", "设计值(%)", "体积百分比(%)", "去年同期(%)"])
def test_shares_that_are_no_sample(other):
    down = f"检测报告|采样日期,2021-03-01|组分,实测值(%),{other}|厨余,60,65|纸类,10,10|橡塑,20,15|其他,10,10"
    across = f"采样日期：2021-03-01|样品编号,厨余(%),纸类(%),橡塑(%)|S1,60,20,20|{other[:-3]},65,20,15"
    assert [[sample.shares["plastics"] for sample in read(table).samples] for table in (down, across)] == [[20], [20]]


@pytest.mark.parametrize("word", ["工业", "陈腐", "污泥", "拒收退回", "重复过磅", "测试"])
def test_any_column_may_say_that_a_load_is_no_fresh_waste(word):
    rows = f"1,2021-03-01 08:00,川A1,垃圾,工业园,10000|2,2021-03-01 09:00,川A2,垃圾,{word},9000"
    assert waste_kg("磅单号,时间,车号,货名,规格,净重(kg)|" + rows) == [10000]


@pytest.mark.parametrize("last", [",,440", "合计,,440"], ids=["unlabelled", "labelled"])
def test_a_sum_that_includes_sludge_is_not_the_waste_received(last):
    loads = "洁城环卫,生活垃圾,300|美境服务,生活垃圾,100|水务集团,脱水污泥,40"
    assert figures(f"2020年12月进厂统计|运输单位,品名,净重(吨)|{loads}|{last}") == ["waste_received 2020-12 400"]


METERS = "2020年电能表抄表记录|月份,表计名称,电量(MWh)|1月,1#发电机,1000|1月,2#发电机,2000|1月,{},2500|1月,{},100"


def test_an_unknown_meter_after_the_generators_is_a_question():
    table = METERS.format("青龙线", "甲乙丙")
    assert figures(table) == ["electricity_generated 2020-01 3000"]
    assert [each.label for each in read(table).notes.unknown] == ["青龙线", "甲乙丙"]


def test_a_direction_in_brackets_says_what_a_meter_measures():
    assert figures(METERS.format("甲乙表(上网)", "丙丁表(下网)")) == [
        "electricity_exported 2020-01 2500",
        "electricity_generated 2020-01 3000",
        "electricity_purchased 2020-01 100",
    ]


def test_rising_figures_under_a_multiplier_are_not_taken_for_energy():
    days = "|".join(f"2021-01-0{day},{6120 + 7 * day}" for day in range(1, 7))
    content = read(f"电量记录|日期,上网关口表(kWh)|倍率,35000|{days}")
    assert content.readings == []
    assert [each.label for each in content.notes.unknown] == ["上网关口表"]


def test_a_register_that_stands_still_beside_a_rising_one_gives_nothing():
    table = "电表底数记录|日期,上网关口表(kWh),下网关口表(kWh)|倍率,1000,1000|2021-01-01,6120,8.5|2021-01-02,6127,8.5"
    assert figures(table) == ["electricity_exported 2021-01-02 7", "electricity_purchased 2021-01-02 0"]
