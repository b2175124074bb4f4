"""A whole project, year after year."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from methodologies.chengdu import crediting
from methodologies.chengdu.completeness import Completeness, completeness
from methodologies.chengdu.context import Context
from methodologies.chengdu.eligibility import conditions
from methodologies.chengdu.ledger import Ledger
from methodologies.chengdu.outcome import year_result
from methodologies.chengdu.parameters import Parameters
from methodologies.chengdu.project import KEY
from methodologies.chengdu.what_if import WhatIf, read_what_if
from methodologies.chengdu.wording import say
from methodologies.chengdu.year import Year
from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.problems import Refusal
from methodologies.core.protocol import Project
from methodologies.core.result import Comparison, Result, YearResult
from methodologies.core.term import Source, Term, choose
from methodologies.monitoring import Monitoring


def calculate(project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None) -> Result:
    """Every crediting year. `what_if` replaces choices or parameters by name, for this result alone."""
    supposed = read_what_if(project, what_if or {})
    if problems := list(monitoring.problems(project.years)):
        raise Refusal(*problems)
    inputs = Inputs(monitoring)
    result = _calculate(project, inputs, monitoring, supposed)
    if {**project.settings, **supposed.choices}["baseline_tonnage"] == "fed":
        return result
    under_fed = replace(supposed, choices={**supposed.choices, "baseline_tonnage": "fed"})
    years = tuple(
        year.summary for year in _calculate(project, inputs, replace(monitoring, issued={}, repaid={}), under_fed).years
    )
    return replace(result, comparisons=(Comparison(say("under_fed"), years),))


def _calculate(project: Project, inputs: Inputs, monitoring: Monitoring, supposed: WhatIf) -> Result:
    settings = {**project.settings, **supposed.choices}
    parameters, met = Parameters(settings, supposed.parameters), conditions(settings)
    eligible = all(condition.met for condition in met)
    ledger, unissued, earned = Ledger(eligible, monitoring.issued, monitoring.repaid), Ledger(eligible, {}, {}), 0
    fuel_factors: dict[str, Term] = {}
    years = [Year(Context(settings, YearInputs(inputs, year), parameters), fuel_factors) for year in project.years]
    results: list[YearResult] = []
    for year, figures, state in _reductions(years):
        entry = year.context, figures["ER"], figures["fossil_energy_ok"], figures["complete"]
        earned += int(float(unissued.enter(*entry)["issuable"]))
        figures |= ledger.enter(*entry)
        results.append(year_result(year, figures, state, met, results))
    what_if = {**supposed.choices, **supposed.parameters}
    return Result(project.id, KEY, met, tuple(results), earned, ledger.liability(), what_if)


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
    return c.given(not state.missing, symbol, "", Source("records", say("source.completeness")))
