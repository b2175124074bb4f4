"""What the user says about how to read some files."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from methodologies.periods import Period
from mrv.readers.layout.model import Layout

#: In `units` and `densities`: the entry for every label that has none of its own.
EVERY = ""


@dataclass(frozen=True, slots=True)
class Options:
    """The mappings are keyed by `mrv.readers.vocabulary.labels.key`. Densities are in kg/L.

    `layout` is the one that the user gave, and `remembered` are the project's, by name, the latest first. Of the
    labels that are `mapped`, those `mapped_now` overrule a layout. `folders` are those that the file was found in.
    """

    blank_is_zero: bool = False
    units: Mapping[str, str] = field(default_factory=dict)
    densities: Mapping[str, Decimal] = field(default_factory=dict)
    mapped: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    period: Period | None = None
    layout: Layout | None = None
    remembered: Mapping[str, Layout] = field(default_factory=dict)
    mapped_now: frozenset[str] = frozenset()
    folders: tuple[str, ...] = ()
