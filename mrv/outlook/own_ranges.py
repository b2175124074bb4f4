"""Whether a project's own ranges fit the values in use.

This is asked of each run and not of the project file, since a what-if or an assumption changes those values.
"""

from collections.abc import Mapping

from methodologies.core.planning import Range
from methodologies.core.problems import Problem, Refusal
from methodologies.core.term import Term
from methodologies.core.text import Text, joined
from methodologies.vocabulary import READINGS
from mrv.outlook.wording import say
from mrv.quality.flag import limit

#: In per cent. A good meter is within a few tenths, and hardly anything else is known to better than one.
_FINEST_METER, _FINEST_OTHER = 0.1, 1


def check_ranges(ranges: Mapping[Term, Range]) -> list[Text]:
    """The cautions, one an input. Raises `Refusal` for a range that can only be in another unit."""
    problems: dict[str, Problem] = {}
    cautions: dict[str, Text] = {}
    narrow: dict[float, dict[str, None]] = {}
    for term, one in ranges.items():
        if one.origin != "project":
            continue
        if one.percent is not None:
            if 0 < one.percent < (_FINEST_METER if one.name in READINGS else _FINEST_OTHER):
                narrow.setdefault(one.percent, {})[one.name] = None
            continue
        value, far = float(term), limit("erratic_slip_factor")
        facts = {"low": one.low, "high": one.high, "value": value, "unit": term.unit or say("range.no_unit")}
        if value and one.high and not one.low / far < value < one.high * far:
            problems[one.name] = Problem(say("range.far", **facts), f"[[uncertainty]] {one.name}", "uncertainty")
        elif not one.low <= value <= one.high:
            cautions[one.name] = say("range.beside", name=one.name, **facts)
        elif value and one.high >= limit("slip_factor") * value:
            cautions[one.name] = say("range.wide", name=one.name, **facts)
    if problems:
        raise Refusal(*problems.values())
    fractions = [say("range.fraction", names=joined(names), percent=p, meant=100 * p) for p, names in narrow.items()]
    return [*cautions.values(), *fractions]
