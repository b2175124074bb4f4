"""Made-up sound plants of many sizes and habits, and the demo plant with one thing wrong."""

import csv
import math
import tomllib
from datetime import date
from decimal import Decimal
from random import Random

import mrv
from methodologies.core.registry import read_project
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import calculation_of
from mrv.demo import plant as demo
from mrv.demo.files import project_file
from mrv.records import Sample
from mrv.store.events import Event
from mrv.store.records import Record
from mrv.store.snapshot import ProjectSnapshot
from tests.plant import reading

#: In MJ/kg as received. The plants' own, not those of the check.
HEAT = {"food": 1.7, "paper": 8, "plastics": 27, "textiles": 14, "wood": 11, "rubber_leather": 22, "other": 1}


def demo_settings(**changes):
    settings = tomllib.loads(project_file().decode("utf-8")) | changes
    return {key: value for key, value in settings.items() if value is not None}


def demo_data(settings=None, seed=1):
    """The monthly readings and the samples of a plant like the demo's."""
    crediting, chance = read_project(settings or demo_settings()).crediting, Random(seed)
    return demo.monthly_readings(crediting, chance), demo.samples(crediting, chance)


def write_table(path, first, rows, unit=lambda name: READINGS[name].unit):
    """`rows` are by month or day, then by column. A column that is no reading carries its unit in its name."""
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([first, *(name if "(" in name else f"{name} ({unit(name)})" for name in names)])
        writer.writerows([str(key), *(row.get(name, "") for name in names)] for key, row in rows.items())
    return path


def load(db, folder, settings, months, samples, **options):
    project = mrv.add_project(db, settings).id
    monthly = write_table(folder / "monthly.csv", "month", months)
    mrv.import_files(
        db, project, [monthly, write_table(folder / "samples.csv", "date", samples, lambda _: "%")], **options
    )
    return project


def sound_plant(seed):
    """300 to 3,000 t a day on two to four lines, with seasons, growth, overhauls, a bunker and noisy samples."""
    chance = Random(seed)
    start = date(chance.choice([2017, 2018]), chance.randint(1, 12), chance.choice([1, 1, 1, 16]))
    end = date.fromordinal(start.replace(year=start.year + chance.randint(1, 4)).toordinal() - 1)
    choices = {
        "baseline_tonnage": chance.choice(["fed", "received"]),
        "landfill": chance.choice(["managed", "uncategorised"]),
    }
    dates = {"commissioned": date(2016, 6, 1), "crediting_start": start, "crediting_end": end}
    project = read_project(demo_settings(parameters=None, **choices, **dates))
    mix = {"food": chance.uniform(45, 62), "paper": chance.uniform(7, 14), "plastics": chance.uniform(8, 18)}
    mix |= {"textiles": chance.uniform(1, 5), "wood": chance.uniform(1, 4), "rubber_leather": chance.uniform(0, 1.5)}
    mix |= {"glass": chance.uniform(0.5, 3), "other": chance.uniform(4, 18)}
    richer = chance.uniform(0, 0.04)

    def mix_on(day):
        shares = mix | {"plastics": mix["plastics"] * (1 + richer) ** ((day - start).days / 365)}
        return {waste: share * 100 / sum(shares.values()) for waste, share in shares.items()}

    event = Event(1, "2026-01-01T00:00:00+00:00", "owner", "record", "", {}, "")
    found = [
        reading(name, month, round(value, 2))
        for month, row in _months(project, chance, mix_on)
        for name, value in row.items()
    ]
    readings = [Record(f"R{n}", each, "current", event, None, None) for n, each in enumerate(found, 1)]
    samples = [
        Record(f"S{n}", each, "current", event, None, None)
        for n, each in enumerate(_samples(project, chance, mix_on), 1)
    ]
    empty = dict.fromkeys(ProjectSnapshot.__dataclass_fields__, ())
    own = {"project": project, "events": {1: event}, "readings": readings, "samples": samples, "issuances": {}}
    return calculation_of(ProjectSnapshot(**(empty | own)))


def _months(project, chance, mix_on):
    daily, lines, growth = chance.uniform(300, 3000), chance.randint(2, 4), chance.uniform(-0.02, 0.08)
    efficiency, own_use, drained = chance.uniform(0.18, 0.28), chance.uniform(0.12, 0.22), chance.uniform(0.12, 0.26)
    season, bunker = chance.uniform(0.03, 0.12), 0
    for number, part in enumerate(project.crediting.months()):
        month = part.whole_month
        summer = math.cos((month.start.month - 7) * math.pi / 6)
        received = daily * month.days * (1 + growth) ** (number / 12) * (1 + season * summer) * chance.gauss(1, 0.03)
        kept = 1 - drained - 0.03 * summer + chance.gauss(0, 0.01)
        is_overhaul = chance.random() < 0.15
        if is_overhaul:
            # A line stands for one to three weeks. What the bunker cannot hold goes to another plant.
            held = received * kept * chance.uniform(7, 21) / month.days / lines
            stored = min(held, 7 * daily * kept - bunker)
            received -= (held - stored) / kept
        else:
            stored = -bunker * chance.uniform(0.5, 1)
        bunker += stored
        fed = received * kept - stored
        heat = sum(share / 100 * HEAT.get(waste, 0) for waste, share in mix_on(month.start).items())
        generated = fed / (1 - drained) * heat * efficiency / 3.6 * (1 - 0.07 * summer) * chance.gauss(1, 0.03)
        generated *= chance.uniform(0.5, 0.9) if chance.random() < 0.04 else 1  # The turbine is out.
        methane = received * drained * chance.uniform(0.007, 0.009)
        starts = (4 if is_overhaul else 1) * daily / 1800
        yield month, {
            "waste_received": received,
            "waste_fed": fed,
            "electricity_generated": generated,
            "electricity_exported": generated * (1 - own_use - 0.02 * is_overhaul + chance.gauss(0, 0.01)),
            "electricity_purchased": starts * chance.uniform(3, 12),
            "diesel": starts * chance.uniform(2, 9),
            "methane_produced": methane,
            "methane_flared": methane * 0.2,
            "methane_used": methane * 0.75,
        }  # fmt: skip


def _samples(project, chance, mix_on):
    every, scatter = chance.choice([1, 2, 3]), chance.uniform(0.08, 0.25)
    for part in project.crediting.months()[::every]:
        shares = {waste: share * chance.lognormvariate(0, scatter) for waste, share in mix_on(part.start).items()}
        whole = sum(shares.values())
        yield Sample(part.end, "", {waste: Decimal(f"{share * 100 / whole:.2f}") for waste, share in shares.items()})
