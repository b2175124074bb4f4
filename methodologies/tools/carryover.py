"""The carryover ledger: what each year takes over, issues and hands on."""

from collections.abc import Mapping

from methodologies.core.term import Source, Term, maximum, minimum, rounded, total
from methodologies.core.text import Text
from methodologies.tools import issuance


def running_balance(reduction: Term, deficit_in: Term) -> Term:
    """tCO2e, from the year's reduction and the deficit brought forward, both in tCO2e.

    Rounding to 6 decimals keeps 69.9999999999 from becoming 69.
    """
    return rounded(reduction - deficit_in, 6).named("balance", "tCO2e")


def carried_deficit(balance: Term) -> Term:
    """tCO2e that later years must repay, from the balance in tCO2e."""
    return maximum(0, -balance).named("deficit_out", "tCO2e")


class Ledger:
    """Takes the years in order.

    What was issued stands. Where a correction shows it to be too much, the excess joins the deficit of the next
    year that has no issuance, and whatever the years fail to absorb is the liability. A year that was issued net
    of an excess has `repaid` that much, and keeps it in its deficit.
    """

    def __init__(self, eligible: bool, issued: Mapping[int, int], repaid: Mapping[int, int], rule: Text) -> None:
        """`rule` cites where the methodology says that nothing is carried into the first year."""
        self._rule = rule
        self._eligible = issuance.eligibility(eligible)
        self._issued = issued
        self._repaid = repaid
        self._last: dict[str, Term] = {}
        #: The excess that no year has taken over, that which one has but could not absorb, and repayments to spare.
        self._waiting: list[Term] = []
        self._unrecovered: list[Term] = []
        self._spare: list[Term] = []

    def enter(self, year: int, reduction: Term, complete: Term) -> dict[str, Term]:
        """The year's rows by symbol, from the tCO2e of reduction that count, and 1 if its data are complete."""
        figures = {"settled": issuance.settled(complete, self._last.get("settled"))}
        figures |= issuance.issuance_of(year, self._issued, self._repaid)
        figures |= self._brought_forward(year, figures.get("repaid"))
        balance = figures["balance"] = running_balance(reduction, figures["deficit_in"])
        figures["deficit_out"] = carried_deficit(balance)
        issuable = issuance.whole_tonnes(balance, self._eligible, figures["settled"])
        figures["issuable"] = issuable.named("issuable", "tCO2e")
        if "issued" in figures:
            figures["excess"] = issuance.excess_issued(figures["issued"], figures["issuable"])
        self._hand_on(figures)
        return figures

    def liability(self) -> Term:
        owed = total([*self._waiting, *self._unrecovered])
        return (maximum(owed - total(self._spare), 0) if self._spare else owed).named("liability", "tCO2e")

    def _brought_forward(self, year: int, repaid: Term | None) -> dict[str, Term]:
        if not self._last:
            return {"deficit_in": Term(0.0, "deficit_in", "tCO2e", Source("methodology", self._rule), year)}
        carried = self._last["deficit_out"]
        # An ineligible project earns nothing to repay with.
        if not self._waiting or not self._eligible.value or (year in self._issued and repaid is None):
            return {"deficit_in": carried.named("deficit_in", "tCO2e", year=year)}
        waiting = total(self._waiting)
        excess = (waiting if repaid is None else minimum(waiting, repaid)).named("excess_in", "tCO2e", year=year)
        self._waiting = [] if repaid is None else [waiting - excess]
        self._unrecovered.append(excess)
        return {"excess_in": excess, "deficit_in": (carried + excess).named("deficit_in", "tCO2e")}

    def _hand_on(self, figures: dict[str, Term]) -> None:
        self._last = figures
        if self._unrecovered:
            # While a year is open, it may yet absorb the excess.
            still_owed = minimum(figures["deficit_out"], total(self._unrecovered))
            self._unrecovered = [still_owed] if figures["settled"].value else []
        if "excess" in figures:
            self._waiting.append(figures["excess"])
        if "repaid" in figures:
            # It was issued net of a later year's excess, or of one that has since been corrected away.
            unused = figures["repaid"] - figures["excess_in"] if "excess_in" in figures else figures["repaid"]
            self._spare.append(issuance.spare_repayment(unused, figures["issuable"], figures["issued"]))
