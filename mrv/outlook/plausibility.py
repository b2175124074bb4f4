"""Whether what a forecast assumes could be a real plant, by the limits of `mrv check`.

A figure beyond a limit gets a caution. One that no plant could have is refused, unless it rests on records alone.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from methodologies.core.flags import amount
from methodologies.core.planning import Assumption, forecast_unit
from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text, explained, joined
from methodologies.vocabulary import READINGS
from mrv.outlook.origins import Basis
from mrv.outlook.wording import say
from mrv.quality.flag import limit


@dataclass(frozen=True, slots=True)
class _Ratio:
    """The `usual` ends of one yearly rate over another, and the `possible` ones. It is shown times `scale`."""

    key: str
    part: str
    whole: str
    usual: tuple[float, float]
    possible: tuple[float, float]
    scale: float = 100


def _ratios() -> Iterator[_Ratio]:
    slip, fed, unbounded = limit("slip_factor"), limit("least_fed"), float("inf")
    least, most = limit("least_kwh_per_tonne"), limit("most_kwh_per_tonne")
    generated = "electricity_generated"
    yield _Ratio("odd.fed", "waste_fed", "waste_received", (100 * fed, 100), (100 * fed / slip, 100 * slip))
    yield _Ratio("odd.generated", generated, "waste_fed", (least, most), (0, most * slip), scale=1000)
    yield _Ratio("odd.exported", "electricity_exported", generated, (100 / slip, 100), (0, 100))
    yield _Ratio("odd.purchased", "electricity_purchased", generated, (0, 100 / slip), (0, unbounded))


def check_rates(rates: Mapping[str, Basis], assumptions: Sequence[Assumption]) -> list[Text]:
    """The cautions about the yearly `rates`, where one of a pair is assumed. Raises `Refusal` for the impossible."""
    assumed, cautions, problems = {one.name for one in assumptions}, [], []
    for ratio in _ratios():
        names = ratio.part, ratio.whole
        if assumed.isdisjoint(names) or not all(name in rates for name in names):
            continue
        part, whole = (rates[name].value for name in names)
        value = round(ratio.scale * part / whole, 6) if whole else float("inf")
        if not (part or whole) or ratio.usual[0] <= value <= ratio.usual[1]:
            continue
        figures = {"part": _figure(ratio.part, rates), "whole": _figure(ratio.whole, rates)}
        ends = {"least": ratio.usual[0], "most": ratio.usual[1]}
        finding = say(ratio.key, ratio=amount(value) if whole else "∞", **figures, **ends)
        typed = [name for name in names if rates[name].origin != "record"]
        if typed and not ratio.possible[0] <= value <= ratio.possible[1]:
            problems.append(Problem(say("odd.impossible", finding=finding), joined(typed), typed[0]))
        else:
            cautions.append(say("odd.unusual", finding=finding))
    if problems:
        raise Refusal(*problems, advice=say("odd.advice"))
    return cautions


def _figure(name: str, rates: Mapping[str, Basis]) -> Text:
    rate = rates[name]
    named = explained(name, READINGS[name].label)
    return say("odd.figure", name=named, value=amount(rate.value, forecast_unit(name)), source=rate.source)


def far_readings(assumptions: Sequence[Assumption], known: Mapping[str, Basis]) -> Iterator[Text]:
    """A steady reading that is given far from what is `known` of it from the record or the design."""
    for one in assumptions:
        if one.origin == "given" and one.name in known and READINGS[one.name].is_steady:
            yield from _far(one.name, READINGS[one.name].label, one.value, one.unit, known[one.name])


def far_share(name: str, label: Text, value: float, known: Basis) -> Iterator[Text]:
    """A share under 1 % is real for glass or metal, so only the plant's own figure can show it to be a fraction."""
    if 0 < value <= 1 and known.value >= limit("slip_factor") * value:
        figures = {"value": amount(value), "meant": amount(100 * value), "known": amount(known.value)}
        yield say("odd.fraction", name=name, source=known.source, **figures)
    else:
        yield from _far(name, label, value, "%", known)


def _far(name: str, label: Text, value: float, unit: str, known: Basis) -> Iterator[Text]:
    if known.value and max(value, known.value) >= limit("slip_factor") * min(value, known.value):
        figures = {"value": amount(value, unit), "known": amount(known.value, unit)}
        yield say("odd.far", name=name, label=label, source=known.source, **figures)
