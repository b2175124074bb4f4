"""The keys of a project file, and the checks that both methodologies make of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from methodologies.core.problems import Problem
from methodologies.core.project_file import load_settings
from methodologies.core.settings import Setting, at_key
from methodologies.core.text import explained, joined
from methodologies.tools.defaults import Default
from methodologies.tools.incineration.parameters import picked_row
from methodologies.tools.incineration.rules import Rules
from methodologies.tools.incineration.wording import PACKAGE, say
from methodologies.tools.incineration.year import FUELS
from methodologies.tools.own_parameters import own_parameter_problems, settable_symbols
from methodologies.tools.parameters import unit_of
from methodologies.tools.plans import plan_problems, range_inputs
from methodologies.vocabulary import READINGS

_EQUIPMENT = {"partly_flared": ("flare",), "fully_flared": ("flare",), "digester": ("flare", "digester")}


def settings_of(rules: Rules, readings: Sequence[str], most_years: int) -> tuple[Setting, ...]:
    """With what is defined elsewhere: the fuels, the settable parameters, and a key in [sources] for each setting."""
    found = load_settings(rules.package, readings, sampled=True, shared=PACKAGE)
    found["fuels"] = replace(found["fuels"], choices={fuel: READINGS[fuel].label for fuel in FUELS})
    backed = [s for s in found.values() if s.kind not in ("text", "table", "tables")] + [*found["declarations"].fields]
    found["sources"] = replace(found["sources"], fields=tuple(Setting(s.key, "text", s.label) for s in backed))
    fields = {field.key: field for field in found["parameters"].fields}
    settable = {symbol: rules.glossary.label(symbol) for symbol in settable_symbols(rules.defaults)}
    units = {symbol: unit_of(symbol, rules.defaults) for symbol in settable}
    fields["name"] = replace(fields["name"], choices=settable, choice_units=units)
    fields["year"] = replace(fields["year"], maximum=most_years)
    found["parameters"] = replace(found["parameters"], fields=tuple(fields.values()))
    inputs = range_inputs(rules.defaults, rules.glossary, readings)
    ranged = (replace(each, choices=inputs) if each.key == "name" else each for each in found["uncertainty"].fields)
    found["uncertainty"] = replace(found["uncertainty"], fields=tuple(ranged))
    return tuple(found.values())


def lacking_equipment(values: Mapping[str, Any], settings: Sequence[Setting]) -> Iterator[Problem]:
    choices = {setting.key: setting.choices for setting in settings}
    for key in _EQUIPMENT.get(values.get("wastewater", ""), ()):
        if key not in values:
            treatment = choices["wastewater"][values["wastewater"]]
            names = joined(explained(name, label) for name, label in choices[key].items())
            yield at_key(key, say("project.needs_equipment", treatment=treatment, names=names))


def table_problems(
    rules: Rules, values: Mapping[str, Any], faulty: set[str], readings: Sequence[str]
) -> Iterator[Problem]:
    """Those of the own parameters and the plans. `faulty` holds the keys that were refused already."""

    def least_of(default: Default) -> float:
        is_picked = {"furnace", "operation"} <= values.keys()
        return (default.at(picked_row(default, values)) or 0) if is_picked else 0

    yield from own_parameter_problems(values, rules.defaults, least_of)
    yield from plan_problems(values, faulty, rules.defaults, readings, sampled=True)
