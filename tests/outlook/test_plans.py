"""The project file's ``[design]`` and ``[[uncertainty]]``."""

import pytest

import mrv
from methodologies.core.registry import read_project
from mrv.outlook.forecasting import forecast
from tests import plant
from tests.outlook.support import DESIGN, stored


def entry(name, **keys):
    return {"name": name, "source": "made up", **keys}


@pytest.mark.parametrize(
    ("plans", "field", "words"),
    [
        ({"design": {"food": 0.6, "paper": 0.4}}, "design", "add up to 1 %"),
        ({"design": {"food": "60", "paper": 40}}, "design.food", "number"),
        ({"design": {"waste_feed": 1}}, "design.waste_feed", "waste_fed"),
        ({"design": {"waste_fed": -1}}, "design.waste_fed", "-1"),
        ({"design": DESIGN | {"electricity_exported": 4_800_000}}, "design.electricity_exported", "more than"),
        ({"design": 5}, "design", "[design]"),
        ({"uncertainty": [{"name": "OX", "percent": 5}]}, "uncertainty[1].source", "Source"),
        ({"uncertainty": [entry("k.fod", percent=5)]}, "uncertainty[1].name", "k.food"),
        ({"uncertainty": [entry("OX")]}, "uncertainty[1].percent", "either"),
        ({"uncertainty": [entry("OX", low=0)]}, "uncertainty[1].percent", "either"),
        ({"uncertainty": [entry("OX", percent=5, low=0, high=1)]}, "uncertainty[1].percent", "either"),
        ({"uncertainty": [entry("OX", low=0.2, high=0.1)]}, "uncertainty[1].low", "Swap"),
        ({"uncertainty": [entry("OX", low=5, high=15)]}, "uncertainty[1].high", "fraction"),
        ({"uncertainty": [entry("OX", percent=150)]}, "uncertainty[1].percent", "150"),
        ({"uncertainty": [entry("waste_fed", low=1, high=2)]}, "uncertainty[1].percent", "percent alone"),
        ({"uncertainty": [entry("DOC", low=0, high=1)]}, "uncertainty[1].percent", "percent alone"),
        ({"uncertainty": [entry("OX", percent=5)] * 2}, "uncertainty[2].name", "entry 1"),
    ],
)
def test_a_wrong_plan_is_refused_once_at_its_key(plans, field, words):
    with pytest.raises(mrv.Refusal) as refused:
        read_project(plant.settings(**plans))
    assert [problem.field for problem in refused.value.problems] == [field]
    assert words in str(refused.value)


def test_plans_can_change_after_a_submission_and_change_no_credit(lite):
    project = stored(lite, years=2)
    before = mrv.calculate(lite, project).as_dict()
    mrv.submit(lite, project, 1)
    plans = {"design": {"heat_generated": 1_000}, "uncertainty": [entry("OX", percent=5)]}
    mrv.add_project(lite, plant.settings(2, **plans), reason="plans")
    assert mrv.calculate(lite, project).as_dict() == before
    assert "heat_generated" in [one.name for one in forecast(lite, project).assumptions]
