"""What one year would have sent to the landfill, and how much of it decays in that year or a later one."""

from functools import cached_property
from math import fsum

from methodologies.acm0022 import landfill
from methodologies.core.inputs import SampleTerms, unknown
from methodologies.core.term import Term, total
from methodologies.periods import Period
from methodologies.tools.incineration.composition import mean_share
from methodologies.tools.incineration.year import Year

SAMPLES_IN_A_MEAN = 3


class YearlyDeposit:
    def __init__(self, year: Year) -> None:
        self._year = year

    def decayed(self, y: Term, t: Term | None) -> list[Term]:
        """tC by type, in year `y` of length `t`. The waste keeps the DOC of its own year."""
        c, x = self._year.context, self._year.x
        return [
            landfill.decayed_in_year(j, self._tonnages[j], c[f"DOC.{j}"], c[f"k.{j}"], y, x, t)
            for j in self._year.decaying_types
        ]

    @cached_property
    def _tonnages(self) -> dict[str, Term]:
        whole = self._year.context.data.total("waste_fed", "lowered", "W_total")
        return self._year.mixes["waste_fed"].tonnages(whole, "W", "lowered", landfill.waste_of_type)


class MonthlyDeposit:
    def __init__(self, year: Year) -> None:
        self._year = year
        self._context = year.context
        self._mix = year.mixes["waste_fed"]

    def length(self) -> Term | None:
        """In years, if the year is shorter than 12 months."""
        year = self._context.data.year
        if year.is_full:
            return None
        self._context.rests_on("short_year")
        return self._year.from_calendar(self._years_from(year.period), "t_months", "a")

    def decayed_in_own_year(self) -> Term:
        decayed = [term for months in self._months.values() for _, term in months]
        return total(decayed, "u,j").named("D_new", "tC") if decayed else unknown("D_new", "tC", self._context.number)

    def decayed_later(self, later: Year, y: Term, t: Term | None) -> list[Term]:
        """tC by type, in a `later` year, whose number is `y` and whose length is `t`."""
        c = self._context
        x = later.from_calendar(c.number, f"x_earlier.{c.number}")
        return [landfill.decayed_in_later_year(j, left, c[f"k.{j}"], y, x, t) for j, left in self.left.items()]

    @cached_property
    def left(self) -> dict[str, Term]:
        c = self._context
        return {
            j: landfill.left_at_year_end(j, months, c[f"DOC.{j}"]) if months else unknown(f"C_left.{j}", "tC", c.number)
            for j, months in self._months.items()
        }

    @cached_property
    def _months(self) -> dict[str, list[tuple[Term, Term]]]:
        """By type, each month's tonnage and the carbon of it that decays within the year."""
        c = self._context
        found: dict[str, list[tuple[Term, Term]]] = {j: [] for j in self._year.decaying_types}
        if not self._mix.is_known:
            return found
        for part, fed in c.data.monthly("waste_fed", "lowered").items():
            month = part.whole_month
            remaining = self._year.from_calendar(self._years_from(part), f"a.{month}", "a")
            for j, waste in self._tonnages(part, fed).items():
                decayed = landfill.decayed_in_own_year(f"{month}.{j}", waste, c[f"DOC.{j}"], c[f"k.{j}"], remaining)
                found[j].append((waste, decayed))
        return found

    def _years_from(self, part: Period) -> float:
        """Until the year ends. Each calendar month is a twelfth of a year, and a part of one counts by its days."""
        rest = Period(part.start, self._context.data.year.period.end)
        return fsum(piece.days / piece.whole_month.days for piece in rest.months()) / 12

    def _tonnages(self, part: Period, fed: Term) -> dict[str, Term]:
        c, month, types = self._context, part.whole_month, self._year.decaying_types
        if self._mix.is_weighed:
            weighed = {j: c.data.monthly(f"waste_fed.{j}", "lowered").get(part, Term(0)) for j in types}
            return {j: term.named(f"W_u.{month}.{j}", "t", year=c.number) for j, term in weighed.items()}
        samples, tonnages = self._latest_samples(part), {}
        for j in types:
            mean = mean_share([sample.shares[j] for sample in samples], Term(len(samples)))
            share = mean.named(f"P_u.{month}.{j}", "", year=c.number)
            tonnages[j] = landfill.waste_of_type(f"{month}.{j}", fed, share, "W_u")
        return tonnages

    def _latest_samples(self, part: Period) -> list[SampleTerms]:
        """Those up to the month's end. A month before the first sample takes the year's earliest."""
        every = self._context.data.samples_so_far()
        # A forecast dates its assumed samples at the year's end. They stand for the months after the last real one.
        assumed = [sample for sample in self._mix.samples if sample.mix.source.kind == "assumption"]
        if assumed and all(s.mix.day < part.start or s.mix.source.kind == "assumption" for s in every):
            return assumed[:SAMPLES_IN_A_MEAN]
        if any(sample.mix.stands_for("furnace") for sample in self._mix.samples):
            every = [sample for sample in every if sample.mix.stands_for("furnace")]
        taken = [sample for sample in every if sample.mix.day <= part.end]
        return taken[-SAMPLES_IN_A_MEAN:] or every[:SAMPLES_IN_A_MEAN]
