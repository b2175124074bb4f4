"""The tiny plant of `tests.plant`, with only part of its record."""

from datetime import date
from decimal import Decimal
from math import exp

from methodologies.chengdu.defaults import defaults
from methodologies.chengdu.readings import READING_NAMES
from methodologies.core.planning import forecast_readings
from mrv.ingest.projects import add_project
from mrv.records import Sample
from tests import plant

#: The plant's twelve months, as design figures.
DESIGN = {**{name: 12 * value for name, value in plant.MONTHLY.items()}, "food": 100}
FOOD = {"food": 100}

#: By hand from the methodology: eq. 2's factors before its sum (a managed landfill), eq. 5's and eq. 13's.
METHANE = 0.85 * 25 * 0.9 * 16 / 12 * 0.5 * 0.5
GRID = 0.57205 * 0.97
STACK = 1.21 * (50e-6 * 298 + 0.2e-6 * 25)


def food_methane(tonnes, year=1):
    """From the same tonnes of food in each year up to this one."""
    return METHANE * tonnes * 0.15 * (1 - exp(-0.185 * year))


def reduction(tonnes, exported, year=1):
    return food_methane(tonnes, year) + GRID * exported - STACK * tonnes


def sample(day, shares, point=""):
    return Sample(date.fromisoformat(day), "A", {waste: Decimal(str(v)) for waste, v in shares.items()}, point)


def stored(db, *, years=4, until="2019-12-31", mix=FOOD, monthly=None, more=(), **settings):
    """Recorded from 2019 `until` that day, or not at all, with one sample of `mix` in January 2019."""
    add_project(db, plant.settings(years, **settings))
    values = {name: value for name, value in (plant.MONTHLY | (monthly or {})).items() if value is not None}
    months = plant.months(last=until) if until else []
    records = [plant.reading(name, month, value) for name, value in values.items() for month in months]
    if records := [*records, *([sample("2019-01-15", mix)] if mix else []), *more]:
        plant.store(db, records)
    return "p"


def by_name(items):
    return {item.name: item for item in items}


def parameter(name, value, **when):
    return {"name": name, "value": value, "source": "made up", **when}


def only(ranges):
    """A project's ranges that hold every input but these. A number is a percentage, and a pair the two ends."""
    every = dict.fromkeys([*defaults(), *forecast_readings(READING_NAMES), "mix", "load"], 0) | ranges
    return [
        {"name": name, "source": "made up", **({"low": r[0], "high": r[1]} if isinstance(r, tuple) else {"percent": r})}
        for name, r in every.items()
    ]
