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
    with db.together(project) as together, _all_or_none(together, project, years) as (_, numbers):
        return {year: workflow.submit(together, project, year) for year in numbers}


def verify_years(db: Database, project: str, years: Iterable[int], opinion: str = "") -> dict[int, int]:
    """Returns each year's issuable tonnes."""
    with workflow.checked_project(db, project) as checked, _all_or_none(checked.db, project, years) as (_, numbers):
        return {year: workflow.verify_checked(checked, year, opinion) for year in numbers}


def issue_years(
    db: Database, project: str, years: Iterable[int], reference: str, *, reason: str = ""
) -> dict[int, int]:
    """Record all that is issuable under one reference. Returns the tonnes of each year that has any to issue."""
    with (
        workflow.checked_project(db, project) as checked,
        _all_or_none(checked.db, project, years) as (snapshot, numbers),
    ):
        empty = [year for year in numbers if snapshot.state(year) == "verified" and workflow.is_final(snapshot, year)]
        # With nothing in any of them, the first year's refusal says so.
        wanted = [year for year in numbers if year not in empty] or numbers
        return {year: workflow.issue_checked(checked, year, reference, reason=reason) for year in wanted}


def run_of_years(snapshot: ProjectSnapshot, years: Iterable[int]) -> list[int]:
    """They must be years of the project that follow one another."""
    numbers = [snapshot.year(year).number for year in years]
    if not numbers or numbers != list(range(numbers[0], numbers[-1] + 1)):
        raise Refusal(Problem(say("not_a_run"), field="year"))
    return numbers


@contextmanager
def _all_or_none(together: Database, project: str, years: Iterable[int]) -> Iterator[tuple[ProjectSnapshot, list[int]]]:
    """The years to act on. A refusal within the block gains the advice that none of them was changed."""
    with together.reading() as session:
        snapshot = load_snapshot(session, project)
    numbers = run_of_years(snapshot, years)
    try:
        yield snapshot, numbers
    except Refusal as refusal:
        if len(numbers) > 1 and not refusal.advice:
            refusal.advice = say("none", first=numbers[0], last=numbers[-1])
        raise
