"""Checking a project file."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import Any

from methodologies.acm0022.declared import READING_NAMES, RULES, say
from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.project_file import common_problems, unsourced_choices
from methodologies.core.settings import Setting, at_key, check_table
from methodologies.core.text import Text, explained, joined
from methodologies.tools.incineration.project import lacking_equipment, settings_of, table_problems

MOST_YEARS = 10
MARGINS = ("EF_OM", "EF_BM")

#: The choices that earn more than the most cautious one does.
NEED_A_SOURCE = {
    "landfill": ("managed", "semi_aerobic", "unmanaged_deep"),
    "energy_baseline": ("grid_and_heat", "cogeneration"),
}


@cache
def settings() -> tuple[Setting, ...]:
    return settings_of(RULES, READING_NAMES, MOST_YEARS)


def read_project(table: Mapping[str, Any]) -> Project:
    """A project from the content of its file. Raises `Refusal` with every problem."""
    values, problems = check_table(table, settings())
    faulty = {problem.field for problem in problems}
    further = [
        *common_problems(values, RULES.key, MOST_YEARS),
        *lacking_equipment(values, settings()),
        *lacking_choices(values),
        *unsourced_choices(values, NEED_A_SOURCE, say),
        *_given_two_ways(values),
        *_estimates(values),
        *table_problems(RULES, values, faulty, READING_NAMES),
    ]
    problems += [problem for problem in further if problem.field not in faulty]
    if problems:
        raise Refusal(*problems)
    return Project(values)


def own_names(values: Mapping[str, Any]) -> set[str]:
    """The parameters to which the project gives a value, for whatever time."""
    return {entry["name"] for entry in values["parameters"] if "name" in entry}


def names_a_margin(symbols: Collection[str]) -> bool:
    return any(symbol.partition(".")[0] in MARGINS for symbol in symbols)


def lacking_choices(values: Mapping[str, Any], supposed: Collection[str] = ()) -> Iterator[Problem]:
    """Settings that only some projects need, and that have no default. `supposed` names a what-if's parameters."""
    is_needed = {
        "crediting_period": names_a_margin({*own_names(values), *supposed}),
        "cement": values.get("energy_baseline", "grid") != "grid",
    }
    for setting in settings():
        if is_needed.get(setting.key) and setting.key not in values:
            names = joined(explained(name, label) for name, label in setting.choices.items())
            yield at_key(setting.key, say(f"needs.{setting.key}", names=names))


def _given_two_ways(values: Mapping[str, Any]) -> Iterator[Problem]:
    """A factor has one derivation, so that no entry is passed over in silence."""
    names = own_names(values)
    for number, entry in enumerate(values["parameters"], 1):
        name = entry.get("name", "")
        family, _, fuel = name.partition(".")
        others = MARGINS if family == "EF_grid" else [f"EF_CO2.{fuel}"] if family == "w_C" else []
        if clashing := [other for other in others if other in names]:
            path = f"parameters[{number}].name"
            cause = say("project.two_ways", name=_parameter(name), others=joined(map(_parameter, clashing)))
            yield Problem(cause, f"{path} ({name})", path)


def _parameter(name: str) -> Text:
    return explained(name, RULES.glossary.label(name))


def _estimates(values: Mapping[str, Any]) -> Iterator[Problem]:
    has_dates = {"crediting_start", "crediting_end"} <= values.keys()
    count = len(Project(values).years) if has_dates else MOST_YEARS
    seen: set[int] = set()
    for number, entry in enumerate(values.get("estimates", ()), 1):
        if "year" not in entry:
            continue
        if entry["year"] in seen or entry["year"] > count:
            yield at_key(f"estimates[{number}].year", say("project.estimate_year", count=count))
        seen.add(entry["year"])
