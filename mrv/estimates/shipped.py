"""The scenarios that ship with the product, worded and commented in the current language."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from importlib.resources import files
from typing import Any

from methodologies.core.problems import Refusal, suggest
from methodologies.core.settings import Setting
from methodologies.core.text import SEMICOLON, Catalog, joined
from methodologies.estimation.parameters import Parameters
from methodologies.estimation.plausibility import parameters_of, unit_label
from methodologies.estimation.scenario import Given
from methodologies.tools.defaults import Default
from mrv.estimates.kinds import ESTIMATORS, Estimator, estimator_of, say

wording = Catalog("mrv.estimates", "scenario")

EXAMPLES = ("city", "china-2020", "zhejiang-2022")

_TABLE = re.compile(r"\[+([\w.]+)\]+")
_PARAMETERS = re.compile(r"^\[parameters\]\n(?:.+\n)*", re.MULTILINE)
_KEY = re.compile(r'(?:# )?([\w.]+) = (?!"""$|\[$)')


def example(name: str) -> dict[str, Any]:
    """A shipped scenario as a table, to run as it is or to change first."""
    if name not in EXAMPLES:
        raise Refusal(say("unknown_example", name=name, way_out=suggest(name, EXAMPLES)))
    return tomllib.loads(_worded(name))


def scenario_text(name: str) -> str:
    """The commented file for a new scenario of one estimator, or that of an example."""
    if name not in (*ESTIMATORS, *EXAMPLES):
        raise Refusal(say("unknown_estimator", name=name, way_out=suggest(name, [*ESTIMATORS, *EXAMPLES])))
    text = _worded(ESTIMATORS[name].starter if name in ESTIMATORS else name)
    scenario = tomllib.loads(text)
    p = parameters_of(scenario["estimator"], Given(scenario))
    text = _PARAMETERS.sub(lambda table: table[0] + "".join(_suggestions(p)), text)
    return "\n".join(_commented(text.splitlines(), estimator_of(scenario), p.defaults)) + "\n"


def _worded(name: str) -> str:
    text = files("mrv.estimates").joinpath("scenarios", f"{name}.toml").read_text(encoding="utf-8")
    return re.sub(r"\$\{([\w.]+)\}", lambda match: str(wording(match[1])), text)


def _suggestions(p: Parameters) -> Iterator[str]:
    """A line, commented out, for each parameter that the scenario leaves at its default."""
    for name, default in p.defaults.items():
        if name not in p.own:
            values = p.default_values(name)
            parts = ", ".join(f"{qualifier} = {value}" for qualifier, value in values.items())
            yield f"# {name} = {{ {parts} }}\n" if default.rows else f"# {name} = {values['']}\n"


def _commented(lines: list[str], estimator: Estimator, defaults: Mapping[str, Default]) -> Iterator[str]:
    """Each table and key gets its label, from the same declaration that checks it."""
    within = ""
    for line in lines:
        if table := _TABLE.fullmatch(line):
            path, within = table[1], f"{table[1]}."
        elif key := _KEY.match(line):
            path = within + key[1]
        else:
            yield line
            continue
        yield f"{line:<34}  # {_described(estimator.settings_along(path), defaults)}"


def _described(settings: list[Setting], defaults: Mapping[str, Default]) -> str:
    top, *inner = settings
    if top.key == "parameters" and inner:
        label, unit = joined((part.label for part in inner), SEMICOLON), unit_label(defaults[inner[0].key])
        return str(say("with_unit", label=label, unit=unit) if str(unit) else label)
    setting = settings[-1]
    if setting.kind != "choice" or len(setting.choices) == 1:
        return str(setting.label)
    choices = (say("choice", name=name, label=label) for name, label in setting.choices.items())
    return str(say("choices", label=setting.label, choices=joined(choices)))
