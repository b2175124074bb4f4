"""What verification changed, and whether that is material."""

from collections.abc import Sequence
from dataclasses import dataclass

from methodologies.core.result import YearResult
from methodologies.core.text import Text
from mrv.calculation.calculation import Calculation
from mrv.reporting.settings import in_words
from mrv.review.comparison import Changes, compare_submissions
from mrv.store.database import Database


@dataclass(frozen=True, slots=True)
class Resubmission:
    """`settings` holds the label, the old value and the new value of each setting that changed."""

    changes: Changes
    settings: Sequence[tuple[Text, Text, Text]]


@dataclass(frozen=True, slots=True)
class Materiality:
    """The reduction as `first` submitted, against the `final` one, of which `threshold` is a fraction."""

    first: float
    final: float
    threshold: float

    @property
    def change(self) -> float:
        return self.final - self.first

    @property
    def tonnes(self) -> float:
        return self.threshold * abs(self.final)

    @property
    def share(self) -> float | None:
        return abs(self.change / self.final) if self.final else None

    @property
    def is_material(self) -> bool:
        return abs(self.change) > self.tonnes


def threshold_for(reduction: float) -> float:
    """The methodology sets none, so this is the CDM's for a large-scale project with that yearly reduction."""
    return 0.005 if reduction >= 500_000 else 0.01 if reduction > 300_000 else 0.02


def resubmissions(db: Database, calculation: Calculation, year: int, count: int) -> list[Resubmission]:
    """Each of the year's `count` submissions against the one before it."""
    settings = calculation.project.declared
    compared = (compare_submissions(db, calculation.project.id, year, n, n + 1) for n in range(1, count))
    return [
        Resubmission(
            changes,
            [
                (settings[key].label, in_words(settings[key], old), in_words(settings[key], new))
                for key, (old, new) in changes.settings.items()
            ],
        )
        for changes in compared
    ]


def materiality(year: YearResult, resubmitted: Sequence[Resubmission]) -> Materiality | None:
    """None while the reduction is unknown."""
    final = year.reduction.value
    if final is None:
        return None
    earlier = (f.before for one in resubmitted for f in one.changes.figures if f.symbol == year.reduction.symbol)
    first = next(earlier, None)
    return Materiality(final if first is None else first, final, threshold_for(final))
