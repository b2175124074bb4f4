"""What a crediting methodology gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from methodologies.core.problems import suggest
from methodologies.core.term import Term
from methodologies.core.text import Text
from methodologies.core.vintages import split_by_days
from methodologies.periods import Period

#: The figures that every year has, by the symbols of ``glossary.toml``.
BASELINE, PROJECT_EMISSIONS, LEAKAGE, REDUCTION, ISSUABLE = "BE", "PE", "LE", "ER", "issuable"
#: Those that a year has where an issuance bears on it.
ISSUED, REPAID, EXCESS, EXCESS_IN = "issued", "repaid", "excess", "excess_in"
#: The key of a year's tonnes by calendar year, in JSON.
VINTAGES = "vintages"


@dataclass(frozen=True, slots=True)
class Condition:
    """One condition of applicability, and the `finding` of fact that meets or fails it."""

    key: str
    text: Text
    finding: Text
    met: bool


@dataclass(frozen=True, slots=True)
class Gap:
    """Something that a year lacks: a reading or parameter, perhaps for certain `periods`, or its samples."""

    item: str
    text: Text
    periods: tuple[str, ...] = ()


@dataclass(frozen=True)
class YearResult:
    """One crediting year.

    `figures` are the terms that the year is summed up by, and the roots of its derivation: the five that every
    methodology has, and its own, which its `Outline` lists. `summary` is what ``mrv calc --json`` prints of them.
    A year is `provisional` if it or an earlier one is incomplete. `needs` names the readings that every month must
    have, and `interpretations` says how the methodology's text was understood where it is unclear.
    """

    number: int
    period: Period
    figures: Mapping[str, Term]
    summary: Mapping[str, Any]
    needs: tuple[str, ...]
    missing: tuple[Gap, ...]
    provisional: bool
    why_nothing: tuple[Text, ...]
    warnings: tuple[Text, ...]
    interpretations: tuple[Text, ...]

    def __post_init__(self) -> None:
        lacking = {BASELINE, PROJECT_EMISSIONS, LEAKAGE, REDUCTION, ISSUABLE} - self.figures.keys()
        if lacking:
            raise ValueError(f"year {self.number} lacks the figures {sorted(lacking)}")

    @property
    def complete(self) -> bool:
        return not self.missing

    @property
    def baseline(self) -> Term:
        return self.figures[BASELINE]

    @property
    def project_emissions(self) -> Term:
        return self.figures[PROJECT_EMISSIONS]

    @property
    def leakage(self) -> Term:
        return self.figures[LEAKAGE]

    @property
    def reduction(self) -> Term:
        return self.figures[REDUCTION]

    @property
    def credits(self) -> Term:
        """The derivation of `issuable`."""
        return self.figures[ISSUABLE]

    @property
    def issuable(self) -> int:
        return int(float(self.credits))

    @property
    def vintages(self) -> dict[int, int]:
        """The issuable tonnes by calendar year."""
        return split_by_days(self.issuable, self.period)

    def as_dict(self) -> dict[str, Any]:
        return {**self.summary, VINTAGES: {str(year): tonnes for year, tonnes in self.vintages.items()}}

    @property
    def excess(self) -> int:
        """By how much the year's issuance exceeds what its figures now give. With no issuance there is no excess."""
        return int(float(self.figures.get(EXCESS, 0)))

    @property
    def excess_in(self) -> int:
        """The excess of other years that this one is charged with."""
        return int(float(self.figures.get(EXCESS_IN, 0)))

    def term(self, symbol: str) -> Term | None:
        """One of the figures or a step toward one, if the year has it."""
        return self.figures.get(symbol) or next(iter(self.find(symbol)), None)

    def terms(self) -> list[Term]:
        """Each term with a symbol that this year's equations read or give, after its inputs.

        What they take over from an earlier year is that year's, and is left out.
        """
        found: dict[Term, None] = {}

        def visit(term: Term) -> None:
            if term not in found and term.year in (None, self.number):
                for inner in term.inputs():
                    visit(inner)
                found[term] = None

        for figure in self.figures.values():
            visit(figure)
        return list(found)

    def find(self, symbol: str) -> list[Term]:
        """The terms of that symbol (a reading has one a month), or else those that qualify it (``k``)."""
        terms = self.terms()
        return [t for t in terms if t.symbol == symbol] or [t for t in terms if t.symbol.startswith(f"{symbol}.")]

    def suggest(self, wrong: str) -> Text:
        """The way out of a symbol that `find` does not: the nearest one, or else those of the year's main figures."""
        main = [key for key in self.summary if key in self.figures]
        return suggest(wrong, (term.symbol.partition(".")[0] for term in self.terms()), otherwise=main)


@dataclass(frozen=True, slots=True)
class Comparison:
    """The yearly summaries that another choice would have given."""

    title: Text
    years: tuple[Mapping[str, Any], ...]


@dataclass(frozen=True)
class Result:
    """Every year of a project.

    `issuable` is all that the years earn. It is the sum of theirs, unless one year repays another's excess.
    `liability` is what was issued in excess and that no year is left to repay.
    """

    project: str
    methodology: str
    conditions: tuple[Condition, ...]
    years: tuple[YearResult, ...]
    issuable: int
    liability: Term
    what_if: Mapping[str, Any] = field(default_factory=dict)
    comparisons: tuple[Comparison, ...] = ()

    @property
    def eligible(self) -> bool:
        return all(condition.met for condition in self.conditions)

    def as_dict(self) -> dict[str, Any]:
        """What ``mrv calc --json`` prints."""
        always = {"project": self.project, "methodology": self.methodology, "eligible": self.eligible}
        where_set = {"what_if": dict(self.what_if), "liability": self.liability.value}
        return {
            **always,
            **{key: value for key, value in where_set.items() if value},
            "years": [year.as_dict() for year in self.years],
        }
