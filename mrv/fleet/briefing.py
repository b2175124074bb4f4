"""Working out what is kept of a plant, as plain values. `plant.py` says what each means."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from methodologies.core.inputs import YearInputs
from methodologies.core.result import YearResult
from methodologies.periods import Period
from mrv.calculation.calculation import Calculation
from mrv.quality import find_doubts, flags_of, later_doubts
from mrv.quality.flag import Doubt
from mrv.quality.plant import EXPORTED, FED, GENERATED, KWH_PER_MWH
from mrv.review.workflow import is_final
from mrv.store.findings import Finding
from mrv.store.snapshot import ProjectSnapshot


def brief_of(session: Session, calculation: Calculation, twin_months: Sequence[Period]) -> dict[str, Any]:
    snapshot, project, result = calculation.snapshot, calculation.project, calculation.result

    def doubts_of(year: int | None) -> list[Doubt]:
        own = find_doubts(session, calculation, year, with_later=False)
        return [*own, *later_doubts(session, calculation, year, twin_months)]

    in_hand = next((year.number for year in result.years if snapshot.state(year.number) == "draft"), None)
    of_project, of_year = doubts_of(None), doubts_of(in_hand) if in_hand else []
    # Weighing a doubt takes a calculation, so one that is in both lists is weighed once.
    doubts = {(doubt.id, doubt.basis): doubt for doubt in [*of_year, *of_project]}
    open_major = {(flag.id, flag.basis) for flag in flags_of(calculation, doubts.values()) if flag.is_open_major}
    return {
        "id": project.id,
        "name": project.name,
        "owner": project.settings["owner"],
        "is_eligible": result.eligible,
        "is_sampled": project.methodology.SAMPLED,
        "has_data": bool(calculation.months),
        "liability": result.liability.value,
        "years": [_year(calculation, year) for year in result.years],
        "open_flags": sum((doubt.id, doubt.basis) in open_major for doubt in of_project),
        "flags_in_hand": sum((doubt.id, doubt.basis) in open_major for doubt in of_year),
    }


def _year(calculation: Calculation, year: YearResult) -> dict[str, Any]:
    snapshot, number = calculation.snapshot, year.number
    state, submissions, issuance = snapshot.state(number), snapshot.submissions(number), snapshot.issuances.get(number)
    as_it_stands = None if year.provisional else year.issuable
    last_days = {str(part.whole_month): part.end for part in year.period.months()}
    monthly = [gap for gap in year.missing if gap.periods and set(gap.periods) <= last_days.keys()]
    findings = [finding for finding in snapshot.findings if finding.year == number and finding.is_open]
    answered = [finding for finding in findings if _is_answered(finding, snapshot)]
    return {
        "number": number,
        "period": [year.period.start, year.period.end],
        "state": state,
        "issuable": as_it_stands if state == "draft" else submissions[-1].tonnes,
        "issued": issuance.tonnes if issuance else None,
        "was_submitted": bool(submissions),
        "is_final": is_final(snapshot, number),
        "findings_to_answer": len(findings) - len(answered),
        "answers_to_review": sum(finding.blocks for finding in answered),
        "lacking": sorted({last_days[month] for gap in monthly for month in gap.periods}),
        "gaps": [[gap.item, gap.text.en, gap.text.zh] for gap in year.missing if gap not in monthly],
        "amounts": _amounts(calculation, year),
    }


def _is_answered(finding: Finding, snapshot: ProjectSnapshot) -> bool:
    """The last word is not that of someone who raises findings."""
    verifiers = {each.event.user for each in snapshot.findings}
    return bool(finding.replies) and finding.replies[-1].event.user not in verifiers


def _amounts(calculation: Calculation, year: YearResult) -> dict[str, tuple[float, float]]:
    """An amount and its waste are always of the same months."""
    inputs, amounts = calculation.inputs(year.number), {}
    waste = _measured(inputs, FED)
    for measure, reading in (("generated", GENERATED), ("exported", EXPORTED)):
        energy = _measured(inputs, reading)
        if both := [month for month in waste if month in energy]:
            amounts[measure] = KWH_PER_MWH * sum(energy[month] for month in both), sum(waste[month] for month in both)
    if not year.provisional and len(waste) == len(year.period.months()):
        amounts["reduction"] = float(year.reduction), sum(waste.values())
    return amounts


def _measured(inputs: YearInputs, reading: str) -> dict[Period, float]:
    """Without the declared gaps, and the months that have days missing."""
    lacking = inputs.lacking(reading)
    return {month: float(term) for month, term in inputs.monthly(reading).items() if month not in lacking}
