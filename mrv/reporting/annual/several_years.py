"""The names that the template of a report of several years can use."""

from collections.abc import Mapping, Sequence
from typing import Any

from methodologies.core.result import BASELINE, ISSUABLE, LEAKAGE, PROJECT_EMISSIONS, REDUCTION
from methodologies.core.term import total
from methodologies.periods import Period


def several_years_context(kind: str, each_year: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """`each_year` holds the names of each year's own report. The outlook follows the last year only."""
    years = [context["year"] for context in each_year]
    symbols = (BASELINE, PROJECT_EMISSIONS, LEAKAGE, REDUCTION, ISSUABLE)
    return {
        **each_year[-1],
        "report_kind": kind,
        "parts": [{**context, "report_kind": kind, "annex": None} for context in each_year],
        "period": Period(years[0].period.start, years[-1].period.end),
        "totals": {symbol: total(year.figures[symbol] for year in years).value for symbol in symbols},
    }
