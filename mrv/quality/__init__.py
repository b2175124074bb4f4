"""What a verifier would ask about, with the tonnes at stake. No check changes a figure."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sqlalchemy.orm import Session

from methodologies.periods import Period
from mrv.calculation.calculation import Calculation
from mrv.calculation.months import months_of
from mrv.quality import (
    balances,
    blanks,
    calibrations,
    cofiring,
    gaps,
    kinds,
    methodology,
    mixes,
    outliers,
    people,
    ratios,
    support,
    tickets,
    twins,
    unread,
)
from mrv.quality.flag import Doubt, Flag
from mrv.quality.scope import Scope
from mrv.quality.stakes import weighed
from mrv.quality.status import with_status
from mrv.store.database import Database

__all__ = ["Flag", "find_doubts", "flags_of", "later_doubts", "months_of", "run_checks"]

_YEARLY = (
    gaps.missing,
    outliers.monthly_outliers,
    outliers.daily_outliers,
    outliers.zeros,
    balances.excesses,
    balances.fed_against_received,
    balances.generation_per_tonne,
    ratios.generation_against_other_months,
    ratios.unburnt_waste,
    ratios.unburnt_in_first_months,
    ratios.own_use,
    ratios.peaks,
    ratios.against_other_years,
    mixes.doubtful_mixes,
    mixes.doubtful_sampling,
    methodology.own_flags,
    kinds.kinds_apart,
    tickets.doubtful_tickets,
    gaps.few_samples,
    methodology.result_warnings,
    methodology.unused_readings,
    support.uncalibrated,
    support.estimated,
)
_OF_THE_PROJECT = (
    methodology.ineligible,
    methodology.setting_flags,
    methodology.own_parameters,
    cofiring.cofired,
    unread.unread_amounts,
    unread.overridden_cells,
    blanks.zeroed_blanks,
    blanks.lines_gone,
    blanks.fuels_gone,
    people.taken_back,
    people.dated_ahead,
    calibrations.failed,
    calibrations.overlong,
)


def run_checks(db: Database, calculation: Calculation, year: int | None = None) -> list[Flag]:
    """The flags about one crediting year or about all, as of the calculation's last event."""
    with db.reading() as session:
        doubts = find_doubts(session, calculation, year)
    return flags_of(calculation, doubts)


def flags_of(calculation: Calculation, doubts: Iterable[Doubt]) -> list[Flag]:
    return with_status(filter(None, (weighed(calculation, doubt) for doubt in doubts)), calculation.snapshot)


def find_doubts(
    session: Session, calculation: Calculation, year: int | None = None, *, with_later: bool = True
) -> list[Doubt]:
    """A month that two years share is listed once. A year's list has those of the project that touch it.

    The `later_doubts` read every other project, and are about no single figure.
    """
    years = calculation.project.years if year is None else [calculation.snapshot.year(year)]
    scopes = [Scope(session, calculation, each) for each in years]
    yearly = [doubt for scope in scopes for check in _YEARLY for doubt in check(scope)]
    whole = [doubt for check in _OF_THE_PROJECT for doubt in check(calculation)]
    touching = [doubt for doubt in whole if _touches(calculation, doubt, year)]
    later = later_doubts(session, calculation, year) if with_later else []
    return _distinct([*yearly, *touching, *later, *support.no_evidence(calculation, scopes)])


def later_doubts(
    session: Session, calculation: Calculation, year: int | None, twin_months: Sequence[Period] | None = None
) -> list[Doubt]:
    """Those that can arise after a year was submitted, with none of its data changing.

    With `twin_months`, the months that another project also claims, no other project is read.
    """
    found = [*twins.double_counting(session, calculation, twin_months), *people.not_independent(calculation)]
    return [doubt for doubt in found if _touches(calculation, doubt, year)]


def _touches(calculation: Calculation, doubt: Doubt, year: int | None) -> bool:
    """What is doubtful in an earlier year still counts in this one, through the waste that goes on decaying."""
    if year is None or doubt.period is None:
        return True
    return doubt.year == year if doubt.year else doubt.period.start <= calculation.snapshot.year(year).period.end


def _distinct(doubts: list[Doubt]) -> list[Doubt]:
    """Each with an id of its own."""
    found: dict[str, Doubt] = {}
    for doubt in doubts:
        while found.setdefault(doubt.id, doubt).text != doubt.text:
            doubt = replace(doubt, subject=doubt.subject + "+")
    return list(found.values())
