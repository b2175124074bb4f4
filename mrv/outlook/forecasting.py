"""The credits that a plant may expect, year by year, and when its deficit is repaid."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.planning import Assumption
from methodologies.core.problems import Refusal
from methodologies.core.result import ISSUABLE
from methodologies.core.text import Text
from mrv.calculation.calculation import Calculation, load_calculation
from mrv.outlook.given import read_given
from mrv.outlook.projection import Projection, as_cautions, idle, ineligibility, projected
from mrv.outlook.wording import say
from mrv.store.database import Database


@dataclass(frozen=True)
class ForecastYear:
    """In tCO2e. A year is `assumed` if any of its own data are. `credits` are expected, and not issuable.

    `figures` holds the year's headline figures by symbol, and `conditions` whether it passes each yearly condition.
    """

    year: int
    start: str
    end: str
    assumed: bool
    figures: Mapping[str, float]
    conditions: Mapping[str, bool]
    credits: int

    def __getattr__(self, symbol: str) -> Any:
        """Each key of `as_dict` is also an attribute, such as ``year.ER``."""
        for table in ("figures", "conditions"):
            if symbol in vars(self).get(table, ()):
                return vars(self)[table][symbol]
        raise AttributeError(symbol)

    def as_dict(self) -> dict[str, Any]:
        when = {"year": self.year, "start": self.start, "end": self.end, "assumed": self.assumed}
        return {**when, **self.figures, **self.conditions, "credits": self.credits}


@dataclass(frozen=True)
class Option:
    """The forecast under one `choice` of the setting that is compared, if the methodology names one.

    `deficits` holds what each year hands on, and is empty if the methodology carries nothing over.
    """

    choice: str | None
    label: Text
    years: tuple[ForecastYear, ...]
    deficits: tuple[float, ...]

    @property
    def credits(self) -> int:
        return sum(year.credits for year in self.years)

    @property
    def deficit_left(self) -> float:
        return self.deficits[-1] if self.deficits else 0.0

    @property
    def repaid_in(self) -> int | None:
        """The year that clears the last deficit. None if there never is one, or if one is left."""
        owing = [number for number, deficit in enumerate(self.deficits, 1) if deficit]
        return owing[-1] + 1 if owing and not self.deficit_left else None

    @property
    def repayment(self) -> Text:
        if self.deficit_left:
            return say("deficit.left", tonnes=self.deficit_left, end=self.years[-1].end)
        if self.repaid_in is None:
            return say("deficit.none")
        year = self.years[self.repaid_in - 1]
        return say("deficit.repaid", year=year.year, end=year.end)

    def as_dict(self) -> dict[str, Any]:
        outcome = {"credits": self.credits, "repaid_in": self.repaid_in, "deficit_left": self.deficit_left}
        return {"choice": self.choice, **outcome, "years": [year.as_dict() for year in self.years]}


@dataclass(frozen=True)
class Forecast:
    """`own` is under the project's own choice, and `alternatives` under each other one that has data.

    `verdict` is the answer in words, and `notes` are what a reader should know besides. The verdict begins
    with the `cautions`, which say what may be a slip.
    """

    project: str
    eligible: bool
    what_if: Mapping[str, Any]
    own: Option
    alternatives: tuple[Option, ...]
    assumptions: tuple[Assumption, ...]
    verdict: tuple[Text, ...]
    notes: tuple[Text, ...]
    cautions: tuple[Text, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        """What ``mrv forecast --json`` prints."""
        return {
            "project": self.project,
            "eligible": self.eligible,
            "what_if": dict(self.what_if),
            **self.own.as_dict(),
            "alternatives": [option.as_dict() for option in self.alternatives],
            "assumptions": [assumption.as_dict() for assumption in self.assumptions],
            "notes": [str(text) for text in (*self.verdict, *self.notes)],
            "cautions": [str(text) for text in self.cautions],
        }


def forecast(
    db: Database, project: str, *, assume: Mapping[str, Any] | None = None, what_if: Mapping[str, Any] | None = None
) -> Forecast:
    """`assume` sets what stands in for missing data, by name. A `what_if` is that of `calculate`."""
    return forecast_of(load_calculation(db, project, what_if), assume=assume)


def forecast_of(calculation: Calculation, *, assume: Mapping[str, Any] | None = None) -> Forecast:
    project, result = calculation.project, calculation.result
    given, key = read_given(project, assume or {}), project.methodology.planning().SIDE_BY_SIDE
    projections = [projected(calculation, given)]
    chosen = result.what_if.get(key, project.settings.get(key))
    labels = project.declared[key].choices if key else {}
    own = _option(calculation, chosen, labels.get(chosen, project.methodology.title()), projections[0])
    others, left_out = [], []
    for choice in [choice for choice in labels if choice != chosen]:
        try:
            projection = projected(calculation, given, {key: choice})
        except Refusal as refusal:
            left_out.append(say("left_out", option=labels[choice], cause=refusal.problems[0].message))
        else:
            projections.append(projection)
            others.append(_option(calculation, choice, labels[choice], projection))
    assumptions = _merged(projections)
    cautions = as_cautions(warning for projection in projections for warning in projection.warnings)
    verdict = (*cautions, *_outcome(calculation, own), *_obstacles(calculation, own, projections[0]))
    notes = (*idle(given, assumptions), *projections[0].notes, *left_out, say("never_issuable"))
    return Forecast(
        project.id, result.eligible, result.what_if, own, tuple(others), assumptions, verdict, notes, cautions
    )


def _option(calculation: Calculation, choice: str | None, label: Text, projection: Projection) -> Option:
    outline, results = calculation.outline, projection.result.years
    assumed = {year for assumption in projection.assumptions for year in assumption.years}
    symbols = [symbol for symbol in outline.headlines if symbol != ISSUABLE]
    years = tuple(
        ForecastYear(
            year.number,
            year.period.start.isoformat(),
            year.period.end.isoformat(),
            assumed=year.number in assumed or not calculation.year(year.number).complete,
            figures={symbol: float(year.figures[symbol]) for symbol in symbols},
            conditions={condition.symbol: bool(condition.is_met(year)) for condition in outline.conditions},
            credits=year.issuable,
        )
        for year in results
    )
    deficits = tuple(year.figures[outline.deficit] for year in years) if outline.deficit else ()
    return Option(choice, label, years, deficits)


def _merged(projections: list[Projection]) -> tuple[Assumption, ...]:
    """Each once, as the first option that makes it has it."""
    found: dict[str, Assumption] = {}
    for assumption in (one for projection in projections for one in projection.assumptions):
        found.setdefault(assumption.name, assumption)
    return tuple(found.values())


def _outcome(calculation: Calculation, own: Option) -> Iterator[Text]:
    if not calculation.result.eligible:
        yield from ineligibility(calculation.result)
    elif not own.credits:
        yield say("expect.nothing")
    elif calculation.result.what_if:
        yield say("expect.supposed", tonnes=own.credits)
    elif any(year.assumed for year in own.years):
        yield say("expect.credits", tonnes=own.credits, recorded=calculation.result.issuable)
    else:
        yield say("expect.recorded", tonnes=own.credits)


def _obstacles(calculation: Calculation, own: Option, projection: Projection) -> Iterator[Text]:
    if own.deficits:
        yield own.repayment
    for condition in calculation.outline.conditions:
        failing = [year.year for year in own.years if not year.conditions[condition.symbol]]
        yield from (condition.failure.fill(year=number) for number in failing)
    if liability := projection.result.liability.value:
        yield say("liability", tonnes=liability)
