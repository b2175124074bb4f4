"""Tonnage by treatment and year, and the emissions that follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from methodologies.core.term import Term, total
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Balance, Given, combined
from methodologies.national import factors

#: Tonnes by year, then by treatment.
Tonnage: TypeAlias = Mapping[int, Mapping[str, Term]]


@dataclass(frozen=True, slots=True)
class Year:
    """In t and tCO2e. Where one treatment's tonnage is unknown, so is the year's balance."""

    year: int
    is_forecast: bool
    treatments: Mapping[str, Balance]

    @property
    def balance(self) -> Balance:
        return combined(self.treatments.values())


def emissions(
    tonnage: Tonnage, per_tonne: Mapping[str, Balance], given: Given, p: Parameters
) -> dict[int, dict[str, Balance]]:
    """Eq. 1, for each year and treatment."""
    years = {
        year: {
            name: Balance(waste, waste * per_tonne[name].direct, waste * per_tonne[name].avoided)
            for name, waste in row.items()
        }
        for year, row in tonnage.items()
    }
    if "landfill" in per_tonne:
        deposits = {year: row["landfill"] for year, row in years.items()}
        for year, balance in _landfill(deposits, given.table("landfill"), p).items():
            years[year]["landfill"] = balance
    return years


def _landfill(deposits: Mapping[int, Balance], given: Given, p: Parameters) -> dict[int, Balance]:
    """The two ways in which a landfill's year is not its tonnage times a factor: decay, and when power began."""
    direct = {year: deposit.direct for year, deposit in deposits.items()}
    if given["decay"] == "yearly":
        at_age = [factors.at_age(age, given, p) for age in range(len(deposits))]
        direct = {
            year: total((deposits[x].waste * at_age[year - x] for x in deposits if x <= year), "x") for year in deposits
        }
    power_from = given.table("power").get("first_year", 0)
    return {
        year: Balance(deposit.waste, direct[year], deposit.avoided if year >= power_from else Term(0))
        for year, deposit in deposits.items()
    }
