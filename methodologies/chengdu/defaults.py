"""The methodology's default values, as ``parameters.toml`` has them."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from methodologies.chengdu.wording import say
from methodologies.core.text import packaged_toml
from methodologies.tools.defaults import Default, read_defaults

_FLUIDISED = ("circulating_fluidised_bed", "rotating_fluidised_bed")


@cache
def defaults() -> Mapping[str, Default]:
    return read_defaults(packaged_toml("methodologies.chengdu", "parameters.toml"), say)


def picked_row(default: Default, settings: Mapping[str, Any]) -> str:
    """The row that a project's settings pick. That of the stack's CH4 factor takes two: operation and furnace."""
    if default.by != "stack":
        return str(settings[default.by]) if default.by else ""
    stoker, fluidised = (f"{settings['operation']}_{bed}" for bed in ("stoker", "fluidised"))
    if settings["furnace"] == "other":
        return max(stoker, fluidised, key=default.values.__getitem__)
    return fluidised if settings["furnace"] in _FLUIDISED else stoker
