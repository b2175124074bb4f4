"""An estimate as one HTML file: its notes, charts and tables, and all that it rests on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from methodologies.core.settings import Setting
from methodologies.core.term import Term
from methodologies.core.text import Text, joined
from methodologies.estimation.schema import say as keys
from methodologies.lifecycle import Lifecycle
from mrv.estimates.kinds import ESTIMATORS, Estimator, Result
from mrv.reporting.estimates.charts import charts
from mrv.reporting.estimates.tables import breakdown, say, tables
from mrv.reporting.numbers import precise
from mrv.reporting.templates import render_template

_STEP = Text(" › ", " › ")
#: The keys that the report shows in other places.
_SHOWN_ELSEWHERE = ("estimator", "name", "note", "parameters", "tonnage", "scenario")


@dataclass(frozen=True, slots=True)
class ListedInput:
    """One input or parameter, as it is listed."""

    label: Text
    value: Text | str
    unit: str
    key: str = ""
    source: Text | str = ""


def estimate_html(result: Result) -> str:
    """In the current language."""
    estimator = ESTIMATORS[result.estimator]
    inputs: list[tuple[Text | str, list[ListedInput]]] = [
        (say("general"), list(_inputs(result.scenario, estimator.settings)))
    ]
    details = []
    if isinstance(result, Lifecycle):
        details = [breakdown(system) for system in result.scenarios]
        fields = estimator.settings_along("scenario")[0].fields
        inputs += [(case["name"], list(_inputs(case, fields))) for case in result.scenario["scenario"]]
    context = {
        "say": say,
        "result": result,
        "method": keys(f"key.{result.estimator}"),
        "charts": charts(result),
        "tables": tables(result),
        "details": details,
        "inputs": inputs,
        "parameters": [_parameter(term, estimator) for term in result.parameters],
    }
    return render_template("estimate.html", context)


def _inputs(
    values: Mapping[str, Any], settings: Sequence[Setting], outer: Sequence[Setting] = ()
) -> Iterator[ListedInput]:
    for setting in settings:
        if setting.key not in values or setting.key in _SHOWN_ELSEWHERE:
            continue
        path = [*outer, setting]
        if setting.kind == "table":
            yield from _inputs(values[setting.key], setting.fields, path)
        else:
            yield ListedInput(_label(path), _value(values[setting.key], setting), setting.unit)


def _value(value: Any, setting: Setting) -> Text | str:
    match setting.kind:
        case "choice":
            return setting.choices[value]
        case "choices":
            return joined(setting.choices[name] for name in value)
        case "flag":
            return say("true" if value else "false")
        case "number":
            return precise(value)
    return str(value)


def _parameter(term: Term, estimator: Estimator) -> ListedInput:
    label = _label(estimator.settings_along(term.symbol)[1:])
    source = term.source.text if term.source else ""
    return ListedInput(label, precise(term.value), term.unit, term.symbol.removeprefix("parameters."), source)


def _label(path: Sequence[Setting]) -> Text:
    return joined((setting.label for setting in path), _STEP)
