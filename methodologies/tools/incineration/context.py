"""What one year's calculation works with, and what it notes on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from methodologies.core.inputs import YearInputs
from methodologies.core.term import Source, Term
from methodologies.core.text import Text
from methodologies.tools.incineration.parameters import Parameters
from methodologies.tools.incineration.rules import Rules


@dataclass
class Context:
    rules: Rules
    settings: Mapping[str, Any]
    data: YearInputs
    parameters: Parameters
    warnings: list[Text] = field(default_factory=list)
    interpretations: set[str] = field(default_factory=set)

    @property
    def number(self) -> int:
        return self.data.year.number

    def __getitem__(self, symbol: str) -> Term:
        """A parameter, as it stands in this year."""
        return self.parameters.get(symbol, self.number)

    def given(self, value: float, symbol: str, unit: str, source: Source) -> Term:
        """A value of this year that is neither a parameter nor a record."""
        return Term(float(value), symbol, unit, source, self.number)

    def warn(self, warning: Text) -> None:
        self.warnings.append(warning)

    def rests_on(self, *interpretations: str) -> None:
        """Note the interpretations of the methodology's text that this year's result depends on."""
        self.interpretations.update(interpretations)
