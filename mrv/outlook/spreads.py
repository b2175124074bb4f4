"""What an uncertainty run gives back."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from methodologies.core.planning import Assumption, Range
from methodologies.core.term import Term
from methodologies.core.text import SEMICOLON, Text, joined

DRAWS = 10_000
SEED = 1


@dataclass(frozen=True, slots=True)
class Interval:
    """In tCO2e: the figure with nothing varied, and the 2.5th, 50th and 97.5th percentiles of the draws."""

    calculated: float
    low: float | None
    median: float | None
    high: float | None


@dataclass(frozen=True, slots=True)
class Spread:
    """`chance` is the share of the draws that issue at least a tonne."""

    ER: Interval
    credits: Interval
    chance: float


@dataclass(frozen=True, slots=True)
class Run:
    years: tuple[Spread, ...]
    total: Spread

    def as_dict(self) -> dict[str, Any]:
        return {
            "years": [{"year": n, **asdict(one)} for n, one in enumerate(self.years, 1)],
            "total": asdict(self.total),
        }


@dataclass(frozen=True, slots=True)
class Input:
    """One input that varies, by `percent` either way or from `low` to `high`.

    `value` is None where it has several. `at_low` and `at_high` are the change in the whole period's reduction,
    in tCO2e, when this input alone is at that end of its range.
    """

    name: str
    label: Text
    value: float | None
    unit: str
    percent: float | None
    low: float | None
    high: float | None
    origin: str
    source: Text
    at_low: float | None
    at_high: float | None

    @classmethod
    def of(cls, ranges: Mapping[Term, Range], at_low: float | None, at_high: float | None) -> "Input":
        """From the ranges of all the terms that share its draw."""
        (term, first), every = next(iter(ranges.items())), ranges.values()
        value = term.value if len({one.value for one in ranges}) == 1 else None
        percent = first.percent if len({one.percent for one in every}) == 1 else None
        has_ends = percent is None or value is not None
        low, high = (min(one.low for one in every), max(one.high for one in every)) if has_ends else (None, None)
        origin = "assumption" if any(one.origin == "assumption" for one in every) else first.origin
        source = joined(dict.fromkeys(one.source for one in every), SEMICOLON)
        return cls(first.name, first.label, value, term.unit, percent, low, high, origin, source, at_low, at_high)

    @property
    def swing(self) -> float:
        changes = [0, self.at_low or 0, self.at_high or 0]
        return max(changes) - min(changes)

    def as_dict(self) -> dict[str, Any]:
        return {**asdict(self), "label": str(self.label), "source": str(self.source)}


@dataclass(frozen=True)
class Uncertainty:
    """`inputs` are in order of weight. `assumed_years` are incomplete, and filled by the forecast's `assumptions`.

    In `assumptions_only` the records and the methodology's values are held, as an issuance holds them. It is None
    where nothing is assumed. `preface` is to be read before the figures, and `notes` after them. It begins
    with the `cautions`, which say what may be a slip.
    """

    project: str
    eligible: bool
    what_if: Mapping[str, Any]
    draws: int
    seed: int
    assumed_years: tuple[int, ...]
    all_inputs: Run
    assumptions_only: Run | None
    inputs: tuple[Input, ...]
    assumptions: tuple[Assumption, ...]
    preface: tuple[Text, ...]
    notes: tuple[Text, ...]
    cautions: tuple[Text, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        """What ``mrv uncertainty --json`` prints."""
        return {
            "project": self.project,
            "eligible": self.eligible,
            "what_if": dict(self.what_if),
            "draws": self.draws,
            "seed": self.seed,
            "assumed_years": list(self.assumed_years),
            **self.all_inputs.as_dict(),
            "assumptions_only": self.assumptions_only.as_dict() if self.assumptions_only else None,
            "inputs": [one.as_dict() for one in self.inputs],
            "assumptions": [assumption.as_dict() for assumption in self.assumptions],
            "notes": [str(note) for note in (*self.preface, *self.notes)],
            "cautions": [str(text) for text in self.cautions],
        }
