"""Several years through one step of review: all of them take it, or none does. Each has an event of its own."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.review import workflow
from mrv.store.database import Database
from mrv.store.snapshot import ProjectSnapshot, load_snapshot

say = Catalog("mrv.review", "several_years")


def submit_years(db: Database, project: str, years: Iterable[int]) -> dict[int, int]:
    """Returns each year's submission number."""
    with _all_or_none(db, project, years) as (together, _, numbers):
        return {year: workflow.submit(together, project, year) for year in numbers}


def verify_years(db: Database, project: str, years: Iterable[int], opinion: str = "") -> dict[int, int]:
    """Returns each year's issuable tonnes."""
    with _all_or_none(db, project, years) as (together, _, numbers):
        return {year: workflow.verify(together, project, year, opinion) for year in numbers}


def issue_years(
    db: Database, project: str, years: Iterable[int], reference: str, *, reason: str = ""
) -> dict[int, int]:
    """Record all that is issuable under one reference. Returns the tonnes of each year that has any to issue."""
    with _all_or_none(db, project, years) as (together, snapshot, numbers):
        empty = [year for year in numbers if snapshot.state(year) == "verified" and workflow.is_final(snapshot, year)]
        # With nothing in any of them, the first year's refusal says so.
        wanted = [year for year in numbers if year not in empty] or numbers
        return {year: workflow.issue(together, project, year, reference, reason=reason) for year in wanted}


def run_of_years(snapshot: ProjectSnapshot, years: Iterable[int]) -> list[int]:
    """They must be years of the project that follow one another."""
    numbers = [snapshot.year(year).number for year in years]
    if not numbers or numbers != list(range(numbers[0], numbers[-1] + 1)):
        raise Refusal(Problem(say("not_a_run"), field="year"))
    return numbers


@contextmanager
def _all_or_none(
    db: Database, project: str, years: Iterable[int]
) -> Iterator[tuple[Database, ProjectSnapshot, list[int]]]:
    with db.together(project) as together:
        with together.reading() as session:
            snapshot = load_snapshot(session, project)
        numbers = run_of_years(snapshot, years)
        try:
            yield together, snapshot, numbers
        except Refusal as refusal:
            if len(numbers) > 1 and not refusal.advice:
                refusal.advice = say("none", first=numbers[0], last=numbers[-1])
            raise
