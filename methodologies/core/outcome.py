"""The parts of a `YearResult` that every methodology words alike: its gaps, its summary, and what blocks it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from methodologies.core.inputs import YearInputs
from methodologies.core.result import ISSUABLE, Condition, Gap, YearResult
from methodologies.core.term import Term
from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from methodologies.periods import DAY, CreditingYear, Period
from methodologies.vocabulary import READINGS

say = Catalog("methodologies.core", "common")


def missing_months(data: YearInputs, needs: Iterable[str]) -> Iterator[Gap]:
    """A gap for each of the needed readings that some month lacks."""
    for name in needs:
        if parts := data.lacking(name):
            text = say("gap.months", label=READINGS[name].label, months=_runs(parts))
            yield Gap(name, text, tuple(str(part.whole_month) for part in parts))


def year_summary(
    year: CreditingYear, values: Mapping[str, Any], issuable: Term, missing: Sequence[Gap]
) -> dict[str, Any]:
    """A year's part of ``mrv calc --json``. `values` are the methodology's figures, in the order of printing."""
    summary = {
        "year": year.number,
        "start": year.period.start.isoformat(),
        "end": year.period.end.isoformat(),
        "complete": not missing,
        **values,
        ISSUABLE: int(float(issuable)),
    }
    if missing:
        summary["missing"] = [f"{gap.item} {when}".strip() for gap in missing for when in gap.periods or [""]]
    return summary


def why_ineligible(conditions: Sequence[Condition]) -> list[Text]:
    """Empty if every condition is met."""
    failed = [say("nothing.condition", text=c.text, finding=c.finding) for c in conditions if not c.met]
    return [say("nothing.ineligible", conditions=joined(failed, SEMICOLON))] if failed else []


def why_provisional(missing: Sequence[Gap], earlier: Sequence[YearResult]) -> list[Text]:
    """Empty if the year and all before it are complete."""
    if missing:
        return [say("nothing.incomplete")]
    waiting = [year.number for year in earlier if not year.complete]
    return [say("nothing.earlier_incomplete", year=waiting[0])] if waiting else []


def under_a_tonne() -> Text:
    return say("nothing.under_a_tonne")


def _runs(parts: list[Period]) -> Text:
    """Months that follow one another, as the first and the last."""
    runs: list[list[Period]] = []
    for part in parts:
        if runs and runs[-1][-1].end + DAY == part.start:
            runs[-1].append(part)
        else:
            runs.append([part])
    return joined(
        say("gap.run", first=run[0].whole_month, last=run[-1].whole_month) if run[1:] else str(run[0].whole_month)
        for run in runs
    )
