"""A plant in brief. Nothing that is kept of it depends on the day, the language or the user."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from methodologies.core.result import Gap
from methodologies.core.text import Catalog, Text, joined
from methodologies.periods import Period
from mrv.store.steps import State

say = Catalog("mrv.fleet", "fleet")


@dataclass(frozen=True)
class Measure:
    unit: str
    places: int


#: What plants are compared on, each for a tonne of waste fed.
PER_TONNE = {"generated": Measure("kWh/t", 1), "exported": Measure("kWh/t", 1), "reduction": Measure("tCO2e/t", 3)}
SAMPLES = "samples"


@dataclass(frozen=True)
class YearBrief:
    """One crediting year.

    `issuable` is what was submitted, or for a draft what the data give. It is None while the year is provisional.
    `lacking` has the last day of each month that lacks a figure, and `gaps` all else that the year lacks.
    `amounts` has, for each of `PER_TONNE` that is known, the amount and the tonnes of waste that gave it.
    """

    number: int
    period: Period
    state: State
    issuable: int | None
    issued: int | None
    was_submitted: bool
    is_final: bool
    findings_to_answer: int
    answers_to_review: int
    lacking: Sequence[date]
    gaps: Sequence[Gap]
    amounts: Mapping[str, Sequence[float]]

    @classmethod
    def from_kept(cls, kept: Mapping[str, Any]) -> "YearBrief":
        typed = {
            "period": Period(*map(date.fromisoformat, kept["period"])),
            "lacking": [date.fromisoformat(day) for day in kept["lacking"]],
            "gaps": [Gap(item, Text(en, zh)) for item, en, zh in kept["gaps"]],
        }
        return cls(**{**kept, **typed})

    @property
    def standing(self) -> State:
        """The total that it counts in. What was issued stands, even while the year is reopened."""
        return self.state if self.issued is None else "issued"

    @property
    def tonnes(self) -> int | None:
        return self.issuable if self.issued is None else self.issued

    def months_due(self, today: date) -> list[Period]:
        """Those that are over and lack a figure."""
        return [Period.month(day.year, day.month) for day in self.lacking if day < today]

    def missing(self, today: date) -> list[Text]:
        """Samples and parameters are missing only once the year is over."""
        due = self.months_due(today)
        months = [say("missing.listed", months=joined(map(str, due)))] if due else []
        return months + [gap.text for gap in self.gaps if self.period.end < today]


@dataclass(frozen=True)
class PlantBrief:
    """`open_flags` are the open major flags of the project, and `flags_in_hand` those of its `year_in_hand`.

    A plant that `has_twin` shares months with another project that seems to be the same plant. That, and what it says
    of its verifier, is never kept.
    """

    id: str
    name: str
    owner: str
    is_eligible: bool
    is_sampled: bool
    has_data: bool
    liability: float
    years: Sequence[YearBrief]
    open_flags: int
    flags_in_hand: int
    has_verifier: bool
    has_invited_verifier: bool
    has_twin: bool

    @property
    def year_in_hand(self) -> YearBrief | None:
        """The one to submit next."""
        return next((year for year in self.years if year.state == "draft"), None)

    @property
    def remarks(self) -> list[Text]:
        """Why it shows no credits, where that is not for want of some months."""
        reasons = {"plant.no_data": not self.has_data, "plant.ineligible": not self.is_eligible}
        return [say(key) for key, applies in reasons.items() if applies]

    def months_due(self, today: date) -> int:
        """A month that two years share counts once."""
        return len({(day.year, day.month) for year in self.years for day in year.lacking if day < today})

    def missing(self, today: date) -> list[Text]:
        """In a few words each."""
        months = self.months_due(today)
        items = {gap.item for year in self.years if year.period.end < today for gap in year.gaps}
        found = [say("missing.month" if months == 1 else "missing.months", count=months)] if months else []
        found += [say("missing.samples")] if SAMPLES in items else []
        return found + ([say("missing.other")] if items - {SAMPLES} else [])


def per_tonne(years: Iterable[YearBrief], measure: str) -> float | None:
    """All of the amount over all of its waste, so that a large year or plant weighs more."""
    known = [year.amounts[measure] for year in years if measure in year.amounts]
    waste = sum(tonnes for _, tonnes in known)
    return sum(amount for amount, _ in known) / waste if waste else None
