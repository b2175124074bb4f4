"""No raw waste is landfilled: food is sorted out of the mixed waste and digested, and the rest is burnt."""

from collections.abc import Mapping

from methodologies.core.term import Term
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.scenario import Balance, Given
from methodologies.national import factors
from methodologies.national.series import Tonnage, emissions


def zero_landfill(
    tonnage: Tonnage, per_tonne: Mapping[str, Balance], given: Given, p: Parameters
) -> dict[int, dict[str, Balance]]:
    """The years from the scenario's first. Under yearly decay, what was landfilled before goes on emitting."""
    plan = given.table("zero_landfill")
    start = plan["first_year"]
    diverted = {year: _diverted(row, plan) if year >= start else row for year, row in tonnage.items()}
    years = emissions(diverted, {**per_tonne, "incineration": residue(per_tonne, plan, p)}, given, p)
    return {year: row for year, row in years.items() if year >= start}


def residue(per_tonne: Mapping[str, Balance], plan: Given, p: Parameters) -> Balance:
    """A tonne of what is left to burn."""
    mixed = per_tonne["incineration"]
    direct = concentrated(mixed.direct, plan) if plan["residue"] == "concentrated" else mixed.direct
    own_power = "power_kwh_per_t" in plan
    avoided = factors.avoided_power(plan.term("power_kwh_per_t"), p) if own_power else mixed.avoided
    return Balance(mixed.waste, direct, avoided)


def concentrated(direct: Term, plan: Given) -> Term:
    """Food holds no fossil carbon, so taking it out leaves all of that carbon in fewer tonnes."""
    return direct / (1 - _food_share(plan))


def _food_share(plan: Given) -> Term:
    return plan.mix()["food"] * plan.share("food_sorted_percent")


def _diverted(row: Mapping[str, Term], plan: Given) -> dict[str, Term]:
    none = Term(0)
    mixed = row["landfill"] + row.get("incineration", none)
    food = mixed * _food_share(plan)
    return {**row, "landfill": none, "incineration": mixed - food, "digestion": row.get("digestion", none) + food}
