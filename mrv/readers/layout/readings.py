"""A table of readings as figures: reports, settlements, meter books and ledgers."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from decimal import Decimal

from methodologies.core.text import Catalog, joined
from methodologies.periods import Period
from methodologies.vocabulary import READINGS
from mrv.readers.cells import Cell, cell_range, is_blank, number, rounding, shown
from mrv.readers.grid import Grid
from mrv.readers.layout.crossing import Crossing, crossings
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.model import Dates, Heading, Kind, Parts, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.layout.periods import Calendar, When
from mrv.readers.layout.ruling import Ruling
from mrv.readers.layout.totals import Total
from mrv.readers.layout.unread import note_unread
from mrv.readers.layout.workings import Registers, Worked, from_stock
from mrv.readers.notes import Fate, Unreadable
from mrv.readers.vocabulary.units import conversion, find_unit, fits, stated_density, units_of
from mrv.records import Kind as RecordKind

say = Catalog("mrv.readers", "tables")
say_of_cells = Catalog("mrv.readers", "cells")

_AMOUNTS = (Use.COUNT, Use.TOTAL, Use.CHECK, Use.BILLED)
_SUMMED = frozenset({*_AMOUNTS, Use.RUNNING})
_FACTORS = (Use.MULTIPLIER, Use.DENSITY)
_WHOLES = (Use.TOTAL, Use.CHECK)
_REGISTERS = (Use.PREVIOUS, Use.CURRENT, Use.REGISTER)
_STOCKS = (Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END)
#: What is nothing while the plant stands still.
_STOPS_WITH_PLANT = ("waste_fed", "electricity_generated", "electricity_exported", "heat_generated")


@dataclass
class _Group:
    """The cells of one figure: a single one, or those that it is worked out from, by their use."""

    period: Period
    parts: Parts
    cells: dict[Use, Crossing] = field(default_factory=dict)

    @property
    def main(self) -> Crossing:
        return self.cells.get(Use.COUNT) or self.cells.get(Use.CURRENT) or next(iter(self.cells.values()))


class ReadingTable:
    """Adds a table's figures and totals to those of its sheet."""

    def __init__(self, page: Page, figures: list[Figure], totals: list[Total], registers: Registers) -> None:
        self._page, self._figures, self._totals, self._registers = page, figures, totals, registers
        self._groups: list[_Group] = []
        self._latest: dict[object, _Group] = {}
        #: The multipliers and densities that name no reading, by the line along which they hold.
        self._shared: dict[tuple[Use, str, int], Crossing] = {}
        self._seen: dict[Cell, tuple[object, ...]] = {}
        self._clocks: dict[tuple[Period, str, Parts], set[int | None]] = defaultdict(set)
        self._sums: list[tuple[Crossing, When, int]] = []

    def read(self, grid: Grid, ruling: Ruling) -> None:
        calendar = Calendar(self._page, ruling.lines)
        note_unread(self._page, grid, ruling, calendar)
        for crossing in crossings(self._page, grid, ruling):
            self._take(crossing, calendar)
        for group in self._groups:
            if Use.REGISTER in group.cells:
                self._note_register(group)
        before = len(self._figures)
        counts = [before]
        for group in self._groups:
            self._figures += self._figure(group)
            counts.append(len(self._figures))
        sums = [each for each in self._sums if self._has_number(each[0])]
        self._page.leave_out([crossing.cell for crossing, _, _ in sums], "", reason("total"))
        sums = [each for each in sums if each[0].row.rule.use in _SUMMED and each[0].column.rule.use in _SUMMED]
        self._page.mark([crossing.cell for crossing, _, _ in sums], Fate.CHECKED, reason("total"))
        for crossing, when, after in sums:
            self._total(crossing, when, counts[after])

    def _take(self, crossing: Crossing, calendar: Calendar) -> None:
        cell, rule, page = crossing.cell, crossing.rule, self._page
        if rule.use in _FACTORS and self._is_shared(crossing):
            page.mark([cell], Fate.CHECKED)
            return
        if rule.use == Use.OPENING:
            self._note_opening(crossing)
            return
        when = calendar.when(crossing)
        if when.is_sum:
            self._sums.append((crossing, when, len(self._groups)))
        elif when.period is None:
            self._without_period(crossing, when)
        elif when.stamp.clock is not None and READINGS[rule.means].over_time == "mean":
            moment = replace(rule, parts=(("entry", str(when.stamp.clock)), *rule.parts))
            self._add(replace(crossing, rule=moment), when.period)
        elif not self._is_own(crossing, when.period, when):
            return
        elif not page.table.every_shift_samples and rule.means == "cod" and "shift" in dict(rule.parts):
            self._add_sample_of_shift(crossing, when.period)
        else:
            self._add(crossing, when.period)

    def _add_sample_of_shift(self, crossing: Crossing, period: Period) -> None:
        """As an entry, of which a day may have any number."""
        if is_blank(crossing.cell.text):
            self._page.leave_out([crossing.cell], crossing.label, reason("blank"))
        else:
            parts = tuple(("entry" if level == "shift" else level, name) for level, name in crossing.rule.parts)
            self._add(replace(crossing, rule=replace(crossing.rule, parts=parts)), period)

    def _is_shared(self, crossing: Crossing) -> bool:
        """A column of multipliers that names no reading holds for each row's readings, and a row of them likewise."""
        use, is_column = crossing.rule.use, crossing.column.rule.use == crossing.rule.use
        if (crossing.column if is_column else crossing.row).rule.means:
            return False
        way = ("row", crossing.row.line.index) if is_column else ("column", crossing.column.line.index)
        self._shared[use, *way] = crossing
        return True

    def _without_period(self, crossing: Crossing, when: When) -> None:
        cell, page = crossing.cell, self._page
        blamed, cause = when.fault or (None, say_of_cells("no_period"))
        # A form has 31 days in any month.
        is_nothing = is_blank(cell.text) or (cause.code == "no_such_day" and not cell.text.strip("0."))
        has_no_figure = cause.code == "no_date" and not any(letter.isdigit() for letter in cell.text)
        if is_nothing or has_no_figure or crossing.is_skipped:
            page.mark([cell], Fate.LEFT_OUT, reason("blank"))
        elif crossing.rule.use not in _AMOUNTS:
            page.leave_out([cell], "", reason("undated"))
        else:
            page.notes.refuse(
                page.sheet.at(blamed.address) if blamed else page.sheet.origin, cause, "" if blamed else "period"
            )
            page.mark([cell], Fate.QUESTION, cause)
            self._checked_unit(crossing)  # So that both questions come at once.

    def _is_own(self, crossing: Crossing, period: Period, when: When) -> bool:
        """Whether the figure is met for the first time, and is that of a whole day or more."""
        cell, rule = crossing.cell, crossing.rule
        which = (period, rule.means)
        if cell.text and cell in self._seen and rule.use != Use.MULTIPLIER:
            if self._seen[cell] != which:
                self._page.refuse(cell, say("merged_figure", text=shown(cell.text)))
            return False
        self._seen[cell] = which
        clocks = self._clocks[period, rule.means, rule.parts]
        clocks.add(when.stamp.clock)
        if len(clocks) > 1 and self._page.table.dates != Dates.ENTRIES:
            cause = say("by_the_hour", label=shown(crossing.label))
            self._page.notes.refuse(self._page.sheet.origin, cause)
            self._page.mark([cell], Fate.QUESTION, cause)
            return False
        return True

    def _add(self, crossing: Crossing, period: Period) -> None:
        rule, parts = crossing.rule, crossing.rule.parts
        if invoice := crossing.about(Heading.INVOICE):
            parts = (*parts, ("invoice", invoice.text.lstrip("0")))
        if self._page.table.dates == Dates.ENTRIES:
            dated = (
                crossing.row if crossing.row.line.date.stamp or not crossing.column.line.date.stamp else crossing.column
            )
            if is_blank(crossing.cell.text):
                return
            if dated.rule.use != Use.TOTAL and not invoice:
                parts = (("entry", f"{self._page.sheet.name} {self._page.place.cells} {dated.line.index}"), *parts)
        use = Use.COUNT if rule.use in _WHOLES else rule.use
        which = (rule.means, parts, period, crossing.row.rule.use == Use.TOTAL)
        if which not in self._latest or use in self._latest[which].cells:
            self._groups.append(_Group(period, parts))
            self._latest[which] = self._groups[-1]
        self._latest[which].cells[use] = crossing

    def _note_opening(self, crossing: Crossing) -> None:
        is_register = Use.REGISTER in (crossing.row.rule.use, crossing.column.rule.use)
        if is_register and (value := self._number(crossing, None)) is not None:
            self._registers.opening[crossing.rule.means, crossing.rule.parts] = value, crossing.cell
            self._page.mark([crossing.cell], Fate.CHECKED)
        elif not is_blank(crossing.cell.text):
            self._page.leave_out([crossing.cell], "", reason("opening"))

    def _note_register(self, group: _Group) -> None:
        crossing = group.cells[Use.REGISTER]
        if (value := self._number(crossing, group.period)) is not None:
            self._registers.note((crossing.rule.means, group.parts), group.period, value, crossing.cell)

    def _figure(self, group: _Group) -> list[Figure]:
        """With billed energy beside the metered, there are two."""
        billed = group.cells.get(Use.BILLED)
        if billed and Use.COUNT in group.cells:
            metered = replace(group, cells={use: each for use, each in group.cells.items() if use != Use.BILLED})
            return self._figure(metered) + self._figure(replace(group, cells={Use.BILLED: billed}))
        main, period = billed or group.main, group.period
        rule, source = main.rule, main.about(Heading.SOURCE) or main.about(Heading.INVOICE)
        kind: RecordKind = (
            "day" if period.days == 1 else "settlement" if self._page.table.kind == Kind.SETTLEMENT else "month"
        )
        blank = Figure(
            rule.means,
            main.label or rule.means,
            period,
            kind,
            self._page.sheet.at(main.cell.address),
            parts=group.parts,
            rank=rule.rank,
            use=rule.use,
            source=source.text if source else "",
            beside="".join([note.text for note in main.row.line.notes]),
        )
        try:
            if len(group.cells) == 1 and rule.use in _AMOUNTS:
                return [self._stated(blank, main)]
            return self._worked_out(blank, group, main)
        except Unreadable as error:
            self._page.refuse(main.cell, say("about", label=shown(blank.label), period=period, cause=error.cause))
            return [replace(blank, is_faulty=True)]

    def _stated(self, blank: Figure, crossing: Crossing) -> Figure:
        page, cell = self._page, crossing.cell
        word = page.table.values.get(cell.text, "")
        if crossing.is_skipped:
            return blank
        if word == "zero" or (word == "stopped" and blank.name in _STOPS_WITH_PLANT):
            page.notes.warn_once(
                page.sheet.at(cell.address), say("word_as_zero", text=cell.text, label=shown(blank.label))
            )
            return replace(blank, value=Decimal(0), typed=cell.text, unit=crossing.rule.unit)
        if word or is_blank(cell.text):
            if page.blank_is_zero and not word and READINGS[blank.name].over_time == "sum":
                page.notes.warn_once(page.sheet.origin, say("blank_as_zero", label=shown(blank.label)))
                return replace(blank, value=Decimal(0), unit=crossing.rule.unit)
            page.leave_out([cell], blank.label, reason("blank"))
            return blank
        typed = number(crossing.amount.digits, page.style)
        return self._converted(blank, crossing, Worked(typed, cell.text, [cell]))

    def _worked_out(self, blank: Figure, group: _Group, main: Crossing) -> list[Figure]:
        """From a meter's registers, or from a count of stock."""
        cells = dict(group.cells)
        if Use.MULTIPLIER not in cells and (shared := self._along(Use.MULTIPLIER, main)):
            cells[Use.MULTIPLIER] = shared
        stated = cells.pop(Use.BILLED, None) or cells.pop(Use.COUNT, None)
        helping = {use: each for use, each in cells.items() if not (is_blank(each.cell.text) or each.is_skipped)}
        self._page.mark([each.cell for each in helping.values()], Fate.CHECKED)
        numbers = {
            use: value for use, each in helping.items() if (value := self._number(each, group.period)) is not None
        }
        if len(numbers) < len(helping):
            return [replace(blank, is_faulty=True)]
        amount = self._number(stated, group.period) if stated and self._has_number(stated) else None
        known = {use: (value, helping[use].cell) for use, value in numbers.items()}
        if stated and amount is not None:
            known[Use.COUNT] = amount, stated.cell
        if numbers.keys() & _REGISTERS and not any(each.is_skipped for each in cells.values()):
            if main.rule.multiplier is not None:
                known.setdefault(Use.MULTIPLIER, (main.rule.multiplier, main.cell))
            worked = self._registers.energy(self._page, blank, known, cells.keys(), self._unit_size(main))
        else:
            worked = from_stock(self._page, blank, known) if Use.STOCK_START in cells else None
        if worked:
            return [self._converted(blank, stated or main, worked)]
        return [self._stated(blank, stated)] if stated else [] if cells.keys() <= set(_STOCKS) else [blank]

    def _has_number(self, crossing: Crossing) -> bool:
        text = crossing.cell.text
        return not (is_blank(text) or crossing.is_skipped or text in self._page.table.values)

    def _along(self, use: Use, crossing: Crossing) -> Crossing | None:
        by_row = self._shared.get((use, "row", crossing.row.line.index))
        return by_row or self._shared.get((use, "column", crossing.column.line.index))

    def _number(self, crossing: Crossing, period: Period | None) -> Decimal | None:
        if not self._has_number(crossing):
            return None
        try:
            return number(crossing.amount.digits, self._page.style)
        except Unreadable as error:
            cause = (
                say("about", label=shown(crossing.label), period=period, cause=error.cause) if period else error.cause
            )
            self._page.refuse(crossing.cell, cause)
            return None

    def _converted(self, blank: Figure, crossing: Crossing, worked: Worked) -> Figure:
        page = self._page
        if not (found := self._checked_unit(crossing)):
            return replace(blank, is_faulty=True)
        unit, factor = found
        if blank.name == "wastewater" and fits("waste_fed", unit):
            page.notes.warn_once(page.sheet.origin, say("tonnes_of_water", label=shown(blank.label)))
        corrected = [fix for cell in worked.cells if (fix := page.corrections.get((cell.row, cell.column)))]
        figure = blank  # No one else holds it, and a copy would cost more than all the rest.
        figure.value, figure.slack = worked.amount * factor, rounding(worked.amount) * factor
        figure.typed, figure.unit = worked.typed, unit
        if len(worked.cells) > 1:
            figure.origin = page.sheet.at(cell_range(worked.cells))
        is_stated = crossing.rule.use in _AMOUNTS and crossing.cell.text
        figure.spots = page.spots([crossing.cell] if is_stated else worked.cells)
        if corrected:
            figure.source = "; ".join(filter(None, [blank.source, *(f"{fix.cell}: {fix.reason}" for fix in corrected)]))
        figure.estimated = crossing.rule.estimated or crossing.amount.is_estimate
        return figure

    def _checked_unit(self, crossing: Crossing) -> tuple[str, Decimal] | None:
        try:
            return self._unit(crossing)
        except Unreadable as error:
            self._page.refuse(
                crossing.label_cell, error.cause, "density" if error.cause.code == "no_density" else "unit"
            )
            self._page.mark([crossing.cell], Fate.QUESTION, error.cause)
            return None

    def _unit(self, crossing: Crossing) -> tuple[str, Decimal]:
        """The unit as written, and the factor into the reading's own."""
        name, table = crossing.rule.means, self._page.table
        units = crossing.units
        if len(units) > 1:
            raise Unreadable(say("two_units", label=shown(crossing.label), one=units[0], other=units[1]))
        unit = units[0] if units else table.units.get(name, "")
        if not unit:
            usual = joined(units_of(name, with_density=True)[:4])
            raise Unreadable(say_of_cells("no_unit", label=shown(crossing.label or name), units=usual))
        density = table.densities.get(name)
        if self._shared and (stated := self._along(Use.DENSITY, crossing)) and self._has_number(stated):
            density = stated_density(number(stated.amount.digits, self._page.style))
        return unit, conversion(name, unit, density)

    def _unit_size(self, crossing: Crossing) -> Decimal:
        unit = find_unit(crossing.rule.unit or self._page.table.units.get(crossing.rule.means, ""))
        return unit.size if unit else Decimal(1)

    def _total(self, crossing: Crossing, when: When, after: int) -> None:
        try:
            typed, (_, factor) = number(crossing.amount.digits, self._page.style), self._unit(crossing)
        except Unreadable:
            return  # Whatever is wrong with a total is wrong with a figure that it adds up, or does not matter.
        self._totals.append(Total(crossing, typed, factor, when.stamp, after))
