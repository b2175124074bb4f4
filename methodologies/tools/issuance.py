"""The terms by which a year's credits are tied to its eligibility, its completeness and its issuance."""

from collections.abc import Mapping

from methodologies.core.result import EXCESS, ISSUED, REPAID
from methodologies.core.term import Source, Term, choose, floor, maximum, minimum
from methodologies.core.text import Catalog

say = Catalog("methodologies.tools", "tools")


def eligibility(is_eligible: bool) -> Term:
    return Term(float(is_eligible), "eligible", "", Source("project", say("source.conditions")))


def completeness_of(year: int, is_complete: bool, symbol: str = "complete") -> Term:
    return Term(float(is_complete), symbol, "", Source("records", say("source.completeness")), year)


def settled(complete: Term, settled_before: Term | None) -> Term:
    """1 if this year and every earlier one are complete, else 0. The first year has nothing before it."""
    return (complete if settled_before is None else settled_before * complete).named("settled", "")


def whole_tonnes(balance: Term, eligible: Term, is_settled: Term) -> Term:
    """tCO2e rounded down, from a balance in tCO2e. It is 0 unless both conditions are 1."""
    return choose(eligible * is_settled, floor(maximum(balance, 0)), 0)


def issuance_of(year: int, issued: Mapping[int, int], repaid: Mapping[int, int]) -> dict[str, Term]:
    """The tCO2e that the year was issued and that were held back from it, as far as there are any."""
    tonnes = {ISSUED: issued.get(year), REPAID: repaid.get(year) or None}
    source = Source("records", say("source.issuance"))
    return {
        symbol: Term(float(value), symbol, "tCO2e", source, year)
        for symbol, value in tonnes.items()
        if value is not None
    }


def excess_issued(issued: Term, issuable: Term) -> Term:
    """tCO2e issued too much, from the tCO2e issued and issuable. An issuance that fell short offsets nothing."""
    return maximum(issued - issuable, 0).named(EXCESS, "tCO2e")


def spare_repayment(unused: Term, issuable: Term, issued: Term) -> Term:
    """tCO2e that may repay another year's excess, from the tCO2e held back and `unused`, issuable and issued.

    What was held back counts only as far as the year still earns it.
    """
    return minimum(unused, maximum(issuable - issued, 0))
