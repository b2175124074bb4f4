"""The assumptions that a user sets by name."""

from collections.abc import Mapping
from typing import Any

from methodologies.core.planning import LARGEST_AMOUNT, LOAD, forecast_readings, load_label, share_label
from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.project import Project
from methodologies.core.settings import in_range
from methodologies.core.text import Text
from methodologies.vocabulary import POINTS, WASTE_TYPES
from mrv.outlook.wording import say

#: ``food`` is that share wherever the waste is sampled, and ``gate.food`` at one point.
SHARES = (*WASTE_TYPES, *(f"{point}.{waste}" for point in POINTS for waste in WASTE_TYPES))
_LARGEST_LOAD = 5


def labels_of(project: Project) -> dict[str, Text]:
    """What a forecast calls each assumption that a user may set, by name."""
    methodology = project.methodology
    named = [*forecast_readings(methodology.READING_NAMES), *methodology.planning().assumable(project)]
    labels = {LOAD: load_label()} | {name: methodology.GLOSSARY.label(name) for name in named}
    for share in SHARES if methodology.SAMPLED else ():
        point, _, waste = share.rpartition(".")
        labels[share] = share_label(waste, point)
    return labels


def read_given(project: Project, given: Mapping[str, Any]) -> dict[str, float]:
    """Values may come as text, as a command line has them. Raises `Refusal` with every problem."""
    methodology = project.methodology
    maxima = {
        LOAD: _LARGEST_LOAD,
        **dict.fromkeys(forecast_readings(methodology.READING_NAMES), LARGEST_AMOUNT),
        **dict.fromkeys(SHARES if methodology.SAMPLED else (), 100),
        **methodology.planning().assumable(project),
    }
    values: dict[str, float] = {}
    problems: list[Problem] = []
    for name, value in given.items():
        try:
            if name not in maxima:
                raise Refusal(say("given.unknown", way_out=suggest(name, [n for n in maxima if "." not in n])))
            values[name] = in_range(_number(value), 0, maxima[name])
        except Refusal as refusal:
            problems += [Problem(problem.message, f"{name}={value}", name) for problem in refusal.problems]
    if problems:
        raise Refusal(*problems)
    return values


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise Refusal(say("given.not_number")) from None
