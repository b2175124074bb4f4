"""Figures as a file gives them, and how those of phases, meters and tariffs become one reading of the plant."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations

from methodologies.core.text import Catalog
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.readers.layout.model import LEVELS, Parts, Use
from mrv.readers.layout.page import reason
from mrv.readers.notes import Fate, Notes, ReadAs, Spot
from mrv.readers.vocabulary.labels import mentions
from mrv.records import Kind, Origin, Reading, plain

say = Catalog("mrv.readers", "tables")

#: Two meters that agree this closely are taken for a meter and the one that checks it.
_TWIN_METERS = Decimal("0.01")
#: A period may have any number of these. Of the other parts, it needs all that the file has for any period.
_OPEN_LEVELS = ("entry", "place", "meter", "invoice")


@dataclass(slots=True)
class Figure:
    """`value` is in the reading's own unit, give or take `slack` for rounding; None where the cell is blank.

    `parts` say which phase, line, meter, shift or tariff it is for. `beside` is the rest of its row's text, and
    `spots` are the cells that count if it does.
    """

    name: str
    label: str
    period: Period
    kind: Kind
    origin: Origin
    value: Decimal | None = None
    typed: str = ""
    unit: str = ""
    parts: Parts = ()
    rank: int = 0
    use: Use = Use.COUNT
    slack: Decimal = Decimal(0)
    source: str = ""
    beside: str = ""
    estimated: bool = False
    is_faulty: bool = False
    spots: tuple[Spot, ...] = ()


def readings_of(figures: list[Figure], notes: Notes) -> list[Reading]:
    """One file's figures as readings."""
    groups: dict[tuple[str, Period, Kind], list[Figure]] = defaultdict(list)
    pieces: dict[tuple[str, Kind, str], set[str]] = defaultdict(set)
    for figure in figures:
        groups[figure.name, figure.period, figure.kind].append(figure)
        for level, part in figure.parts:
            if level not in _OPEN_LEVELS and not (level == "time_of_use" and mentions("seasonal", part)):
                pieces[figure.name, figure.kind, level].add(part)
    series = {(name, kind) for name, _, kind in groups}
    expected = {(name, kind): {level: pieces[name, kind, level] for level in LEVELS} for name, kind in series}
    whole, readings = [], []
    for (name, period, kind), group in groups.items():
        invoices = _invoices(group)
        for figure in _of_one_period(group, expected[name, kind], notes):
            if figure.value is not None:
                whole.append(figure)
                written = figure.typed, figure.unit, figure.origin, figure.source, figure.estimated
                readings.append(Reading(name, period, kind, Decimal(plain(figure.value)), *written, invoices))
    notes.read += _described(whole)
    for figure in whole:
        notes.mark(figure.spots, Fate.COUNTED)
        if figure.estimated:
            notes.warn(figure.origin, say("estimated", label=figure.label, period=figure.period))
    return readings


def _invoices(group: list[Figure]) -> tuple[str, ...]:
    """The numbers of the invoices that a settlement's figure adds up. If one line has none, it is the whole month's."""
    first = group[0]
    if first.kind != "settlement" or READINGS[first.name].over_time != "sum":
        return ()
    numbers = [dict(figure.parts).get("invoice", "") for figure in group if figure.value is not None and figure.parts]
    return tuple(dict.fromkeys(numbers)) if all(numbers) else ()


def _of_one_period(group: list[Figure], expected: dict[str, set[str]], notes: Notes) -> list[Figure]:
    if len(group) == 1 and not group[0].parts and group[0].use != Use.CHECK:
        return group
    group = _without_rivals(group, notes)
    if not any(figure.value is not None for figure in group if figure.use != Use.CHECK):
        for figure in group:
            if figure.use == Use.CHECK and figure.value is not None:
                _leave_out(figure, "only_checks", notes)
                notes.warn_once(figure.origin, say("only_in_phase", label=figure.label))
        return []
    used = {level for figure in group for level, _ in figure.parts}
    return _combined(group, tuple(level for level in LEVELS if level in used), expected, notes)


def _without_rivals(group: list[Figure], notes: Notes) -> list[Figure]:
    """Those of the lowest rank, the metered before the billed. A blank among them is not made up from the others."""

    def order(figure: Figure) -> tuple[int, bool]:
        return figure.rank, figure.use == Use.BILLED

    best = min(map(order, [figure for figure in group if figure.use != Use.CHECK] or group))
    kept = [figure for figure in group if order(figure) <= best]
    for rival in (figure for figure in group if order(figure) > best and figure.value is not None):
        is_billed = rival.use == Use.BILLED
        _leave_out(rival, "settled" if is_billed else "rival", notes, Fate.CHECKED if is_billed else Fate.LEFT_OUT)
        metered = next((each for each in kept if each.parts == rival.parts and each.value is not None), None)
        if is_billed and metered and _differ(metered, [rival]):
            facts = {"metered": plain(metered.value or Decimal(0)), "billed": plain(rival.value or Decimal(0))}
            notes.warn(
                rival.origin, say("billed_differs", label=metered.label, unit=READINGS[rival.name].unit, **facts)
            )
    return kept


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
    if wholes and wholes[0].typed and wholes[0].value is not None:
        # Whatever the parts lack, the whole counts, so there is nothing to say of them.
        _check_whole(wholes[0], [_combined(own, levels[1:], {}, Notes())[0] for own in by_part.values()], notes)
        for figure in (figure for own in by_part.values() for figure in own if figure.value is not None):
            _leave_out(figure, "in_the_whole", notes, Fate.CHECKED)
        return wholes
    # Each phase has lines of its own, but all have the same tariffs. An entry of a ledger has what it has.
    inner = {} if levels[0] == "entry" else expected | ({"line": set[str]()} if len(by_part) > 1 else {})
    parts = [_combined(own, levels[1:], inner, notes)[0] for own in by_part.values()]
    is_short = bool(expected.get(levels[0], set()) - set(by_part))
    return [_sum(parts, levels[0], is_short, notes)]


def _once(group: list[Figure], notes: Notes) -> list[Figure]:
    """The first of figures that should be one. A repeat may be rounded otherwise; any other is refused."""
    first, *others = sorted([f for f in group if f.value is not None] or group[:1], key=lambda figure: figure.slack)
    for other in others:
        if _differ(first, [other]):
            cause = say("part_twice", label=other.label, period=other.period, other=first.origin.text)
        elif first.beside != other.beside and first.origin.sheet == other.origin.sheet and first.label == other.label:
            cause = say("same_or_another", label=other.label, other=first.origin.text)
        else:
            _leave_out(other, "repeated", notes, Fate.CHECKED)
            continue
        notes.refuse(other.origin, cause, "map")
        notes.mark(other.spots, Fate.QUESTION, cause)
    return [first]


def _differ(whole: Figure, parts: list[Figure]) -> bool:
    """By more than rounding explains."""
    added = sum((part.value for part in parts if part.value), Decimal(0))
    slack = max(whole.slack, parts[0].slack) if len(parts) == 1 else sum((p.slack for p in parts), whole.slack)
    return abs(added - (whole.value or Decimal(0))) > slack


def _leave_out(figure: Figure, why: str, notes: Notes, fate: Fate = Fate.LEFT_OUT) -> None:
    if not notes.leave_out_more(figure.label, reason(why)):
        notes.leave_out(figure.origin, figure.label, reason(why))
    notes.mark(figure.spots, fate, reason(why))


def _check_whole(whole: Figure, parts: list[Figure], notes: Notes) -> None:
    values = [part.value for part in parts if part.value is not None]
    if len(values) == len(parts) > 1 and READINGS[whole.name].over_time == "sum" and _differ(whole, parts):
        facts = {"stated": plain(whole.value or Decimal(0)), "sum": plain(sum(values, Decimal(0)))}
        doubt = say("parts_differ", label=whole.label, period=whole.period, unit=READINGS[whole.name].unit, **facts)
        notes.warn(whole.origin, doubt)


def _sum(parts: list[Figure], level: str, is_short: bool, notes: Notes) -> Figure:
    first, quantity = parts[0], READINGS[parts[0].name]
    values = [part.value for part in parts if part.value is not None]
    if is_short or len(values) < len(parts):
        if values:
            notes.warn(first.origin, say("part_missing", label=quantity.label, period=first.period))
        for part in parts:
            notes.mark(part.spots, Fate.LEFT_OUT, reason("incomplete"))
        return replace(first, value=None)
    if len(parts) == 1:
        if level not in _OPEN_LEVELS:
            notes.warn(Origin(first.origin.file), say("one_part", label=quantity.label))
        return first
    if level == "meter" and any(a and abs(a - b) <= a * _TWIN_METERS for a, b in combinations(values, 2)):
        notes.refuse(first.origin, say("twin_meters", label=first.label, period=first.period))
    spots = tuple(spot for part in parts for spot in part.spots)
    if quantity.over_time == "mean" and level in ("entry", "shift"):
        typed = f"({' + '.join(part.typed for part in parts)}) / {len(parts)}"
        origin = replace(first.origin, cell=" + ".join(part.origin.cell for part in parts))
        return replace(
            first, value=round(sum(values, Decimal(0)) / len(values), 6), typed=typed, origin=origin, spots=spots
        )
    if quantity.over_time != "sum":  # A concentration or a temperature does not add up. The highest earns least.
        notes.warn(Origin(first.origin.file), say("highest_part", label=quantity.label))
        for part in parts:
            notes.mark(part.spots, Fate.CHECKED)
        return parts[values.index(max(values))]
    notes.warn(Origin(first.origin.file), say(f"added.{level}", label=quantity.label))
    sheets, units = (
        list(dict.fromkeys(each)) for each in ([p.origin.sheet for p in parts], [p.unit for p in parts if p.unit])
    )
    return replace(
        first,
        label=" + ".join(dict.fromkeys(part.label for part in parts)),
        value=sum(values, Decimal(0)),
        typed=" + ".join(part.typed if len(units) == 1 else f"{part.typed} {part.unit}" for part in parts),
        unit=units[0] if len(units) == 1 else "",
        origin=Origin(first.origin.file, " + ".join(sheets), " + ".join(part.origin.cell for part in parts)),
        source=", ".join(dict.fromkeys(part.source for part in parts if part.source)),
        slack=sum((part.slack for part in parts), Decimal(0)),
        estimated=any(part.estimated for part in parts),
        spots=spots,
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
