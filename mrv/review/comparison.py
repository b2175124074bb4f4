"""What changed between two submissions of a year, and by how many tonnes."""

from dataclasses import dataclass
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.result import ISSUED, REPAID
from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text
from mrv.calculation.calculation import Calculation
from mrv.review.frozen import frozen_calculation
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot

say = Catalog("mrv.review", "review")


@dataclass(frozen=True, slots=True)
class Difference:
    """One input or figure, of crediting year `year` if it belongs to one. A side on which it is absent is None."""

    symbol: str
    label: Text
    unit: str
    before: float | None
    after: float | None
    at: str = ""
    year: int | None = None

    @property
    def change(self) -> float | None:
        return None if self.before is None or self.after is None else self.after - self.before

    def as_dict(self) -> dict[str, Any]:
        keys = ("symbol", "year", "unit", "before", "after", "change")
        return {**{key: getattr(self, key) for key in keys}, "at": self.at or None}


@dataclass(frozen=True)
class Changes:
    """From submission number `first` of a year to number `second`. `settings` holds each key's two values."""

    year: int
    first: int
    second: int
    settings: dict[str, tuple[Any, Any]]
    inputs: list[Difference]
    figures: list[Difference]

    def as_dict(self) -> dict[str, Any]:
        return {
            **{key: getattr(self, key) for key in ("year", "first", "second")},
            "settings": {key: {"before": before, "after": after} for key, (before, after) in self.settings.items()},
            "inputs": [difference.as_dict() for difference in self.inputs],
            "figures": [difference.as_dict() for difference in self.figures],
        }


def compare_submissions(
    db: Database, project: str, year: int, first: int | None = None, second: int | None = None
) -> Changes:
    """Submissions are numbered from 1. By default, the latest against the one before it."""
    with db.reading() as session:
        snapshot = load_snapshot(session, project)
        submissions = snapshot.submissions(snapshot.year(year).number)
        second = len(submissions) if second is None else second
        first = second - 1 if first is None else first
        if len(submissions) < 2:
            raise Refusal(say("nothing_to_compare", year=year, count=len(submissions)))
        if not all(1 <= number <= len(submissions) for number in (first, second)):
            raise Refusal(Problem(say("no_submission", year=year, count=len(submissions)), field="first"))
        old, new = (frozen_calculation(session, project, submissions[number - 1]) for number in (first, second))
    return Changes(year, first, second, _settings(old, new), _inputs(old, new, year), _figures(old, new, year))


def _settings(old: Calculation, new: Calculation) -> dict[str, tuple[Any, Any]]:
    before, after = old.project.settings, new.project.settings
    return {key: (before.get(key), after.get(key)) for key in {**before, **after} if before.get(key) != after.get(key)}


def _inputs(old: Calculation, new: Calculation, year: int) -> list[Difference]:
    """Those of earlier years too, since the year builds on them."""
    before, after = (_given(calculation, year) for calculation in (old, new))
    label = new.glossary.label
    values = [{key: term.value for key, term in side.items()} for side in (before, after)]
    return [
        Difference(
            term.symbol,
            label(term.symbol),
            term.unit,
            values[0].get(key),
            values[1].get(key),
            term.at,
            term.year,
        )
        for key, term in {**before, **after}.items()
        if values[0].get(key) != values[1].get(key)
    ]


def _given(calculation: Calculation, year: int) -> dict[tuple[str, str, int | None], Term]:
    """An issuance is no input that the owner could have changed."""
    terms = (term for result in calculation.result.years[:year] for term in result.terms())
    return {(t.symbol, t.at, t.year): t for t in terms if t.source and t.symbol not in (ISSUED, REPAID)}


def _figures(old: Calculation, new: Calculation, year: int) -> list[Difference]:
    label = new.glossary.label
    before, after = old.year(year).figures, new.year(year).figures
    symbols = new.outline.compared
    return [Difference(s, label(s), after[s].unit, before[s].value, after[s].value, year=year) for s in symbols]
