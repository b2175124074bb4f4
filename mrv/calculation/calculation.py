"""A project's result, together with what it was worked out from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from methodologies.core.glossary import Glossary
from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.outline import Outline
from methodologies.core.project import Project
from methodologies.core.result import Result, YearResult
from methodologies.core.term import Derivation
from methodologies.monitoring import Monitoring
from methodologies.vocabulary import READINGS
from mrv.calculation.figures import monitoring_of
from mrv.calculation.months import Month, months_of
from mrv.store.database import Database
from mrv.store.snapshot import ProjectSnapshot, load_snapshot
from mrv.version import VERSION


@dataclass(frozen=True)
class Calculation:
    """What is stored, the figures of it that count, and the result that version `software` made of them."""

    snapshot: ProjectSnapshot
    monitoring: Monitoring
    result: Result
    software: str = VERSION

    @property
    def project(self) -> Project:
        return self.snapshot.project

    @property
    def glossary(self) -> Glossary:
        return self.project.methodology.GLOSSARY

    @property
    def outline(self) -> Outline:
        return self.project.methodology.outline()

    @cached_property
    def months(self) -> Sequence[Month]:
        """Each reading's months, with the kinds of record that were compared in each."""
        return months_of(self.snapshot)

    @cached_property
    def derivation(self) -> Derivation:
        return Derivation(term for year in self.result.years for term in year.figures.values())

    def year(self, number: int) -> YearResult:
        return self.result.years[self.snapshot.year(number).number - 1]

    def inputs(self, number: int) -> YearInputs:
        """A year's monthly figures, a month that it cuts being shared out."""
        return YearInputs(Inputs(self.monitoring), self.snapshot.year(number))

    def totals(self, number: int) -> dict[str, float]:
        """A year's sum of each reading that adds up and has a figure, as measured."""
        inputs = self.inputs(number)
        adding_up = [name for name, each in READINGS.items() if each.over_time == "sum" and inputs.monthly(name)]
        return {name: float(inputs.total(name, None, name)) for name in adding_up}


def calculation_of(snapshot: ProjectSnapshot, what_if: Mapping[str, Any] | None = None) -> Calculation:
    monitoring = monitoring_of(snapshot)
    return Calculation(
        snapshot, monitoring, snapshot.project.methodology.calculate(snapshot.project, monitoring, what_if)
    )


def load_calculation(db: Database, project: str, what_if: Mapping[str, Any] | None = None) -> Calculation:
    with db.reading() as session:
        snapshot = load_snapshot(session, project)
    return calculation_of(snapshot, what_if)


def calculate(db: Database, project: str, what_if: Mapping[str, Any] | None = None) -> Result:
    """Every crediting year, from the records as they stand. A `what_if` is never stored."""
    return load_calculation(db, project, what_if).result
