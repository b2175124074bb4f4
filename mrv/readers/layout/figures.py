"""Figures as a file gives them, and how those of phases, meters and tariffs become one reading of the plant."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations

from methodologies.core.text import Catalog
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.readers.notes import Notes, ReadAs
from mrv.readers.vocabulary.labels import LEVELS, mentions
from mrv.records import Kind, Origin, Reading, plain

say = Catalog("mrv.readers", "tables")

#: Two meters that agree this closely are taken for a meter and the one that checks it.
_TWIN_METERS = Decimal("0.01")
#: A month may have any number of these. Of the other parts, it needs all that the file has for any month.
_OPEN_LEVELS = ("meter", "invoice")


@dataclass(frozen=True, slots=True)
class Figure:
    """`value` is in the reading's own unit, give or take `slack` for rounding; None where the cell is blank.

    `parts` say which phase, line, meter, shift or tariff it is for. `beside` is the rest of its row's text.
    """

    name: str
    label: str
    period: Period
    kind: Kind
    value: Decimal | None
    typed: str
    unit: str
    origin: Origin
    parts: tuple[tuple[str, str], ...] = ()
    slack: Decimal = Decimal(0)
    source: str = ""
    beside: str = ""


def readings_of(figures: list[Figure], notes: Notes) -> list[Reading]:
    """One file's figures as readings. Two that disagree both go on, for the store to refuse."""
    groups: dict[tuple[str, Period, Kind], list[Figure]] = defaultdict(list)
    pieces: dict[tuple[str, Kind, str], set[str]] = defaultdict(set)
    for figure in figures:
        groups[figure.name, figure.period, figure.kind].append(figure)
        for level, part in figure.parts:
            if not mentions("seasonal", part):
                pieces[figure.name, figure.kind, level].add(part)
    whole = []
    for (name, _, kind), group in groups.items():
        expected = {level: pieces[name, kind, level] for level in LEVELS if level not in _OPEN_LEVELS}
        whole += [figure for figure in _combined(group, LEVELS, expected, notes) if figure.value is not None]
    notes.read += _described(whole)
    return [
        Reading(f.name, f.period, f.kind, Decimal(plain(f.value)), f.typed, f.unit, f.origin, f.source)
        for f in whole
        if f.value is not None
    ]


def _combined(
    group: list[Figure], levels: tuple[str, ...], expected: dict[str, set[str]], notes: Notes
) -> list[Figure]:
    """Where the file gives a whole, its parts only check it. Otherwise they are added, if all are there."""
    if not levels:
        return _once(group, notes)
    by_part: dict[str, list[Figure]] = defaultdict(list)
    for figure in group:
        by_part[dict(figure.parts).get(levels[0], "")].append(figure)
    unsplit = by_part.pop("", [])
    wholes = _combined(unsplit, levels[1:], expected, notes) if unsplit else []
    if not by_part:
        return wholes
    # Each phase has lines of its own, but all have the same tariffs.
    inner = expected | ({"line": set[str]()} if len(by_part) > 1 else {})
    parts = [_combined(own, levels[1:], inner, notes) for own in by_part.values()]
    if stated := next((whole for whole in wholes if whole.typed and whole.value is not None), None):
        _check_whole(stated, [own[0] for own in parts], notes)
        return wholes
    for first, *others in parts:
        for other in others:
            notes.refuse(other.origin, say("part_twice", label=other.label, other=first.origin.text))
    is_short = bool(expected.get(levels[0], set()) - set(by_part))
    return [_sum([own[0] for own in parts], levels[0], is_short, notes)]


def _once(group: list[Figure], notes: Notes) -> list[Figure]:
    distinct: dict[Decimal | None, Figure] = {}
    for figure in [figure for figure in group if figure.value is not None] or group[:1]:
        first = distinct.setdefault(figure.value, figure)
        if first.beside != figure.beside and first.origin.sheet == figure.origin.sheet:
            notes.refuse(figure.origin, say("same_or_another", label=figure.label, other=first.origin.text), "map")
        elif first is not figure:
            notes.leave_out(figure.origin, figure.label, say("repeated"))
    return list(distinct.values())


def _check_whole(whole: Figure, parts: list[Figure], notes: Notes) -> None:
    for part in parts:
        notes.leave_out(part.origin, part.label, say("in_the_whole"))
    values = [part.value for part in parts if part.value is not None]
    if whole.value is not None and len(values) == len(parts) > 1 and READINGS[whole.name].over_time == "sum":
        slack = whole.slack + sum(part.slack for part in parts)
        if abs(sum(values) - whole.value) > slack:
            facts = {"stated": plain(whole.value), "sum": plain(sum(values, Decimal(0)))}
            doubt = say("parts_differ", label=whole.label, period=whole.period, unit=READINGS[whole.name].unit, **facts)
            notes.warn(whole.origin, doubt)


def _sum(parts: list[Figure], level: str, is_short: bool, notes: Notes) -> Figure:
    first, quantity = parts[0], READINGS[parts[0].name]
    values = [part.value for part in parts if part.value is not None]
    if is_short or len(values) < len(parts):
        if values:
            notes.warn(first.origin, say("part_missing", label=quantity.label, period=first.period))
        return replace(first, value=None)
    if len(parts) == 1:
        if level not in _OPEN_LEVELS:
            notes.warn(Origin(first.origin.file), say("one_part", label=quantity.label))
        return first
    if level == "meter" and any(a and abs(a - b) <= a * _TWIN_METERS for a, b in combinations(values, 2)):
        notes.refuse(first.origin, say("twin_meters", label=first.label, period=first.period))
    if quantity.over_time != "sum":  # A concentration or a temperature does not add up. The highest earns least.
        notes.warn(Origin(first.origin.file), say("highest_part", label=quantity.label))
        return parts[values.index(max(values))]
    notes.warn(Origin(first.origin.file), say(f"added.{level}", label=quantity.label))
    sheets, units = (list(dict.fromkeys(each)) for each in ([p.origin.sheet for p in parts], [p.unit for p in parts]))
    return replace(
        first,
        label=" + ".join(dict.fromkeys(part.label for part in parts)),
        value=sum(values, Decimal(0)),
        typed=" + ".join(part.typed if len(units) == 1 else f"{part.typed} {part.unit}" for part in parts),
        unit=units[0] if len(units) == 1 else "",
        origin=Origin(first.origin.file, " + ".join(sheets), " + ".join(part.origin.cell for part in parts)),
        source=", ".join(dict.fromkeys(part.source for part in parts if part.source)),
        slack=sum((part.slack for part in parts), Decimal(0)),
    )


def _described(figures: list[Figure]) -> Iterator[ReadAs]:
    series: dict[tuple[str, str, str, str], list[Figure]] = defaultdict(list)
    for figure in figures:
        series[figure.label, figure.name, figure.unit, figure.kind].append(figure)
    for (label, name, unit, kind), own in series.items():
        quantity = READINGS[name]
        period = Period(min(f.period.start for f in own), max(f.period.end for f in own))
        total = sum((f.value for f in own if f.value), Decimal(0)) if quantity.over_time == "sum" else None
        yield ReadAs(label, name, quantity.label, unit, kind, len(own), period, total, quantity.unit)
