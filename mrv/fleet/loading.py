"""Some plants in brief, each worked out only if something that it depends on has changed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from threading import Lock
from typing import Any

from methodologies.core.problems import Refusal
from methodologies.periods import Period
from mrv.auth.invitations import inviting_a_verifier
from mrv.calculation.calculation import calculation_of
from mrv.fleet.briefing import brief_of
from mrv.fleet.keeper import Keeper, keeping
from mrv.fleet.plant import PlantBrief, YearBrief
from mrv.fleet.twins import twin_months
from mrv.store.accounts import load_users
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot

#: Whoever reloads a slow first page waits for the work that is under way, and does not start it again beside it.
_loading: dict[object, Lock] = defaultdict(Lock)


@dataclass(frozen=True)
class Fleet:
    """One damaged project does not hide the others: its id is among the `unreadable`."""

    plants: Sequence[PlantBrief]
    unreadable: Sequence[str]


def load_fleet(db: Database, projects: Iterable[str]) -> Fleet:
    plants, unreadable, wanted = [], [], tuple(projects)
    with _loading[db.name, wanted], keeping(db) as keeper:
        twins = twin_months(keeper)
        users = [user for user in load_users(keeper.session) if not user.disabled]
        with_verifier = {project for user in users for project, role in user.roles.items() if role == "verifier"}
        invited = inviting_a_verifier(keeper.session)
        for project in wanted:
            try:
                kept = _kept(keeper, project, twins.get(project, []))
            except Refusal:
                unreadable.append(project)
                continue
            verifier = {"has_verifier": project in with_verifier, "has_invited_verifier": project in invited}
            years = list(map(YearBrief.from_kept, kept["years"]))
            plants.append(PlantBrief(**kept | verifier | {"years": years}, has_twin=project in twins))
    return Fleet(plants, unreadable)


def _kept(keeper: Keeper, project: str, twins: Sequence[Period]) -> Any:
    def work_out() -> dict[str, Any]:
        return brief_of(keeper.session, calculation_of(load_snapshot(keeper.session, project)), twins)

    return keeper.result("briefs", project, work_out, besides=" ".join(str(month.start) for month in twins))
