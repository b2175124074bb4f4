"""Which record counts in a month, and how an uncalibrated meter moves it."""

from datetime import date
from random import Random

import pytest

import mrv
from methodologies.periods import Period
from mrv.calculation.calculation import load_calculation
from mrv.records import Origin
from tests.plant import reading, settings, store, stored_plant
from tests.support import CASES, load_case

JANUARY = Period.month(2019, 1)


def days(name, value, period=JANUARY, kind="day"):
    return [
        reading(name, Period.day(day), value, kind, origin=Origin("d.xlsx", "", f"A{day.day}"))
        for day in period.dates()
    ]


def january(db, name):
    return load_calculation(db, "p").monitoring.readings[name][JANUARY]


@pytest.mark.parametrize(
    ("name", "kinds", "counted"),
    [
        ("waste_received", {"month": 320, "day": 10}, 310),
        ("waste_received", {"month": 300, "day": 10}, 300),
        ("electricity_exported", {"month": 300, "settlement": 305}, 300),
        ("electricity_purchased", {"month": 320, "settlement": 300, "day": 10}, 300),
        ("diesel", {"month": 300, "day": 10}, 310),
        ("waste_fed", {"month": 300, "day": 10}, 300),
        ("wastewater", {"month": 300, "day": 10}, 310),
        ("methane_used", {"month": 300, "day": 10}, 300),
        ("methane_flared", {"month": 300, "log": 10}, 300),
        ("cod", {"month": 9, "day": 10}, 10),
    ],
)
def test_kinds_of_record_are_compared_and_never_added(lite, name, kinds, counted):
    mrv.add_project(lite, settings(wastewater="partly_flared", flare="open"))
    for kind, value in kinds.items():
        store(lite, days(name, value, kind=kind) if kind in ("day", "log") else [reading(name, JANUARY, value, kind)])
    assert january(lite, name).value == counted
    assert "not counted" in january(lite, name).source.text.en


def test_a_month_kept_by_day_needs_every_day(lite):
    mrv.add_project(lite, settings())
    store(lite, days("electricity_exported", 10)[:30])
    assert "electricity_exported 2019-01" in mrv.calculate(lite, "p").years[0].summary["missing"]
    store(lite, [reading("electricity_exported", JANUARY, 310)])
    assert (january(lite, "electricity_exported").value, january(lite, "electricity_exported").complete) == (310, True)


def test_days_fall_into_the_year_of_their_date_and_a_month_is_shared_out(lite):
    mrv.add_project(lite, settings(crediting_start=date(2018, 1, 11), crediting_end=date(2020, 1, 10)))
    uneven = days("diesel", 1, Period(date(2019, 1, 1), date(2019, 1, 10)))
    store(lite, uneven + days("diesel", 5, Period(date(2019, 1, 11), JANUARY.end)) + [reading("lpg", JANUARY, 62)])
    calculation = load_calculation(lite, "p")
    assert [calculation.totals(year) for year in (1, 2)] == [{"diesel": 10, "lpg": 20}, {"diesel": 105, "lpg": 42}]


def test_a_span_is_shared_among_months_and_years_by_days(lite):
    """10, 20 and 30 t a day. The first year ends on 10 January, and nothing covers the days from 26 February."""
    mrv.add_project(lite, settings(crediting_start=date(2018, 1, 11), crediting_end=date(2020, 1, 10)))
    spans = {("2018-11-26", "2018-12-25"): 300, ("2018-12-26", "2019-01-25"): 620, ("2019-01-26", "2019-02-25"): 930}
    store(lite, [reading("diesel", Period(*map(date.fromisoformat, ends)), value) for ends, value in spans.items()])
    calculation = load_calculation(lite, "p")
    assert [calculation.totals(year) for year in (1, 2)] == [{"diesel": 300 + 16 * 20}, {"diesel": 15 * 20 + 930}]
    months = calculation.monitoring.readings["diesel"]
    december, february = months[Period.month(2018, 12)], months[Period.month(2019, 2)]
    assert [(each.value, each.complete) for each in (december, february)] == [(25 * 10 + 6 * 20, True), (750, False)]


def test_a_shared_month_that_some_kind_does_not_cover_is_compared_part_by_part(lite):
    mrv.add_project(lite, settings(crediting_start=date(2018, 1, 15), crediting_end=date(2020, 1, 14)))
    early = Period(JANUARY.start, date(2019, 1, 14))
    store(lite, days("waste_received", 40, early) + days("waste_received", 20, early, "log"))
    scattered = [reading("diesel", Period.day(date(2019, 1, day)), value, "day") for day, value in ((1, 0), (20, 32))]
    store(lite, [reading("diesel", JANUARY, 31), *scattered])
    calculation = load_calculation(lite, "p")
    assert [calculation.totals(year) for year in (1, 2)] == [{"waste_received": 280, "diesel": 14}, {"diesel": 32}]


def test_days_kept_only_from_the_start_of_crediting_are_compared_with_their_share_of_the_month(lite):
    mrv.add_project(lite, settings(crediting_start=date(2019, 1, 22)))
    store(lite, days("waste_received", 11, Period(date(2019, 1, 22), JANUARY.end)))
    store(lite, [reading("waste_received", JANUARY, 310)])
    assert load_calculation(lite, "p").totals(1) == {"waste_received": 100}


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_rows_changes_nothing(tmp_path, lite, seed):
    in_order = mrv.calculate(lite, load_case(lite, "mid-month"))
    files = [tmp_path / "samples.csv", tmp_path / "monthly.csv"]
    for file in files:
        header, *rows = (CASES / "mid-month" / file.name).read_text(encoding="utf-8").splitlines()
        file.write_text("\n".join([header, *Random(seed).sample(rows, len(rows))]), encoding="utf-8")
    with mrv.Database(tmp_path / "shuffled.db", "owner") as db:
        mrv.add_project(db, CASES / "mid-month" / "project.toml")
        mrv.import_files(db, "mid-month", files)
        assert mrv.calculate(db, "mid-month").as_dict() == in_order.as_dict()


def exported(db):
    return mrv.calculate(db, "p").years[0].find("EC_BL.2019")[0].value


@pytest.mark.parametrize(
    ("calibrations", "expected"),
    [
        ([], 4800 * 0.995),
        ([("2018-06-01", "2020-05-31", None)], 4800),
        ([("2018-07-01", "2019-06-30", "2")], 2400 + 2400 * 0.995),
        ([("2018-07-01", "2019-06-30", None), ("2019-09-01", "2020-08-31", "-2%")], 4000 + 800 * 0.98),
        ([("2018-07-01", "2019-06-30", None), ("2019-07-02", "2020-08-31", "0.1")], 4400 + 400 * 0.995),
    ],
)
def test_an_uncalibrated_stretch_moves_by_the_larger_error(lite, calibrations, expected):
    mrv.add_meter(lite, stored_plant(lite), "M1", "electricity_exported", "0.5")
    for start, end, error in calibrations:
        mrv.calibrate(lite, "p", "M1", start, end, error=error)
    assert exported(lite) == pytest.approx(expected)


def test_of_daily_readings_only_the_uncalibrated_days_move(lite):
    mrv.add_project(lite, settings())
    store(lite, days("electricity_exported", 10))
    mrv.add_meter(lite, "p", "M1", "electricity_exported", 1, start="2019-01-22")
    assert exported(lite) == pytest.approx(210 + 100 * 0.99)


def test_a_moved_reading_shows_in_explain(cli, lite):
    stored_plant(lite, electricity_purchased=100)
    cli("meter", "add", "p", "M2", "--reading", "electricity_purchased", "--max-error", "2")
    cli("meter", "calibrate", "p", "M2", "--from", "2019-01-01", "--to", "2019-11-30")
    shown = cli("explain", "p", "--year", 1, "PE_EC").stdout
    assert "raised.electricity_purchased[2019-12] = 102 MWh" in shown
    assert "meter M2 was uncalibrated from 2019-12-01 to 2019-12-31" in shown
    cli("meter", "withdraw", "p", "M2", "--from", "2019-01-01", code=1)
    cli("meter", "withdraw", "p", "M2", "--from", "2019-01-01", "--reason", "another meter's")
    (meter,) = cli.json("meter", "list", "p")["meters"]
    assert meter["uncalibrated"] == [{"from": "2019-01-01", "to": "2019-12-31", "error": "2"}]


def test_a_wrong_meter_is_refused_with_every_field(lite):
    with pytest.raises(mrv.Refusal) as refusal:
        mrv.add_meter(lite, stored_plant(lite), "", "export", "nan", start="2019-02-01", end="2019-01-01")
    assert [problem.field for problem in refusal.value.problems] == ["name", "reading", "max_error", "end"]


def test_changing_a_meter_needs_a_reason(lite):
    for _ in range(2):
        mrv.add_meter(lite, stored_plant(lite), "M1", "electricity_exported", "0.5")
    with pytest.raises(mrv.Refusal, match="give a reason"):
        mrv.add_meter(lite, "p", "M1", "electricity_exported", "0.2")
    mrv.add_meter(lite, "p", "M1", "electricity_exported", "0.2", reason="class 0.2")
    assert exported(lite) == pytest.approx(4800 * 0.998)
