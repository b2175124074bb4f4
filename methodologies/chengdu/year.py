"""One year's emissions: which data and parameters go into which equation."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from methodologies.chengdu import baseline, emissions
from methodologies.chengdu.wording import say
from methodologies.core.result import Gap
from methodologies.core.term import Term
from methodologies.core.text import Text, joined
from methodologies.tools.incineration.treatments import wastewater_figures
from methodologies.tools.incineration.year import Year
from methodologies.vocabulary import READINGS

HOTTEST_PRETREATMENT = 300


class ChengduYear(Year):
    BASELINE_PARTS = ("BE_CH4", "BE_EC")

    @property
    def baseline_reading(self) -> str:
        return f"waste_{self.context.settings['baseline_tonnage']}"

    @cached_property
    def _deposit(self) -> dict[str, Term]:
        """W_j,x: what this year would have sent to the landfill."""
        whole = self.context.data.total(self.baseline_reading, "lowered", "W_total")
        return self.mixes[self.baseline_reading].tonnages(whole, "W", "lowered", baseline.waste_of_type)

    def baseline(self, earlier: Sequence["ChengduYear"]) -> dict[str, Term]:
        methane, electricity = self._landfill_methane([*earlier, self]), self._displaced_electricity()
        emitted = baseline.baseline_emissions(methane, baseline.displaced_energy(electricity))
        return {"BE_CH4": methane, "BE_EC": electricity, "BE": emitted}

    def _landfill_methane(self, deposits: Sequence["ChengduYear"]) -> Term:
        c = self.context
        c.rests_on("decay", f"tonnage_{c.settings['baseline_tonnage']}", "landfill_class", "capture")
        y, t = self.from_calendar(c.number, "y"), self.length(equation=2)
        decayed = [
            baseline.decayed_in_year(j, deposit._deposit[j], c[f"DOC.{j}"], c[f"k.{j}"], y, deposit.x, t)
            for deposit in deposits
            for j in self.decaying_types
        ]
        return baseline.landfill_methane(c["phi"], c["f"], c["GWP_CH4"], c["OX"], c["F"], c["DOC_f"], c["MCF"], decayed)

    def _displaced_electricity(self) -> Term:
        c = self.context
        c.rests_on("grid")
        exported = self.by_calendar_year("electricity_exported", "lowered", "EC_BL")
        exports = [(amount, c[f"EF_grid.{year}"]) for year, amount in exported.items()]
        return baseline.displaced_electricity(exports, c["TDL"])

    def measured_emissions(self, symbol: str) -> dict[str, Term]:
        """Eq. 6 and its parts, its sum named `symbol`."""
        c = self.context
        c.rests_on("purchased", "stack")
        fed = c.data.total("waste_fed", "raised", "Q_waste")
        purchased = c.data.total("electricity_purchased", "raised", "E_purchased")
        power = emissions.purchased_electricity(purchased, c["EF_purchased"])
        fuel = emissions.fuel_combustion([(self.burnt(i), self._fuel_factor(i)) for i in self.fuels], c.number)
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

    def _fuel_factor(self, fuel: str) -> Term:
        c = self.context
        c.rests_on("fuel_factors")
        if fuel not in self.factors:
            columns = c[f"NCV.{fuel}"], c[f"CC.{fuel}"], c[f"OF.{fuel}"]
            self.factors[fuel] = emissions.fuel_factor(fuel, READINGS[fuel].unit, *columns)
        return self.factors[fuel]

    def readings(self, *, measured: bool) -> list[str]:
        return [self.baseline_reading, *(["waste_received"] if measured else [])]

    def gaps(self, *, measured: bool) -> Iterator[Gap]:
        years = tuple(str(year) for year in self.calendar_years if self.context[f"EF_grid.{year}"].value is None)
        if years:
            yield Gap("EF_grid", say("gap.grid_factor", years=joined(years)), years)

    def warnings(self) -> Iterator[Text]:
        data = self.context.data
        for part, temperature in data.monthly("pretreatment_temperature").items():
            if float(temperature) > HOTTEST_PRETREATMENT:
                yield say(
                    "warning.too_hot", month=part.whole_month, value=temperature.value, limit=HOTTEST_PRETREATMENT
                )
