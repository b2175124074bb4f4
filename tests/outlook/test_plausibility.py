"""Design figures, assumptions and ranges in the wrong unit. The plant feeds 12,000 of 15,000 t, and makes 6,000 MWh."""

import pytest

import mrv
from mrv.outlook.forecasting import forecast
from mrv.outlook.simulation import uncertainty
from tests.outlook.support import DESIGN, parameter, stored

MIX = {"food": 86, "plastics": 13.4, "metal": 0.6}


def designed(db, **figures):
    return stored(db, years=1, until=None, mix=None, design=DESIGN | figures)


def cautions(result):
    found = result.as_dict()
    assert found["notes"][: len(found["cautions"])] == found["cautions"]
    return " ".join(found["cautions"])


def with_range(db, name, **keys):
    return stored(db, years=1, monthly={"diesel": 1}, uncertainty=[{"name": name, "source": "made up", **keys}])


@pytest.mark.parametrize("run", [forecast, uncertainty])
@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"waste_fed": 30}, "is 0.2 % of waste_received = 15,000 t/a"),
        ({"waste_fed": 1.2, "electricity_generated": 0.6, "electricity_exported": 0.5}, "is 0.008 % of"),
        ({"waste_received": 1.5}, "is 800,000 % of"),
        ({"waste_fed": 0}, "∞ kWh/t"),
        ({"electricity_generated": 6e6, "electricity_exported": 4.8e6}, "500,000 kWh/t"),
    ],
)
def test_a_design_that_no_plant_could_have_is_refused(lite, run, figures, words):
    with pytest.raises(mrv.Refusal, match=words):
        run(lite, designed(lite, **figures))


@pytest.mark.parametrize(("name", "value"), [("waste_fed", 33), ("electricity_exported", 6_001)])
def test_an_assumption_is_held_against_the_record(lite, name, value):
    with pytest.raises(mrv.Refusal) as refused:
        forecast(lite, stored(lite), assume={name: value})
    assert {problem.field for problem in refused.value.problems} == {name}


@pytest.mark.parametrize("run", [forecast, uncertainty])
@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"waste_received": 24_000}, "is 50 % of"),
        ({"waste_received": 10_000}, "is 120 % of"),
        ({"electricity_generated": 600, "electricity_exported": 480}, "50 kWh/t"),
        ({"electricity_generated": 12_000}, "1,000 kWh/t"),
        ({"electricity_exported": 480}, "is 8 % of"),
        ({"electricity_purchased": 3_000}, "is 50 % of"),
    ],
)
def test_an_odd_design_is_cautioned_before_the_result(lite, run, figures, words):
    assert words in cautions(run(lite, designed(lite, **figures)))


def test_an_ordinary_plant_gets_no_caution(lite):
    assume = {"waste_fed": 13_000, "plastics": 18, "metal": 0.5, "load": 0.9, "diesel": 5}
    assert cautions(uncertainty(lite, stored(lite, mix=MIX), draws=100, assume=assume)) == ""


def test_records_alone_are_cautioned_and_never_refused(lite):
    assert "is 0.8 % of" in cautions(forecast(lite, stored(lite, monthly={"waste_fed": 10})))


def test_amounts_that_are_all_by_the_month_are_far_from_the_record(lite):
    monthly = {"waste_received": 1250, "waste_fed": 1000, "electricity_generated": 500, "electricity_exported": 400}
    assert "1,000 t/a, far from the plant's own 12,000 t/a" in cautions(forecast(lite, stored(lite), assume=monthly))


@pytest.mark.parametrize(
    ("assume", "words"),
    [
        ({"plastics": 0.15}, "For 15 %, give plastics=15."),
        ({"furnace.plastics": 0.15}, "give furnace.plastics=15."),
        ({"plastics": 1.5}, "far from the plant's own 13.4 %"),
    ],
)
def test_a_share_that_looks_like_a_slip_is_named_once(lite, assume, words):
    assert cautions(forecast(lite, stored(lite, mix=MIX), assume=assume)).count(words) == 1


def test_an_unusual_parameter_is_cautioned(lite):
    project = stored(lite, parameters=[parameter("FFC_waste", 0.1, year=1)])
    assert "0.001 tC/t, outside the usual" in cautions(forecast(lite, project, assume={"FFC_waste": 0.001}))


@pytest.mark.parametrize(("low", "high"), [(41_000, 43_000), (0.041, 0.043)])
def test_a_range_in_another_unit_stops_the_run_and_nothing_else(lite, low, high):
    project = with_range(lite, "NCV.diesel", low=low, high=high)
    with pytest.raises(mrv.Refusal, match=r"NCV.diesel.*42.652 \(GJ/t\)"):
        uncertainty(lite, project)
    assert forecast(lite, project).own.credits == mrv.calculate(lite, project).issuable > 0


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("NCV.diesel", {"low": 410, "high": 430}, "leaves out the value in use, 42.652 (GJ/t)"),
        ("NCV.diesel", {"low": 41, "high": 43_000}, "far above the value in use, 42.652 (GJ/t)"),
        ("f", {"low": 0.1, "high": 0.2}, "leaves out the value in use, 0 (a plain ratio)"),
        ("waste_fed", {"percent": 0.015}, "give percent = 1.5"),
        ("mix", {"percent": 0.3}, "give percent = 30"),
    ],
)
def test_an_odd_range_is_cautioned_once(lite, name, keys, words):
    assert cautions(uncertainty(lite, with_range(lite, name, **keys), draws=100)).count(words) == 1


@pytest.mark.parametrize(
    ("name", "keys"),
    [("NCV.diesel", {"low": 41, "high": 43}), ("electricity_exported", {"percent": 0.2}), ("mix", {"percent": 0})],
)
def test_a_sound_range_is_not(lite, name, keys):
    assert cautions(uncertainty(lite, with_range(lite, name, **keys), draws=100)) == ""
