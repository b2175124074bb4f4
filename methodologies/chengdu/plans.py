"""The project file's plans, ``[design]`` and ``[[uncertainty]]``: their keys and their checks."""

from collections.abc import Iterator, Mapping
from typing import Any

from methodologies.chengdu.defaults import defaults
from methodologies.core.planning import FORECAST_READINGS, LOAD, forecast_unit
from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.settings import Setting, at_key, in_range
from methodologies.core.text import Catalog, Text
from methodologies.vocabulary import MIX_TOLERANCE, READINGS, WASTE_TYPES

say = Catalog("methodologies.chengdu", "planning")

#: The name of the range of every waste type's share; ``mix.food`` is that of one.
MIX = "mix"
_LARGEST = 1e9


def design_fields() -> tuple[Setting, ...]:
    return (
        *(Setting(r, "number", READINGS[r].label, maximum=_LARGEST, unit=forecast_unit(r)) for r in FORECAST_READINGS),
        *(Setting(waste, "number", label, maximum=100, unit="%") for waste, label in WASTE_TYPES.items()),
    )


def plan_problems(values: Mapping[str, Any], faulty: set[str]) -> Iterator[Problem]:
    """`faulty` holds the keys that were refused already, and so are absent from `values`."""
    if not any(key.startswith("design.") for key in faulty):
        yield from _design_problems(values.get("design", {}))
    seen: dict[str, int] = {}
    for number, entry in enumerate(values.get("uncertainty", ()), 1):
        path = f"uncertainty[{number}]"
        if "name" not in entry or any(f"{path}.{key}" in faulty for key in ("percent", "low", "high")):
            continue
        faults = list(_range_faults(entry))
        if (first := seen.setdefault(entry["name"], number)) != number:
            faults.append(("name", say("check.twice", first=first)))
        yield from (Problem(cause, f"{path}.{key} ({entry['name']})", f"{path}.{key}") for key, cause in faults)


def _design_problems(design: Mapping[str, Any]) -> Iterator[Problem]:
    shares = [design[waste] for waste in WASTE_TYPES if waste in design]
    if shares and abs((whole := round(sum(shares), 9)) - 100) > MIX_TOLERANCE:
        yield at_key("design", say("check.mix_sum", total=whole, tolerance=MIX_TOLERANCE))
    exported, generated = design.get("electricity_exported", 0), design.get("electricity_generated", _LARGEST)
    if exported > generated:
        yield at_key("design.electricity_exported", say("check.export", exported=exported, generated=generated))


def _range_faults(entry: Mapping[str, Any]) -> Iterator[tuple[str, Text]]:
    name, single = entry["name"], _single_parameters()
    known = [*single, *defaults(), *FORECAST_READINGS, MIX, *(f"{MIX}.{waste}" for waste in WASTE_TYPES), LOAD]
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
            in_range(entry["high"], 0, min(defaults()[name.partition(".")[0]].maximum, _LARGEST))
        except Refusal as refusal:
            yield "high", refusal.problems[0].message


def _single_parameters() -> list[str]:
    """Those that stand for one quantity, so that a low and a high end mean something."""
    names: list[str] = []
    for name, default in defaults().items():
        has_rows = default.values and not default.by and default.own != "calendar_year"
        names += [f"{name}.{row}" for row in default.values] if has_rows else [name]
    return names
