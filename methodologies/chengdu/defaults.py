"""The methodology's default values, as ``parameters.toml`` has them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from methodologies.core.text import Text, packaged_toml

_FLUIDISED = ("circulating_fluidised_bed", "rotating_fluidised_bed")


@dataclass(frozen=True, slots=True)
class Default:
    """One parameter or table. The file's own heading explains the fields."""

    source: Text
    value: float | None = None
    values: Mapping[str, float] = field(default_factory=dict)
    by: str = ""
    factor: float = 1
    unit: str = ""
    maximum: float = math.inf
    usual: Sequence[float] = (0, math.inf)
    own: Literal["", "yearly", "upward", "calendar_year"] = ""
    ranks: Mapping[str, Text] = field(default_factory=dict)
    operating_margin: Mapping[str, float] = field(default_factory=dict)
    build_margin: Mapping[str, float] = field(default_factory=dict)

    def row_for(self, settings: Mapping[str, Any]) -> str:
        """The row that a project's settings pick, in a table that they pick from."""
        if self.by != "stack":
            return str(settings[self.by]) if self.by else ""
        rows = [f"{settings['operation']}_{bed}" for bed in ("stoker", "fluidised")]
        if settings["furnace"] == "other":
            return max(rows, key=self.values.__getitem__)
        return rows[settings["furnace"] in _FLUIDISED]

    def at(self, row: str) -> float | None:
        """None where the methodology has no value."""
        printed = self.values.get(row) if row else self.value
        return None if printed is None else round(printed * self.factor, 15)


@cache
def defaults() -> Mapping[str, Default]:
    def parsed(row: dict[str, Any]) -> Default:
        ranks = {rank: Text(**text) for rank, text in row.get("ranks", {}).items()}
        return Default(**{**row, "source": Text(**row["source"]), "ranks": ranks})

    return {name: parsed(row) for name, row in packaged_toml("methodologies.chengdu", "parameters.toml").items()}
