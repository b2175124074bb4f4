"""One year's emissions: which data and parameters go into which equation."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from methodologies.acm0022 import baseline, emissions, landfill
from methodologies.acm0022.declared import say
from methodologies.acm0022.deposits import MonthlyDeposit, YearlyDeposit
from methodologies.acm0022.project import MARGINS, names_a_margin, own_names
from methodologies.acm0022.quarters import quarters
from methodologies.core.inputs import unknown
from methodologies.core.result import Gap
from methodologies.core.term import Term, total
from methodologies.core.text import Text, joined
from methodologies.tools.incineration.treatments import wastewater_figures
from methodologies.tools.incineration.wastewater import flow_weighted
from methodologies.tools.incineration.year import Year
from methodologies.vocabulary import READINGS

_HEAT_PARAMETERS = {"grid": (), "grid_and_heat": ("EF_BL", "eta_boiler"), "cogeneration": ("EF_BL",)}


class AcmYear(Year):
    BASELINE_PARTS = ("BE_CH4", "BE_EC", "BE_HG", "BE_CG")

    @property
    def baseline_reading(self) -> str:
        return "waste_fed"

    def baseline(self, earlier: Sequence["AcmYear"]) -> dict[str, Term]:
        methane, energy = self._landfill_methane(earlier), self._displaced_energy()
        displaced = baseline.displaced_energy(energy.values())
        emitted = baseline.baseline_emissions(methane, displaced, self.context["RATE_compliance"])
        return {"BE_CH4": methane, **self._handed_on(), **energy, "BE": emitted}

    @cached_property
    def _yearly(self) -> YearlyDeposit:
        return YearlyDeposit(self)

    @cached_property
    def _monthly(self) -> MonthlyDeposit:
        return MonthlyDeposit(self)

    def _landfill_methane(self, earlier: Sequence["AcmYear"]) -> Term:
        c, model = self.context, self.context.settings["decay_model"]
        c.rests_on(f"decay_{model}", "capture")
        y = self.from_calendar(c.number, "y")
        carbon = self._decayed_yearly(earlier, y) if model == "yearly" else self._decayed_monthly(earlier, y)
        factors = c["phi"], c["f"], c["GWP_CH4"], c["OX"], c["F"], c["DOC_f"], c["MCF"]
        return landfill.landfill_methane(*factors, carbon.named("D", "tC"), model)

    def _decayed_yearly(self, earlier: Sequence["AcmYear"], y: Term) -> Term:
        t = self.length()
        return total((term for year in [*earlier, self] for term in year._yearly.decayed(y, t)), "x,j")

    def _decayed_monthly(self, earlier: Sequence["AcmYear"], y: Term) -> Term:
        t, own = self._monthly.length(), self._monthly.decayed_in_own_year()
        older = [term for year in earlier for term in year._monthly.decayed_later(self, y, t)]
        return own + total(older, "x,j").named("D_old", "tC") if older else own

    def _handed_on(self) -> dict[str, Term]:
        """Under the monthly model, later years read what is left of this year's waste, so this year works it out."""
        if self.context.settings["decay_model"] == "yearly":
            return {}
        return {"C_end": total(self._monthly.left.values(), "j").named("C_end", "tC")}

    def _displaced_energy(self) -> dict[str, Term]:
        c, scenario = self.context, self.context.settings["energy_baseline"]
        if scenario == "cogeneration":
            exported = c.data.total("electricity_exported", "lowered", "E_exported")
            return {"BE_CG": baseline.displaced_cogeneration(exported, self._heat(), c["eta_cogen"], c["EF_BL"])}
        exports = self.by_calendar_year("electricity_exported", "lowered", "EC_BL")
        figures = {"BE_EC": baseline.displaced_electricity(self._with_grid_factors(exports), c["TDL"])}
        if scenario == "grid_and_heat":
            figures["BE_HG"] = baseline.displaced_heat(self._heat(), c["EF_BL"], c["eta_boiler"])
        return figures

    def _heat(self) -> Term:
        c = self.context
        c.rests_on("heat")
        has_cement = c.settings["cement"] == "metered" or c.data.has("heat_to_cement")
        to_cement = c.data.total("heat_to_cement", "raised", "H_cement") if has_cement else None
        return baseline.credited_heat(c.data.total("heat_supplied", "lowered", "H_supplied"), to_cement)

    def _with_grid_factors(self, amounts: dict[int, Term]) -> list[tuple[Term, Term]]:
        self.context.rests_on("grid")
        return [(amount, self._grid_factor(year)) for year, amount in amounts.items()]

    def _grid_factor(self, year: int) -> Term:
        c, symbol = self.context, f"EF_grid.{year}"
        if not self._uses_margins(year):
            return c[symbol]
        if symbol not in self.factors:
            margins = c[f"EF_OM.{year}"], c["w_OM"], c[f"EF_BM.{year}"], c["w_BM"]
            self.factors[symbol] = baseline.combined_margin(year, *margins)
        return self.factors[symbol]

    def _uses_margins(self, year: int) -> bool:
        """A project gives either the factor or its margins, and a what-if may put one in the other's place."""
        if self._is_supposed(f"EF_grid.{year}"):
            return False
        is_supposed = any(self._is_supposed(f"{margin}.{year}") for margin in MARGINS)
        return is_supposed or names_a_margin(own_names(self.context.settings))

    def _is_supposed(self, symbol: str) -> bool:
        source = self.context[symbol].source
        return source is not None and source.kind == "what_if"

    def measured_emissions(self, symbol: str) -> dict[str, Term]:
        c = self.context
        purchases = self.by_calendar_year("electricity_purchased", "raised", "EC_PJ")
        power = emissions.purchased_electricity(self._with_grid_factors(purchases), c["TDL_purchased"])
        fuel = emissions.fuel_combustion([(self.burnt(i), self._fuel_factor(i)) for i in self.fuels], c.number)
        co2, gases, water = self._fossil_co2(), self._stack_gases(), wastewater_figures(c)
        whole = emissions.project_emissions(power, fuel, co2, gases, water["PE_ww"], symbol)
        return {"PE_EC": power, "PE_FC": fuel, "PE_COM_CO2": co2, "PE_COM_CH4_N2O": gases, **water, symbol: whole}

    def _fuel_factor(self, fuel: str) -> Term:
        c, unit = self.context, READINGS[fuel].unit
        c.rests_on("fuel_factors")
        if self._is_by_carbon(fuel):
            return emissions.factor_from_carbon(fuel, unit, c[f"w_C.{fuel}"])
        return emissions.factor_from_energy(fuel, unit, c[f"NCV.{fuel}"], c[f"EF_CO2.{fuel}"])

    def _is_by_carbon(self, fuel: str) -> bool:
        if self._is_supposed(f"EF_CO2.{fuel}"):
            return False
        return self._is_supposed(f"w_C.{fuel}") or f"w_C.{fuel}" in own_names(self.context.settings)

    def _fossil_co2(self) -> Term:
        c, option = self.context, self.context.settings["fossil_carbon"]
        c.rests_on(f"fossil_{option}")
        if option == "stack_gas":
            return emissions.fossil_co2_in_stack(self._gas(), self._concentration("stack_fossil_carbon", "FFC_stack"))
        if option == "unsorted":
            return emissions.fossil_co2_unsorted(c["EFF_COM"], self._fed(), c["FFC_waste"])
        by_type = self.mixes["waste_fed"].tonnages(self._fed(), "Q", "raised", emissions.fed_of_type)
        types = [(fed, c[f"FCC.{j}"], c[f"FFC.{j}"]) for j, fed in by_type.items()]
        return emissions.fossil_co2_by_type(c["EFF_COM"], types)

    def _stack_gases(self) -> Term:
        c = self.context
        c.rests_on(f"stack_{c.settings['stack_gases']}")
        if c.settings["stack_gases"] == "default":
            return emissions.default_stack_gases(self._fed(), c["EF_N2O"], c["GWP_N2O"], c["EF_CH4"], c["GWP_CH4"])
        n2o, ch4 = self._concentration("stack_n2o", "C_N2O"), self._concentration("stack_ch4", "C_CH4")
        return emissions.measured_stack_gases(self._gas(), n2o, c["GWP_N2O"], ch4, c["GWP_CH4"])

    def _fed(self) -> Term:
        return self.context.data.total("waste_fed", "raised", "Q_waste")

    def _gas(self) -> Term:
        return self.context.data.total("stack_gas", "raised", "SG")

    def _concentration(self, reading: str, symbol: str) -> Term:
        c, unit = self.context, READINGS[reading].unit
        volumes = c.data.monthly("stack_gas", "raised") | c.data.monthly("stack_gas")
        months = [(value, volumes[m]) for m, value in c.data.monthly(reading, "raised").items() if m in volumes]
        return flow_weighted(months).named(symbol, unit, year=c.number) if months else unknown(symbol, unit, c.number)

    def readings(self, *, measured: bool) -> Iterator[str]:
        settings = self.context.settings
        yield "waste_fed"
        if settings["energy_baseline"] != "grid":
            yield from ["heat_supplied", *(["heat_to_cement"] if settings["cement"] == "metered" else [])]
        if measured and (settings["fossil_carbon"] == "stack_gas" or settings["stack_gases"] == "measured"):
            yield "stack_gas"

    def gaps(self, *, measured: bool) -> Iterator[Gap]:
        settings = self.context.settings
        if measured or settings["energy_baseline"] != "cogeneration":
            yield from self._grid_gaps()
        yield from self.lacking_parameters(*_HEAT_PARAMETERS[settings["energy_baseline"]])
        yield from self.lacking_parameters(*(f"NCV.{fuel}" for fuel in self.fuels))
        if measured:
            for fuel in self.fuels:
                yield from self.lacking_parameters(f"w_C.{fuel}" if self._is_by_carbon(fuel) else f"EF_CO2.{fuel}")
            yield from self._stack_gaps()

    def _grid_gaps(self) -> Iterator[Gap]:
        for name in ("EF_grid", *MARGINS):
            read = [year for year in self.calendar_years if self._uses_margins(year) == (name in MARGINS)]
            if years := tuple(str(year) for year in read if self.context[f"{name}.{year}"].value is None):
                yield Gap(name, say("gap.grid_factor", symbol=name, years=joined(years)), years)

    def _stack_gaps(self) -> Iterator[Gap]:
        settings, data = self.context.settings, self.context.data
        if settings["fossil_carbon"] == "stack_gas" and not data.has("stack_fossil_carbon"):
            yield Gap("stack_fossil_carbon", say("gap.yearly", label=READINGS["stack_fossil_carbon"].label))
        for name in ("stack_ch4", "stack_n2o") if settings["stack_gases"] == "measured" else ():
            measured = data.monthly(name, "raised")
            if bare := [str(q) for q in quarters(data.year.period) if not any(m.start in q for m in measured)]:
                yield Gap(name, say("gap.quarterly", label=READINGS[name].label, quarters=joined(bare)), tuple(bare))

    def warnings(self) -> Iterator[Text]:
        settings = self.context.settings
        is_denied = settings["energy_baseline"] != "grid" and settings["cement"] == "none"
        if is_denied and any(month.value for month in self.context.data.monthly("heat_to_cement").values()):
            yield say("warning.heat_to_cement")
