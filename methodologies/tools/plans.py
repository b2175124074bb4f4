"""The project file's plans, ``[design]`` and ``[[uncertainty]]``: their checks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from methodologies.core.glossary import Glossary
from methodologies.core.planning import LARGEST_AMOUNT, LOAD, MIX, forecast_readings, load_label, mix_label, share_label
from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.settings import at_key, in_range
from methodologies.core.text import Catalog, Text
from methodologies.tools.defaults import Default
from methodologies.vocabulary import MIX_TOLERANCE, READINGS, WASTE_TYPES

say = Catalog("methodologies.tools", "tools")


def plan_problems(
    values: Mapping[str, Any],
    faulty: set[str],
    defaults: Mapping[str, Default],
    readings: Sequence[str],
    *,
    sampled: bool,
) -> Iterator[Problem]:
    """`faulty` holds the keys that were refused already, and so are absent from `values`."""
    if not any(key.startswith("design.") for key in faulty):
        yield from _design_problems(values.get("design", {}))
    others = list(_other_inputs(readings, sampled=sampled))
    seen: dict[str, int] = {}
    for number, entry in enumerate(values.get("uncertainty", ()), 1):
        path = f"uncertainty[{number}]"
        if "name" not in entry or any(f"{path}.{key}" in faulty for key in ("percent", "low", "high")):
            continue
        faults = list(_range_faults(entry, defaults, others))
        first = seen.setdefault(entry["name"], number)
        if first != number:
            faults.append(("name", say("check.twice", first=first)))
        yield from (Problem(cause, f"{path}.{key} ({entry['name']})", f"{path}.{key}") for key, cause in faults)


def range_inputs(defaults: Mapping[str, Default], glossary: Glossary, readings: Sequence[str]) -> dict[str, Text]:
    """The label of each input of a methodology with samples that ``[[uncertainty]]`` may name."""
    parameters = sorted({*defaults, *_single_parameters(defaults)})
    return _other_inputs(readings, sampled=True) | {name: glossary.label(name) for name in parameters}


def _other_inputs(readings: Sequence[str], *, sampled: bool) -> dict[str, Text]:
    """What may have a range besides the parameters."""
    shares = {MIX: mix_label()} | {f"{MIX}.{waste}": share_label(waste) for waste in WASTE_TYPES}
    amounts = {name: READINGS[name].label for name in forecast_readings(readings)}
    return amounts | (shares if sampled else {}) | {LOAD: load_label()}


def _design_problems(design: Mapping[str, Any]) -> Iterator[Problem]:
    shares = [design[waste] for waste in WASTE_TYPES if waste in design]
    whole = round(sum(shares), 9)
    if shares and abs(whole - 100) > MIX_TOLERANCE:
        yield at_key("design", say("check.mix_sum", total=whole, tolerance=MIX_TOLERANCE))
    exported, generated = design.get("electricity_exported", 0), design.get("electricity_generated", LARGEST_AMOUNT)
    if exported > generated:
        yield at_key("design.electricity_exported", say("check.export", exported=exported, generated=generated))


def _range_faults(
    entry: Mapping[str, Any], defaults: Mapping[str, Default], others: Sequence[str]
) -> Iterator[tuple[str, Text]]:
    """`others` names what may have a range besides the parameters."""
    name, single = entry["name"], _single_parameters(defaults)
    known = [*single, *defaults, *others]
    given = entry.keys() & {"percent", "low", "high"}
    if name not in known:
        yield "name", say("check.unknown", way_out=suggest(name, known))
    elif given == {"percent"}:
        return
    elif name not in single:
        yield "percent", say("check.percent_only")
    elif given != {"low", "high"}:
        yield "percent", say("check.either")
    elif entry["low"] > entry["high"]:
        yield "low", say("check.order", low=entry["low"], high=entry["high"])
    else:
        try:
            in_range(entry["high"], 0, min(defaults[name.partition(".")[0]].maximum, LARGEST_AMOUNT))
        except Refusal as refusal:
            yield "high", refusal.problems[0].message


def _single_parameters(defaults: Mapping[str, Default]) -> list[str]:
    """Those that stand for one quantity, so that a low and a high end mean something."""
    names: list[str] = []
    for name, default in defaults.items():
        has_rows = default.rows and not default.is_by_calendar_year
        names += [f"{name}.{row}" for row in default.rows] if has_rows else [name]
    return names
