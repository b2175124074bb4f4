"""Monitoring data as it passes between the layers: plain, immutable, and knowing where it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from methodologies.core.text import CLAUSE, Catalog, Text, joined
from methodologies.periods import Period

say = Catalog("mrv", "common")

#: How a figure was kept: in a monthly report, on a settlement or invoice, in a daily report, or as a day of
#: an hourly log. Figures of different kinds for one month are compared, and never added. Only settlements
#: with different invoice numbers add up.
Kind = Literal["month", "settlement", "day", "log"]
MONTHLY_KINDS: tuple[Kind, ...] = ("month", "settlement")


@dataclass(frozen=True, slots=True)
class Origin:
    """A place in a user's file. `cell` is in A1 form for text tables too, and may be a range or a list."""

    file: str = ""
    sheet: str = ""
    cell: str = ""

    @property
    def text(self) -> Text:
        if not self.file:
            return say("origin.typed")
        place = _sheet_text(self.file, self.sheet)
        return joined([place, self.cell], CLAUSE) if self.cell else place


@lru_cache(maxsize=2**12)
def _sheet_text(file: str, sheet: str) -> Text:
    return joined([file, say("origin.sheet", sheet=sheet)], CLAUSE) if sheet else Text.of(file)


@dataclass(frozen=True, slots=True)
class Reading:
    """One figure for one month or one day.

    `value` is exact, in the unit of `methodologies.vocabulary.READINGS[name]`. `typed` and `typed_unit` are
    what the user wrote; where the value was worked out (registers × multiplier), `typed` shows the working.
    `invoices` are the numbers of those that a settlement's figure is the sum of. With none, it is the whole month's.
    """

    name: str
    period: Period
    kind: Kind
    value: Decimal
    typed: str
    typed_unit: str
    origin: Origin = Origin()
    source: str = ""
    estimated: bool = False
    invoices: tuple[str, ...] = ()

    @property
    def key(self) -> tuple[str, Period, Kind]:
        """Two readings with one key speak of the same thing: they agree, or they conflict. But see `are_rivals`."""
        return self.name, self.period, self.kind


@dataclass(frozen=True, slots=True)
class Sample:
    """One analysis of the waste's composition.

    `shares` are per cent of wet weight by waste type, and `cells` says which cells gave each of them.
    `point` is ``gate``, ``furnace``, or empty for a sample that serves both.
    """

    day: date
    name: str
    shares: Mapping[str, Decimal]
    point: str = ""
    origin: Origin = Origin()
    source: str = ""
    cells: Mapping[str, str] = field(default_factory=dict)

    @property
    def key(self) -> tuple[date, str, str]:
        return self.day, self.name, self.point


def invoices_of(data: Reading | Sample) -> frozenset[str]:
    """In one spelling, since a spreadsheet drops leading zeros."""
    return (
        frozenset(number.upper().lstrip("0") for number in data.invoices) if isinstance(data, Reading) else frozenset()
    )


def are_rivals(one: Reading | Sample, other: Reading | Sample) -> bool:
    """Whether only one of two records with the same key can count. Figures of different invoices add up instead."""
    first, second = invoices_of(one), invoices_of(other)
    return not (first and second and first.isdisjoint(second))


def plain(value: Decimal) -> str:
    """A decimal as people write it: every digit, with no exponent and no trailing zeros."""
    digits = format(value, "f")
    return digits.rstrip("0").rstrip(".") if "." in digits else digits
