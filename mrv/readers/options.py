"""What the user says about how to read some files."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

#: In `units` and `densities`: the entry for every label that has none of its own.
EVERY = ""


@dataclass(frozen=True, slots=True)
class Options:
    """The mappings are keyed by `mrv.readers.vocabulary.labels.key`. Densities are in kg/L."""

    blank_is_zero: bool = False
    units: Mapping[str, str] = field(default_factory=dict)
    densities: Mapping[str, Decimal] = field(default_factory=dict)
    mapped: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
