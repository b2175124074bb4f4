"""The parameters of one calculation."""

from collections.abc import Mapping
from typing import Any

from methodologies.core.text import Text, joined
from methodologies.tools.defaults import Default
from methodologies.tools.incineration.wording import say
from methodologies.tools.parameters import ProjectParameters

_FLUIDISED = ("circulating_fluidised_bed", "rotating_fluidised_bed")


class Parameters(ProjectParameters):
    """With the table of the stack's CH4 factors, whose row no single setting picks."""

    def picked(self, default: Default) -> tuple[str, Text]:
        if default.by != "stack":
            return super().picked(default)
        row = picked_row(default, self.project.settings)
        operation, _, bed = row.rpartition("_")
        return row, joined([self.project.declared["operation"].choices[operation], say(f"bed.{bed}")])


def picked_row(default: Default, settings: Mapping[str, Any]) -> str:
    """The row that a project's settings pick. That of the stack's CH4 factor takes two: operation and furnace."""
    if default.by != "stack":
        return str(settings[default.by]) if default.by else ""
    stoker, fluidised = (f"{settings['operation']}_{bed}" for bed in ("stoker", "fluidised"))
    if settings["furnace"] == "other":
        return max(stoker, fluidised, key=default.values.__getitem__)
    return fluidised if settings["furnace"] in _FLUIDISED else stoker
