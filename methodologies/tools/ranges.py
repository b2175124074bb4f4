"""How far an input may be off: the project's own range, or else its methodology's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from methodologies.core.planning import Range
from methodologies.core.term import Term
from methodologies.core.text import Text


@dataclass(frozen=True, slots=True)
class StatedRange:
    """A 95 % range as it was given: `percent` either side of the value, or else its two `ends`."""

    origin: Literal["cited", "assumption", "project"]
    source: Text
    percent: float | None = None
    ends: tuple[float, float] = (0, 0)

    def about(self, term: Term, name: str, label: Text, maximum: float = math.inf, mix: str = "") -> Range:
        """The range of one term, whose value is known. `Range` explains the other arguments."""
        low, high = self.ends
        if self.percent is not None:
            low = float(term) * (1 - self.percent / 100)
            high = min(float(term) * (1 + self.percent / 100), maximum)
        return Range(name, label, low, high, self.origin, self.source, self.percent, maximum, mix)


def own_range(settings: Mapping[str, Any], name: str) -> StatedRange | None:
    """From the project file's ``[[uncertainty]]``. An entry for ``k.food`` wins over one for all of ``k``."""
    entries = {entry["name"]: entry for entry in settings.get("uncertainty", ())}
    entry = entries.get(name, entries.get(name.partition(".")[0]))
    if entry is None:
        return None
    if "percent" in entry:
        return StatedRange("project", Text.of(entry["source"]), percent=entry["percent"])
    return StatedRange("project", Text.of(entry["source"]), ends=(entry["low"], entry["high"]))
