"""Default parameters as data, each with its unit and source. Every method keeps its own in a ``parameters.toml``."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from methodologies.core.text import Catalog, Text


@dataclass(frozen=True, slots=True)
class Default:
    """One parameter: a `value`, or a table of `values`. Ratios are fractions.

    A table has one symbol a row (``k.food``), unless `by` names the setting that picks the row. What that setting
    picks may itself be a table, as a climate picks a decay rate for each waste type.
    """

    #: One for the whole parameter, or one for each row.
    source: Text | Mapping[str, Text]
    value: float | None = None
    values: Mapping[str, Any] = field(default_factory=dict)
    by: str = ""
    #: What the source tells us to multiply its printed values by.
    factor: float = 1
    unit: str = ""
    #: For a method that has no glossary.
    label: Text | None = None
    #: The bounds on a value that takes the default's place. One outside `usual` gets a warning.
    minimum: float = 0
    maximum: float = math.inf
    usual: Sequence[float] = (0, math.inf)
    #: How a crediting project may set its own value, and the order of preferred sources for it.
    own: Literal["", "yearly", "upward", "calendar_year", "calendar_year_or_all"] = ""
    #: The rows that a project may set, each under its own name (``NCV.diesel``). `values` need not have them.
    own_rows: Sequence[str] = ()
    ranks: Mapping[str, Text] = field(default_factory=dict)
    #: Published tables from which `values` were worked out. No equation reads them.
    derived_from: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    @property
    def rows(self) -> tuple[str, ...]:
        """What may follow the dot in the parameter's symbols. A parameter with one symbol has none."""
        table = next(iter(self.values.values())) if self.by else self.values
        return tuple(table) if isinstance(table, Mapping) and table else tuple(self.own_rows)

    @property
    def is_by_calendar_year(self) -> bool:
        return self.own in ("calendar_year", "calendar_year_or_all")

    def at(self, *keys: str) -> float | None:
        """The value for a setting's choice, a row, both or neither. None where the source has no value."""
        found: Any = self.values if any(keys) else self.value
        for key in filter(None, keys):
            found = found.get(key) if isinstance(found, Mapping) else None
        printed: float | None = found
        return None if printed is None else round(printed * self.factor, 15)

    def source_of(self, row: str = "") -> Text:
        return self.source if isinstance(self.source, Text) else self.source[row]


def read_defaults(table: Mapping[str, Any], catalog: Catalog) -> dict[str, Default]:
    """The content of a ``parameters.toml``, in which each entry holds the attributes of a `Default`.

    A source is written out in both languages, or is a key under ``[source]`` in the `catalog`.
    """
    return {name: _default(entry, catalog) for name, entry in table.items()}


def _default(entry: Mapping[str, Any], catalog: Catalog) -> Default:
    texts = {
        "source": _source(entry["source"], catalog),
        "label": Text(**entry["label"]) if "label" in entry else None,
        "ranks": {rank: Text(**meaning) for rank, meaning in entry.get("ranks", {}).items()},
    }
    return Default(**{**entry, **texts})


def _source(given: str | Mapping[str, str], catalog: Catalog) -> Text | dict[str, Text]:
    if isinstance(given, str):
        return catalog(f"source.{given}")
    if "en" in given:
        return Text(**given)
    return {row: catalog(f"source.{key}") for row, key in given.items()}
