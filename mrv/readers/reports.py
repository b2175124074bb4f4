"""Production reports, long tables and meter settlements: any table of figures by month or by day."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from decimal import Decimal

from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY, Period
from methodologies.vocabulary import READINGS
from mrv.readers.axes import axes_of
from mrv.readers.captions import Captions, captions_of
from mrv.readers.cells import Cell, cell_range, is_blank, is_figure, number, rounding, shown
from mrv.readers.entries import Entry, entries_of
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.registers import metered
from mrv.readers.layout.totals import Total, check_totals
from mrv.readers.meanings import REGISTER_ROLES, Meaning
from mrv.readers.notes import Unreadable
from mrv.readers.options import EVERY
from mrv.readers.page import Page
from mrv.readers.tables import DATE_ROLES, Table
from mrv.readers.vocabulary.labels import key, mentions, pattern
from mrv.readers.vocabulary.units import conversion, find_unit, fits, units_of
from mrv.records import Kind, plain

say = Catalog("mrv.readers", "tables")


@dataclass
class Reports:
    """Reads the reports on one sheet."""

    page: Page
    figures: list[Figure] = field(default_factory=list)
    _totals: list[Total] = field(default_factory=list)
    _closing: dict[object, Decimal] = field(default_factory=dict)
    _faulty: set[str] = field(default_factory=set)
    _units: dict[tuple[Meaning, tuple[str, ...]], tuple[str, Decimal] | None] = field(default_factory=dict)

    def read(self, table: Table) -> None:
        page = self.page
        table = table.turned() if _is_long_across(page, table) else table
        captions = captions_of(page, table)
        if planned := next((text for text in captions.about[:-1] if mentions("not_actual", text)), None):
            page.notes.leave_out(page.sheet.origin, shown(planned), say("aside.plan"))
            return
        headings = [cell.text for row in table.header for cell in row] + [row[0].text for row in table.body]
        has_registers = any(page.labels.tag(text).role in REGISTER_ROLES for text in headings)
        named = {tag.name: tag for cell in table.header[-1] if (tag := page.labels.tag(cell.text)).name}
        if has_registers and len(named) == 1:  # 上期示数, 本期示数, 倍率, 上网电量
            captions = replace(captions, name=named.popitem()[1])
        is_settlement = has_registers or mentions("settlement", *captions.about, *headings[:1])
        entries = entries_of(page, table, axes_of(page, table, captions, is_settlement), captions)
        for group in _grouped(self._usable(entries)):
            self._read_group(group, captions, is_settlement)

    def finish(self) -> list[Figure]:
        totals = [total for total in self._totals if total.name not in self._faulty]
        check_totals(totals, self.figures, self.page.notes)
        return self.figures

    def _usable(self, entries: list[Entry]) -> list[Entry]:
        """Without those that only share a reading's name: beside 柴油 in t, 柴油 in 元 is its cost."""

        def is_foreign(meaning: Meaning) -> bool:
            return any(find_unit(unit) and not fits(meaning.name, unit) for unit in meaning.units)

        proper = {entry.meaning.name for entry in entries if not is_foreign(entry.meaning)}
        usable, clocks = [], defaultdict(set)
        first_of: dict[Cell, Entry] = {}
        for entry in entries:
            meaning, day = entry.meaning, replace(entry.stamp, clock=None)
            clocks[day].add(entry.stamp.clock)
            first = first_of.setdefault(entry.cell, entry)
            if is_foreign(meaning) and meaning.name in proper:
                self.page.leave_out(
                    meaning.cell or entry.cell, f"{meaning.label} ({meaning.units[0]})", say("aside.other")
                )
            elif first is not entry and entry.cell.text and meaning.role != "multiplier":
                if (first.stamp, first.meaning.name) != (entry.stamp, meaning.name) and not entry.is_sum:
                    self.page.refuse(entry.cell, say("merged_figure", text=shown(entry.cell.text)))
            elif len(clocks[day]) > 1:
                self.page.notes.refuse(self.page.sheet.origin, say("by_the_hour", label=shown(meaning.label)))
            else:
                usable.append(entry)
        return usable

    def _read_group(self, group: dict[str, Entry], captions: Captions, is_settlement: bool) -> None:
        """The cells of one figure: a single one, or a meter's registers with the energy that they give."""
        if "settled" in group:
            settled = group.pop("settled")
            if (counted := group.setdefault("value", settled)) is not settled:
                self._set_billed_aside(settled, counted)
        entry = group.get("value") or group.get("current") or next(iter(group.values()))
        if entry.is_sum:
            self._read_total(entry, captions)
            return
        period = self._period(entry)
        if period is None:
            return
        if entry.meaning.span == "day" and period.days > 1:
            self.page.leave_out(entry.meaning.cell or entry.cell, entry.meaning.label, say("aside.one_day"))
            return
        if "invoice" in dict(entry.meaning.parts):  # A ledger of invoices has no row for a day without one.
            period, is_settlement = period.whole_month, True
        kind: Kind = "day" if period.days == 1 else "settlement" if is_settlement else "month"
        parts = tuple({**dict(captions.parts), **dict(entry.meaning.parts)}.items())
        origin = self.page.sheet.at(entry.cell.address)
        blank = Figure(entry.meaning.name, entry.meaning.label, period, kind, None, "", "", origin, parts)
        filled = {role: each for role, each in group.items() if not is_blank(each.cell.text)}
        if filled.keys() & {"previous", "current"} or {"multiplier", "value"} <= filled.keys():
            figure = self._from_registers(blank, filled, entry, captions)
        else:
            figure = self._from_value(blank, entry, captions) if "value" in group else blank
        if figure is None:
            self._faulty.add(blank.name)
        self.figures.append(replace(figure or blank, source=entry.source, beside=entry.beside))

    def _set_billed_aside(self, billed: Entry, counted: Entry) -> None:
        label, texts = shown(billed.meaning.label), (counted.cell.text, billed.cell.text)
        self.page.leave_out(billed.cell, label, say("aside.settled"))
        if texts[0] != texts[1] and billed.meaning.units == counted.meaning.units and all(map(is_figure, texts)):
            self.page.warn(billed.cell, say("billed_differs", label=label, metered=texts[0], billed=texts[1]))

    def _period(self, entry: Entry) -> Period | None:
        try:
            return entry.stamp.period
        except Unreadable as error:
            if not (entry.stamp.year and entry.stamp.month):
                if not is_blank(entry.cell.text):
                    self.page.notes.refuse(self.page.sheet.origin, error.cause)
            elif entry.cell.text.strip("0.") and not is_blank(entry.cell.text):  # A form has 31 days in any month.
                self.page.refuse(entry.cell, error.cause)
            return None

    def _from_value(self, blank: Figure, entry: Entry, captions: Captions) -> Figure | None:
        if is_blank(entry.cell.text):
            if self.page.options.blank_is_zero and READINGS[blank.name].over_time == "sum":
                self.page.notes.warn(self.page.sheet.origin, say("blank_as_zero", label=shown(blank.label)))
                return replace(blank, value=Decimal(0), unit=next(iter(entry.meaning.units), ""))
            self.page.leave_out(entry.cell, blank.label, say("aside.blank"))
            return blank
        typed, unit = self._number(entry, blank), self._unit(entry, captions)
        if typed is None or unit is None:
            return None
        return replace(
            blank, value=typed * unit[1], typed=entry.cell.text, unit=unit[0], slack=rounding(typed) * unit[1]
        )

    def _from_registers(
        self, blank: Figure, cells: dict[str, Entry], entry: Entry, captions: Captions
    ) -> Figure | None:
        numbers = {role: self._number(each, blank) for role, each in cells.items()}
        if captioned := next(filter(None, map(pattern("multiplier").search, captions.texts)), None):
            numbers.setdefault("multiplier", Decimal(captioned[1].replace(",", "")))
        if lacking := [role for role in REGISTER_ROLES if role not in numbers]:
            self.page.refuse(entry.cell, say(f"lacks.{lacking[0]}", label=shown(blank.label), period=blank.period))
        unit = self._unit(entry, captions)
        known = {role: value for role, value in numbers.items() if value is not None}
        if unit is None or lacking or len(known) < len(numbers):
            return None
        # Registers count kWh, also on a sheet that states the energy in 万kWh.
        size = found.size if (found := find_unit(unit[0])) else Decimal(1)
        stated = [known["value"], known["value"].scaleb(size.adjusted())] if "value" in known else []
        try:
            energy, working = metered(known["previous"], known["current"], known["multiplier"], stated)
        except Unreadable as error:
            self.page.refuse(entry.cell, self._about(blank, error.cause))
            return None
        if known["current"] < known["previous"]:
            self.page.warn(entry.cell, self._about(blank, say("rolled_over", working=working)))
        self._check_continuity(blank, cells["previous"].cell, known["previous"], known["current"])
        amount = known.get("value", energy)
        origin = self.page.sheet.at(cell_range(each.cell for each in cells.values()))
        typed = working if amount == energy else f"{plain(amount)} ≈ {working}"
        return replace(
            blank, value=amount * unit[1], typed=typed, unit=unit[0], origin=origin, slack=rounding(amount) * unit[1]
        )

    def _check_continuity(self, figure: Figure, cell: Cell, previous: Decimal, current: Decimal) -> None:
        last = self._closing.get((figure.name, figure.parts, figure.period.start - DAY))
        if last is not None and last != previous:
            self.page.warn(cell, self._about(figure, say("register_jumps", previous=plain(previous), last=plain(last))))
        self._closing[figure.name, figure.parts, figure.period.end] = current

    def _read_total(self, entry: Entry, captions: Captions) -> None:
        meaning, origin = entry.meaning, self.page.sheet.at(entry.cell.address)
        if is_blank(entry.cell.text) or meaning.role in REGISTER_ROLES:
            return
        self.page.leave_out(entry.cell, "", say("aside.total"))
        try:
            typed, (_, factor) = number(entry.cell.text, self.page.style), self._find_unit(meaning, captions)
        except Unreadable:
            return  # Whatever is wrong with a total is wrong with a figure that it adds up, or does not matter.
        parts = tuple({**dict(captions.parts), **dict(meaning.parts)}.items())
        is_open = (
            meaning.is_running and not (meaning.span == "month" and not entry.stamp.day) and not self._from_january()
        )
        slack, after = rounding(typed) * factor, len(self.figures)
        self._totals.append(
            Total(meaning.name, meaning.label, parts, typed * factor, slack, entry.stamp, after, is_open, origin)
        )

    def _from_january(self) -> bool:
        return bool(self.figures) and self.figures[0].period == Period.month(self.figures[0].period.start.year, 1)

    def _number(self, entry: Entry, figure: Figure) -> Decimal | None:
        try:
            return number(entry.cell.text, self.page.style)
        except Unreadable as error:
            self.page.refuse(entry.cell, self._about(figure, error.cause))
            return None

    def _about(self, figure: Figure, cause: Text) -> Text:
        return say("about", label=shown(figure.label), period=figure.period, cause=cause)

    def _unit(self, entry: Entry, captions: Captions) -> tuple[str, Decimal] | None:
        """The unit as written, and the factor into the reading's own."""
        which = (entry.meaning, tuple(captions.texts))
        if which not in self._units:
            try:
                self._units[which] = self._find_unit(entry.meaning, captions)
            except Unreadable as error:
                self._units[which] = None
                option = "density" if error.cause.code == "no_density" else "unit"
                self.page.refuse(entry.meaning.cell or entry.cell, error.cause, option)
        return self._units[which]

    def _find_unit(self, meaning: Meaning, captions: Captions) -> tuple[str, Decimal]:
        if len({find_unit(unit) or unit for unit in meaning.units}) > 1:
            raise Unreadable(say("two_units", label=shown(meaning.label), one=meaning.units[0], other=meaning.units[1]))
        names, densities = [meaning.label, meaning.name], self.page.options.densities
        usual = units_of(meaning.name, with_density=True)
        unit = self.page.unit(names, next(iter(meaning.units), ""), captions.texts, usual)
        density = next(filter(None, (densities.get(key(name)) for name in [*names, EVERY])), None)
        factor = conversion(meaning.name, unit, density)
        if meaning.name == "wastewater" and fits("waste_fed", unit):
            self.page.notes.warn(self.page.sheet.origin, say("tonnes_of_water", label=shown(meaning.label)))
        return unit, factor


def _is_long_across(page: Page, table: Table) -> bool:
    """Whether its headings (period, reading, value, unit) run down the first column."""
    down = {page.labels.tag(row[0].text).role for row in table.rows}
    across = {page.labels.tag(cell.text).role for cell in table.header[0][1:]}
    return "item" in down and bool(down & DATE_ROLES) and bool(down & {"value", "current"}) and not across - {""}


def _grouped(entries: list[Entry]) -> list[dict[str, Entry]]:
    """The cells of each figure by their role."""
    groups: list[dict[str, Entry]] = []
    latest: dict[object, dict[str, Entry]] = {}
    for entry in entries:
        meaning = entry.meaning
        which = (meaning.name, meaning.parts, meaning.is_total, entry.stamp, entry.is_sum)
        if which not in latest or meaning.role in latest[which]:
            latest[which] = {}
            groups.append(latest[which])
        latest[which][meaning.role] = entry
    return groups
