"""A whole project, year after year."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from methodologies.chengdu import crediting
from methodologies.chengdu.completeness import Completeness, completeness
from methodologies.chengdu.context import Context
from methodologies.chengdu.defaults import defaults
from methodologies.chengdu.eligibility import conditions
from methodologies.chengdu.outcome import year_result
from methodologies.chengdu.parameters import Parameters
from methodologies.chengdu.project import KEY
from methodologies.chengdu.what_if import read_what_if
from methodologies.chengdu.wording import say
from methodologies.chengdu.year import Year
from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.result import Comparison, Result, YearResult
from methodologies.core.term import Source, Term, choose
from methodologies.monitoring import Monitoring
from methodologies.tools.carryover import Ledger
from methodologies.tools.issuance import completeness_of
from methodologies.tools.what_if import WhatIf


def calculate(project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None) -> Result:
    """Every crediting year. `what_if` replaces choices or parameters by name, for this result alone."""
    supposed = read_what_if(project, what_if or {})
    if problems := list(monitoring.problems(project.years)):
        raise Refusal(*problems)
    inputs = Inputs(monitoring)
    result = _calculate(project, inputs, monitoring, supposed)
    if supposed.applied_to(project).settings["baseline_tonnage"] == "fed":
        return result
    on_waste_fed = replace(supposed, choices={**supposed.choices, "baseline_tonnage": "fed"})
    other = _calculate(project, inputs, replace(monitoring, issued={}, repaid={}), on_waste_fed)
    comparison = Comparison(say("under_fed"), tuple(year.summary for year in other.years))
    return replace(result, comparisons=(comparison,))


def _calculate(project: Project, inputs: Inputs, monitoring: Monitoring, supposed: WhatIf) -> Result:
    project = supposed.applied_to(project)
    parameters = Parameters(project, defaults(), supposed.parameters)
    met = conditions(project.settings)
    eligible = all(condition.met for condition in met)
    fuel_factors: dict[str, Term] = {}
    contexts = [Context(project.settings, YearInputs(inputs, year), parameters) for year in project.years]
    ledger = Ledger(eligible, monitoring.issued, monitoring.repaid, say("source.first_year"))
    # What the years earn in all is what they would issue if nothing had been issued yet.
    unissued, earned = Ledger(eligible, {}, {}, say("source.first_year")), 0
    results: list[YearResult] = []
    for year, figures, state in _reductions([Year(context, fuel_factors) for context in contexts]):
        number = year.context.number
        counted = crediting.counted_reduction(figures["ER"], figures["fossil_energy_ok"])
        earned += int(float(unissued.enter(number, counted, figures["complete"])["issuable"]))
        figures |= ledger.enter(number, counted, figures["complete"])
        results.append(year_result(year, figures, state, met, results))
    return Result(project.id, KEY, met, tuple(results), earned, ledger.liability(), supposed.as_dict())


def _reductions(years: list[Year]) -> Iterator[tuple[Year, dict[str, Term], Completeness]]:
    """Each year's figures as far as eq. 16."""
    earned: Term | None = None
    for position, year in enumerate(years):
        c = year.context
        figures = year.baseline(years[:position]) | year.measured_emissions("PE" if earned is None else "PE_measured")
        figures["LE"] = c.given(0, "LE", "tCO2e", Source("methodology", say("source.leakage")))
        state = completeness(year, measured=True)
        if earned is None:
            figures["complete"] = _is_complete(c, "complete", state)
        else:
            state = _apply_one_percent(year, figures, earned, state)
        if c.number == 1 and c.settings["one_percent_rule"] and c.data.year.is_full and not state.missing:
            earned = crediting.earns_one_percent(figures["BE"], figures["PE"], figures["LE"])
            figures["one_percent_earned"] = earned
        figures["ER"] = crediting.emission_reduction(figures["BE"], figures["PE"], figures["LE"])
        yield year, figures | year.fossil_energy(), state


def _apply_one_percent(year: Year, figures: dict[str, Term], earned: Term, measured: Completeness) -> Completeness:
    """Both outcomes of year 1's test stay in the derivation, each with its own needs."""
    c, reduced = year.context, completeness(year, measured=False)
    figures["one_percent_applied"] = applied = earned.named("one_percent_applied", "", year=c.number)
    figures["PE"] = crediting.one_percent_emissions(applied, figures["BE"], figures["LE"], figures["PE_measured"])
    either = choose(applied, _is_complete(c, "complete_baseline", reduced), _is_complete(c, "complete_all", measured))
    figures["complete"] = either.named("complete", "")
    return reduced if earned.value else measured


def _is_complete(c: Context, symbol: str, state: Completeness) -> Term:
    return completeness_of(c.number, not state.missing, symbol)
