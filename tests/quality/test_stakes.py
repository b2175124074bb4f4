"""Tonnes at stake that are worked out from the derivation are those that a whole new calculation gives."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import mrv
from methodologies.core.flags import Cautious
from mrv.calculation.calculation import Calculation, load_calculation
from mrv.quality.stakes import figures_with
from tests.support import CASES

PROJECTS = sorted(path.parent.name for path in CASES.glob("*/project.toml"))


def stored(db, folder: Path):
    project = mrv.add_project(db, folder / "project.toml").id
    mrv.import_files(db, project, sorted(folder.glob("*.csv")))
    return load_calculation(db, project)


def with_slips(calculation, chance):
    """Some months of some readings, each off by a factor."""
    readings = calculation.monitoring.readings
    changed = {}
    for name in chance.sample(sorted(readings), min(3, len(readings))):
        factor = chance.choice([0, 0.001, 0.5, 0.5, 10, 10, 1000])
        months = chance.sample(sorted(readings[name]), chance.choice([1, len(readings[name])]))
        changed[name] = {month: readings[name][month].value * factor for month in months}
    return Cautious(readings=changed)


@pytest.mark.parametrize("case", PROJECTS)
def test_against_a_new_calculation(lite, case):
    calculation, chance = stored(lite, CASES / case), Random(case)
    symbols = ["BE", "PE", "ER", *(condition.symbol for condition in calculation.outline.conditions)]
    for _ in range(8):
        cautious = with_slips(calculation, chance)
        anew = calculation.project.methodology.calculate(
            *cautious.applied_to(calculation.project, calculation.monitoring)
        )
        figure = figures_with(calculation, cautious)
        expected = {(year.number, symbol): year.figures[symbol].value for year in anew.years for symbol in symbols}
        assert {key: figure(*key) for key in expected} == expected


def test_tonnages_by_type_no_longer_count_once_their_whole_has_changed(lite):
    calculation = stored(lite, CASES / "by-type")
    readings = calculation.monitoring.readings
    as_food = {"waste_fed.food": readings["waste_fed"]}
    monitoring = replace(calculation.monitoring, readings={**readings, **as_food})
    calculate = calculation.project.methodology.calculate
    weighed = Calculation(calculation.snapshot, monitoring, calculate(calculation.project, monitoring))
    doubled = Cautious(readings={"waste_fed": {month: each.value * 2 for month, each in readings["waste_fed"].items()}})
    assert weighed.year(1).figures["PE_COM_CO2"].value == 0
    by_samples = calculation.year(1).figures["PE_COM_CO2"].value
    assert figures_with(weighed, doubled)(1, "PE_COM_CO2") == pytest.approx(2 * by_samples)
