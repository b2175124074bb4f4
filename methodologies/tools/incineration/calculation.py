"""A whole project, year after year."""

from collections.abc import Iterator

from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.project import Project
from methodologies.core.result import Condition, Result, YearResult
from methodologies.core.term import Source, Term, choose
from methodologies.monitoring import Monitoring
from methodologies.tools.carryover import Ledger
from methodologies.tools.incineration import crediting
from methodologies.tools.incineration.completeness import Completeness, completeness
from methodologies.tools.incineration.context import Context
from methodologies.tools.incineration.outcome import year_result
from methodologies.tools.incineration.parameters import Parameters
from methodologies.tools.incineration.rules import Rules
from methodologies.tools.incineration.year import Year
from methodologies.tools.issuance import completeness_of
from methodologies.tools.what_if import WhatIf


def crediting_result(
    rules: Rules,
    kind: type[Year],
    project: Project,
    monitoring: Monitoring,
    inputs: Inputs,
    supposed: WhatIf,
    met: tuple[Condition, ...],
) -> Result:
    """Each year is one of that `kind`. `project` has the what-if's choices already, and `met` are its conditions."""
    parameters = Parameters(project, rules.defaults, supposed.parameters)
    eligible = all(condition.met for condition in met)
    factors: dict[str, Term] = {}
    contexts = [Context(rules, project.settings, YearInputs(inputs, year), parameters) for year in project.years]
    ledger = Ledger(eligible, monitoring.issued, monitoring.repaid, rules.say("source.first_year"))
    # What the years earn in all is what they would issue if nothing had been issued yet.
    unissued, earned = Ledger(eligible, {}, {}, rules.say("source.first_year")), 0
    results: list[YearResult] = []
    for year, figures, state in _reductions([kind(context, factors) for context in contexts]):
        number = year.context.number
        counted = crediting.counted_reduction(figures["ER"], figures["fossil_energy_ok"])
        earned += int(float(unissued.enter(number, counted, figures["complete"])["issuable"]))
        figures |= ledger.enter(number, counted, figures["complete"])
        results.append(year_result(year, figures, state, met, results))
    return Result(project.id, rules.key, met, tuple(results), earned, ledger.liability(), supposed.as_dict())


def _reductions(years: list[Year]) -> Iterator[tuple[Year, dict[str, Term], Completeness]]:
    """Each year's figures as far as its reduction."""
    earned: Term | None = None
    for position, year in enumerate(years):
        c = year.context
        figures = year.baseline(years[:position]) | year.measured_emissions("PE" if earned is None else "PE_measured")
        figures["LE"] = c.given(0, "LE", "tCO2e", Source("methodology", c.rules.say("source.leakage")))
        state = completeness(year, measured=True)
        if earned is None:
            figures["complete"] = _is_complete(c, "complete", state)
        else:
            state = _apply_one_percent(year, figures, earned, state)
        if c.number == 1 and c.settings["one_percent_rule"] and c.data.year.is_full and not state.missing:
            earned = crediting.earns_one_percent(figures["BE"], figures["PE"], figures["LE"])
            figures["one_percent_earned"] = earned
        figures["ER"] = crediting.emission_reduction(
            figures["BE"], figures["PE"], figures["LE"], c.rules.equations.get("ER")
        )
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
