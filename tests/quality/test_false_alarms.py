"""Sound plants raise no major flag. MRV_SOUND_PLANTS=400 repeats the measurement of docs/checks.md."""

import os
from itertools import combinations

import pytest

import mrv
from mrv.calculation.calculation import load_calculation
from mrv.quality import run_checks
from mrv.quality.twins import is_same_plant
from tests.quality.plants import demo_data, sound_plant
from tests.support import load_case

PLANTS = int(os.environ.get("MRV_SOUND_PLANTS", "30"))


def test_made_up_sound_plants(lite):
    alarms = {
        seed: majors
        for seed in range(PLANTS)
        if (majors := [f.text.en for f in run_checks(lite, sound_plant(seed)) if f.severity != "minor"])
    }
    print(len(alarms), "of", PLANTS, alarms)
    assert len(alarms) <= PLANTS // 50


@pytest.mark.parametrize("case", ["by-type", "carryover", "mid-month"])
def test_the_clean_cases_pass_a_strict_check(lite, cli, case):
    assert "Open major flags: 0." in cli("check", load_case(lite, case), "--strict").stdout


def test_plants_of_one_size_and_season_are_not_taken_for_each_other():
    load = ("waste_received", "waste_fed", "electricity_generated", "electricity_exported")
    plants = [
        {m: {name: row[name] for name in load} for m, row in demo_data(seed=seed)[0].items()} for seed in range(40)
    ]
    assert [pair for pair in combinations(plants, 2) if is_same_plant(*pair, list(pair[0]))] == []


def test_the_demo_has_no_major_flag(cli, tmp_path):
    cli("demo")
    with mrv.Database(tmp_path / "mrv-demo" / "mrv.db", "owner") as db:
        assert {flag.severity for flag in run_checks(db, load_calculation(db, "demo"))} == {"minor"}
