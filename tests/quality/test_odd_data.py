"""The checks run inside every import and submission, so no data that can be stored may make them fail."""

from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from methodologies.vocabulary import WASTE_TYPES
from mrv.calculation.calculation import calculation_of
from mrv.quality import find_doubts, flags_of
from tests.quality.plants import sound_plant


@pytest.mark.parametrize("seed", range(12))
def test_zeros_gaps_slips_and_pure_samples(lite, seed):
    chance, snapshot = Random(seed), sound_plant(seed).snapshot
    always = {record.data.name: chance.choice([None, None, None, 0, 1000]) for record in snapshot.readings}

    def spoilt(record):
        factor = always[record.data.name]
        factor = chance.choice([0, 0.001, 3, *[1] * 12]) if factor is None else factor
        data = replace(record.data, value=record.data.value * Decimal(str(factor)), estimated=chance.random() < 0.01)
        return replace(record, data=data)

    pure = {chance.choice(list(WASTE_TYPES)): Decimal(100)}
    readings = [spoilt(record) for record in snapshot.readings if chance.random() > 0.05]
    samples = [replace(record, data=replace(record.data, shares=pure)) for record in snapshot.samples]
    calculation = calculation_of(replace(snapshot, readings=readings, samples=samples))
    with lite.reading() as session:
        one_of_each = {doubt.code: doubt for doubt in find_doubts(session, calculation)}
    flags = flags_of(calculation, one_of_each.values())
    assert "mix_impossible" in {flag.code for flag in flags}
    assert all(0 <= (flag.tonnes_at_stake or 0) < float("inf") for flag in flags)
