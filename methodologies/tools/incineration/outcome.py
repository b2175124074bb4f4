"""A year's figures put into plain values and into words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from methodologies.core.outcome import under_a_tonne, why_ineligible, why_provisional, year_summary
from methodologies.core.result import Condition, Gap, YearResult
from methodologies.core.term import Term
from methodologies.core.text import Text, explained
from methodologies.tools.incineration.completeness import Completeness
from methodologies.tools.incineration.wording import say
from methodologies.tools.incineration.year import Year
from methodologies.vocabulary import READINGS

#: The parts of the project emissions, which the 1 % rule replaces.
MEASURED = ("PE_EC", "PE_FC", "PE_COM_CO2", "PE_COM_CH4_N2O", "PE_ww")


def year_result(
    year: Year,
    figures: Mapping[str, Term],
    state: Completeness,
    conditions: Sequence[Condition],
    earlier: Sequence[YearResult],
) -> YearResult:
    c, period = year.context, year.context.data.year.period
    summary = _summary(year, figures, state.missing)
    why_nothing: tuple[Text, ...] = ()
    if not summary["issuable"]:
        obstacles = why_provisional(state.missing, earlier) or _why_no_balance(summary)
        why_nothing = (*why_ineligible(conditions), *obstacles)
    warnings = (
        *c.warnings,
        *_one_percent_warnings(year, figures, earlier),
        *_data_warnings(year, state),
        *year.warnings(),
        *_unusual(year),
    )
    _note_interpretations(year, figures, state)
    used = tuple(text for key, text in c.rules.interpretations.items() if key in c.interpretations)
    provisional = not figures["settled"].value
    return YearResult(
        c.number, period, figures, summary, state.needs, state.missing, provisional, why_nothing, warnings, used
    )


def _summary(year: Year, figures: Mapping[str, Term], missing: Sequence[Gap]) -> dict[str, Any]:
    value = {symbol: term.value for symbol, term in figures.items()}
    applied = bool(value.get("one_percent_applied"))
    passes = value["fossil_energy_ok"]
    values = {
        **{symbol: value[symbol] for symbol in (*year.BASELINE_PARTS, "BE") if symbol in value},
        **{symbol: None if applied else value[symbol] for symbol in MEASURED},
        **{symbol: value[symbol] for symbol in ("PE", "LE")},
        "one_percent_applied": applied,
        **{symbol: value[symbol] for symbol in ("ER", "fossil_energy_share")},
        "fossil_energy_ok": None if passes is None else bool(passes),
        **{symbol: value[symbol] for symbol in ("deficit_in", "deficit_out")},
    }
    return year_summary(year.context.data.year, values, figures["issuable"], missing)


def _why_no_balance(summary: Mapping[str, Any]) -> Iterator[Text]:
    reduction, share = summary["ER"], summary["fossil_energy_share"]
    if not summary["fossil_energy_ok"]:
        yield say("nothing.no_energy") if share is None else say("nothing.fossil_limit", share=share)
    if reduction < 0:
        yield say("nothing.negative", loss=-reduction, deficit=summary["deficit_out"])
    elif summary["fossil_energy_ok"] and summary["deficit_out"]:
        yield say("nothing.repaying", reduction=reduction, deficit=summary["deficit_out"])
    elif summary["fossil_energy_ok"] and reduction - summary["deficit_in"] < 1:
        yield under_a_tonne()


def _one_percent_warnings(year: Year, figures: Mapping[str, Term], earlier: Sequence[YearResult]) -> Iterator[Text]:
    if not year.context.settings["one_percent_rule"]:
        return
    first = earlier[0].figures if earlier else figures
    if "one_percent_earned" not in first:
        yield say("warning.one_percent_closed")
    elif not first["one_percent_earned"].value:
        yield say("warning.one_percent_not_earned", emitted=first["PE"].value, baseline=first["BE"].value)
    elif earlier and figures["PE"].value is not None:
        # Some of the parts may be enough to show that the whole is higher.
        measured = sum(figures[symbol].value or 0 for symbol in MEASURED)
        if measured > figures["PE"].value:
            yield say("warning.one_percent_exceeded", measured=measured, assumed=figures["PE"].value)


def _data_warnings(year: Year, state: Completeness) -> Iterator[Text]:
    for fuel in year.fuels:
        if fuel not in state.needs:
            yield say("warning.unlisted_fuel", label=READINGS[fuel].label, fuel=fuel)


def _unusual(year: Year) -> Iterator[Text]:
    """The project's own values that would earn credits by being far from the usual."""
    c, period = year.context, year.context.data.year.period
    for entry in c.settings["parameters"]:
        low, high = c.rules.default_of(entry["name"]).usual
        applies = entry.get("year", c.number) == c.number
        applies &= period.start.year <= entry.get("calendar_year", period.start.year) <= period.end.year
        if applies and not low <= entry["value"] <= high:
            symbol = explained(entry["name"], c.rules.glossary.label(entry["name"]))
            yield say("warning.unusual", symbol=symbol, value=entry["value"], low=low, high=high)


def _note_interpretations(year: Year, figures: Mapping[str, Term], state: Completeness) -> None:
    c = year.context
    c.rests_on("years", "several_records", "carryover")
    applies = {
        "shared_months": any(part != part.whole_month for part in c.data.year.period.months()),
        "restatement": any(figures[symbol].value for symbol in ("excess", "excess_in", "repaid") if symbol in figures),
        "missing": bool(state.missing),
        "one_percent": c.settings["one_percent_rule"],
        "uncalibrated": any(c.data.is_uncalibrated(name) for name in READINGS),
    }
    c.rests_on(*(key for key, holds in applies.items() if holds))
