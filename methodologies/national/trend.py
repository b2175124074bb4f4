"""Past years, the forecast and the zero-landfill scenario, as one answer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from methodologies.core.problems import Refusal
from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text, joined
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.plausibility import parameter_warnings, parameters_of
from methodologies.estimation.scenario import Balance, Estimate, Given, background, treatment_label
from methodologies.estimation.schema import check
from methodologies.national import factors, plausibility
from methodologies.national.forecast import Fit, fitted
from methodologies.national.schema import SETTINGS, fit_inputs, recorded_treatments, rules, used_treatments
from methodologies.national.series import Tonnage, Year, emissions
from methodologies.national.zero_landfill import concentrated, zero_landfill

say = Catalog("methodologies.national", "national")

FACTORS = {
    "landfill": factors.landfill,
    "incineration": factors.incineration,
    "composting": factors.composting,
    "digestion": factors.digestion,
}


@dataclass(frozen=True, slots=True, kw_only=True)
class National(Estimate):
    """`factors` are per tonne. `years` run on into the forecast; `zero_landfill` retells the later ones."""

    factors: Mapping[str, Balance]
    years: tuple[Year, ...]
    fits: Mapping[str, Fit]
    zero_landfill: tuple[Year, ...]

    @property
    def compared(self) -> list[tuple[Year, Year]]:
        """Each year of the zero-landfill scenario, after the same year without it."""
        usual = {year.year: year for year in self.years}
        return [(usual[changed.year], changed) for changed in self.zero_landfill]


def estimate(scenario: Mapping[str, Any]) -> National:
    """Run a scenario, laid out as its TOML file is. Raises `Refusal` with all that is wrong in it."""
    given = check(scenario, SETTINGS, partial(rules, scenario))
    p = parameters_of("national", given)
    if faults := list(plausibility.faults(given, p)):
        raise Refusal(*faults)
    per_tonne = {name: FACTORS[name](given.table(name), p) for name in used_treatments(given)}
    past = _recorded(given)
    fits = {name: fitted(*inputs) for name, inputs in fit_inputs(given).items()}
    ahead = range(max(past) + 1, given.table("forecast").get("last_year", 0) + 1)
    tonnage = past | {year: {name: Term(max(0.0, fit.at(year))) for name, fit in fits.items()} for year in ahead}

    def series(years: Mapping[int, Mapping[str, Balance]]) -> tuple[Year, ...]:
        return tuple(Year(year, year in ahead, treatments) for year, treatments in years.items())

    years = series(emissions(tonnage, per_tonne, given, p))
    changed = series(zero_landfill(tonnage, per_tonne, given, p)) if "zero_landfill" in given else ()
    figures = [*(factor.net for factor in per_tonne.values()), *(y.balance.net for y in (*years, *changed))]
    notes = [
        *parameter_warnings(p),
        *plausibility.warnings(given, p),
        *_landfill_notes(given.table("landfill"), per_tonne, min(past), p),
        *_tonnage_notes(given, past, fits, ahead),
        *_zero_landfill_notes(given, per_tonne),
    ]
    return National(
        factors=per_tonne, years=years, fits=fits, zero_landfill=changed, **background(given, figures, notes)
    )


def _recorded(given: Given) -> dict[int, dict[str, Term]]:
    names = recorded_treatments(given)
    rows = sorted(given.tables("tonnage"), key=lambda row: row["year"])
    return {row["year"]: {name: row.term(f"{name}_t") for name in names} for row in rows}


def _landfill_notes(given: Given, per_tonne: Mapping[str, Balance], first_year: int, p: Parameters) -> Iterator[Text]:
    if "landfill" not in per_tonne:
        return
    if not given["weighted"]:
        emitted = factors.first_year if given["decay"] == "first_year_only" else factors.whole_life
        weighted = emitted(given.mix(), given, p)
        yield say("note.unweighted", used=float(per_tonne["landfill"].direct), weighted=float(weighted))
    whole_life = float(factors.whole_life(given.mix(), given, p))
    yield say(f"note.{given['decay']}", whole_life=whole_life, year=first_year)


def _tonnage_notes(given: Given, past: Tonnage, fits: Mapping[str, Fit], ahead: range) -> Iterator[Text]:
    digests = "digestion" in given and "zero_landfill" not in given
    absent = [name for name in FACTORS if name not in past[min(past)] and (name != "digestion" or digests)]
    if absent:
        yield say("note.absent", treatments=joined(treatment_label(name) for name in absent))
    gaps = [str(year) for year, row in past.items() if any(waste.value is None for waste in row.values())]
    if gaps:
        yield say("note.gaps", years=joined(gaps))
    for name, fit in fits.items():
        if below := [str(year) for year in ahead if fit.at(year) < -0.5]:
            yield say("note.below_zero", treatment=treatment_label(name), years=joined(below))


def _zero_landfill_notes(given: Given, per_tonne: Mapping[str, Balance]) -> Iterator[Text]:
    if "zero_landfill" in given:
        plan, mixed = given.table("zero_landfill"), per_tonne["incineration"].direct
        yield say(f"note.{plan['residue']}", mixed=float(mixed), residue=float(concentrated(mixed, plan)))
        if "power_kwh_per_t" not in plan:
            yield say("note.residue_power")
