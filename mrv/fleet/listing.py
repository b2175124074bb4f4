"""One user's plants as rows of a list: searching, narrowing and sorting them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from methodologies.core.text import Text
from mrv.fleet.plant import PER_TONNE, PlantBrief, per_tonne
from mrv.fleet.steps import Step, next_step, steps_of
from mrv.fleet.totals import STATES, Totals, totals_of


@dataclass(frozen=True)
class Row:
    """A plant as someone in `role` sees it today. `figures` are those that the list can be sorted by."""

    plant: PlantBrief
    role: str
    totals: Totals
    missing: list[Text]
    step: Step | None
    figures: Mapping[str, float | None]

    @property
    def is_waiting(self) -> bool:
        return self.step is not None and self.step.is_awaited and self.step.role == self.role


#: The groups that a list can be narrowed to.
GROUPS: dict[str, Callable[[Row], bool]] = {
    "waiting": lambda row: row.is_waiting,
    "missing": lambda row: bool(row.missing) and row.plant.has_data,
    "flagged": lambda row: row.plant.open_flags > 0,
    "empty": lambda row: not row.plant.has_data,
}


def row_of(plant: PlantBrief, role: str, today: date) -> Row:
    totals = totals_of([plant], today)
    figures: dict[str, float | None] = {state: totals.tonnes(state) for state in STATES}
    figures |= {"missing": plant.months_due(today), "flags": plant.open_flags}
    figures |= {measure: per_tonne(plant.years, measure) for measure in PER_TONNE}
    return Row(plant, role, totals, plant.missing(today), next_step(steps_of(plant, today), role), figures)


def matching(rows: Iterable[Row], search: str) -> list[Row]:
    """Those that have every word in their name, their id or their owner's name."""
    words = _folded(search).split()

    def matches(plant: PlantBrief) -> bool:
        known_as = _folded(f"{plant.name} {plant.id} {plant.owner}")
        return all(word in known_as for word in words)

    return [row for row in rows if matches(row.plant)]


def ordered(rows: Iterable[Row], by: str, *, descending: bool) -> list[Row]:
    """By one of the figures, or else by name. An unknown figure is neither small nor large, and comes last."""
    by_name = sorted(rows, key=lambda row: _alphabetical(row.plant.name))
    if not any(by in row.figures for row in by_name):
        return by_name[::-1] if descending else by_name
    known = [row for row in by_name if row.figures[by] is not None]
    unknown = [row for row in by_name if row.figures[by] is None]
    return sorted(known, key=lambda row: row.figures[by] or 0, reverse=descending) + unknown


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _alphabetical(name: str) -> bytes:
    """Plant 2 comes before plant 10. GB 18030 has the common characters in the order of their pinyin."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(12), _folded(name)).encode("gb18030", "replace")
