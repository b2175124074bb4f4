"""Checking a project file."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from methodologies.chengdu.defaults import Default, defaults
from methodologies.chengdu.plans import design_fields, plan_problems
from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.core.problems import Problem, Refusal
from methodologies.core.protocol import Project
from methodologies.core.settings import Setting, at_key, check_table, declared, in_range
from methodologies.core.text import Text, joined, packaged_toml
from methodologies.periods import twelve_months
from methodologies.vocabulary import FUELS, READINGS

KEY = "chengdu-energy-03"
MOST_YEARS = 4

_ID = re.compile(r"\w[\w.-]{0,63}")
#: The choices that earn more than the default does.
NEED_A_SOURCE = {"landfill": ("managed", "unmanaged_deep"), "baseline_tonnage": ("received",)}
_EQUIPMENT = {"partly_flared": ("flare",), "fully_flared": ("flare",), "digester": ("flare", "digester")}


@cache
def settings() -> tuple[Setting, ...]:
    found = {s.key: s for s in declared(packaged_toml("methodologies.chengdu", "settings.toml"))}
    found["fuels"] = replace(found["fuels"], choices={fuel: READINGS[fuel].label for fuel in FUELS})
    backed = [s for s in found.values() if s.kind not in ("text", "table", "tables")] + [*found["declarations"].fields]
    found["sources"] = replace(found["sources"], fields=tuple(Setting(s.key, "text", s.label) for s in backed))
    name, *others = found["parameters"].fields
    settable = {symbol: GLOSSARY.label(symbol) for symbol, default in defaults().items() if default.own}
    found["parameters"] = replace(found["parameters"], fields=(replace(name, choices=settable), *others))
    found["design"] = replace(found["design"], fields=(*found["design"].fields, *design_fields()))
    return tuple(found.values())


def setting(key: str) -> Setting:
    return next(s for s in settings() if s.key == key)


def read_project(table: Mapping[str, Any]) -> Project:
    """A project from the content of its file. Raises `Refusal` with every problem."""
    values, problems = check_table(table, settings())
    faulty = {problem.field for problem in problems}
    further = [*_identity(values), *_period(values), *lacking_equipment(values), *_unsourced(values)]
    problems += [problem for problem in further if problem.field not in faulty]
    problems += [*_own_parameters(values), *plan_problems(values, faulty)]
    if problems:
        raise Refusal(*problems)
    return Project(values)


def lacking_equipment(values: Mapping[str, Any]) -> Iterator[Problem]:
    for key in _EQUIPMENT.get(values.get("wastewater", ""), ()):
        if key not in values:
            names = joined(setting(key).choices)
            yield at_key(key, say("project.needs_equipment", treatment=values["wastewater"], names=names))


def _identity(values: Mapping[str, Any]) -> Iterator[Problem]:
    if "id" in values and not _ID.fullmatch(values["id"]):
        yield at_key("id", say("project.bad_id", id=values["id"]))
    if values.get("methodology", KEY) != KEY:
        yield at_key("methodology", say("project.other_methodology", key=KEY))


def _period(values: Mapping[str, Any]) -> Iterator[Problem]:
    start, end = values.get("crediting_start"), values.get("crediting_end")
    if start and end:
        if end < start:
            yield at_key("crediting_end", say("project.ends_first", start=start, end=end))
        elif end > (latest := twelve_months(start, MOST_YEARS).end):
            yield at_key("crediting_end", say("project.too_long", end=end, most=MOST_YEARS, latest=latest))


def _unsourced(values: Mapping[str, Any]) -> Iterator[Problem]:
    for key, choices in NEED_A_SOURCE.items():
        if values.get(key) in choices and key not in values["sources"]:
            yield at_key(f"sources.{key}", say("project.needs_source", key=key, choice=values[key]))


def _own_parameters(values: Mapping[str, Any]) -> Iterator[Problem]:
    seen: dict[tuple[Any, ...], int] = {}
    for number, entry in enumerate(values["parameters"], 1):
        if "name" not in entry:
            continue
        default = defaults()[entry["name"]]
        faults = [*_own_time(entry, default, values), *_own_value(entry, default, values), *_own_rank(entry, default)]
        first = seen.setdefault((entry["name"], entry.get("year"), entry.get("calendar_year")), number)
        if first != number:
            faults.append(("name", say("project.set_twice", first=first)))
        for key, cause in faults:
            path = f"parameters[{number}].{key}"
            yield Problem(cause, f"{path} ({entry['name']})", path)


def _own_time(entry: Mapping[str, Any], default: Default, values: Mapping[str, Any]) -> Iterator[tuple[str, Text]]:
    if default.own == "calendar_year":
        if "year" in entry or "calendar_year" not in entry:
            yield "calendar_year", say("project.by_calendar_year")
        elif (fixed := default.at(str(entry["calendar_year"]))) is not None:
            yield "calendar_year", say("project.in_table", year=entry["calendar_year"], value=fixed)
    elif "calendar_year" in entry:
        yield "calendar_year", say("project.by_crediting_year")
    elif {"crediting_start", "crediting_end"} <= values.keys():
        count = len(Project(values).years)
        if entry.get("year", 0) > count:
            yield "year", say("project.no_such_year", year=entry["year"], count=count)


def _own_value(entry: Mapping[str, Any], default: Default, values: Mapping[str, Any]) -> Iterator[tuple[str, Text]]:
    if "value" not in entry:
        return
    try:
        in_range(entry["value"], 0, default.maximum)
    except Refusal as refusal:
        yield "value", refusal.problems[0].message
    if default.own == "upward" and {"furnace", "operation"} <= values.keys():
        least = default.at(default.row_for(values)) or 0
        if entry["value"] < least:
            yield "value", say("project.upward_only", value=entry["value"], least=least)


def _own_rank(entry: Mapping[str, Any], default: Default) -> Iterator[tuple[str, Text]]:
    if "rank" in entry and entry["rank"] not in default.ranks:
        ranks = joined(default.ranks)
        yield "rank", say("project.bad_rank", ranks=ranks) if default.ranks else say("project.no_ranks")
