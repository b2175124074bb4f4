"""Each fuzzing harness holds on its own seeds. This needs no atheris."""

from importlib import import_module

import pytest

from fuzz.harnesses import NAMES
from fuzz.harnesses.common import TABLES
from tests.readers.files import problems


@pytest.mark.parametrize("name", NAMES)
def test_a_harness_holds_on_its_seeds(name):
    harness = import_module(f"fuzz.harnesses.{name}")
    assert len(harness.SEEDS) > 5 and harness.WORDS
    for seed in harness.SEEDS:
        harness.check(seed)


@pytest.mark.parametrize("table", TABLES, ids=range(len(TABLES)))
def test_the_seed_tables_are_accepted_so_that_their_records_are_checked(table):
    assert problems(table.encode("utf-8")) == ""
