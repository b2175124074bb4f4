"""What lies on either side of the crediting record: the months before it, and those still to come."""

from dataclasses import replace
from datetime import date

from methodologies.core.project import Project
from methodologies.periods import DAY, Period, twelve_months
from methodologies.vocabulary import TONNAGES
from mrv.calculation.calculation import Calculation
from mrv.calculation.figures import monitoring_of


def earlier_record(calculation: Calculation) -> Calculation | None:
    """The figures from before the crediting period, as if those years were credited. Its result is not theirs."""
    snapshot, start = calculation.snapshot, calculation.project.crediting.start
    days = [record.data.period.start for record in snapshot.readings if record.status == "current"]
    first = min([start, *days, *(day.day for day in snapshot.ticket_days)])
    if first == start:
        return None
    years = (twelve_months(start, number) for number in range(0, first.year - start.year - 1, -1))
    dates = {"crediting_start": next(year.start for year in years if year.start <= first), "crediting_end": start - DAY}
    before = replace(snapshot, project=Project({**calculation.project.settings, **dates}), steps=(), issuances={})
    return replace(calculation, snapshot=before, monitoring=monitoring_of(before))


def months_to_come(calculation: Calculation, year: int, after: date) -> list[Period]:
    """Those of a year that begin `after` that day, and whose waste is not yet on record."""
    inputs = calculation.inputs(year)
    lacking = [inputs.lacking(name) for name in TONNAGES]
    return [part for part in inputs.year.period.months() if part.start > after and all(part in one for one in lacking)]
