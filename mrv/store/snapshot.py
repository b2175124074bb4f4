"""All that is stored about one project, but for its tickets and the bytes of its files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from methodologies.core.evidence import evidence_subjects
from methodologies.core.problems import Problem, Refusal
from methodologies.core.project import Project
from methodologies.core.registry import read_project
from methodologies.core.text import Catalog, Text
from methodologies.periods import CreditingYear
from mrv.records import Reading, Sample
from mrv.store.events import Event, load_events
from mrv.store.evidence import Evidence, load_evidence
from mrv.store.findings import Finding, load_findings
from mrv.store.flag_notes import FlagNote, load_flag_notes
from mrv.store.gaps import DeclaredGap, load_gaps
from mrv.store.meters import Meter, load_meters
from mrv.store.projects import load_settings
from mrv.store.records import Import, Record, TicketDay, load_imports, load_readings, load_samples, load_ticket_days
from mrv.store.steps import Issuance, State, Step, load_issuances, load_steps

say = Catalog("mrv.store", "store")


@dataclass(frozen=True)
class ProjectSnapshot:
    """One snapshot. `readings` and `samples` include those that were superseded or withdrawn."""

    project: Project
    events: Mapping[int, Event]
    imports: Sequence[Import]
    readings: Sequence[Record[Reading]]
    samples: Sequence[Record[Sample]]
    ticket_days: Sequence[TicketDay]
    meters: Sequence[Meter]
    all_evidence: Sequence[Evidence]
    all_gaps: Sequence[DeclaredGap]
    steps: Sequence[Step]
    findings: Sequence[Finding]
    flag_notes: Sequence[FlagNote]
    issuances: Mapping[int, Issuance]

    @property
    def head(self) -> Event:
        """The last event of the project's chain."""
        return self.events[max(self.events)]

    @property
    def evidence(self) -> list[Evidence]:
        """That which has not been withdrawn."""
        return [evidence for evidence in self.all_evidence if not evidence.withdrawal]

    @property
    def gaps(self) -> list[DeclaredGap]:
        """Those that have not been removed."""
        return [gap for gap in self.all_gaps if not gap.removal]

    def year(self, number: int) -> CreditingYear:
        """A year that the project does not have is refused."""
        years = self.project.years
        if not 1 <= number <= len(years):
            cause = say("unknown_year", project=self.project.id, year=number, count=len(years))
            raise Refusal(Problem(cause, field="year"))
        return years[number - 1]

    def refs(self) -> set[str]:
        """The reference of every reading, sample, import and declared gap."""
        return {item.ref for items in (self.readings, self.samples, self.imports, self.all_gaps) for item in items}

    def subjects(self) -> dict[str, Text]:
        """All that evidence may back besides records and imports, with its label."""
        meters = {meter.name: Text.of(meter.name) for meter in self.meters}
        flags = {note.flag: say("answer_to", flag=note.flag) for note in self.flag_notes}
        findings = {str(f.number): say("reply_to", kind=f.kind, number=f.number) for f in self.findings}
        kinds = evidence_subjects(self.project) | {"meter": meters, "flag": flags, "finding": findings}
        return {f"{kind}:{name}": label for kind, labels in kinds.items() for name, label in labels.items()}

    def state(self, year: int) -> State:
        return next((step.state for step in reversed(self.steps) if step.year == year), "draft")

    def submissions(self, year: int) -> list[Step]:
        return [step for step in self.steps if step.year == year and step.action == "submit"]


def load_snapshot(
    session: Session, project: str, as_of: int | None = None, *, pending: Event | None = None
) -> ProjectSnapshot:
    """The project now, or as it was after event `as_of`. Within a change, `pending` stands in for its event."""
    try:
        return _snapshot(session, project, as_of, pending)
    except (ValueError, ArithmeticError, TypeError) as error:
        raise Refusal(say("unreadable", project=project)) from error


def _snapshot(session: Session, project: str, as_of: int | None, pending: Event | None) -> ProjectSnapshot:
    settings = load_settings(session, project, as_of)
    events = {n: event for n, event in load_events(session, project).items() if as_of is None or n <= as_of}
    if pending:
        events[pending.number] = pending
    if not events:
        raise Refusal(say("unreadable", project=project))
    evidence = load_evidence(session, project, events)
    return ProjectSnapshot(
        read_project(settings),
        events,
        load_imports(session, project, events),
        load_readings(session, project, events),
        load_samples(session, project, events),
        load_ticket_days(session, project, events),
        load_meters(session, project, events),
        evidence,
        load_gaps(session, project, events),
        load_steps(session, project, events),
        load_findings(session, project, events, evidence),
        load_flag_notes(session, project, events),
        load_issuances(session, project, events),
    )
