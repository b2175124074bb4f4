"""The project file's ``[[parameters]]``: which names it takes, and its checks."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.settings import in_range
from methodologies.core.text import Catalog, Text, joined
from methodologies.tools.defaults import Default

say = Catalog("methodologies.tools", "tools")


def settable_symbols(defaults: Mapping[str, Default]) -> list[str]:
    symbols: list[str] = []
    for name, default in defaults.items():
        if default.own:
            symbols += [f"{name}.{row}" for row in default.own_rows] or [name]
    return symbols


def own_parameter_problems(
    values: Mapping[str, Any], defaults: Mapping[str, Default], least_of: Callable[[Default], float]
) -> Iterator[Problem]:
    """`least_of` gives this project's default of a parameter that may only be raised."""
    seen: dict[tuple[Any, ...], int] = {}
    for number, entry in enumerate(values["parameters"], 1):
        if "name" not in entry:
            continue
        default = defaults[entry["name"].partition(".")[0]]
        faults = [*_own_time(entry, default, values), *_own_value(entry, default, least_of), *_own_rank(entry, default)]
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
    elif default.own == "calendar_year_or_all":
        if "year" in entry:
            yield "year", say("project.calendar_year_or_none")
    elif "calendar_year" in entry:
        yield "calendar_year", say("project.by_crediting_year")
    elif {"crediting_start", "crediting_end"} <= values.keys():
        count = len(Project(values).years)
        if entry.get("year", 0) > count:
            yield "year", say("project.no_such_year", year=entry["year"], count=count)


def _own_value(
    entry: Mapping[str, Any], default: Default, least_of: Callable[[Default], float]
) -> Iterator[tuple[str, Text]]:
    if "value" not in entry:
        return
    try:
        in_range(entry["value"], default.minimum, default.maximum)
    except Refusal as refusal:
        yield "value", refusal.problems[0].message
    if default.own == "upward":
        least = least_of(default)
        if entry["value"] < least:
            yield "value", say("project.upward_only", value=entry["value"], least=least)


def _own_rank(entry: Mapping[str, Any], default: Default) -> Iterator[tuple[str, Text]]:
    if "rank" in entry and entry["rank"] not in default.ranks:
        ranks = joined(default.ranks)
        yield "rank", say("project.bad_rank", ranks=ranks) if default.ranks else say("project.no_ranks")
