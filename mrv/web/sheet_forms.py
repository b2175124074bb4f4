"""The forms beside a sheet: what each offers, and the change that it makes to the file's layout."""

from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Decimal
from typing import NoReturn, TypeVar

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Text
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.readers.cells import Area, number, text_of
from mrv.readers.dates import LONGEST_SPAN, period_from
from mrv.readers.layout import editing
from mrv.readers.layout.model import LEVELS, Correction, Dates, Heading, Kind, Layout, Place, Rule, Table, Use
from mrv.readers.layout.stored import meanings_in, value_meanings_in
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import key, meaning_label
from mrv.readers.vocabulary.units import LIQUID_FUELS, checked_density, conversion, unit_names
from mrv.web.forms import typed
from mrv.web.sheet_view import ChosenLine, SheetView
from mrv.web.wording import say

T = TypeVar("T")

#: In the list of meanings: leave its figures out.
SKIP = "-"
_OF_READINGS = ("mass", "energy", "heat", "volume", "normal_volume", "concentration", "temperature")
_OF_LOGS = ("normal_volume_rate", "normal_volume", "volume_rate", "volume", "mass_rate", "mass", "pressure")
_MEASURES = {
    Kind.SAMPLES: ("share", "mass"),
    Kind.TICKETS: ("mass",),
    Kind.LOG: (*_OF_LOGS, "gauge_pressure", "temperature", "share"),
}


def meaning_choices(kind: Kind, readings: Collection[str] = READINGS) -> dict[str, Text]:
    """Of the readings, only those of the project's methodology."""
    return {name: meaning_label(name) for name in meanings_in(kind) if name in readings or name not in READINGS}


def word_choices(kind: Kind) -> dict[str, Text]:
    return {name: meaning_label(name) for name in value_meanings_in(kind)}


def unit_choices(kind: Kind, chosen: str = "") -> list[str]:
    return list(dict.fromkeys([*filter(None, [chosen]), *unit_names(*_MEASURES.get(kind, _OF_READINGS))]))


def worded(family: str) -> dict[str, Text]:
    """The choices of one of the other lists."""
    names: dict[str, Collection[str]] = {
        "use": [use for use in Use if use not in (Use.SKIP, Use.ASK)],
        "heading": list(Heading),
        "kind": list(Kind),
        "dates": [dates for dates in Dates if dates != Dates.ASK],
        "level": [level for level in LEVELS if level not in ("entry", "invoice")],
    }
    return {str(name): say(f"sheet.{family}.{name}") for name in names[family]}


def changed_layout(view: SheetView) -> Layout:
    """By the form that was sent."""
    layout, action = view.content.layout, typed("action")
    if action in ("read_sheet", "leave_sheet"):
        return editing.with_sheet(layout, view.name, is_read=action == "read_sheet")
    if action == "draw":
        cells = Area.of(typed("cells")) or _refuse("cells", say("sheet.not_cells"))
        return editing.with_drawn_table(layout, view.name, cells, Kind(_one_of("kind", list(Kind))))
    if action in ("cell", "undo") and view.cell:
        correction = _correction(view, view.cell) if action == "cell" else None
        return editing.with_correction(layout, view.name, view.cell, correction)
    if view.placed:
        table, place = view.placed
        if action == "rule" and view.line:
            return _with_rule(layout, table, view.line)
        if action == "heading" and view.line:
            role = _one_of("heading", ["", *Heading])
            return editing.with_heading(layout, table, place, view.line.name, Heading(role) if role else None)
        if action == "word" and view.word:
            return editing.with_value(
                layout, table.kind, view.word, _one_of("stands_for", value_meanings_in(table.kind))
            )
        if action == "table":
            return _with_table(layout, table, place)
    raise Refusal(say("sheet.stale"))


def _refuse(field: str, cause: Text) -> NoReturn:
    raise Refusal(Problem(cause, field=field))


def _one_of(field: str, known: Collection[str]) -> str:
    return typed(field) if typed(field) in known else _refuse(field, say("sheet.choose"))


def _read(field: str, parse: Callable[[str], T]) -> T | None:
    try:
        return parse(text_of(typed(field))) if typed(field) else None
    except Unreadable as error:
        _refuse(field, error.cause)


def _check_unit(field: str, means: str, unit: str) -> None:
    if means in READINGS and unit:
        _read(field, lambda _text: conversion(means, unit, Decimal(1)))


def _with_rule(layout: Layout, table: Table, chosen: ChosenLine) -> Layout:
    if chosen.line is None or chosen.rule is None:
        raise Refusal(say("sheet.stale"))
    line, before = chosen.line, chosen.rule
    means, unit = _one_of("means", ["", SKIP, *meanings_in(table.kind)]), text_of(typed("unit"))
    if means == SKIP:
        rule = Rule(use=Use.SKIP, why="ignored")
    else:
        _check_unit("unit", means, unit)
        level = _one_of("level", ["", *LEVELS])
        parts = before.parts if level in dict(before.parts) else ((level, key(line.key)),) if level else ()
        use = Use(_one_of("use", ["", *worded("use")]) or Use.COUNT)
        # What a person chooses holds over the rivals that detection found.
        rank = before.rank if (means, use) == (before.means, before.use) else -1 if means else 0
        rule = Rule(means, unit, use, parts=parts, rank=rank, multiplier=_read("multiplier", number))
    layout = editing.with_rule(layout, table, line.key, rule, is_row=chosen.is_row)
    return _with_density(layout, rule.means or table.rule.means)


def _with_density(layout: Layout, means: str) -> Layout:
    density = _read("density", checked_density)
    return editing.with_density(layout, means, density) if density and means in LIQUID_FUELS else layout


def _with_table(layout: Layout, table: Table, place: Place) -> Layout:
    period = _read("period", period_from)
    changed = table
    if table.kind in (Kind.READINGS, Kind.SETTLEMENT):
        means, unit = _one_of("table_means", ["", SKIP, *READINGS]), text_of(typed("table_unit"))
        _check_unit("table_unit", means, unit)
        rule = replace(table.rule, means=means, use=Use.COUNT if table.rule.use == Use.SKIP else table.rule.use, why="")
        starts = typed("month_starts") or "1"
        if not (starts.isdecimal() and 1 <= int(starts[:3]) <= 28):
            _refuse("month_starts", say("sheet.not_a_day"))
        changed = replace(
            table,
            kind=Kind.SETTLEMENT if typed("settlement") else Kind.READINGS,
            rule=Rule(use=Use.SKIP, why="ignored") if means == SKIP else rule,
            units={**table.units, means: unit} if means in READINGS and unit else table.units,
            dates=Dates(_one_of("dates", ["", *worded("dates")]) or Dates.ASK),
            month_starts=int(starts),
        )
    layout = _with_density(editing.with_changes(layout, table, changed), changed.rule.means)
    return layout if period == place.period else editing.with_period(layout, place, period)


def _correction(view: SheetView, cell: Area) -> Correction:
    way, reason = _one_of("way", ["skip", "value", "reading"]), " ".join(typed("why").split())
    if not reason:
        _refuse("why", say("sheet.needs_reason"))
    value = text_of(typed("value")) if way != "skip" else ""
    if way == "value" and not value:
        _refuse("value", say("sheet.needs_value"))
    earlier = view.corrections.get(cell[:2])
    correction = Correction(view.name, cell, reason, value or None, was=earlier.was if earlier else view.text)
    if way != "reading":
        return correction
    means, unit = _one_of("cell_means", READINGS), _one_of("cell_unit", unit_choices(Kind.READINGS))
    _read("cell_unit", lambda _text: conversion(means, unit))
    period: Period | None = _read("cell_period", period_from)
    if period is None or period.days > LONGEST_SPAN:
        _refuse("cell_period", say("sheet.needs_period"))
    return replace(correction, means=means, unit=unit, period=period)
