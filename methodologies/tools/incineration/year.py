"""One year's emissions, as far as both methodologies put the same data into the same equations."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar, Self

from methodologies.core.inputs import Way
from methodologies.core.result import Gap
from methodologies.core.term import Source, Term
from methodologies.core.text import Text
from methodologies.tools.incineration import crediting
from methodologies.tools.incineration.composition import Composition
from methodologies.tools.incineration.context import Context
from methodologies.tools.incineration.wording import say
from methodologies.vocabulary import COMMON_READINGS, TONNAGES, WASTE_TYPES

FUELS = tuple(name for name, quantity in COMMON_READINGS.items() if quantity.is_fuel)


class Year(ABC):
    """A method that returns a dictionary gives some of the year's figures, by symbol."""

    #: The figures of the baseline that a year's summary has, as far as the year does.
    BASELINE_PARTS: ClassVar[tuple[str, ...]]

    def __init__(self, context: Context, factors: dict[str, Term]) -> None:
        """`factors` keeps the worked-out factors that all years share, so that each is one term."""
        self.context = context
        self.factors = factors
        self.mixes = {reading: Composition(context, reading) for reading in TONNAGES}
        self.fuels = [fuel for fuel in FUELS if fuel in context.settings["fuels"] or context.data.has(fuel)]
        self.x = self.from_calendar(context.number, "x")

    @property
    @abstractmethod
    def baseline_reading(self) -> str:
        """The tonnage that would have gone to the landfill."""

    @abstractmethod
    def baseline(self, earlier: Sequence[Self]) -> dict[str, Term]: ...

    @abstractmethod
    def measured_emissions(self, symbol: str) -> dict[str, Term]:
        """The project emissions and their parts, the sum named `symbol`."""

    @abstractmethod
    def readings(self, *, measured: bool) -> Iterable[str]:
        """What each month needs under this methodology alone. Under the 1 % rule, emissions are not `measured`."""

    @abstractmethod
    def gaps(self, *, measured: bool) -> Iterable[Gap]:
        """What the year lacks under this methodology alone, besides months of those readings."""

    def warnings(self) -> Iterable[Text]:
        return ()

    def lacking_parameters(self, *symbols: str) -> Iterator[Gap]:
        c = self.context
        for symbol in symbols:
            if c[symbol].value is None:
                yield Gap(symbol, say("gap.parameter", symbol=symbol, label=c.rules.glossary.label(symbol)))

    @property
    def calendar_years(self) -> range:
        period = self.context.data.year.period
        return range(period.start.year, period.end.year + 1)

    @property
    def decaying_types(self) -> list[str]:
        return [waste for waste in WASTE_TYPES if self.context[f"k.{waste}"].value is not None]

    def from_calendar(self, value: float, symbol: str, unit: str = "") -> Term:
        return self.context.given(value, symbol, unit, Source("project", say("source.calendar")))

    def length(self, equation: int | None = None) -> Term | None:
        """t, in years, if the year is shorter than 12 months."""
        year = self.context.data.year
        if year.is_full:
            return None
        self.context.rests_on("short_year")
        days = self.from_calendar(year.period.days, "days", "d")
        return (days / self.from_calendar(year.full_days, "days_full", "d")).named("t", "a", equation=equation)

    def by_calendar_year(self, reading: str, way: Way, symbol: str) -> dict[int, Term]:
        """The reading's total in each calendar year that has a month of it, as ``symbol.2021``."""
        data = self.context.data
        reported = sorted({part.start.year for part in data.monthly(reading, way)})
        return {y: data.total(reading, way, f"{symbol}.{y}", y) for y in reported or [data.year.period.start.year]}

    def burnt(self, fuel: str) -> Term:
        return self.context.data.total(fuel, "raised", f"FG.{fuel}")

    def fossil_energy(self) -> dict[str, Term]:
        c = self.context
        heat = c.data.total("heat_generated", "lowered", "HG") if c.data.has("heat_generated") else None
        c.rests_on("fossil_limit", *(["without_heat"] if c.data.lacking("heat_generated") else []))
        fossil = crediting.fossil_energy([(self.burnt(i), c[f"NCV.{i}"]) for i in self.fuels], c.number)
        generated = c.data.total("electricity_generated", "lowered", "E_generated")
        share, ok = crediting.fossil_energy_check(fossil, heat, generated)
        return {"fossil_energy_share": share, "fossil_energy_ok": ok}
