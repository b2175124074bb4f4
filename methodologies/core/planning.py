"""What a forecast assumes, and how far an input may be off. Neither feeds a credit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from methodologies.core.settings import Setting
from methodologies.core.text import Catalog, Text
from methodologies.vocabulary import READINGS, WASTE_TYPES

say = Catalog("methodologies.core", "planning")

#: The factor on every amount that a forecast fills in.
LOAD = "load"
#: The name of the range of every waste type's share; ``mix.food`` is that of one.
MIX = "mix"
#: More than any plant's yearly amount of anything.
LARGEST_AMOUNT = 1e9


@dataclass(frozen=True, slots=True)
class Assumption:
    """A value that stands in for what the crediting `years` lack. A user changes it by its `name`.

    `warning` says why the value may be a slip, where its methodology can tell.
    """

    name: str
    label: Text
    value: float
    unit: str
    origin: Literal["record", "design", "given", "carried", "default"]
    source: Text
    years: tuple[int, ...]
    warning: Text | None = None

    def as_dict(self) -> dict[str, Any]:
        what = {"name": self.name, "label": str(self.label), "value": self.value, "unit": self.unit}
        return {**what, "origin": self.origin, "source": str(self.source), "years": list(self.years)}


@dataclass(frozen=True, slots=True)
class Range:
    """Where one term's true value lies, 19 times in 20. It cannot lie below 0 or above `maximum`.

    Terms whose ranges have one `name` take one draw. `percent` is set where the ends are that far either side
    of the value. The terms of one `mix` are shares of a whole, and keep their sum.
    """

    name: str
    label: Text
    low: float
    high: float
    origin: Literal["cited", "assumption", "project"]
    source: Text
    percent: float | None = None
    maximum: float = math.inf
    mix: str = ""


def forecast_readings(readings: Iterable[str]) -> tuple[str, ...]:
    """Those that a forecast can fill in. Tonnages by type are left to the mix."""
    return tuple(name for name in readings if READINGS[name].over_time != "max" and "." not in name)


def design_fields(readings: Iterable[str], *, sampled: bool) -> tuple[Setting, ...]:
    """The keys of a project file's ``[design]``: a year's amount of each reading, and the waste's mix."""
    amounts = [
        Setting(name, "number", READINGS[name].label, maximum=LARGEST_AMOUNT, unit=forecast_unit(name))
        for name in forecast_readings(readings)
    ]
    shares = [Setting(waste, "number", label, maximum=100, unit="%") for waste, label in WASTE_TYPES.items()]
    return (*amounts, *shares) if sampled else tuple(amounts)


def forecast_unit(reading: str) -> str:
    """An amount is assumed by the year, and a concentration as it is."""
    quantity = READINGS[reading]
    return f"{quantity.unit}/a" if quantity.over_time == "sum" else quantity.unit


def share_label(waste: str, point: str = "") -> Text:
    return say(f"share.{point or 'any'}", waste=WASTE_TYPES[waste])


def mix_label() -> Text:
    return say("share.every")


def load_label() -> Text:
    return say("load")


def given_source() -> Text:
    return say("given")
