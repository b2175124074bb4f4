from decimal import Decimal

import pytest

from methodologies.core.problems import Refusal
from mrv.ingest.typed import record, record_month, record_sample, units_of


def fields(call, *args, **options):
    with pytest.raises(Refusal) as refusal:
        call(*args, **options)
    return [problem.field for problem in refusal.value.problems]


@pytest.mark.parametrize(
    ("reading", "value", "options", "expected"),
    [
        ("diesel", "18.55", {}, ("diesel", "month", "18.55")),
        ("diesel", 0.1 + 0.2, {"unit": "kg"}, ("diesel", "month", "0.0003")),
        ("柴油", "1,000", {"unit": "升", "density": "0.84"}, ("diesel", "month", "0.84")),
        ("上网电量(万度)", "１５６３.２", {"settlement": True}, ("electricity_exported", "settlement", "15632")),
    ],
)
def test_one_reading(db, project, reading, value, options, expected):
    (data,) = record(db, project, reading, "2019年3月", value, **options).data
    assert (data.name, data.kind, str(data.value), str(data.period)) == (*expected, "2019-03")


def test_each_problem_names_its_field(db, project):
    assert fields(record, db, project, "dieesel", "2019-13", "-1") == ["reading", "period", "value"]
    assert fields(record, db, project, "上网电量", "2019-03", "5") == ["unit"]
    assert fields(record, db, project, "上网电量(万度)", "2019-03", "5", unit="kWh") == ["reading"]
    assert fields(record, db, project, "diesel", "2019-03", "5", unit="L", density="840") == ["density"]
    assert fields(record, db, project, "diesel", "2019-03-05", float("nan"), settlement=True) == ["period", "value"]
    assert fields(record, db, project, "diesel", "2019-03", "5000", density="0.84") == ["unit"]
    assert fields(record, db, project, "diesel", "2019-03-05 08:00", "5") == ["period"]
    values, units = {"diesel": "x", "waste_fed": "5", "cod": ""}, {"waste_fed": "MWh"}
    assert fields(record_month, db, project, "2019-03-05", values, units=units) == ["month", "diesel", "waste_fed"]
    assert fields(record_sample, db, project, "2019-03", "S1", {"food": "92"}, point="roof") == [
        "shares",
        "day",
        "point",
    ]


def test_a_correction_needs_a_reason_and_a_fresh_look(db, project):
    assert record(db, project, "diesel", "2019-03", "5").added == ("R1",)
    assert record(db, project, "diesel", "2019-03", "5000", unit="kg").unchanged == 1
    assert fields(record, db, project, "diesel", "2019-03", "6") == ["value"]
    assert record(db.as_user("first"), project, "diesel", "2019-03", "6", reason="invoice", seen=2).replaced == ("R2",)
    with pytest.raises(Refusal, match="set to 6 t by first"):
        record_month(db, project, "2019-03", {"diesel": "7"}, reason="recount", seen=2)


def test_a_month_and_a_sample(db, project):
    month = record_month(
        db, project, "2019-03", {"diesel": "500", "waste_fed": "4", "cod": " "}, units={"diesel": "kg"}
    )
    assert [(each.name, each.value) for each in month.data] == [("diesel", Decimal("0.5")), ("waste_fed", 4)]
    sample = record_sample(db, project, "2019/3/5", "S1", {"food": "60%", "paper": "40", "wood": ""}, point="gate")
    assert (sample.added, dict(sample.data[0].shares)) == (("S1",), {"food": 60, "paper": 40})


def test_the_units_of_a_reading():
    assert units_of("electricity_exported")[:3] == ["MWh", "kWh", "万kWh"]
    assert "L" in set(units_of("diesel", with_density=True)) - set(units_of("diesel"))
