"""What a project has been issued, against what its records give today. The reports and the workbook show it alike."""

from collections.abc import Mapping
from dataclasses import dataclass

from mrv.calculation.calculation import Calculation


@dataclass(frozen=True, slots=True)
class Issuances:
    """`years` holds each issued year's tonnes by symbol: issuable, issued, excess and repaid."""

    years: Mapping[int, Mapping[str, int]]
    liability: float

    def total(self, symbol: str) -> int:
        return sum(tonnes[symbol] for tonnes in self.years.values())

    @property
    def covered(self) -> float:
        """The excess that was held back from an issuance, or that stands in the deficit of a year to come."""
        return self.total("excess") - self.liability


def issuances_of(today: Calculation) -> Issuances:
    years = {
        number: {
            "issuable": today.year(number).issuable,
            "issued": issuance.tonnes,
            "excess": today.year(number).excess,
            "repaid": issuance.repaid,
        }
        for number, issuance in sorted(today.snapshot.issuances.items())
    }
    return Issuances(years, today.result.liability.value or 0)
