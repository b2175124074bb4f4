"""What a plant monitors: each reading and waste type, defined once in ``vocabulary.toml``."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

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
    """Something that is read off a meter or a scale. `over_time` is how days combine into a month."""

    name: str
    unit: str
    label: Text
    over_time: Literal["sum", "mean", "max"] = "sum"
    is_fuel: bool = False


def _load() -> tuple[dict[str, Text], dict[str, Quantity]]:
    data = packaged_toml("methodologies", "vocabulary.toml")
    types = {name: Text(**label) for name, label in data["waste_types"].items()}
    readings = {
        name: Quantity(
            name, row["unit"], Text(row["en"], row["zh"]), row.get("over_time", "sum"), row.get("fuel", False)
        )
        for name, row in data["readings"].items()
    }
    for whole in [readings[name] for name in TONNAGES]:
        for waste, label in types.items():
            name = f"{whole.name}.{waste}"
            readings[name] = replace(whole, name=name, label=say("qualified", whole=whole.label, part=label))
    return types, readings


WASTE_TYPES: Mapping[str, Text]
READINGS: Mapping[str, Quantity]
WASTE_TYPES, READINGS = _load()
FUELS = tuple(name for name, quantity in READINGS.items() if quantity.is_fuel)
