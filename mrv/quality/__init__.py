"""What a verifier would ask about. These checks warn: none of them blocks anything or changes a figure."""

from dataclasses import replace

from mrv.calculation.calculation import Calculation
from mrv.calculation.months import months_of
from mrv.quality import balances, gaps, kinds, methodology, outliers, support, tickets
from mrv.quality.flag import Flag
from mrv.quality.scope import Scope
from mrv.store.database import Database

__all__ = ["Flag", "run_checks"]

_YEARLY = (
    gaps.missing,
    outliers.monthly_outliers,
    outliers.daily_outliers,
    outliers.zeros,
    balances.excesses,
    balances.fed_against_received,
    balances.generation_per_tonne,
    methodology.own_flags,
    kinds.kinds_apart,
    tickets.doubtful_tickets,
    gaps.few_samples,
    methodology.result_warnings,
    methodology.unused_readings,
    support.uncalibrated,
    support.estimated,
)


def run_checks(db: Database, calculation: Calculation, year: int | None = None) -> list[Flag]:
    """The flags about one crediting year or about all, as of the calculation's last event.

    Those about the whole project come last, and have no year. A month that two years share is listed once.
    """
    years = calculation.project.years if year is None else [calculation.snapshot.year(year)]
    months = months_of(calculation.snapshot)
    scopes = [Scope(db, calculation, each, months) for each in years]
    found: dict[Flag, Flag] = {}
    for scope in scopes:
        for flag in (flag for check in _YEARLY for flag in check(scope)):
            found.setdefault(replace(flag, year=None), flag)
    return [*found.values(), *methodology.ineligible(calculation), *support.no_evidence(calculation, scopes)]
