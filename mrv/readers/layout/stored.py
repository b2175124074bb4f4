"""A layout as plain tables and lists, which is how a database and a TOML file hold it. This is a stored format."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from typing import Any, TypeVar

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from methodologies.vocabulary import POINTS, READINGS, WASTE_TYPES
from mrv.readers.cells import Area, number, shown, text_of
from mrv.readers.dates import LONGEST_SPAN, period_from, period_text
from mrv.readers.layout.model import LEVELS, Correction, Dates, Heading, Kind, Layout, Place, Rule, Table, Use
from mrv.readers.notes import Unreadable
from mrv.readers.vocabulary.labels import IGNORE, spellings
from mrv.readers.vocabulary.units import checked_density

say = Catalog("mrv.readers", "layouts")

FORMAT = 1

T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)


def meanings_in(kind: Kind) -> list[str]:
    """What a row or a column of such a table may mean."""
    if kind in (Kind.TICKETS, Kind.LOG):
        return list(dict.fromkeys(spellings("ticket_headings" if kind == Kind.TICKETS else "log_headings").values()))
    return list(WASTE_TYPES if kind == Kind.SAMPLES else READINGS)


def value_meanings_in(kind: Kind) -> list[str]:
    """What a word in one of its cells may stand for."""
    sections = {Kind.TICKETS: ("cargoes", "statuses"), Kind.LOG: ("flames",), Kind.SAMPLES: ("points", "cell_words")}
    listed = [name for section in sections.get(kind, ("cell_words",)) for name in spellings(section).values()]
    return list(dict.fromkeys([*listed, *["total"] * (kind == Kind.LOG), IGNORE]))


def as_data(layout: Layout) -> dict[str, Any]:
    """Whatever has its default is left out."""
    return _said(
        format=FORMAT,
        file=layout.file,
        sha256=layout.sha256,
        encoding=layout.encoding,
        blank_is_zero=layout.blank_is_zero,
        left_out=dict(layout.left_out),
        table=[_table_data(table) for table in layout.tables],
        cell=[_correction_data(correction) for correction in layout.corrections],
    )


def _said(**entries: Any) -> dict[str, Any]:
    return {name: value for name, value in entries.items() if value}


def _table_data(table: Table) -> dict[str, Any]:
    places = [
        _said(sheet=p.sheet, cells=str(p.cells), period=p.period and period_text(p.period), period_from=p.source)
        for p in table.places
    ]
    data = _said(
        kind=str(table.kind),
        title=table.title,
        unit_note=table.unit_note,
        places=places,
        rule=_rule_data(table.rule),
        dates=str(table.dates) if table.dates != Dates.AS_WRITTEN else "",
        month_starts=table.month_starts if table.month_starts != 1 else 0,
        point=table.point,
        units=dict(table.units),
        densities={name: str(density) for name, density in table.densities.items()},
        headings={name: str(role) for name, role in table.headings.items()},
        rows={label: _rule_data(rule) for label, rule in table.rows.items()},
        columns={label: _rule_data(rule) for label, rule in table.columns.items()},
        values=dict(table.values),
    )
    switches = {"rollover": table.rollover, "every_shift_samples": table.every_shift_samples}
    return data | {name: False for name, is_on in switches.items() if not is_on}


def _rule_data(rule: Rule) -> dict[str, Any]:
    return _said(
        means=rule.means,
        unit=rule.unit,
        use=str(rule.use) if rule.use != Use.COUNT else "",
        why=rule.why,
        part=dict(rule.parts),
        rank=rule.rank,
        multiplier="" if rule.multiplier is None else str(rule.multiplier),
        estimated=rule.estimated,
    )


def _correction_data(fix: Correction) -> dict[str, Any]:
    period = fix.period and period_text(fix.period)
    data = _said(sheet=fix.sheet, cell=str(fix.cell), reason=fix.reason, means=fix.means, unit=fix.unit, period=period)
    return data | {name: text for name, text in (("value", fix.value), ("was", fix.was)) if text is not None}


def from_data(data: Mapping[str, Any]) -> Layout:
    """Every fault is refused at once, each with its place."""
    problems: list[Problem] = []
    top = _Entries(data, "", problems)
    if top.take("format", int, FORMAT) > FORMAT:
        raise Refusal(say("newer"))
    layout = Layout(
        file=top.take("file", str, ""),
        sha256=top.take("sha256", str, ""),
        encoding=top.take("encoding", str, ""),
        blank_is_zero=top.take("blank_is_zero", bool, False),
        left_out=top.by_name("left_out", lambda own, name: own.take(name, str, "") or "ignored"),
        tables=tuple(top.each("table", _table)),
        corrections=tuple(top.each("cell", _correction)),
    )
    top.finish()
    if problems:
        raise Refusal(*problems)
    return layout


class _Entries:
    """One table of the data. What is wrong with an entry is noted, and its default is given instead."""

    def __init__(self, data: Mapping[str, Any], path: str, problems: list[Problem]) -> None:
        self._data, self._path, self._problems = data, path, problems
        self._asked: list[str] = []

    def refuse(self, name: str, cause: Text) -> None:
        self._problems.append(Problem(cause, f"{self._path}{shown(name)}", "layout"))

    def take(self, name: str, kind: type[T], default: T) -> T:
        self._asked.append(name)
        value = self._data.get(name, default)
        if type(value) is kind:
            return value
        self.refuse(name, say(f"must_be.{kind.__name__}"))
        return default

    def read(self, name: str, parse: Callable[[str], T]) -> T | None:
        """From text, or from a number or a date that was typed without its quotation marks."""
        self._asked.append(name)
        try:
            return None if self._data.get(name, "") == "" else parse(text_of(self._data[name]))
        except Unreadable as error:
            self.refuse(name, error.cause)
            return None

    def one_of(self, name: str, known: Collection[str], default: str = "") -> str:
        text = self.take(name, str, default)
        if text == default or text in known:
            return text
        self.refuse(name, say("unknown", text=shown(text), way_out=suggest(text, [k for k in known if "." not in k])))
        return default

    def choice(self, name: str, default: Choice) -> Choice:
        return type(default)(self.one_of(name, list(type(default)), default.value))

    def area(self, name: str) -> Area:
        area = Area.of(self.take(name, str, ""))
        if area is None:
            self.refuse(name, say("not_cells"))
        return area or Area(0, 0, 0, 0)

    def inner(self, name: str) -> "_Entries":
        return _Entries(self.take(name, dict, {}), f"{self._path}{shown(name)}.", self._problems)

    def by_name(self, name: str, read: Callable[["_Entries", str], T]) -> dict[str, T]:
        inner = self.inner(name)
        return {each: read(inner, each) for each in inner._data}

    def each(self, name: str, read: Callable[["_Entries"], T]) -> list[T]:
        found = []
        for at, item in enumerate(self.take(name, list, []), 1):
            if isinstance(item, dict):
                found.append(read(inner := _Entries(item, f"{self._path}{name}[{at}].", self._problems)))
                inner.finish()
            else:
                self.refuse(name, say("must_be.dict"))
        return found

    def finish(self) -> None:
        for name in self._data.keys() - set(self._asked):
            self.refuse(name, say("unknown", text=shown(name), way_out=suggest(name, self._asked)))


def _table(entries: _Entries) -> Table:
    kind = entries.choice("kind", Kind.READINGS)
    meanings = meanings_in(kind)
    of_all = {Kind.TICKETS: ["void", "outgoing"], Kind.LOG: ["methane_flared"]}.get(kind, meanings)
    table = Table(
        kind,
        tuple(entries.each("places", _place)),
        headings=entries.by_name("headings", _heading),
        rows=entries.by_name("rows", lambda own, label: _rule(own.inner(label), meanings)),
        columns=entries.by_name("columns", lambda own, label: _rule(own.inner(label), meanings)),
        rule=_rule(entries.inner("rule"), of_all),
        dates=entries.choice("dates", Dates.AS_WRITTEN),
        month_starts=entries.take("month_starts", int, 1),
        rollover=entries.take("rollover", bool, True),
        every_shift_samples=entries.take("every_shift_samples", bool, True),
        point=entries.one_of("point", POINTS),
        units=entries.by_name("units", lambda own, name: own.take(name, str, "")),
        densities=entries.by_name("densities", lambda own, name: own.read(name, checked_density) or Decimal(0)),
        values=entries.by_name("values", lambda own, text: own.one_of(text, value_meanings_in(kind), "?")),
        title=entries.take("title", str, ""),
        unit_note=entries.take("unit_note", str, ""),
    )
    if not table.places:
        entries.refuse("places", say("no_places"))
    if not 1 <= table.month_starts <= 28:
        entries.refuse("month_starts", say("not_a_day"))
    return table


def _place(entries: _Entries) -> Place:
    sheet, cells = entries.take("sheet", str, ""), entries.area("cells")
    return Place(sheet, cells, entries.read("period", period_from), entries.take("period_from", str, ""))


def _heading(entries: _Entries, name: str) -> Heading:
    if not re.fullmatch(r"[A-Z]{1,3}|[1-9][0-9]{0,6}", name):
        entries.refuse(name, say("not_a_line"))
    return entries.choice(name, Heading.NOTE)


def _rule(entries: _Entries, meanings: Collection[str]) -> Rule:
    parts = entries.by_name("part", lambda own, level: own.read(level, str) or "")
    for level in parts.keys() - set(LEVELS):
        entries.refuse(f"part.{level}", say("unknown", text=shown(level), way_out=suggest(level, LEVELS)))
    rule = Rule(
        means=entries.one_of("means", meanings),
        unit=entries.take("unit", str, ""),
        use=entries.choice("use", Use.COUNT),
        why=entries.take("why", str, ""),
        parts=tuple(parts.items()),
        rank=entries.take("rank", int, 0),
        multiplier=entries.read("multiplier", number),
        estimated=entries.take("estimated", bool, False),
    )
    entries.finish()
    # Giving a meaning is the answer to the question, whether or not its mark was deleted.
    return replace(rule, use=Use.COUNT, why="") if rule.use == Use.ASK and rule.means else rule


def _correction(entries: _Entries) -> Correction:
    period: Period | None = entries.read("period", period_from)
    fix = Correction(
        entries.take("sheet", str, ""),
        entries.area("cell"),
        entries.take("reason", str, "").strip(),
        entries.read("value", str),
        entries.one_of("means", READINGS),
        entries.take("unit", str, ""),
        period,
        entries.read("was", str) or "",
    )
    if not fix.reason:
        entries.refuse("reason", say("needs_reason"))
    if fix.cell[:2] != fix.cell[2:]:
        entries.refuse("cell", say("one_cell"))
    if fix.means and (period is None or period.days > LONGEST_SPAN):
        entries.refuse("period", say("needs_period"))
    return fix
