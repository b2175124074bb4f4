"""Looking ahead, as `methodologies.core.protocol.Planning` asks for it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from methodologies.core.planning import Assumption, Range, given_source
from methodologies.core.project import Project
from methodologies.core.result import Result
from methodologies.core.term import Term
from methodologies.core.text import Text, explained
from methodologies.tools.incineration.ranges import input_range
from methodologies.tools.incineration.rules import Rules
from methodologies.tools.incineration.what_if import by_calendar_year
from methodologies.tools.incineration.wording import planning_text
from methodologies.tools.own_parameters import settable_symbols
from methodologies.vocabulary import READINGS


@dataclass
class Planner:
    """`own_caveats` are about the methodology's own ranges."""

    rules: Rules
    own_caveats: Sequence[Text] = ()
    SIDE_BY_SIDE: str = "fossil_carbon"

    def assumable(self, project: Project) -> dict[str, float]:
        names: list[str] = []
        for symbol in settable_symbols(self.rules.defaults):
            default = self.rules.default_of(symbol)
            if default.is_by_calendar_year:
                names += by_calendar_year(symbol, project)
            elif default.value is None and not default.values:
                names.append(symbol)
        return {name: self.rules.default_of(name).maximum for name in names}

    def assume_parameters(
        self, project: Project, result: Result, given: Mapping[str, float]
    ) -> tuple[Project, list[Assumption]]:
        """They go in as the project's own entries, since a what-if would also replace the years that have a value."""
        lacking: dict[tuple[str, str], list[int]] = {}
        for year in result.years:
            for gap in year.missing:
                if gap.item.partition(".")[0] in self.rules.defaults:
                    for calendar_year in gap.periods or [""]:
                        lacking.setdefault((gap.item, calendar_year), []).append(year.number)
        found, entries = [], list(project.own_parameters)
        for (symbol, calendar_year), years in lacking.items():
            if one := self._assumption(project, symbol, calendar_year, tuple(years), given):
                found.append(self._judged(one))
                entries += _entries(one, symbol, calendar_year)
        return Project({**project.settings, "parameters": entries}), found

    def input_range(self, settings: Mapping[str, Any], term: Term) -> Range | None:
        return input_range(self.rules, settings, term)

    def caveats(self, settings: Mapping[str, Any]) -> list[Text]:
        upper_ends = [planning_text("caveat.upper_ends")] if settings["fossil_carbon"] == "by_type" else []
        return [*upper_ends, *self.own_caveats, planning_text("caveat.left_out")]

    def _assumption(
        self, project: Project, symbol: str, calendar_year: str, years: tuple[int, ...], given: Mapping[str, float]
    ) -> Assumption | None:
        name, row = f"{symbol}.{calendar_year}".rstrip("."), symbol.partition(".")[2]
        label, default = self.rules.glossary.label(name), self.rules.default_of(symbol)
        unit = default.unit.format(unit=READINGS[row].unit) if row in READINGS else default.unit
        value = given.get(name, given.get(symbol))
        if value is not None and value >= default.minimum:
            return Assumption(name, label, value, unit, "given", given_source(), years)
        known = {int(year): printed for year, printed in default.values.items()} | {
            entry.get("calendar_year", entry.get("year", 0)): entry["value"]
            for entry in project.own_parameters
            if entry["name"] == symbol
        }
        if not known:
            return None
        if calendar_year:
            when = max((year for year in known if year < int(calendar_year)), default=min(known))
            source = planning_text("assumed.grid", year=when)
        else:
            when = max(known)
            source = planning_text("assumed.year", year=when)
        return Assumption(name, label, known[when], unit, "carried", source, years)

    def _judged(self, one: Assumption) -> Assumption:
        """By the bounds that a project's own values are held against."""
        low, high = self.rules.default_of(one.name).usual
        if low <= one.value <= high:
            return one
        name = explained(one.name, one.label)
        warning = planning_text("assumed.unusual", name=name, value=one.value, unit=one.unit, low=low, high=high)
        return replace(one, warning=warning)


def _entries(assumption: Assumption, symbol: str, calendar_year: str) -> Iterator[dict[str, Any]]:
    times = [{"calendar_year": int(calendar_year)}] if calendar_year else [{"year": n} for n in assumption.years]
    return ({"name": symbol, "value": assumption.value, "source": assumption.source, **time} for time in times)
