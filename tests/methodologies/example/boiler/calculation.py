"""Which data and parameters go into which equation, year after year."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from methodologies.boiler import equations
from methodologies.boiler.declared import DEFAULTS, KEY, READING_NAMES, say
from methodologies.boiler.ledger import Ledger

from methodologies.core import outcome
from methodologies.core.inputs import Inputs, YearInputs
from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.result import Condition, Gap, Result, YearResult
from methodologies.core.term import Term
from methodologies.core.text import Text
from methodologies.monitoring import Monitoring
from methodologies.tools.issuance import completeness_of
from methodologies.tools.parameters import ProjectParameters
from methodologies.tools.what_if import check_what_if

_PRINTED = ("BE_heat", "BE", "PE_stack", "PE_startup", "PE", "LE", "ER", "heat_yield")


def calculate(project: Project, monitoring: Monitoring, what_if: Mapping[str, Any] | None = None) -> Result:
    maxima = {symbol: default.maximum for symbol, default in DEFAULTS.items()}
    supposed, problems = check_what_if(project, what_if or {}, maxima)
    problems += monitoring.problems(project.years)
    if problems:
        raise Refusal(*problems)
    project = supposed.applied_to(project)
    parameters, inputs = ProjectParameters(project, DEFAULTS, supposed.parameters), Inputs(monitoring)
    licence = _licence(project)
    ledger = Ledger(licence.met, monitoring)
    years: list[YearResult] = []
    for year in project.years:
        data = YearInputs(inputs, year)
        missing = tuple(outcome.missing_months(data, READING_NAMES))
        figures = _figures(data, parameters)
        figures |= ledger.enter(
            year.number, figures["ER"], figures["yield_ok"], completeness_of(year.number, not missing)
        )
        values = {symbol: figures[symbol].value for symbol in _PRINTED}
        years.append(
            YearResult(
                year.number,
                year.period,
                figures,
                summary=outcome.year_summary(year, values, figures["issuable"], missing),
                needs=READING_NAMES,
                missing=missing,
                provisional=not figures["settled"].value,
                why_nothing=tuple(_why_nothing(figures, licence, missing, years)),
                warnings=(),
                interpretations=(),
            )
        )
    earned = sum(int(float(year.figures["earned"])) for year in years)
    return Result(project.id, KEY, (licence,), tuple(years), earned, ledger.liability(), supposed.as_dict())


def _licence(project: Project) -> Condition:
    is_licensed = project.settings["licensed"]
    finding = say("licensed" if is_licensed else "unlicensed")
    return Condition("licensed", project.declared["licensed"].label, finding, is_licensed)


def _figures(data: YearInputs, parameters: ProjectParameters) -> dict[str, Term]:
    """A reading from an uncalibrated meter is lowered where it earns credits, and raised where it costs them."""
    p = {symbol: parameters.get(symbol, data.year.number) for symbol in DEFAULTS}
    heat = data.total("heat_exported", "lowered", "H_sold")
    waste = data.total("waste_received", "raised", "T_waste")
    displaced = equations.displaced_heat(heat, p["EF_boiler"], p["eff_boiler"])
    baseline = equations.baseline(displaced)
    stack = equations.stack(waste, p["EF_stack"])
    startup = equations.startup(data.total("diesel", "raised", "T_diesel"), p["EF_diesel"])
    emitted = equations.project_emissions(stack, startup)
    leakage = equations.leakage(baseline, p["pipe_loss"])
    reduction = equations.reduction(baseline, emitted, leakage)
    terms = [displaced, baseline, stack, startup, emitted, leakage, reduction, *equations.yield_test(heat, waste)]
    return {term.symbol: term for term in terms}


def _why_nothing(
    figures: Mapping[str, Term], licence: Condition, missing: Sequence[Gap], earlier: Sequence[YearResult]
) -> Iterator[Text]:
    if figures["issuable"].value:
        return
    if blocked := [*outcome.why_ineligible([licence]), *outcome.why_provisional(missing, earlier)]:
        yield from blocked
    elif not figures["yield_ok"].value:
        yield say("low_yield", year=len(earlier) + 1)
    else:
        yield outcome.under_a_tonne()
