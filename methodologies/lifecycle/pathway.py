"""The result of one pathway."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from methodologies.core.term import Term, total
from methodologies.estimation.scenario import Balance


@dataclass(frozen=True, slots=True)
class Pathway:
    """A month's `waste` in tonnes, with each source of emissions and each saving in kgCO2e."""

    waste: Term
    emitted: Mapping[str, Term]
    avoided: Mapping[str, Term] = field(default_factory=dict)

    @property
    def balance(self) -> Balance:
        return Balance(self.waste, total(self.emitted.values()), total(self.avoided.values()))
