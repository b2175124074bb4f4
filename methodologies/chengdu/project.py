"""Checking a project file."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from methodologies.chengdu.defaults import defaults, picked_row
from methodologies.chengdu.readings import FUELS, READING_NAMES
from methodologies.chengdu.wording import GLOSSARY, say
from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.project_file import common_problems, load_settings, unsourced_choices
from methodologies.core.settings import Setting, at_key, check_table, in_range
from methodologies.core.text import Text, joined
from methodologies.tools.defaults import Default
from methodologies.tools.plans import plan_problems
from methodologies.vocabulary import READINGS

KEY = "chengdu-energy-03"
MOST_YEARS = 4

#: The choices that earn more than the default does.
NEED_A_SOURCE = {"landfill": ("managed", "unmanaged_deep"), "baseline_tonnage": ("received",)}
_EQUIPMENT = {"partly_flared": ("flare",), "fully_flared": ("flare",), "digester": ("flare", "digester")}


@cache
def settings() -> tuple[Setting, ...]:
    found = load_settings("methodologies.chengdu", READING_NAMES, sampled=True)
    found["fuels"] = replace(found["fuels"], choices={fuel: READINGS[fuel].label for fuel in FUELS})
    backed = [s for s in found.values() if s.kind not in ("text", "table", "tables")] + [*found["declarations"].fields]
    found["sources"] = replace(found["sources"], fields=tuple(Setting(s.key, "text", s.label) for s in backed))
    name, *others = found["parameters"].fields
    settable = {symbol: GLOSSARY.label(symbol) for symbol, default in defaults().items() if default.own}
    found["parameters"] = replace(found["parameters"], fields=(replace(name, choices=settable), *others))
    return tuple(found.values())


def setting(key: str) -> Setting:
    return next(s for s in settings() if s.key == key)


def read_project(table: Mapping[str, Any]) -> Project:
    """A project from the content of its file. Raises `Refusal` with every problem."""
    values, problems = check_table(table, settings())
    faulty = {problem.field for problem in problems}
    further = [
        *common_problems(values, KEY, MOST_YEARS),
        *lacking_equipment(values),
        *unsourced_choices(values, NEED_A_SOURCE),
    ]
    problems += [problem for problem in further if problem.field not in faulty]
    problems += [*_own_parameters(values), *plan_problems(values, faulty, defaults(), READING_NAMES, sampled=True)]
    if problems:
        raise Refusal(*problems)
    return Project(values)


def lacking_equipment(values: Mapping[str, Any]) -> Iterator[Problem]:
    for key in _EQUIPMENT.get(values.get("wastewater", ""), ()):
        if key not in values:
            names = joined(setting(key).choices)
            yield at_key(key, say("project.needs_equipment", treatment=values["wastewater"], names=names))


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
        least = default.at(picked_row(default, values)) or 0
        if entry["value"] < least:
            yield "value", say("project.upward_only", value=entry["value"], least=least)


def _own_rank(entry: Mapping[str, Any], default: Default) -> Iterator[tuple[str, Text]]:
    if "rank" in entry and entry["rank"] not in default.ranks:
        ranks = joined(default.ranks)
        yield "rank", say("project.bad_rank", ranks=ranks) if default.ranks else say("project.no_ranks")
