"""This methodology's settings held against the plant's records: `methodologies.core.protocol.Scrutiny`."""

from collections.abc import Iterator
from typing import Any

from methodologies.chengdu.defaults import RULES, defaults
from methodologies.core.flags import Cautious, OwnFlag, StandIn
from methodologies.core.project import PARAMETERS, Project
from methodologies.core.result import Result
from methodologies.core.text import Catalog, joined
from methodologies.monitoring import Monitoring
from methodologies.tools.incineration.scrutiny import FRESH_WASTE, shared_flags, shared_stand_in

say = Catalog("methodologies.chengdu", "scrutiny")

__all__ = ["FRESH_WASTE", "setting_flags", "stand_in"]


def setting_flags(project: Project, monitoring: Monitoring, result: Result) -> Iterator[OwnFlag]:
    yield from shared_flags(RULES, project, monitoring, result)
    yield from _grid_factor(project)


def stand_in(project: Project, parameter: str) -> StandIn | None:
    if parameter != "EF_grid":
        return shared_stand_in(parameter)
    year, latest = _latest_grid_factor()
    entries = [entry | {"value": latest} if entry["name"] == parameter else entry for entry in _entries(project)]
    return StandIn(say("stand_in.latest", year=year, value=latest), Cautious({PARAMETERS: entries}))


def _grid_factor(project: Project) -> Iterator[OwnFlag]:
    """The combined margin falls from year to year, so a later one above the table's last needs explaining."""
    year, latest = _latest_grid_factor()
    entries = _entries(project)
    above = [entry for entry in entries if entry["name"] == "EF_grid" and entry["value"] > latest]
    if above:
        values = joined(say("grid_factor.case", year=entry["calendar_year"], value=entry["value"]) for entry in above)
        capped = Cautious({PARAMETERS: [entry | {"value": latest} if entry in above else entry for entry in entries]})
        text = say("grid_factor.text", values=values, year=year, latest=latest)
        yield OwnFlag("grid_factor_high", text, (), say("grid_factor.title"), capped)


def _entries(project: Project) -> list[dict[str, Any]]:
    return [dict(entry) for entry in project.own_parameters]


def _latest_grid_factor() -> tuple[str, float]:
    table = defaults()["EF_grid"].values
    return max(table), table[max(table)]
