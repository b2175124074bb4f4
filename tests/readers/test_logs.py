import pytest

from tests.readers.files import SAVED, as_csv, as_xlsx, figures, problems, read, rows_of, turned, warnings

# 24 h × 100 Nm³/h × 50 % × 0.716 kg/m³ = 859.2 kg, of which two hours, 71.6 kg, met no flame.
FLARED = ["methane_flared 2019-03-05 0.8592", "methane_unburnt 2019-03-05 0.0716"]
FLARE = "时间,沼气流量(Nm³/h),甲烷浓度(%),火焰状态"


def log(header, row, hours=range(24)):
    """`row` has the hour, and the words for a flame and for none."""
    return "|".join(
        [header, *(row.format(h=h, flame="无" if h in (3, 4) else "有", bit=int(h not in (3, 4))) for h in hours)]
    )


FLARES = {
    "plain": log(FLARE, "2019-03-05 {h}:00,100,50,{flame}"),
    "english": log("time,flow (Nm3/h),CH4 fraction,flame", "2019-03-05T{h:02d}:00:00,100,0.5,{bit}"),
    "date apart": log("日期,时间,火炬流量(Nm3),CH4含量,火检", "2019/3/5,{h}:00,100,50%,{bit}"),
    "hours end": log("日期,小时,流量(Nm3/h),CH4(%),火焰(1=有)", "2019/3/5,{h},100,50,{bit}", range(1, 25)),
    "date in the title": "2019年3月5日火炬记录|" + log(FLARE, "{h}:00,100,50,{flame}") + "|合计,2400,,",
    # Half the flow at twice the pressure is the same gas.
    "actual flow": log(
        "时间,流量(m³/h),温度(℃),压力(kPa),甲烷浓度(%),火焰", "2019-03-05 {h}:00,50,0,202.65,50,{flame}"
    ),
    "half hours": FLARE + "".join(f"|2019-03-05 {h}:{m},100,50,{int(h > 1)}" for h in range(24) for m in ("00", "30")),
}


@pytest.mark.parametrize("saved", ["csv", "xlsx", "html"])
@pytest.mark.parametrize("shape", FLARES)
def test_flare_logs(shape, saved):
    data = SAVED[saved](rows_of(FLARES[shape]))
    assert figures(data) == FLARED
    assert {reading.kind for reading in read(data).readings} == {"log"}


def test_a_flare_log_turned():
    assert figures(as_csv(turned(rows_of(FLARES["plain"])))) == FLARED


def test_warm_gas_at_a_gauge_pressure():
    table = log("火炬|时间,流量(m3/h),温度(°C),压力(kPa),甲烷浓度(%)", "2019-03-05 {h}:00,100,30,3,50")
    (reading,) = read(table).readings
    assert float(reading.value) == pytest.approx(0.8592 * 104.325 / 101.325 * 273.15 / 303.15)


def test_a_fraction_formatted_as_per_cent():
    rows = rows_of(log(FLARE, "2019-03-05 {h}:00,100,0.5,{flame}"))
    assert figures(as_xlsx(rows, formats={f"C{row}": "0%" for row in range(2, 26)})) == FLARED


@pytest.mark.parametrize(
    "gap", ["", "|2019-03-06 23:00,100,,有", "|2019-03-06 23:00,,50,有", "|2019-03-06 23:00,100,50,"]
)
def test_a_day_with_an_hour_missing_stays_missing(gap):
    table = FLARES["plain"] + log("", "2019-03-06 {h}:00,100,50,有", range(23)) + gap
    assert figures(table) == FLARED
    assert "2019-03-06 has 23 complete rows where 24 are due" in warnings(table)


STEAM = "时间,主蒸汽流量(t/h),主蒸汽压力(MPa),主蒸汽温度(℃),给水温度(℃)"


def heat(table):
    content = read(table)
    assert content.notes.problems == []
    ((name, value),) = [(reading.name, float(reading.value)) for reading in content.readings]
    assert name == "heat_generated"
    return value


def test_steam_against_the_verification_values_of_if97():
    """IAPWS-IF97, table 15: 3335.68375 kJ/kg at 700 K and 3.5 kPa. Table 5: 115.331273 kJ/kg at 300 K and 3 MPa."""
    table = log(STEAM + ",给水压力(MPa)", "2019-03-05 {h}:00,50,0.0035,426.85,26.85,3")
    assert heat(table) == pytest.approx(24 * 50 * (3335.68375 - 115.331273) / 1000, rel=1e-7)


def test_two_boilers_and_an_idle_hour():
    """Steam tables: 3214.4 kJ/kg at 4 MPa and 400 °C, and 548.9 for water at 130 °C."""
    header = "时间,1#炉,,,,2#炉,,,|" + ",蒸汽流量(t/h),压力(MPa),温度(℃),给水温度(℃)" * 2
    table = log(header, "2019-03-05 {h}:00,50,4,400,130,30,4,400,130", range(23)) + "|2019-03-05 23:00,0,0,20,20,0,,,"
    assert heat(table) == pytest.approx(23 * 80 * (3214.4 - 548.9) / 1000, rel=1e-4)


def test_saturated_steam_is_vapour():
    """At 1 MPa water boils at 179.9 °C, into steam of 2777.1 kJ/kg. At 100 °C it has 419.8."""
    assert heat(log(STEAM, "2019-03-05 {h}:00,10,1,179,100")) == pytest.approx(240 * (2777.1 - 419.8) / 1000, rel=1e-4)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (log(FLARE.replace("Nm³", "m³"), "2019-03-05 {h}:00,100,50,有"), "no temperature and pressure"),
        (log(FLARE.replace("(%)", ""), "2019-03-05 {h}:00,100,0.5,有"), "甲烷浓度 has no unit"),
        (log(FLARE, "2019-03-05 {h}:00,100,150,有"), "more than 100 %"),
        (log(FLARE, "2019-03-05 {h}:00,-1,50,有"), "cannot be negative"),
        (log(FLARE, "2019-03-05 {h}:00,100,50,闪"), '--map "闪=lit"'),
        (log(FLARE, "2019-03-05 {h}:00,100,50,有", range(0, 24, 2)), "120 minutes apart"),
        (FLARES["plain"] + "|2019-03-05 7:00,90,50,有", "logged again"),
        (log("时间,沼气流量(Nm3/h),甲烷浓度(%)", "2019-03-05 {h}:00,100,50"), "went to a flare"),
        (log("火炬|时间,流量(Nm3/h),CH4(%),火焰探头", "2019-03-05 {h}:00,100,50,0"), '--map "火焰探头=flame"'),
        (log(FLARE, "2019-03-05 {h}:00,100,50,有", range(23)), "No day or month in it is complete"),
        (log(STEAM, "2019-03-05 {h}:00,50,4,200,130"), "it is not steam"),
        (log(STEAM, "2019-03-05 {h}:00,50,4000,400,130"), "outside the range"),
        (log(STEAM.rpartition(",")[0], "2019-03-05 {h}:00,50,4,400"), "no feedwater temperature"),
    ],
)
def test_refusals(table, expected):
    assert expected in problems(table)


def test_the_user_may_say_that_a_flow_is_normal():
    assert figures(FLARES["plain"].replace("Nm³", "m³"), unit={"沼气流量": "Nm3/h"}) == FLARED


def test_hours_written_as_intervals():
    rows = [f"{h}:00-{h + 1}:00,100,50,{'无' if h in (3, 4) else '有'}" for h in range(24)]
    assert figures("|".join(["2019年3月5日火炬记录", FLARE, *rows])) == FLARED


def by_period(heading, *periods, unit="t"):
    header = f"{heading},蒸汽量({unit}),蒸汽压力(MPa),蒸汽温度(℃),给水温度(℃)"
    return rows_of("|".join([header, *(f"{period},1000,4,400,130" for period in periods)]))


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize("periods", [("日期", "2019-03-01", "2019-03-02"), ("月份", "2019-03", "2019-04")])
def test_steam_in_tonnes_by_day_or_by_month(periods, turn):
    # Steam tables: 3214.4 kJ/kg at 4 MPa and 400 °C, and 548.9 kJ/kg for water at 130 °C.
    found = [each.split() for each in figures(as_csv(turn(by_period(*periods))))]
    assert [period for _, period, _ in found] == list(periods[1:])
    assert [float(value) for *_, value in found] == pytest.approx([2665.5] * 2, abs=0.2)


@pytest.mark.parametrize(
    "rows",
    [
        by_period("日期", "2019-03-01", "2019-03-02", unit="t/h"),
        by_period("日期", "2019-03-01", "2019-04-01"),
        by_period("日期", "2019-03-01", "2019-03-01", "2019-03-02"),
    ],
)
def test_steam_whose_rows_may_not_be_whole_days_is_refused(rows):
    assert "A log needs a row for every hour" in problems(as_csv(rows))


def test_a_daily_report_that_lists_its_steam_is_no_log():
    table = "日期,入炉量(t),蒸汽量(t),蒸汽压力(MPa),蒸汽温度(℃)|2019-03-01 00:00:00,1400,2400,4,400"
    assert figures(table) == ["waste_fed 2019-03-01 1400"]


def test_a_second_flare_with_only_its_flow():
    table = log("时间,1#火炬流量(Nm3/h),1#甲烷浓度(%),2#火炬流量(Nm3/h),火焰", "2019-03-05 {h}:00,100,50,70,{flame}")
    assert "D1: 2#火炬流量 lacks the columns that must go with it" in problems(table)
    assert figures(table, map={"2#火炬流量": "ignore"}) == FLARED


def test_monthly_steam_with_a_row_of_units():
    table = "月份,蒸汽量,蒸汽压力,蒸汽温度,给水温度|,t,MPa,℃,℃|2019-03,1000,4,400,130"
    assert figures(table) == figures(as_csv(by_period("月份", "2019-03"))) != []
