"""The pathways of a city taken together, for each of the scenarios that it compares."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.plausibility import parameter_warnings, parameters_of
from methodologies.estimation.scenario import Balance, Estimate, Given, background, combined
from methodologies.estimation.schema import check
from methodologies.lifecycle import biological, burning, landfill, materials, recovery
from methodologies.lifecycle.pathway import Pathway
from methodologies.lifecycle.schema import SETTINGS, rules

say = Catalog("methodologies.lifecycle", "lifecycle")

TREATMENTS: Mapping[str, Callable[[Given, Parameters], Pathway]] = {
    "landfill": landfill.landfill,
    "landfill_gas": landfill.landfill_gas,
    "composting": biological.composting,
    "digestion": biological.digestion,
    "mbt": biological.mbt,
    "recycling": materials.recycling,
    "incineration": burning.incineration,
    "open_burning": burning.open_burning,
}
#: Scenarios whose tonnages differ by more than this share do not compare like with like.
TONNAGE_TOLERANCE = 0.01


@dataclass(frozen=True, slots=True)
class System:
    """One way to handle a month's waste. Transport stays apart: it carries the same tonnes as the rest."""

    name: str
    treatments: Mapping[str, Pathway]
    transport: Pathway | None

    @property
    def balance(self) -> Balance:
        return combined(pathway.balance for pathway in self.treatments.values())

    @property
    def net_with_transport(self) -> Term:
        return self.balance.net + (self.transport.balance.net if self.transport else Term(None))


@dataclass(frozen=True, slots=True, kw_only=True)
class Lifecycle(Estimate):
    scenarios: tuple[System, ...]


def estimate(scenario: Mapping[str, Any]) -> Lifecycle:
    """Run a scenario, laid out as its TOML file is. Raises `Refusal` with all that is wrong in it."""
    given = check(scenario, SETTINGS, rules)
    p = parameters_of("lifecycle", given)
    cases = given.tables("scenario")
    systems = tuple(_system(case, p) for case in cases)
    figures = [system.net_with_transport for system in systems]
    notes = [
        *parameter_warnings(p),
        *(warning for case in cases for warning in recovery.warnings(case)),
        *_notes(systems),
    ]
    return Lifecycle(scenarios=systems, **background(given, figures, notes))


def _system(case: Given, p: Parameters) -> System:
    treatments = {name: treat(case.table(name), p) for name, treat in TREATMENTS.items() if name in case}
    transport = materials.transport(case.table("transport"), p) if "transport" in case else None
    return System(case["name"], treatments, transport)


def _notes(systems: tuple[System, ...]) -> Iterator[Text]:
    first = float(systems[0].balance.waste)
    for system in systems:
        waste = float(system.balance.waste)
        if abs(waste - first) > TONNAGE_TOLERANCE * first:
            yield say("note.tonnage", name=system.name, waste=waste, first=systems[0].name, other=first)
    for system in systems:
        for name, pathway in system.treatments.items():
            if name in ("landfill", "landfill_gas"):
                yield say("note.landfill")
            elif name in ("incineration", "mbt", "digestion"):
                yield say("note.residues")
            elif name == "open_burning":
                yield say("note.open_burning")
            elif name == "recycling" and pathway.avoided.keys() - pathway.emitted.keys():
                yield say("note.recycling")
