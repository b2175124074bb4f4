"""From reductions to credits. No loss is carried over, but later years repay what was issued in excess."""

from methodologies.core.term import Term, choose, maximum, minimum, rounded, total
from methodologies.monitoring import Monitoring
from methodologies.tools import issuance


class Ledger:
    """Takes the years in order."""

    def __init__(self, is_eligible: bool, monitoring: Monitoring) -> None:
        self._eligible = issuance.eligibility(is_eligible)
        self._monitoring = monitoring
        self._settled: Term | None = None
        self._owed: list[Term] = []
        self._spare: list[Term] = []

    def enter(self, year: int, reduction: Term, passes: Term, complete: Term) -> dict[str, Term]:
        self._settled = issuance.settled(complete, self._settled)
        counted = choose(passes, rounded(reduction, 6), 0)
        tonnes = issuance.whole_tonnes(counted, self._eligible, self._settled)
        earned = tonnes.named("earned", "tCO2e")
        rows = {"settled": self._settled, "earned": earned}
        rows |= issuance.issuance_of(year, self._monitoring.issued, self._monitoring.repaid)
        # A year that is already issued repays no more than was held back from it.
        can_repay = minimum(rows.get("repaid", 0), earned) if "issued" in rows else earned
        repays = minimum(total(self._owed), can_repay).named("excess_in", "tCO2e", year=year)
        if self._owed:
            rows["excess_in"] = repays
            self._owed = [total(self._owed) - repays]
        rows["issuable"] = (earned - repays if self._owed else earned).named("issuable", "tCO2e")
        if "issued" in rows:
            rows["excess"] = issuance.excess_issued(rows["issued"], rows["issuable"])
            self._owed.append(rows["excess"])
        if "repaid" in rows:
            unused = rows["repaid"] - rows.get("excess_in", 0)
            self._spare.append(issuance.spare_repayment(unused, rows["issuable"], rows["issued"]))
        return rows

    def liability(self) -> Term:
        """It is 0 while the last year is open, since that year may yet repay what is owed."""
        owed = maximum(total(self._owed) - total(self._spare), 0)
        return (owed * (self._settled or 0)).named("liability", "tCO2e")
