"""The keys of a national scenario, and the rules between them."""

from collections.abc import Iterator, Mapping
from typing import Any

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog, Text, joined
from methodologies.estimation.plausibility import parameter_unit_errors, parameters_of
from methodologies.estimation.scenario import Given, treatment_label
from methodologies.estimation.schema import (
    CLIMATE,
    SITE,
    choice,
    fault,
    heading,
    key,
    mix,
    mix_adds_up,
    needs,
    number,
    table,
    treatment,
    year,
)

say = Catalog("methodologies.national", "national")

TREATMENTS = ("landfill", "incineration", "composting", "digestion")

_POWER = number("power_kwh_per_t", maximum=3000)
_USED = number("used_percent")
_DIRECT = number("direct_kg_per_t", maximum=3000, required=False)
_DEGREE = key("degree", "integer", maximum=4, required=False)
_FIRST_YEAR = year("first_year", required=False)
_TONNAGES = [number(f"{name}_t", label=treatment_label(name), required=False) for name in TREATMENTS]

SETTINGS = (
    *heading("national"),
    CLIMATE,
    key("tonnage", "tables", fields=(year("year"), *_TONNAGES)),
    mix(required=True),
    treatment(
        "landfill",
        SITE,
        choice("decay", ("whole_life", "yearly", "first_year_only"), default="whole_life"),
        key("weighted", "flag", default=True),
        number("methane_recovered_percent"),
        table("power", _POWER, _USED, _FIRST_YEAR),
    ),
    treatment("incineration", _POWER),
    treatment("composting", _DIRECT),
    treatment("digestion", _POWER, _USED, _DIRECT),
    table("forecast", year("last_year"), _DEGREE, *(treatment(name, _DEGREE, _FIRST_YEAR) for name in TREATMENTS)),
    table(
        "zero_landfill",
        year("first_year"),
        number("food_sorted_percent"),
        choice("residue", ("concentrated", "unchanged"), default="concentrated"),
        number("power_kwh_per_t", maximum=_POWER.maximum, required=False),
    ),
)


def recorded_treatments(given: Given) -> list[str]:
    """Those with a tonnage in any year."""
    return [name for name in TREATMENTS if any(f"{name}_t" in row for row in given.tables("tonnage"))]


def used_treatments(given: Given) -> list[str]:
    added = ("incineration", "digestion") if "zero_landfill" in given else ()
    return [name for name in TREATMENTS if name in added or name in recorded_treatments(given)]


def fit_inputs(given: Given) -> dict[str, tuple[dict[int, float], int]]:
    """For each treatment to forecast, its tonnage in the years to fit, and the degree: 1 unless given."""
    forecast, inputs = given.table("forecast"), {}
    for name in recorded_treatments(given) if "forecast" in given else ():
        own = forecast.table(name)
        rows = [row for row in given["tonnage"] if row.get("year", -1) >= own.get("first_year", 0)]
        tonnage = {row["year"]: row[f"{name}_t"] for row in rows if f"{name}_t" in row}
        inputs[name] = tonnage, own.get("degree", forecast.get("degree", 1))
    return inputs


def rules(scenario: Mapping[str, Any], given: Given) -> Iterator[Problem]:
    """`scenario` is as it came: only there does a blank tonnage differ from one that is not named."""
    yield from parameter_unit_errors(parameters_of("national", given))
    yield from mix_adds_up(given)
    years = [row["year"] for row in given.tables("tonnage") if "year" in row]
    if not years or not recorded_treatments(given):
        yield fault(given, "tonnage", say("no_tonnage"))
        return
    for name in TREATMENTS:
        if name not in recorded_treatments(given) and any(f"{name}_t" in row for row in scenario["tonnage"]):
            yield fault(given, "tonnage", blank_tonnage(name))
    if twice := sorted({str(year) for year in years if years.count(year) > 1}):
        yield fault(given, "tonnage", say("year_twice", years=joined(twice)))
    for name in used_treatments(given):
        if name != "composting":
            yield from needs(
                given, name, because=f"{name}_t" if name in recorded_treatments(given) else "zero_landfill"
            )
    if "landfill" in recorded_treatments(given):
        yield from _decay(given, years)
    yield from _forecast(given, max(years))
    if "zero_landfill" in given:
        yield from _zero_landfill(given, max(*years, given.table("forecast").get("last_year", 0)))


def blank_tonnage(name: str) -> Text:
    """Why a treatment that is named, but has no tonnage in any year, is refused."""
    return say("blank_tonnage", treatment=treatment_label(name))


def _decay(given: Given, years: list[int]) -> Iterator[Problem]:
    decay = given.table("landfill").get("decay", "whole_life")
    if decay != "whole_life":
        yield from needs(given, "climate", because=f'decay = "{decay}"')
    if decay == "yearly" and (gaps := [str(y) for y in range(min(years), max(years)) if y not in years]):
        yield fault(given, "tonnage", say("year_gaps", years=joined(gaps)))


def _forecast(given: Given, last_recorded: int) -> Iterator[Problem]:
    forecast = given.table("forecast")
    if forecast.get("last_year", last_recorded + 1) <= last_recorded:
        yield fault(forecast, "last_year", say("not_ahead", year=last_recorded))
    for name, (tonnage, degree) in fit_inputs(given).items():
        if len(tonnage) <= degree:
            yield fault(forecast, name, say("too_few_years", degree=degree, needed=degree + 1, found=len(tonnage)))


def _zero_landfill(given: Given, last_year: int) -> Iterator[Problem]:
    plan, food = given.table("zero_landfill"), given.table("mix").get("food", 0)
    if "landfill" not in recorded_treatments(given):
        yield fault(given, "tonnage", say("no_landfill"))
    if not food:
        yield fault(given, "mix.food", say("no_food"))
    elif food == plan.get("food_sorted_percent") == 100:
        yield fault(given, "mix.food", say("only_food"))
    if plan.get("first_year", last_year) > last_year:
        yield fault(plan, "first_year", say("after_last_year", year=last_year))
