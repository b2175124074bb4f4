"""Adding up credits. A year counts in one total only, and an incomplete year in none."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import get_args

from methodologies.core.text import Text
from methodologies.core.vintages import split_by_days
from mrv.fleet.loading import Fleet
from mrv.fleet.plant import PlantBrief, YearBrief, say
from mrv.quality.flag import some
from mrv.store.steps import State

STATES: tuple[State, ...] = get_args(State)


@dataclass(frozen=True)
class Totals:
    """`counted` are the years in each total, and `left_out` those that have begun and have no figure."""

    counted: dict[State, list[YearBrief]]
    left_out: list[YearBrief]
    has_unknown_years: bool

    def tonnes(self, state: State) -> int | None:
        """Unknown, and not 0, where no year that would count has a figure."""
        if state == "draft" and self.has_unknown_years and not self.counted[state]:
            return None
        return sum(year.tonnes or 0 for year in self.counted[state])

    def by_calendar_year(self) -> dict[int, dict[State, int]]:
        """As a registry splits them. A calendar year that has only incomplete years has no entries."""
        found: dict[int, dict[State, int]] = defaultdict(dict)
        for year in self.left_out:
            found[year.period.start.year] = {}
        for state, years in self.counted.items():
            for year in years:
                for vintage, tonnes in split_by_days(year.tonnes or 0, year.period).items():
                    found[vintage][state] = found[vintage].get(state, 0) + tonnes
        return {vintage: found[vintage] for vintage in range(min(found), max(found) + 1)} if found else {}


def totals_of(plants: Iterable[PlantBrief], today: date) -> Totals:
    years = [year for plant in plants for year in plant.years]
    known = [year for year in years if year.tonnes is not None]
    return Totals(
        {state: [year for year in known if year.standing == state] for state in STATES},
        [year for year in years if year.tonnes is None and year.period.start <= today],
        len(known) < len(years),
    )


def omissions(plants: Sequence[PlantBrief], fleet: Fleet) -> list[Text]:
    """Which of the fleet's plants are not among these."""
    notes = [say("caveat.unreadable", project=project) for project in fleet.unreadable]
    if len(plants) < len(fleet.plants):
        notes.append(say("caveat.narrowed", shown=len(plants), count=len(fleet.plants)))
    return notes


def caveats(plants: Sequence[PlantBrief], today: date) -> list[Text]:
    """What the totals of these plants' credits leave out, or may count twice."""
    left_out = [count for plant in plants if (count := len(totals_of([plant], today).left_out))]
    notes = [say("caveat.incomplete", years=sum(left_out), plants=len(left_out))] if left_out else []
    if liability := sum(plant.liability for plant in plants):
        notes.append(say("caveat.liability", tonnes=liability))
    twins = [plant.id for plant in plants if plant.has_twin]
    if len(twins) > 1:
        notes.append(say("caveat.twins", projects=some(twins)))
    return notes
