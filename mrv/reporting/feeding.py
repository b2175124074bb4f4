"""The other way through a derivation: from one record up to every figure that it feeds."""

import re
from typing import Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.term import Term, walk
from methodologies.core.text import Catalog, Text
from mrv.calculation.calculation import Calculation
from mrv.calculation.listing import list_records
from mrv.reporting.explanation import Explanation, explain_term
from mrv.store.records import Record, status_label

say = Catalog("mrv.reporting", "feeding")


def is_reference(calculation: Calculation, year: int, name: str) -> bool:
    """Whether it cites a reading, a sample, an import or a gap. A methodology's symbol of that spelling comes first."""
    return bool(re.fullmatch("[RSIG][0-9]+", name.upper())) and not calculation.year(year).find(name)


def figures_fed(calculation: Calculation, year: int, ref: str) -> list[Explanation]:
    """The record's own terms, and then each figure that is worked out from them, after its inputs.

    A record of an earlier year feeds this one through that year's figures, so those are listed too.
    """
    snapshot = calculation.snapshot
    if ref not in snapshot.refs():
        key = "unknown" if snapshot.state(year) == "draft" else "unknown_then"
        raise Refusal(Problem(say(key, ref=ref, year=year, project=snapshot.project.id), field="symbol"))
    refs = {ref, *(record.ref for record in _records(calculation) if record.import_ref == ref)}
    fed: dict[Term, None] = {}
    for term in walk(calculation.year(year).figures.values()):
        is_given = term.source and not refs.isdisjoint(term.source.records)
        if is_given or any(operand in fed for operand in term.operands):
            fed[term] = None
    named = sorted((term for term in fed if term.symbol), key=lambda term: not term.source)
    return [explain_term(term, year, calculation.glossary, 0, set()) for term in named]


def why_nothing_fed(calculation: Calculation, year: int, ref: str) -> Text:
    record = next((each for each in _records(calculation) if each.ref == ref), None)
    if record and record.status != "current":
        return say("nothing.status", ref=ref, year=year, status=status_label(record.status))
    listing = list_records(calculation, year)
    if record in listing.readings and ref not in listing.counted:
        return say("nothing.not_counted", ref=ref, year=year)
    return say("nothing.unread", ref=ref, year=year)


def _records(calculation: Calculation) -> list[Record[Any]]:
    return [*calculation.snapshot.readings, *calculation.snapshot.samples]
