"""Whether a scenario's figures are near enough to the defaults, and to what is usual, to be in the right unit.

A warning is a note whose key begins with ``note.check.``, which a report shows above its results.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from methodologies.core.problems import Problem
from methodologies.core.settings import at_key
from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text
from methodologies.estimation.parameters import Parameters, defaults
from methodologies.estimation.scenario import Given
from methodologies.tools.defaults import Default

say = Catalog("methodologies.estimation", "estimation")

#: A value more than so many times above or below its default gets a warning, or is refused. Real ones can be a
#: hundred times off, as on a grid that runs on water; one in the next unit, such as g for kg, is about a thousand.
WARNED, REFUSED = 10, 200


@dataclass(frozen=True, slots=True)
class Replacement:
    """A scenario's `own` value, and the `default` for it. Zero is the same in any unit, so it always passes."""

    own: Term
    default: float
    unit: Text

    def warnings(self) -> Iterator[Text]:
        if self._is_beyond(WARNED):
            yield say("note.check.parameter", key=self.own.symbol, **self._fields())

    def unit_errors(self) -> Iterator[Problem]:
        if self._is_beyond(REFUSED):
            yield at_key(self.own.symbol, say("unit_slip", times=REFUSED, **self._fields()))

    def _is_beyond(self, times: float) -> bool:
        own = float(self.own)
        return bool(own and self.default) and not self.default / times <= own <= self.default * times

    def _fields(self) -> dict[str, object]:
        return {"value": float(self.own), "default": self.default, "unit": self.unit}


def parameters_of(estimator: str, given: Given) -> Parameters:
    return Parameters(defaults(f"methodologies.{estimator}"), given.get("parameters", {}), given.get("climate", ""))


def unit_label(default: Default) -> Text:
    """Empty for what is neither an amount nor a ratio."""
    return say("fraction") if not default.unit and default.maximum == 1 else Text.of(default.unit)


def parameter_unit_errors(p: Parameters) -> Iterator[Problem]:
    return (error for replacement in _replacements(p) for error in replacement.unit_errors())


def parameter_warnings(p: Parameters) -> Iterator[Text]:
    return (warning for replacement in _replacements(p) for warning in replacement.warnings())


def unusual(figure: Term, low: float, high: float) -> Iterator[Text]:
    """A warning about a figure that has no default, if it is known, is not zero, and lies outside its usual range."""
    if figure.value and not low <= figure.value <= high:
        yield say("note.check.range", key=figure.symbol, value=figure.value, unit=figure.unit, low=low, high=high)


def _replacements(p: Parameters) -> Iterator[Replacement]:
    for name, own in p.own.items():
        default = p.defaults[name]
        unit = unit_label(default)
        if not unit.en or (default.by and not p.climate):
            continue
        usual = p.default_values(name)
        for qualifier in own if isinstance(own, Mapping) else [""]:
            term = p[name, qualifier]
            # A default of zero has no scale, so the largest of its kind says how much is too much.
            yield Replacement(term, usual[qualifier] or min(float(term), max(usual.values())), unit)
