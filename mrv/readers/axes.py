"""What each row and each column of a report says about its figures.

A figure's meaning is put together from both, so it does not matter which way a table is turned, nor whether it
is wide or long.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from methodologies.core.text import Catalog, Text
from mrv.readers.captions import Captions
from mrv.readers.cells import Cell, is_blank, is_figure, shown
from mrv.readers.dates import Stamp, spanned, stamps_of
from mrv.readers.notes import Unreadable
from mrv.readers.page import Page
from mrv.readers.tables import DATE_ROLES, Row, Table, counts_up
from mrv.readers.vocabulary.labels import Tag, key, mentions, pattern
from mrv.readers.vocabulary.units import find_unit, split_unit

say = Catalog("mrv.readers", "tables")

_NESTED_ROLES = DATE_ROLES | {"item", "time_of_use", "meter", "part"}
_STUB_ROLES = _NESTED_ROLES | {"unit", "invoice", "source", "aside"}


@dataclass
class Axis:
    """One row's or one column's labels, outermost first, and its date.

    `fault` is a date that cannot be read. `is_carried` says that the date was left blank, for the one above.
    A row that `is_section` has a label alone, which heads the rows below it. `beside` is what it has in columns
    whose headings are not known.
    """

    tags: list[tuple[Cell, Tag]] = field(default_factory=list)
    stamp: Stamp | None = None
    role: str = ""
    fault: tuple[Cell | None, Text] | None = None
    is_carried: bool = False
    is_section: bool = False
    source: str = ""
    beside: str = ""

    def date(self, cell: Cell, stamp: Stamp | Text, role: str) -> None:
        """Take one more piece of the date: year, month and day may each have a cell."""
        if isinstance(stamp, Text):
            self.fault = self.fault or (cell, stamp)
        elif self.stamp is None:
            self.stamp, self.role = stamp, role
        else:
            inner, outer = sorted([self.stamp, stamp], key=lambda s: (not s.day, not s.month))
            if any(a and b and a != b for a, b in ((inner.year, outer.year), (inner.month, outer.month))):
                self.fault = self.fault or (cell, say("two_dates"))
            self.stamp, self.role = inner.within(outer), role if inner is stamp else self.role


@dataclass(frozen=True)
class Axes:
    """`columns` are those of figures, by their place in a row."""

    rows: list[Axis]
    columns: dict[int, Axis]


def axes_of(page: Page, table: Table, captions: Captions, is_settlement: bool) -> Axes:
    columns = _column_axes(page, table, captions)
    stubs = {column: role for column, axis in columns.items() if (role := _stub_role(page, table, column, axis))}
    rows = [Axis() for _ in table.body]
    lines = _carried_down(table.body, stubs)
    _date_rows(page, table, rows, lines, stubs, is_settlement)
    _label_rows(page, table, rows, lines, stubs)
    columns = {column: axis for column, axis in columns.items() if column not in stubs}
    for axes in (rows, list(columns.values())):
        for axis in axes:
            if axis.stamp and (axis.stamp.month or axis.stamp.day):  # 一季度 over 1月 only groups the months.
                axis.tags = [(cell, tag) for cell, tag in axis.tags if not mentions("season", tag.text)]
        _complete_dates(axes, captions)
    _inherit_names(rows)
    return Axes(rows, columns)


def _parsed(page: Page, cells: Sequence[Cell], hint: str) -> list[tuple[Stamp | Text | None, Tag | None]]:
    """Each cell of a line as a date, a label, or both: ``1月小计``."""
    dates, labels = [], []
    for cell in cells:
        text, unit = split_unit(cell.text) if not cell.text[-1:].isdigit() else (cell.text, "")
        both = pattern("dated").match(text)
        if both and not page.labels.tag(both[2]).rest:
            dates.append(both[1])
            labels.append(both[2] + (f"({unit})" if unit else ""))
        else:
            dates.append("" if pattern("months").search(text) else text)
            labels.append(unit)
    parsed: list[tuple[Stamp | Text | None, Tag | None]] = []
    for cell, stamp, label in zip(cells, stamps_of(dates, hint), labels, strict=True):
        if pattern("months").search(cell.text) and stamp is None:
            parsed.append((None, Tag(cell.text, cell.text, running=True)))
        else:
            text = label if stamp else "" if is_blank(cell.text) else cell.text
            parsed.append((stamp, page.labels.tag(text) if text else None))
    return parsed


def _column_axes(page: Page, table: Table, captions: Captions) -> dict[int, Axis]:
    columns = {column: Axis() for column in range(len(table.header[0]))}
    for level, row in enumerate(table.header):
        hint = _header_hint(page, table.header[: level + 1], captions)
        for column, (stamp, tag) in enumerate(_parsed(page, row, hint)):
            if level and row[column] == table.header[level - 1][column]:
                continue
            if stamp:
                columns[column].date(row[column], stamp, hint)
            if tag:
                columns[column].tags.append((row[column], tag))
    return columns


def _header_hint(page: Page, header: list[Row], captions: Captions) -> str:
    """What the bare numbers in the last of these header rows are."""
    figures = [cell.text for cell in dict.fromkeys(header[-1]) if is_figure(cell.text)]
    roles = [page.labels.tag(cell.text).role for row in reversed(header) for cell in row if cell.text]
    role = next((role for role in roles if role in DATE_ROLES), "period")
    if counts_up(figures) and role in ("period", "date"):
        if len(figures) > 12 or mentions("daily", *captions.about):
            return "date"
        if len(figures) == 12 or mentions("monthly", *captions.about):
            return "month"
    return role


def _stub_role(page: Page, table: Table, column: int, axis: Axis) -> str:
    """The role of a column that describes figures. ``text`` is one whose heading is not known."""
    tags = [tag for _, tag in axis.tags]
    cells = [cell.text for row in table.body if not is_blank((cell := row[column]).text)]
    roles = [tag.role for tag in tags if tag.role in _STUB_ROLES and not tag.qualifies]
    has_figures = sum(map(is_figure, cells)) * 2 > len(cells)
    is_dated = axis.stamp is not None and bool(axis.stamp.month or axis.stamp.day or has_figures)
    if is_dated or axis.fault or any(tag.name or tag.ignored or tag.other for tag in tags):
        return ""
    if any(page.labels.tag(text).name for text in cells) and not has_figures:
        return "aside" if roles[-1:] in (["aside"], ["source"]) and column else "item"
    last = tags[-1] if tags else Tag("")
    if roles and last.role in _STUB_ROLES and not (has_figures and last.role == "item" and column):
        return roles[0] if roles[-1] == "unit" else roles[-1]  # The heading of a row of units stands here too.
    if last.role and last.role not in _STUB_ROLES:
        return ""
    dates = sum(isinstance(stamp, Stamp) for stamp in stamps_of(cells))
    if dates * 2 > len(cells) and (not column or not has_figures):
        return "period" if not column else "other_date"
    if has_figures or not cells:
        return ""
    if sum(bool(find_unit(text)) for text in cells) * 2 > len(cells):
        return "unit"
    return "item" if any((tag := page.labels.tag(text)).parts and not tag.rest for text in cells) else "text"


def _carried_down(body: list[Row], stubs: dict[int, str]) -> dict[int, list[Cell]]:
    """The describing columns. Where a narrower label follows it, a blank stands for the cell above."""
    lines = {column: [row[column] for row in body] for column in stubs}
    nested = [column for column, role in stubs.items() if role in _NESTED_ROLES]
    for depth, column in enumerate(nested):
        line = lines[column]
        for at in range(1, len(body)):
            inner = [body[at][narrower].text for narrower in nested[depth + 1 :]]
            starts_anew = any(lines[wider][at] != lines[wider][at - 1] for wider in nested[:depth])
            if not line[at].text and any(inner) and not starts_anew:
                line[at] = line[at - 1]
    return lines


def _date_rows(
    page: Page, table: Table, rows: list[Axis], lines: dict[int, list[Cell]], stubs: dict[int, str], is_settlement: bool
) -> None:
    dated = {column: role for column, role in stubs.items() if role in DATE_ROLES}
    if is_settlement and "month" in dated.values():  # Its other dates are those of reading the meter, or of billing.
        dated = {column: role for column, role in dated.items() if role in ("year", "month")}
    dated = dated or {column: "" for column, role in stubs.items() if role in ("item", "other_date")}
    ends: dict[int, dict[str, Stamp]] = {}
    for column, role in dated.items():
        for at, (stamp, tag) in enumerate(_parsed(page, lines[column], role)):
            axis, cell = rows[at], lines[column][at]
            if role in ("start", "end") and isinstance(stamp, Stamp):
                ends.setdefault(at, {})[role] = stamp
                _date_from_ends(axis, cell, ends[at])
            elif role and not stamp and is_figure(cell.text):
                axis.date(cell, say("not_a_date", text=shown(cell.text)), role)
                tag = None
            elif stamp:
                axis.date(cell, stamp, role)
                axis.is_carried |= not table.body[at][column].text
            if tag and (role or stamp):
                axis.tags.append((cell, tag))
            if stamp or role:
                lines[column][at] = cell._replace(text="")


def _date_from_ends(axis: Axis, cell: Cell, ends: dict[str, Stamp]) -> None:
    if len(ends) == 2:
        try:
            axis.date(cell, spanned(ends["start"].period.start, ends["end"].period.end), "period")
        except Unreadable as error:
            axis.date(cell, error.cause, "period")


def _label_rows(
    page: Page, table: Table, rows: list[Axis], lines: dict[int, list[Cell]], stubs: dict[int, str]
) -> None:
    section: list[tuple[Cell, Tag]] = []
    for at, (axis, row) in enumerate(zip(rows, table.body, strict=True)):
        for column, role in stubs.items():
            cell = lines[column][at]
            if role in ("source", "invoice"):
                axis.source = cell.text or axis.source
            elif role == "text":
                axis.beside += cell.text
            if role != "source" and not is_blank(cell.text) and (tag := _stub_tag(page, cell.text, role)):
                axis.tags.append((cell, tag))
        axis.tags = sorted(dict(axis.tags).items(), key=lambda tagged: (tagged[0].column, tagged[0].row))
        if len(filled := {cell for cell in row if cell.text}) == 1 and not (axis.stamp and axis.stamp.month):
            section, axis.is_section = _section(page, filled.pop(), section), True
        else:
            axis.tags[:0] = section


def _section(page: Page, cell: Cell, before: list[tuple[Cell, Tag]]) -> list[tuple[Cell, Tag]]:
    """A row with a label alone heads the rows below it. Only what narrows them down, or sets them aside, holds."""
    tag = page.labels.tag(cell.text)
    if tag.name or is_figure(cell.text):
        return before
    other = mentions("not_actual", cell.text) or (tag.other and len(key(cell.text)) <= 6)
    return [(cell, Tag(cell.text, parts=tag.parts, whole=tag.whole, running=tag.running, other=other))]


def _inherit_names(rows: list[Axis]) -> None:
    """A row that says only 其中:一期, or 累计, speaks of the row above it."""
    above = Axis()
    for axis in rows:
        if any(tag.name or tag.rest or tag.other or tag.ignored for _, tag in axis.tags):
            above = axis
        elif axis.stamp == above.stamp and any(tag.parts or tag.running for _, tag in axis.tags):
            axis.tags[:0] = [
                (cell, replace(tag, total=False)) for cell, tag in above.tags if tag.label and not tag.parts
            ]


def _stub_tag(page: Page, text: str, role: str) -> Tag | None:
    tag = page.labels.tag(text)
    if role == "item":
        return tag
    if role == "unit":
        return Tag(text, unit=tag.unit if not tag.label else text, total=tag.total and not tag.rest)
    if role == "aside":
        return tag if (tag.total or tag.running) and not tag.rest and not tag.name else None
    if role in ("meter", "invoice", "part", "time_of_use"):
        if (
            tag.name
            or ((tag.qualifies or not tag.label) and not tag.rest)
            or pattern("main_meter").fullmatch(key(text))
        ):
            return tag
        return Tag(text, parts=(("line" if role == "part" else role, re.sub("^0+", "", key(text))),))
    return replace(tag, rest="") if tag.qualifies else None


def _complete_dates(axes: list[Axis], captions: Captions) -> None:
    """``2019年11月, 12月, 1月``: a year or a month holds until the next, and the year turns after December."""
    dated = [(axis, s) for axis in axes if (s := axis.stamp) and (s.month or s.day or axis.is_section)]
    months = list(dict.fromkeys(stamp.month for _, stamp in dated if stamp.month))
    first = dated[0][1] if dated else Stamp()
    before = Stamp(captions.years[0] if len(captions.years) == 2 and months[:1] > months[-1:] else 0)
    allowed = {*captions.years, *(stamp.year for axis, stamp in dated if axis.is_section)}
    for axis, stamp in dated:
        if not stamp.year:
            turns_year = before.month == 12 and stamp.month == 1 and first.month != 1
            turns_month = not stamp.month and before.day - stamp.day > 20 and first.day > 1
            year = before.year and before.year + turns_year
            if turns_month or (turns_year and not year) or (year and captions.years and year not in allowed):
                axis.fault = axis.fault or (None, say("count_restarts"))
            stamp = stamp.within(Stamp(year, before.month))
        axis.stamp = before = stamp
