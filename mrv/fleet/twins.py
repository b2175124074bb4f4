"""Which projects seem to be the same plant. After a change, only the changed projects are compared again."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from methodologies.core.problems import Refusal
from methodologies.periods import Period
from mrv.fleet.keeper import Keeper
from mrv.quality.twins import Profile, months_in_both, profile_of
from mrv.store.snapshot import load_snapshot

#: Two projects, and the months that both claim, as ``2019-01 2019-02``.
_Pair = tuple[str, str, str]


def twin_months(keeper: Keeper) -> dict[str, list[Period]]:
    """By project, the months that another project in the database also claims."""
    claims: dict[str, set[str]] = defaultdict(set)
    for first, second, months in _pairs(keeper):
        claims[first].add(months)
        claims[second].add(months)
    named = {project: sorted(set(" ".join(texts).split())) for project, texts in claims.items()}
    return {project: [_month(name) for name in names] for project, names in named.items()}


def _pairs(keeper: Keeper) -> list[_Pair]:
    """The pairs are kept together with the head that each project had when it was compared."""
    shelf = keeper.shelf("twins")
    kept = shelf.get("all", "") or {"heads": {}, "pairs": []}
    unchanged = {project for project, head in keeper.heads.items() if kept["heads"].get(project) == head}
    pairs = [pair for pair in kept["pairs"] if pair[0] in unchanged and pair[1] in unchanged]
    changed = [project for project in keeper.heads if project not in unchanged]
    if changed:
        profiles = _profiles(keeper)
        pairs += _compared(profiles, [project for project in changed if project in profiles])
        heads = {project: keeper.heads[project] for project in profiles if project not in keeper.altered}
        shelf.put("all", "", {"heads": heads, "pairs": pairs})
    return pairs


def _compared(profiles: Mapping[str, Profile], changed: Iterable[str]) -> list[_Pair]:
    """Each changed project with every other, and each pair once."""
    pairs, others = [], dict(profiles)
    for project in changed:
        own = others.pop(project)
        for name, other in others.items():
            if months := months_in_both(own, other):
                pairs.append((project, name, " ".join(map(str, months))))
    return pairs


def _profiles(keeper: Keeper) -> dict[str, Profile]:
    """As in the checks, a project that cannot be read is no one's twin."""
    profiles = {}
    for project in keeper.heads:
        try:
            profiles[project] = _profile(keeper, project)
        except Refusal:
            continue
    return profiles


def _profile(keeper: Keeper, project: str) -> Profile:
    def work_out() -> list[Any]:
        found = profile_of(load_snapshot(keeper.session, project))
        by_month = {str(month): values for month, values in found.figures.items()}
        return [found.name, found.crediting.start, found.crediting.end, by_month]

    name, start, end, figures = keeper.result("profiles", project, work_out)
    crediting = Period(date.fromisoformat(start), date.fromisoformat(end))
    return Profile(name, crediting, {_month(month): values for month, values in figures.items()})


def _month(name: str) -> Period:
    return Period.month(*map(int, name.split("-")))
