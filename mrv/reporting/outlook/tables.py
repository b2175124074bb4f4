"""The tables of a forecast and of an uncertainty run, worded once for the terminal, the annex and the web."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from methodologies.core.glossary import Glossary
from methodologies.core.planning import Assumption
from methodologies.core.result import BASELINE, PROJECT_EMISSIONS, REDUCTION
from methodologies.core.text import Catalog, Text, joined
from mrv.outlook.forecasting import Forecast, Option
from mrv.outlook.spreads import Input, Interval, Run, Spread, Uncertainty
from mrv.reporting.numbers import fixed, precise

say = Catalog("mrv.reporting.outlook", "outlook")

Row = Sequence[Text | str]

#: How many inputs a chart shows.
_WEIGHTIEST = 10
_ADDING_UP = (BASELINE, PROJECT_EMISSIONS, REDUCTION)


@dataclass(frozen=True, slots=True)
class OutlookTable:
    """`numbers` are the columns that hold figures, `names` those of names to type, and `totals` the rows of sums."""

    title: Text
    header: Row
    rows: Sequence[Row]
    numbers: Sequence[int]
    totals: Sequence[int] = ()
    names: Sequence[int] = ()


def _what_if(what_if: Mapping[str, Any]) -> list[Text]:
    values = (f"{name}={precise(v) if isinstance(v, float) else str(v).lower()}" for name, v in what_if.items())
    return [say("what_if", values=joined(values))] if what_if else []


def forecast_lead(forecast: Forecast) -> list[Text]:
    return [*_what_if(forecast.what_if), *forecast.verdict]


def forecast_tables(forecast: Forecast, glossary: Glossary) -> list[OutlookTable]:
    compared = [_side_by_side([forecast.own, *forecast.alternatives])] if forecast.alternatives else []
    return [_years(forecast.own, glossary), *compared]


def _years(option: Option, glossary: Glossary) -> OutlookTable:
    symbols = list(option.years[0].figures)
    header = [say("year"), say("ends"), say("basis"), *map(glossary.label, symbols), say("credits")]
    rows: list[Row] = [
        [
            str(year.year),
            year.end,
            say("basis.forecast" if year.assumed else "basis.record"),
            *(fixed(year.figures[symbol], 0) for symbol in symbols),
            fixed(year.credits, 0),
        ]
        for year in option.years
    ]
    # A deficit is a balance, and has no sum.
    sums = [
        fixed(sum(year.figures[symbol] for year in option.years), 0) if symbol in _ADDING_UP else ""
        for symbol in symbols
    ]
    total: Row = [say("total"), "", "", *sums, fixed(option.credits, 0)]
    return OutlookTable(say("title.years"), header, [*rows, total], range(3, len(header)), [len(rows)])


def _side_by_side(options: Sequence[Option]) -> OutlookTable:
    rows: list[Row] = [
        [say("credits_in", year=years[0].year), *(fixed(year.credits, 0) for year in years)]
        for years in zip(*(option.years for option in options), strict=True)
    ]
    outcome: list[Row] = [
        [say("credits_total"), *(fixed(option.credits, 0) for option in options)],
        [
            say("reduction_total"),
            *(fixed(sum(year.figures[REDUCTION] for year in option.years), 0) for option in options),
        ],
    ]
    if options[0].deficits:
        outcome.append([say("repaid"), *map(_repaid, options)])
        outcome.append([say("deficit_left"), *(fixed(option.deficit_left, 0) for option in options)])
    header: Row = ["", say("in_use", option=options[0].label), *(option.label for option in options[1:])]
    return OutlookTable(say("title.options"), header, [*rows, *outcome], range(1, len(header)), [len(rows)])


def _repaid(option: Option) -> Text:
    if option.repaid_in:
        return say("nth_year", year=option.repaid_in)
    return say("repaid.never" if option.deficit_left else "repaid.no_deficit")


def assumption_tables(assumptions: Sequence[Assumption]) -> list[OutlookTable]:
    """No table where nothing is assumed."""
    header = [say("assumption"), say("name"), say("value"), say("unit"), say("years"), say("origin")]
    origins = [
        say("ditto") if n else source
        for source, run in groupby(a.source for a in assumptions)
        for n, _ in enumerate(run)
    ]
    rows: list[Row] = [
        [a.label, a.name, _short(a.value), a.unit, _run_of(a.years), origin]
        for a, origin in zip(assumptions, origins, strict=True)
    ]
    return [OutlookTable(say("title.assumptions"), header, rows, [2], names=[1])] if rows else []


def _run_of(years: Sequence[int]) -> Text | str:
    is_run = len(years) > 1 and years[-1] - years[0] == len(years) - 1
    return f"{years[0]}–{years[-1]}" if is_run else joined(map(str, years))


def uncertainty_lead(run: Uncertainty) -> list[Text]:
    """The answer in words, beginning with what is nearest to what an issuance will find."""
    lead = [*_what_if(run.what_if), *run.preface]
    if run.assumptions_only:
        lead.append(say("chance.assumed", chance=_chance(run.assumptions_only.total.chance)))
    elif not run.what_if:
        lead.append(say("chance.recorded", tonnes=run.all_inputs.total.credits.calculated))
    return [*lead, say("chance.all", chance=_chance(run.all_inputs.total.chance))]


def interval_tables(run: Uncertainty) -> list[OutlookTable]:
    ahead = [_intervals(say("title.assumed"), run.assumptions_only, run.assumed_years)] if run.assumptions_only else []
    return [*ahead, _intervals(say("title.all"), run.all_inputs, run.assumed_years)]


def _intervals(title: Text, run: Run, assumed: Sequence[int]) -> OutlookTable:
    def row(name: Text | str, spread: Spread) -> Row:
        reduction = fixed(spread.ER.calculated, 0), fixed(spread.ER.median, 0), _between(spread.ER)
        return [name, *reduction, fixed(spread.credits.calculated, 0), _between(spread.credits), _chance(spread.chance)]

    header = [say("year"), say("reduction"), say("median"), say("interval"), say("credits"), say("interval")]
    rows = [row(say("forecast_year", year=n) if n in assumed else str(n), one) for n, one in enumerate(run.years, 1)]
    return OutlookTable(
        title, [*header, say("chance")], [*rows, row(say("total"), run.total)], range(1, 7), [len(rows)]
    )


def weightiest(run: Uncertainty) -> list[Input]:
    return [one for one in run.inputs[:_WEIGHTIEST] if one.swing]


def range_table(run: Uncertainty) -> OutlookTable:
    header = [say("input"), say("name"), say("value"), say("range"), say("source")]
    rows: list[Row] = [[one.label, one.name, _value(one), _range(one), one.source] for one in run.inputs]
    return OutlookTable(say("title.ranges"), header, rows, [2, 3], names=[1])


def _range(one: Input) -> Text | str:
    if one.percent is not None:
        return say("either_way", percent=precise(one.percent))
    return say("between", low=precise(one.low), high=precise(one.high))


def _value(one: Input) -> Text | str:
    return say("several") if one.value is None else _short(one.value)


def _short(value: float) -> str:
    """An assumption is good for four or five digits."""
    return fixed(value, 0) if value >= 1000 else precise(float(f"{value:.5g}"))


def _between(interval: Interval) -> Text:
    return say("between", low=fixed(interval.low, 0), high=fixed(interval.high, 0))


def _chance(share: float) -> Text:
    """Rounding must not make a certainty of what only nearly always happened."""
    shown = "< 1" if 0 < share < 0.01 else "> 99" if 0.99 < share < 1 else fixed(100 * share, 0)
    return say("per_cent", value=shown)
