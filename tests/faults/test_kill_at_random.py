"""The long kill command still runs, and would notice a change that was stored in part."""

import os

import pytest

import mrv
from tests.faults.kill_at_random import SqliteCopy, Trial, kill_at_random, made_up_plant
from tests.faults.killing import Stage

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs a system that can fork")


def test_a_few_points():
    assert [command for _, command, _, _ in kill_at_random(points=4, seed=1)] == ["import", "submit"] * 2


def test_one_year_of_two_is_noticed(tmp_path):
    original, commands = made_up_plant(tmp_path)
    trial = Trial(SqliteCopy(original), commands[-1])
    trial.copy.reset()
    with mrv.Database(trial.copy.location, "owner") as db:
        mrv.submit(db, "p", 1)
    with pytest.raises(AssertionError, match="a part was stored"):
        trial.check(Stage.DURING_THE_WRITE)
