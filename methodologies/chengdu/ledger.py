"""The carryover ledger: what each year takes over, issues and hands on."""

from collections.abc import Mapping

from methodologies.chengdu import crediting
from methodologies.chengdu.context import Context
from methodologies.chengdu.wording import say
from methodologies.core.term import Source, Term, maximum, minimum, total


class Ledger:
    """Takes the years in order.

    What was issued stands. Where a correction shows it to be too much, the excess joins the deficit of the next
    year that has no issuance, and whatever the years fail to absorb is the liability. A year that was issued net
    of an excess has `repaid` that much, and keeps it in its deficit.
    """

    def __init__(self, eligible: bool, issued: Mapping[int, int], repaid: Mapping[int, int]) -> None:
        self._eligible = Term(float(eligible), "eligible", "", Source("project", say("source.conditions")))
        self._issued = issued
        self._repaid = repaid
        self._last: dict[str, Term] = {}
        #: The excess that no year has taken over, that which one has but could not absorb, and repayments to spare.
        self._waiting: list[Term] = []
        self._unrecovered: list[Term] = []
        self._spare: list[Term] = []

    def enter(self, c: Context, reduction: Term, fossil_energy_ok: Term, complete: Term) -> dict[str, Term]:
        c.rests_on("carryover")
        figures = {"settled": (self._last["settled"] * complete if self._last else complete).named("settled", "")}
        figures |= self._issuance(c)
        figures |= self._brought_forward(c, figures.get("repaid"))
        balance = figures["balance"] = crediting.running_balance(reduction, fossil_energy_ok, figures["deficit_in"])
        figures["deficit_out"] = crediting.carried_deficit(balance)
        figures["issuable"] = crediting.issuable_credits(balance, self._eligible, figures["settled"])
        if "issued" in figures:
            figures["excess"] = crediting.excess_issued(figures["issued"], figures["issuable"])
        if any(figures[symbol].value for symbol in ("excess", "excess_in", "repaid") if symbol in figures):
            c.rests_on("restatement")
        self._hand_on(figures)
        return figures

    def liability(self) -> Term:
        owed = total([*self._waiting, *self._unrecovered])
        return (maximum(owed - total(self._spare), 0) if self._spare else owed).named("liability", "tCO2e")

    def _issuance(self, c: Context) -> dict[str, Term]:
        tonnes = {"issued": self._issued.get(c.number), "repaid": self._repaid.get(c.number) or None}
        source = Source("records", say("source.issuance"))
        return {
            symbol: c.given(value, symbol, "tCO2e", source) for symbol, value in tonnes.items() if value is not None
        }

    def _brought_forward(self, c: Context, repaid: Term | None) -> dict[str, Term]:
        if not self._last:
            return {"deficit_in": c.given(0, "deficit_in", "tCO2e", Source("methodology", say("source.first_year")))}
        carried = self._last["deficit_out"]
        # An ineligible project earns nothing to repay with.
        if not self._waiting or not self._eligible.value or (c.number in self._issued and repaid is None):
            return {"deficit_in": carried.named("deficit_in", "tCO2e", year=c.number)}
        waiting = total(self._waiting)
        excess = (waiting if repaid is None else minimum(waiting, repaid)).named("excess_in", "tCO2e", year=c.number)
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
            self._spare.append(minimum(unused, maximum(figures["issuable"] - figures["issued"], 0)))
