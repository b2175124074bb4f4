"""A made-up plant whose every month is alike, so that its years can be worked out by hand."""

from datetime import date

from methodologies.acm0022.methodology import calculate, read_project
from methodologies.monitoring import Mix, Monitoring
from tests.support import case_settings

MONTH = {
    "waste_fed": 10_000,
    "electricity_generated": 4000,
    "electricity_exported": 3000,
    "electricity_purchased": 50,
    "diesel": 10,
}
MIX = {"food": 50, "paper": 10, "textiles": 4, "wood": 3, "garden": 8, "plastics": 5, "other": 20}
#: t of degradable carbon in a tonne of that mix: food, paper with textiles, wood, garden.
CARBON = (0.5 * 0.15, 0.1 * 0.4 + 0.04 * 0.24, 0.03 * 0.43, 0.08 * 0.2)
DIESEL = {"NCV.diesel": 43, "EF_CO2.diesel": 0.074}
OWN = {"EF_grid": 0.8, **DIESEL}
HEAT = {"cement": "none", "sources": {"landfill": "made up", "energy_baseline": "made up"}}


def entries(values, **when):
    return [{"name": name, "value": value, "source": "made up", **when} for name, value in values.items()]


def settings(own=OWN, more=(), **changes):
    usual = {"crediting_start": date(2021, 1, 1), "crediting_end": date(2022, 12, 31), "wastewater": "aerobic"}
    return case_settings("soc-son-acm0022", **usual | {"parameters": [*entries(own), *more]} | changes)


def result(readings=None, samples=None, what_if=None, **changes):
    """A reading is one figure for every month, or a function of the month that may give None."""
    project = read_project(settings(**changes))
    months = [part.whole_month for part in project.crediting.months()]
    series = {}
    for name, given in (MONTH | (readings or {})).items():
        figures = {month: given(month.start) if callable(given) else given for month in months}
        series[name] = {month: value for month, value in figures.items() if value is not None}
    mixes = [Mix(part.start, MIX) for part in project.crediting.months()] if samples is None else samples
    return calculate(project, Monitoring(series, mixes), what_if)


def years(*arguments, **options):
    return result(*arguments, **options).as_dict()["years"]


def first(*arguments, **options):
    return years(*arguments, **options)[0]
