"""Where a year stands in review today. Its figures may be frozen, but this goes on changing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from methodologies.core.text import Text
from methodologies.periods import Period
from mrv.calculation.calculation import Calculation
from mrv.calculation.gap_costs import months_in_words
from mrv.reporting.annual.wording import say
from mrv.reporting.issuance import Issuances, issuances_of
from mrv.store.events import Event
from mrv.store.evidence import Evidence
from mrv.store.findings import Finding
from mrv.store.snapshot import ProjectSnapshot
from mrv.store.steps import Issuance, State, Step, state_label


@dataclass(frozen=True, slots=True)
class ReviewStatus:
    """`submission` and `verification` are those in force, so a year that was sent back has neither.

    `findings` are the year's own, and `forwarded` the requests that earlier years left open for it.
    `excess` is by how much the year's issuance exceeds what its figures now give.
    """

    state: State
    steps: Sequence[Step]
    submissions: Sequence[Step]
    submission: Step | None
    verification: Step | None
    findings: Sequence[Finding]
    forwarded: Sequence[Finding]
    issuances: Mapping[int, Issuance]
    excess: int
    issued: Issuances
    evidence: Sequence[tuple[Evidence, Text]]
    withdrawn_evidence: Sequence[tuple[Evidence, Text]]
    head: Event

    @property
    def label(self) -> Text:
        return state_label(self.state)

    @property
    def liability(self) -> float:
        return self.issued.liability


def review_status(live: Calculation, shown: Calculation, year: int) -> ReviewStatus:
    """`shown` is the calculation whose figures the report shows."""
    snapshot = live.snapshot
    state, submissions = snapshot.state(year), snapshot.submissions(year)
    steps = [step for step in snapshot.steps if step.year == year]
    verifications = [step for step in steps if step.action == "verify"]
    issued = snapshot.issuances.get(year)
    evidence = list(_evidence(live, year, records_read(shown, year)))
    return ReviewStatus(
        state,
        steps,
        submissions,
        None if state == "draft" else submissions[-1],
        verifications[-1] if state in ("verified", "issued") else None,
        [finding for finding in snapshot.findings if finding.year == year],
        [finding for finding in snapshot.findings if finding.year < year and _is_forwarded(finding, steps)],
        snapshot.issuances,
        max(issued.tonnes - shown.year(year).issuable, 0) if issued else 0,
        issuances_of(live),
        [(each, subject) for each, subject in evidence if not each.withdrawal],
        [(each, subject) for each, subject in evidence if each.withdrawal],
        snapshot.head,
    )


def records_read(calculation: Calculation, year: int) -> set[str]:
    """The references of the records that the year's equations read."""
    return {ref for term in calculation.year(year).terms() if term.source for ref in term.source.records}


def _is_forwarded(finding: Finding, steps: Sequence[Step]) -> bool:
    """Still open, or closed only once this year was under review."""
    since = steps[0].event.number if steps else None
    late = since is not None and any(reply.closes and reply.event.number > since for reply in finding.replies)
    return finding.kind == "FAR" and (finding.is_open or late)


def references(snapshot: ProjectSnapshot, period: Period, read: set[str]) -> set[str]:
    """The records that are of that time or that were `read`, and the imports that stored them or its tickets."""
    readings = [r for r in snapshot.readings if r.status == "current" and r.data.period.overlap(period)]
    samples = [r for r in snapshot.samples if r.ref in read or (r.status == "current" and r.data.day in period)]
    tickets = {day.import_id for day in snapshot.ticket_days if day.day in period}
    refs = {ref for records in (readings, samples) for r in records for ref in (r.ref, r.import_ref) if ref}
    refs |= {gap.ref for gap in snapshot.gaps if gap.period.overlap(period)}
    return refs | {imported.ref for imported in snapshot.imports if imported.id in tickets}


def subject_in_words(calculation: Calculation, year: int, subject: str) -> Text:
    """A record's reference or a symbol, together with what it stands for."""
    snapshot, label = calculation.snapshot, calculation.glossary.label
    names = [
        *(f"{label(r.data.name)} {r.data.period}" for r in snapshot.readings if r.ref == subject),
        *(f"{r.data.day} {r.data.name}".strip() for r in snapshot.samples if r.ref == subject),
        *(imported.name for imported in snapshot.imports if imported.ref == subject),
        *(str(months_in_words(gap.period)) for gap in snapshot.all_gaps if gap.ref == subject),
        *(str(label(subject)) for _ in calculation.year(year).find(subject)),
    ]
    return say("subject", name=names[0], subject=subject) if names else Text.of(subject)


def _evidence(live: Calculation, year: int, read: set[str]) -> Iterator[tuple[Evidence, Text]]:
    """Each with what it backs, in words. That of other years' records is left out."""
    named, refs = live.snapshot.subjects(), references(live.snapshot, live.year(year).period, read)
    for evidence in live.snapshot.all_evidence:
        if evidence.subject in named or evidence.subject in refs:
            yield evidence, named.get(evidence.subject) or subject_in_words(live, year, evidence.subject)
