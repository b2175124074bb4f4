"""A tiny made-up plant for tests that work their answer out by hand.

Each month it burns 1,000 t of pure food waste, which has no fossil carbon, and exports 400 MWh.
"""

from datetime import date
from decimal import Decimal

import mrv
from methodologies import chengdu
from methodologies.monitoring import Mix, Monitoring
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.ingest.amending import amending
from mrv.ingest.projects import add_project
from mrv.ingest.saving import Saver
from mrv.records import Origin, Reading, Sample
from tests.support import case_settings

MONTHLY = {
    "waste_received": 1250,
    "waste_fed": 1000,
    "electricity_generated": 500,
    "electricity_exported": 400,
    "electricity_purchased": 0,
    "diesel": 0,
}


def settings(years=1, **changes):
    """From 2019, with the baseline on the waste fed."""
    own = {"id": "p", "crediting_end": date(2018 + years, 12, 31), "baseline_tonnage": None}
    return case_settings("by-type", **(own | changes))


def months(first="2019-01-01", last="2022-12-31"):
    return Period(date.fromisoformat(first), date.fromisoformat(last)).months()


def readings(**monthly):
    """A reading is one figure for every month of 2019 to 2022, a table of months, or None to leave it out."""
    return {
        name: value if isinstance(value, dict) else dict.fromkeys(months(), value)
        for name, value in (MONTHLY | monthly).items()
        if value is not None
    }


def food_samples():
    return [Mix(date(year, 6, 1), {"food": 100}) for year in range(2019, 2023)]


def calculate(project=None, *, samples=None, issued=None, what_if=None, **monthly):
    """With no database."""
    monitoring = Monitoring(readings(**monthly), food_samples() if samples is None else samples, issued or {})
    return chengdu.calculate(chengdu.read_project(project or settings()), monitoring, what_if)


def reading(name, period, value, kind="month", **more):
    return Reading(name, period, kind, Decimal(str(value)), str(value), READINGS[name].unit, **more)


def store(db, records, project="p", replace=False):
    with amending(db, project, "record", "test" if replace else "") as change:
        saved = Saver(change, replace=replace, way_out="").save(records)
        assert not saved.problems, saved.problems
    return saved


def stored_plant(db, project=None, **monthly):
    """The plant in a database, as project "p" unless its settings name another."""
    added = add_project(db, project or settings())
    records = [
        reading(name, month, value, origin=Origin("monthly.csv", "", f"B{month.start.month + 1}"))
        for name, values in readings(**monthly).items()
        for month, value in values.items()
        if month.overlap(added.crediting)
    ]
    store(db, [*records, *(Sample(mix.day, "A", {"food": Decimal(100)}) for mix in food_samples())], added.id)
    return added.id


def accept(db, year, project="p"):
    mrv.submit(db, project, year)
    return mrv.verify(db.as_user("verifier"), project, year)
