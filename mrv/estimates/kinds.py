"""The three estimators, found by a scenario's `estimator` key."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from methodologies import lifecycle, national, provincial
from methodologies.core.problems import Refusal, suggest
from methodologies.core.settings import Setting, at_key
from methodologies.core.text import Catalog
from methodologies.lifecycle import schema as lifecycle_schema
from methodologies.national import schema as national_schema
from methodologies.provincial import schema as provincial_schema

say = Catalog("mrv.estimates", "estimates")

Result: TypeAlias = lifecycle.Lifecycle | national.National | provincial.Provincial


@dataclass(frozen=True, slots=True)
class Estimator:
    """`starter` names the shipped scenario that a new one begins as."""

    estimate: Callable[[Mapping[str, Any]], Result]
    settings: Sequence[Setting]
    starter: str

    def settings_along(self, path: str) -> list[Setting]:
        """The tables that lead to a dotted key, and then the key itself."""
        found, fields = [], self.settings
        for key in path.split("."):
            found.append(next(setting for setting in fields if setting.key == key))
            fields = found[-1].fields
        return found


ESTIMATORS = {
    "lifecycle": Estimator(lifecycle.estimate, lifecycle_schema.SETTINGS, "city"),
    "national": Estimator(national.estimate, national_schema.SETTINGS, "national"),
    "provincial": Estimator(provincial.estimate, provincial_schema.SETTINGS, "provincial"),
}


def estimator_of(scenario: Mapping[str, Any]) -> Estimator:
    kind = str(scenario.get("estimator", "")).strip()
    if kind not in ESTIMATORS:
        message = say("unknown_estimator" if kind else "no_estimator", name=kind, way_out=suggest(kind, ESTIMATORS))
        raise Refusal(at_key("estimator", message))
    return ESTIMATORS[kind]
