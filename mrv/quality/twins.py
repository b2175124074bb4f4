"""The same plant in two projects for the same months. Nothing that is said of it names or describes the other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from sqlalchemy.orm import Session

from methodologies.core.problems import Refusal
from methodologies.periods import Period
from mrv.calculation.calculation import Calculation
from mrv.calculation.months import months_of
from mrv.quality.flag import Doubt, Severity, limit, say, span, when
from mrv.quality.people import same_person
from mrv.quality.plant import LOAD, Plant
from mrv.store.projects import load_settings, project_ids
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

#: By calendar month, then by reading.
Figures = Mapping[Period, Mapping[str, float]]


@dataclass(frozen=True)
class Profile:
    """All by which two projects are taken for the same plant."""

    name: str
    crediting: Period
    figures: Figures


def profile_of(snapshot: ProjectSnapshot) -> Profile:
    return Profile(same_person(snapshot.project.name), snapshot.project.crediting, _figures(snapshot))


def months_in_both(own: Profile, other: Profile) -> list[Period]:
    """The months that both have figures for, if they seem to be one plant. It is the same either way round."""
    both = own.crediting.overlap(other.crediting)
    shared = [month for month in own.figures if month in other.figures and both and both.overlap(month)]
    is_same = shared and (own.name == other.name or is_same_plant(own.figures, other.figures, shared))
    return shared if is_same else []


def double_counting(
    session: Session, calculation: Calculation, months: Sequence[Period] | None = None
) -> Iterator[Doubt]:
    """A caller that has compared the projects already gives the `months` that this one shares, in order."""
    if months is None:
        months = sorted({month for _, shared in _twins(session, calculation.snapshot) for month in shared})
    if months:
        text = say("double_counting", count=len(months), when=when(span(months)))
        nothing, facts = Plant(calculation.monitoring).without(months), str(list(map(str, months)))
        yield Doubt("double_counting", None, span(months), text, (), "", facts, (nothing,), Severity.MAJOR)


def issued_elsewhere(session: Session, snapshot: ProjectSnapshot, year: int) -> list[Period]:
    """The year's days, by month, for which the same plant was issued credits in another project."""
    period = snapshot.year(year).period
    return sorted(
        {
            days
            for other, months in _twins(session, snapshot)
            for number in other.issuances
            if (both := other.year(number).period.overlap(period))
            for month in months
            if (days := both.overlap(month))
        }
    )


def _twins(session: Session, snapshot: ProjectSnapshot) -> Iterator[tuple[ProjectSnapshot, list[Period]]]:
    """Each other project that seems to be this plant, with the months that both have figures for."""
    others = [name for name in project_ids(session) if name != snapshot.project.id]
    own = profile_of(snapshot) if others else None
    if own is None or not own.figures:
        return
    first, last = str(min(own.figures).start), str(max(own.figures).end)
    for name in others:
        settings = load_settings(session, name)
        if settings["crediting_start"] > last or settings["crediting_end"] < first:
            continue
        try:
            other = load_snapshot(session, name)
        except Refusal:
            continue  # Its fault is for its own audit to tell.
        if shared := months_in_both(own, profile_of(other)):
            yield other, shared


def is_same_plant(own: Figures, theirs: Figures, shared: list[Period]) -> bool:
    """Some figures are all but equal; or all are close for many months on end, as in a copy that was nudged."""

    def agreeing(month: Period, tolerance: float) -> list[bool]:
        names = own[month].keys() & theirs[month].keys()
        return [isclose(own[month][name], theirs[month][name], rel_tol=tolerance) for name in names]

    equal = [sum(agreeing(month, limit("twin_equal"))) for month in shared]
    if max(equal) >= limit("twin_figures") or sum(count > 0 for count in equal) >= max(
        limit("twin_figures"), len(shared) / 2
    ):
        return True
    close = [len(found := agreeing(month, limit("twin_close"))) > 1 and all(found) for month in shared]
    run = int(limit("twin_months"))
    return any(all(close[start : start + run]) for start in range(len(close) - run + 1))


def _figures(snapshot: ProjectSnapshot) -> Figures:
    figures: dict[Period, dict[str, float]] = {}
    for month in months_of(snapshot):
        if month.name in LOAD and month.counted.value:
            figures.setdefault(month.period, {})[month.name] = float(month.counted.value)
    return dict(sorted(figures.items()))
