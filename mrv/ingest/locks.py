"""What a submitted year locks: every record up to its last day, since each year builds on those before it."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy.orm import Session

from methodologies.core.text import Catalog, Text
from mrv.store.events import load_events
from mrv.store.steps import Step, load_steps, state_label

say = Catalog("mrv.ingest", "ingest")


@dataclass(frozen=True, slots=True)
class Lock:
    """The latest step of each year that is no longer a draft, in year order."""

    project: str
    steps: tuple[Step, ...]

    def against(self, day: date, what: Text | str) -> Text | None:
        """Why `what`, which touches `day`, may not change; None if it may."""
        holder = next((step for step in self.steps if day <= step.last_day), None)
        return None if holder is None else self.explain(holder, what)

    def explain(self, holder: Step, what: Text | str) -> Text:
        """That the year of `holder` locks `what`, and the way out."""
        settled = any(step.state != "submitted" for step in self.steps if step.year >= holder.year)
        way_out = say("unlock.reopen" if settled else "unlock.return", project=self.project, year=holder.year)
        return say("locked", what=what, year=holder.year, state=state_label(holder.state), way_out=way_out)


def load_lock(session: Session, project: str) -> Lock:
    steps = {step.year: step for step in load_steps(session, project, load_events(session, project))}
    return Lock(project, tuple(steps[year] for year in sorted(steps) if steps[year].state != "draft"))
