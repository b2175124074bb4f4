"""The same plant in two projects."""

import pytest

import mrv
from mrv.calculation.calculation import load_calculation
from mrv.quality import run_checks
from mrv.review.flags import checked
from tests.quality.plants import demo_data, demo_settings, load

OTHER = {"id": "second", "name": "Another name", "owner": "Another owner"}


def twice(db, project):
    return [flag for flag in run_checks(db, load_calculation(db, project)) if flag.code == "double_counting"]


def verified(db, project):
    for year in (1, 2, 3):
        mrv.submit(db, project, year)
        mrv.verify(db.as_user("verifier"), project, year)


@pytest.mark.parametrize(
    "alter", [float, round, lambda value: round(value * 1.01, 2)], ids=["same", "rounded", "nudged"]
)
def test_it_is_known_by_its_figures_and_the_other_project_is_not_named(lite, tmp_path, alter):
    months, samples = demo_data()
    load(lite, tmp_path, demo_settings(), months, samples)
    copied = {month: {name: alter(value) for name, value in row.items()} for month, row in months.items()}
    load(lite, tmp_path, demo_settings(**OTHER), copied, samples)
    (flag,) = twice(lite, "second")
    whole = sum(year.reduction.value for year in mrv.calculate(lite, "second").years)
    assert (flag.severity, flag.tonnes_at_stake) == ("major", pytest.approx(whole, abs=0.01))
    assert not any(word in f"{flag}" for word in ("demo", "示例"))


@pytest.mark.parametrize(("changes", "count"), [(OTHER, 0), ({"id": "second"}, 1)])
def test_other_figures_are_another_plant_unless_the_name_is_the_same(lite, tmp_path, changes, count):
    load(lite, tmp_path, demo_settings(), *demo_data())
    load(lite, tmp_path, demo_settings(**changes), *demo_data(seed=2))
    assert len(twice(lite, "second")) == count


def test_the_same_months_are_issued_again_only_with_a_reason(db, cli_on_both, tmp_path):
    verified(db, load(db, tmp_path, demo_settings(), *demo_data()))
    mrv.issue(db, "demo", 3, "CD-1")
    verified(db, load(db, tmp_path, demo_settings(**OTHER), *demo_data()))
    refused = cli_on_both("issue", "second", "--year", 3, "--reference", "CD-1", code=1).stderr
    assert ("2021-01 to 2021-12 were already issued" in refused, "demo" in refused) == (True, False)
    cli_on_both("issue", "second", "--year", "1-3", "--reference", "CD-2", code=1)
    cli_on_both("issue", "second", "--year", "1-3", "--reference", "CD-2", "--reason", "CD-1 was cancelled")
    assert "CD-1 was cancelled" in cli_on_both("history", "second").stdout
    assert "double_counting" in [flag.code for flag in checked(db, "demo", 3).flags]
