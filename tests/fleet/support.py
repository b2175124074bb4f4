"""Tiny made-up plants that differ in size, so that none is taken for another's twin."""

from datetime import date
from decimal import Decimal

import mrv
from mrv.fleet.loading import load_fleet
from mrv.records import Sample
from tests.plant import MONTHLY, food_samples, reading, readings, settings, store

TODAY = date(2024, 6, 15)


def add_plant(db, project, size=1, years=1, *, monthly=None, sampled=True, **changes):
    """The plant of tests/plant.py, `size` times as large. `monthly` replaces some of its readings."""
    crediting = mrv.add_project(db, settings(years, **{"id": project, "name": project} | changes)).crediting
    figures = readings(**{name: value * size for name, value in MONTHLY.items()} | (monthly or {}))
    records = [
        reading(name, month, value)
        for name, values in figures.items()
        for month, value in values.items()
        if month.overlap(crediting)
    ]
    samples = [Sample(mix.day, "A", {"food": Decimal(100)}) for mix in food_samples() if sampled]
    store(db, [*records, *samples], project)
    return project


def brief(db, project):
    (plant,) = load_fleet(db, [project]).plants
    return plant
