"""Some plants in brief, each worked out only if something that it depends on has changed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from methodologies.core.problems import Refusal
from methodologies.periods import Period
from mrv.calculation.calculation import calculation_of
from mrv.fleet.briefing import brief_of
from mrv.fleet.keeper import Keeper, keeping
from mrv.fleet.plant import PlantBrief, YearBrief
from mrv.fleet.twins import twin_months
from mrv.store.accounts import load_users
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot


@dataclass(frozen=True)
class Fleet:
    """One damaged project does not hide the others: its id is among the `unreadable`."""

    plants: Sequence[PlantBrief]
    unreadable: Sequence[str]


def load_fleet(db: Database, projects: Iterable[str]) -> Fleet:
    plants, unreadable = [], []
    with keeping(db) as keeper:
        twins = twin_months(keeper)
        users = [user for user in load_users(keeper.session) if not user.disabled]
        with_verifier = {project for user in users for project, role in user.roles.items() if role == "verifier"}
        for project in projects:
            try:
                plants.append(_plant(keeper, project, twins.get(project, []), project in with_verifier))
            except Refusal:
                unreadable.append(project)
    return Fleet(plants, unreadable)


def _plant(keeper: Keeper, project: str, twins: Sequence[Period], has_verifier: bool) -> PlantBrief:
    def work_out() -> dict[str, Any]:
        return brief_of(keeper.session, calculation_of(load_snapshot(keeper.session, project)), twins)

    kept = keeper.result("briefs", project, work_out, besides=" ".join(str(month.start) for month in twins))
    years = [YearBrief.from_kept(year) for year in kept["years"]]
    return PlantBrief(**kept | {"years": years, "has_verifier": has_verifier})
