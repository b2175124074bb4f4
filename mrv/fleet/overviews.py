"""What ``mrv project list`` prints. It needs no checks, so it neither runs nor imports them."""

from functools import partial
from typing import Any

from sqlalchemy.orm import Session

from mrv.calculation.calculation import calculation_of
from mrv.calculation.listing import overview
from mrv.fleet.keeper import keeping
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot


def load_overviews(db: Database) -> list[dict[str, Any]]:
    """The `overview` of every project, in order of id."""
    with keeping(db) as keeper:
        return [
            keeper.result("overviews", project, partial(_overview, keeper.session, project)) for project in keeper.heads
        ]


def _overview(session: Session, project: str) -> dict[str, Any]:
    return overview(calculation_of(load_snapshot(session, project)))
