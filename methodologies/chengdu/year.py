"""One year's emissions: which data and parameters go into which equation."""

from collections.abc import Sequence
from functools import cached_property

from methodologies.chengdu import baseline, crediting, emissions
from methodologies.chengdu.composition import Composition
from methodologies.chengdu.context import Context
from methodologies.chengdu.readings import FUELS
from methodologies.chengdu.treatments import wastewater_figures
from methodologies.chengdu.wording import say
from methodologies.core.term import Source, Term
from methodologies.vocabulary import READINGS, TONNAGES, WASTE_TYPES


class Year:
    """Each method gives some of the year's figures, by symbol."""

    def __init__(self, context: Context, fuel_factors: dict[str, Term]) -> None:
        self.context = context
        self.baseline_reading = f"waste_{context.settings['baseline_tonnage']}"
        self.mixes = {reading: Composition(context, reading) for reading in TONNAGES}
        self.fuels = [fuel for fuel in FUELS if fuel in context.settings["fuels"] or context.data.has(fuel)]
        self._fuel_factors = fuel_factors
        self._calendar = Source("project", say("source.calendar"))
        self._x = context.given(context.number, "x", "", self._calendar)

    @cached_property
    def _deposit(self) -> dict[str, Term]:
        """W_j,x: what this year would have sent to the landfill."""
        whole = self.context.data.total(self.baseline_reading, "lowered", "W_total")
        return self.mixes[self.baseline_reading].tonnages(whole, "W", "lowered", baseline.waste_of_type)

    def baseline(self, earlier: Sequence["Year"]) -> dict[str, Term]:
        methane, electricity = self._landfill_methane([*earlier, self]), self._displaced_electricity()
        emitted = baseline.baseline_emissions(methane, baseline.displaced_energy(electricity))
        return {"BE_CH4": methane, "BE_EC": electricity, "BE": emitted}

    def _landfill_methane(self, deposits: Sequence["Year"]) -> Term:
        c, year = self.context, self.context.data.year
        c.rests_on("decay", f"tonnage_{c.settings['baseline_tonnage']}", "landfill_class", "capture")
        y, t = c.given(c.number, "y", "", self._calendar), None
        if not year.is_full:
            c.rests_on("short_year")
            days = c.given(year.period.days, "days", "d", self._calendar)
            t = (days / c.given(year.full_days, "days_full", "d", self._calendar)).named("t", "a", equation=2)
        decayed = [
            baseline.decayed_in_year(j, deposit._deposit[j], c[f"DOC.{j}"], c[f"k.{j}"], y, deposit._x, t)
            for deposit in deposits
            for j in WASTE_TYPES
            if c[f"k.{j}"].value is not None
        ]
        return baseline.landfill_methane(c["phi"], c["f"], c["GWP_CH4"], c["OX"], c["F"], c["DOC_f"], c["MCF"], decayed)

    def _displaced_electricity(self) -> Term:
        c = self.context
        c.rests_on("grid")
        reported = sorted({part.start.year for part in c.data.monthly("electricity_exported", "lowered")})
        exports = [
            (c.data.total("electricity_exported", "lowered", f"EC_BL.{year}", year), c[f"EF_grid.{year}"])
            for year in reported or [c.data.year.period.start.year]
        ]
        return baseline.displaced_electricity(exports, c["TDL"])

    def measured_emissions(self, symbol: str) -> dict[str, Term]:
        """Eq. 6 and its parts, its sum named `symbol`."""
        c = self.context
        c.rests_on("purchased", "stack")
        fed = c.data.total("waste_fed", "raised", "Q_waste")
        purchased = c.data.total("electricity_purchased", "raised", "E_purchased")
        power = emissions.purchased_electricity(purchased, c["EF_purchased"])
        fuel = emissions.fuel_combustion([(self._burnt(i), self._fuel_factor(i)) for i in self.fuels], c.number)
        co2 = self._fossil_co2(fed)
        stack = emissions.stack_gases(fed, c["EF_N2O"], c["GWP_N2O"], c["EF_CH4"], c["GWP_CH4"])
        water = wastewater_figures(c)
        whole = emissions.project_emissions(power, fuel, emissions.waste_combustion(co2, stack), water["PE_ww"], symbol)
        return {"PE_EC": power, "PE_FC": fuel, "PE_COM_CO2": co2, "PE_COM_CH4_N2O": stack, **water, symbol: whole}

    def _fossil_co2(self, fed: Term) -> Term:
        c = self.context
        c.rests_on(f"fossil_{c.settings['fossil_carbon']}")
        if c.settings["fossil_carbon"] == "unsorted":
            return emissions.fossil_co2_unsorted(c["EFF_COM"], fed, c["FFC_waste"])
        by_type = self.mixes["waste_fed"].tonnages(fed, "Q", "raised", emissions.fed_of_type)
        return emissions.fossil_co2_by_type(
            c["EFF_COM"], [(q, c[f"FCC.{j}"], c[f"FFC.{j}"]) for j, q in by_type.items()]
        )

    def _burnt(self, fuel: str) -> Term:
        return self.context.data.total(fuel, "raised", f"FG.{fuel}")

    def _fuel_factor(self, fuel: str) -> Term:
        c = self.context
        c.rests_on("fuel_factors")
        if fuel not in self._fuel_factors:
            columns = c[f"NCV.{fuel}"], c[f"CC.{fuel}"], c[f"OF.{fuel}"]
            self._fuel_factors[fuel] = emissions.fuel_factor(fuel, READINGS[fuel].unit, *columns)
        return self._fuel_factors[fuel]

    def fossil_energy(self) -> dict[str, Term]:
        c = self.context
        heat = c.data.total("heat_generated", "lowered", "HG") if c.data.has("heat_generated") else None
        c.rests_on("fossil_limit", *(["without_heat"] if c.data.lacking("heat_generated") else []))
        fossil = crediting.fossil_energy([(self._burnt(i), c[f"NCV.{i}"]) for i in self.fuels], c.number)
        generated = c.data.total("electricity_generated", "lowered", "E_generated")
        share, ok = crediting.fossil_energy_check(fossil, heat, generated)
        return {"fossil_energy_share": share, "fossil_energy_ok": ok}
