"""What a plant monitors: each reading and waste type, defined once.

``vocabulary.toml`` has those that any methodology may use. A methodology defines further readings in a
``readings.toml`` of its own, and `READINGS` holds them all. A project is offered only its methodology's.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources.abc import Traversable
from typing import Any, Literal

from methodologies.core.discovery import methodology_folders
from methodologies.core.text import Catalog, Text, packaged_toml

say = Catalog("methodologies.core", "common")

#: Where a sample was taken: from the waste received, or from the waste fed.
POINTS = ("gate", "furnace")
#: The readings that may also be weighed by waste type, as ``waste_fed.plastics``, and their sampling points.
TONNAGES = {"waste_received": "gate", "waste_fed": "furnace"}
#: How far from 100 % the shares of a mix may add up, in percentage points.
MIX_TOLERANCE = 0.5


@dataclass(frozen=True, slots=True)
class Quantity:
    """Something that is read off a meter or a scale. `over_time` is how days combine into a month.

    A steady reading follows the plant's load. The others follow start-ups and outages, and vary tenfold.
    An offset is subtracted from project emissions, as the methane that is burnt is from the methane that is made.
    """

    name: str
    unit: str
    label: Text
    over_time: Literal["sum", "mean", "max"] = "sum"
    is_fuel: bool = False
    is_steady: bool = False
    is_offset: bool = False


def _quantities(table: Mapping[str, Any]) -> dict[str, Quantity]:
    return {
        name: Quantity(
            name,
            row["unit"],
            Text(row["en"], row["zh"]),
            over_time=row.get("over_time", "sum"),
            is_fuel=row.get("fuel", False),
            is_steady=row.get("steady", False),
            is_offset=row.get("offset", False),
        )
        for name, row in table.items()
    }


def _common() -> tuple[dict[str, Text], dict[str, Quantity]]:
    data = packaged_toml("methodologies", "vocabulary.toml")
    types = {name: Text(**label) for name, label in data["waste_types"].items()}
    readings = _quantities(data["readings"])
    for whole in [readings[name] for name in TONNAGES]:
        for waste, label in types.items():
            name = f"{whole.name}.{waste}"
            readings[name] = Quantity(name, whole.unit, say("qualified", whole=whole.label, part=label))
    return types, readings


def with_own_readings(common: Mapping[str, Quantity], folders: Mapping[str, Traversable]) -> dict[str, Quantity]:
    """A record is stored under its reading's name alone, so a name must mean the same to every methodology."""
    readings = dict(common)
    for package, folder in folders.items():
        file = folder.joinpath("readings.toml")
        own = _quantities(tomllib.loads(file.read_text(encoding="utf-8"))) if file.is_file() else {}
        for name, quantity in own.items():
            if readings.setdefault(name, quantity) != quantity:
                raise ValueError(f"{package} defines the reading {name}, which already means something else")
    return readings


WASTE_TYPES: Mapping[str, Text]
COMMON_READINGS: Mapping[str, Quantity]
WASTE_TYPES, COMMON_READINGS = _common()
READINGS: Mapping[str, Quantity] = with_own_readings(COMMON_READINGS, methodology_folders())
FUELS = tuple(name for name, quantity in READINGS.items() if quantity.is_fuel)
