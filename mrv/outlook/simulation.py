"""A seeded Monte Carlo run over the terms of a result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from methodologies.core.planning import Range
from methodologies.core.problems import Problem, Refusal
from methodologies.core.term import Term
from methodologies.core.text import Text, joined
from mrv.calculation.calculation import Calculation, load_calculation
from mrv.outlook.arrays import Values
from mrv.outlook.given import read_given
from mrv.outlook.own_ranges import check_ranges
from mrv.outlook.projection import Projection, as_cautions, idle, ineligibility, projected
from mrv.outlook.sampling import Model
from mrv.outlook.spreads import DRAWS, SEED, Input, Interval, Run, Spread, Uncertainty
from mrv.outlook.varied import only_assumed, ranges_under, recorded_parts, samples_by_term
from mrv.outlook.wording import say
from mrv.store.database import Database

_LIMITS = {"draws": (100, 1_000_000), "seed": (0, 2**32 - 1)}


def uncertainty(
    db: Database,
    project: str,
    *,
    draws: int = DRAWS,
    seed: int = SEED,
    assume: Mapping[str, Any] | None = None,
    what_if: Mapping[str, Any] | None = None,
) -> Uncertainty:
    """Incomplete years are those of the forecast, with the same `assume` and `what_if`."""
    return uncertainty_of(load_calculation(db, project, what_if), draws=draws, seed=seed, assume=assume)


def uncertainty_of(
    calculation: Calculation, *, draws: int = DRAWS, seed: int = SEED, assume: Mapping[str, Any] | None = None
) -> Uncertainty:
    _check({"draws": draws, "seed": seed})
    project, given = calculation.project, read_given(calculation.project, assume or {})
    projection = projected(_to_draw_from(calculation), given)
    result, assumptions = projection.result, projection.assumptions
    settings = {**project.settings, **result.what_if}
    roots = [*(year.reduction for year in result.years), *(year.credits for year in result.years)]
    samples = samples_by_term(projection.monitoring)
    ranges = ranges_under(roots, samples, partial(project.methodology.planning().input_range, settings))
    cautions = as_cautions([*projection.warnings, *check_ranges(ranges)])
    model = Model(roots, ranges)
    drawn, inputs = model.drawn(draws, seed), _inputs(model, roots[: len(result.years)])
    assumed = only_assumed(ranges, assumptions)
    ahead = Model(roots, assumed, recorded_parts(assumed, samples)).drawn(draws, seed) if assumptions else None
    assumed_years = tuple(year.number for year in calculation.result.years if not year.complete)
    on_forecast = [say("on_forecast", years=joined(map(str, assumed_years)))] if assumed_years else []
    notes = (
        *idle(given, assumptions),
        *_meaning(projection, drawn),
        *project.methodology.planning().caveats(settings),
        *_unsourced(inputs),
    )
    return Uncertainty(
        project=project.id,
        eligible=result.eligible,
        what_if=result.what_if,
        draws=draws,
        seed=seed,
        assumed_years=assumed_years,
        all_inputs=_run(roots, drawn),
        assumptions_only=None if ahead is None else _run(roots, ahead),
        inputs=inputs,
        assumptions=assumptions,
        preface=(*cautions, *ineligibility(result), *on_forecast),
        notes=notes,
        cautions=cautions,
    )


def _to_draw_from(calculation: Calculation) -> Calculation:
    """A draw is another plant, which was not issued this one's credits and owes none of them.

    But where a correction has already put an excess on a later year, the issuances stay, or the run would hide it.
    """
    if not calculation.monitoring.issued:
        return calculation
    project, monitoring = calculation.project, replace(calculation.monitoring, issued={}, repaid={})
    result = project.methodology.calculate(project, monitoring, calculation.result.what_if)
    same = [year.issuable for year in result.years] == [year.issuable for year in calculation.result.years]
    return replace(calculation, monitoring=monitoring, result=result) if same else calculation


def _check(values: Mapping[str, Any]) -> None:
    problems = [
        Problem(say("whole_number", least=least, most=most), f"{name}={values[name]}", name)
        for name, (least, most) in _LIMITS.items()
        if not isinstance(values[name], int) or not least <= values[name] <= most
    ]
    if problems:
        raise Refusal(*problems)


def _run(roots: Sequence[Term], drawn: Values) -> Run:
    """The roots, and the rows of `drawn`, are each year's reduction and then each year's credits."""
    (reductions, credits), count = np.split(drawn, 2), len(roots) // 2
    calculated = np.array([float(root) for root in roots]).reshape(2, count)

    def spread(years: slice) -> Spread:
        reduction, credit = reductions[years].sum(axis=0), np.nan_to_num(credits[years]).sum(axis=0)
        as_calculated = calculated[:, years].sum(axis=1)
        chance = float(np.mean(credit > 0))
        return Spread(_interval(as_calculated[0], reduction), _interval(as_calculated[1], credit), chance)

    return Run(tuple(spread(slice(n, n + 1)) for n in range(count)), spread(slice(count)))


def _interval(calculated: float, values: Values) -> Interval:
    """Each end is one of the draws, so credits stay whole tonnes."""
    known = np.sort(values[~np.isnan(values)])
    ends = [float(known[round(share * (known.size - 1))]) if known.size else None for share in (0.025, 0.5, 0.975)]
    return Interval(float(calculated), *ends)


def _inputs(model: Model, reductions: Sequence[Term]) -> tuple[Input, ...]:
    ranges: dict[str, dict[Term, Range]] = {}
    for term, one in model.ranges.items():
        ranges.setdefault(one.name, {})[term] = one
    calculated = np.array([[float(reduction)] for reduction in reductions])
    inputs = []
    for name, rows in model.swung().items():
        changes = (rows[: len(reductions)] - calculated).sum(axis=0)
        at_low, at_high = (None if np.isnan(change) else round(float(change), 6) for change in changes)
        inputs.append(Input.of(ranges[name], at_low, at_high))
    return tuple(sorted(inputs, key=lambda one: -one.swing))


def _meaning(projection: Projection, drawn: Values) -> Iterator[Text]:
    yield from projection.notes
    if unknown := int(np.isnan(drawn).any(axis=0).sum()):
        yield say("caution.unknown_draws", count=unknown)
    yield say("meaning")
    if projection.assumptions:
        yield say("meaning_ahead")
    elif not projection.result.what_if:
        yield say("meaning_recorded")


def _unsourced(inputs: Sequence[Input]) -> Iterator[Text]:
    if count := sum(one.origin == "assumption" for one in inputs):
        yield say("unsourced", count=count, every=len(inputs))
