"""能源替代类-03 as `methodologies.core.protocol.Planning` asks for it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from methodologies.chengdu.defaults import defaults
from methodologies.chengdu.ranges import input_range
from methodologies.chengdu.wording import GLOSSARY, planning_text
from methodologies.core.planning import Assumption, given_source
from methodologies.core.project import Project
from methodologies.core.result import Result
from methodologies.core.text import Text

__all__ = ["SIDE_BY_SIDE", "assumable", "assume_parameters", "caveats", "input_range"]

SIDE_BY_SIDE = "fossil_carbon"


def assumable(project: Project) -> dict[str, float]:
    years = range(project.crediting.start.year, project.crediting.end.year + 1)
    names = ["FFC_waste", "EF_grid", *(f"EF_grid.{year}" for year in years)]
    return {name: defaults()[name.partition(".")[0]].maximum for name in names}


def assume_parameters(project: Project, result: Result, given: Mapping[str, float]) -> tuple[Project, list[Assumption]]:
    """They go in as the project's own entries, since a what-if would also replace the years that have a value."""
    lacking: dict[str, list[int]] = {}
    for year in result.years:
        for gap in year.missing:
            if gap.item in ("EF_grid", "FFC_waste"):
                for name in [f"{gap.item}.{when}" for when in gap.periods] or [gap.item]:
                    lacking.setdefault(name, []).append(year.number)
    found = [one for name, years in lacking.items() if (one := _assumption(project, name, tuple(years), given))]
    entries = [entry for assumption in found for entry in _entries(assumption)]
    filled = Project({**project.settings, "parameters": [*project.own_parameters, *entries]})
    return filled, [_judged(assumption) for assumption in found]


def caveats(settings: Mapping[str, Any]) -> list[Text]:
    upper_ends = [planning_text("caveat.upper_ends")] if settings["fossil_carbon"] == "by_type" else []
    return [*upper_ends, planning_text("caveat.lopsided"), planning_text("caveat.left_out")]


def _assumption(project: Project, name: str, years: tuple[int, ...], given: Mapping[str, float]) -> Assumption | None:
    family, _, calendar_year = name.partition(".")
    label, default = GLOSSARY.label(name), defaults()[family]
    if (value := given.get(name, given.get(family))) is not None:
        return Assumption(name, label, value, default.unit, "given", given_source(), years)
    known = {int(row): value for row, value in default.values.items()} | {
        entry.get("calendar_year", entry.get("year", 0)): entry["value"]
        for entry in project.settings["parameters"]
        if entry["name"] == family
    }
    if not known:
        return None
    if calendar_year:
        when = max((year for year in known if year < int(calendar_year)), default=min(known))
        source = planning_text("assumed.grid", year=when)
    else:
        when = max(known)
        source = planning_text("assumed.year", year=when)
    return Assumption(name, label, known[when], default.unit, "carried", source, years)


def _judged(one: Assumption) -> Assumption:
    """By the bounds that a project's own values are held against."""
    low, high = defaults()[one.name.partition(".")[0]].usual
    if low <= one.value <= high:
        return one
    return replace(
        one, warning=planning_text("assumed.unusual", name=one.name, value=one.value, unit=one.unit, low=low, high=high)
    )


def _entries(assumption: Assumption) -> Iterator[dict[str, Any]]:
    family, _, calendar_year = assumption.name.partition(".")
    times = [{"calendar_year": int(calendar_year)}] if calendar_year else [{"year": n} for n in assumption.years]
    return ({"name": family, "value": assumption.value, "source": assumption.source, **time} for time in times)
