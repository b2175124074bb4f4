"""What a methodology adds to the list of `mrv check`, and how a doubt is put into tonnes. A flag changes no figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from methodologies.core.project import PARAMETERS, Project
from methodologies.core.text import Text
from methodologies.monitoring import Figure, Mix, Monitoring
from methodologies.periods import Period


@dataclass(frozen=True)
class Cautious:
    """What to calculate with in place of a doubtful value: other settings, other monthly figures, other samples.

    In the `idle` periods, a declared gap causes no emissions either.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)
    readings: Mapping[str, Mapping[Period, float]] = field(default_factory=dict)
    samples: Sequence[Mix] | None = None
    idle: Sequence[Period] = ()

    def applied_to(self, project: Project, monitoring: Monitoring) -> tuple[Project, Monitoring]:
        readings = {name: dict(figures) for name, figures in monitoring.readings.items()}
        for name, values in self.readings.items():
            figures = readings.setdefault(name, {})
            for period, value in values.items():
                old = figures.get(period)
                figures[period] = replace(old, value=value) if isinstance(old, Figure) else value
        samples = monitoring.samples if self.samples is None else self.samples
        stand_ins = {name: dict(gaps) for name, gaps in monitoring.stand_ins.items()}
        for gaps in stand_ins.values():
            for part in (part for part in list(gaps) if any(map(part.overlap, self.idle))):
                gaps[part] = replace(gaps[part], low=Figure(0), high=Figure(0))
        supposed = replace(monitoring, readings=readings, samples=samples, stand_ins=stand_ins)
        return Project({**project.settings, **self.settings}), supposed


@dataclass(frozen=True, slots=True)
class OwnFlag:
    """Something that a verifier would ask about, and that only its methodology can tell.

    `code` is stable. `readings` names those whose months and cells the flag should point to. `title` is a few
    words for all flags of the code, and may be left out where `mrv` raises that code too. `cautious` gives the flag
    its tonnes at stake. `records` are any further references that it rests on. One that `is_major` is so whatever
    its tonnes.
    """

    code: str
    text: Text
    readings: tuple[str, ...] = ()
    title: Text | None = None
    cautious: Cautious | None = None
    records: tuple[str, ...] = ()
    is_major: bool = False


@dataclass(frozen=True, slots=True)
class StandIn:
    """What an own parameter is held against where the methodology has no default for it."""

    label: Text
    cautious: Cautious


def without_parameter(project: Project, name: str) -> Cautious:
    return Cautious({PARAMETERS: [entry for entry in project.own_parameters if entry["name"] != name]})


def amount(value: float | Decimal, unit: str = "") -> str:
    """Two decimals, or as many as a small figure needs to show three digits."""
    digits = f"{value:,.2f}" if abs(float(value)) >= 1 else f"{Decimal(f'{value:.3g}'):f}"
    return f"{digits.rstrip('0').rstrip('.') if '.' in digits else digits} {unit}".rstrip()
