"""Cells that a person skipped, gave another value, or pointed out as a reading."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from methodologies.core.text import Catalog
from mrv.readers.amounts import amount_of
from mrv.readers.cells import number, rounding, shown, text_of
from mrv.readers.formats.sheets import Sheet
from mrv.readers.grid import Grid
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.model import Correction
from mrv.readers.notes import Fate, Notes, Spot, Unreadable
from mrv.readers.vocabulary.units import conversion

say = Catalog("mrv.readers", "layouts")

Corrections = dict[tuple[int, int], Correction]


def corrections_on(sheet: Sheet, corrections: Sequence[Correction], *, is_same_file: bool) -> Corrections:
    """Those that hold for this sheet. In another file, the cell must still hold what it held."""
    own = {(fix.cell.top, fix.cell.left): fix for fix in corrections if fix.sheet == sheet.name}
    held: dict[tuple[int, int], str] = {}
    for number_, row in zip(range(max(own, default=(-1, 0))[0] + 1), sheet.rows(), strict=False):
        held |= {at: text_of(row[at[1]]) for at in own if at[0] == number_ and at[1] < len(row)}
    return {
        at: replace(fix, was=held.get(at, "")) for at, fix in own.items() if is_same_file or fix.was == held.get(at, "")
    }


def corrected(sheet: Sheet, corrections: Corrections) -> Sheet:
    """With each value that was given in the place of its cell."""
    values = {at: fix.value for at, fix in corrections.items() if fix.value is not None}
    if not values:
        return sheet

    def rows() -> Iterator[Sequence[Any]]:
        for index, row in zip_longest(range(max(values)[0] + 1), sheet.rows()):
            cells = list(row or ())
            for column, value in [(at[1], value) for at, value in values.items() if at[0] == index]:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = value
            yield cells

    return replace(sheet, rows=rows, fast_columns=None, struck=set(sheet.struck) - values.keys())


def note_corrections(sheet: Sheet, corrections: Corrections, notes: Notes) -> None:
    for (row, column), fix in corrections.items():
        place = sheet.at(str(fix.cell))
        if fix.is_skip:
            why = say("skipped", reason=fix.reason)
            notes.leave_out(place, shown(fix.was or ""), why)
            notes.mark([Spot(sheet.name, row, column)], Fate.LEFT_OUT, why)
        elif fix.value is not None:
            notes.warn(place, say("value_given", value=fix.value, was=shown(fix.was or ""), reason=fix.reason))


def pointed_figures(grid: Grid, corrections: Corrections, notes: Notes) -> Iterator[Figure]:
    """The cells that are readings by themselves. Several for one reading and period are added up."""
    for (row, column), fix in corrections.items():
        if not fix.means or fix.period is None:
            continue
        cell, origin, spot = grid.cell(row, column), grid.sheet.at(str(fix.cell)), Spot(grid.name, row, column)
        try:
            typed, factor = number(amount_of(cell.text).digits, grid.style), conversion(fix.means, fix.unit)
        except Unreadable as error:
            notes.refuse(origin, error.cause)
            notes.mark([spot], Fate.QUESTION, error.cause)
            continue
        yield Figure(
            fix.means,
            fix.means,
            fix.period,
            "day" if fix.period.days == 1 else "month",
            origin,
            typed * factor,
            cell.text,
            fix.unit,
            parts=(("entry", f"{grid.name} {fix.cell}"),),
            slack=rounding(typed) * factor,
            source=f"{fix.cell}: {fix.reason}",
            spots=(spot,),
        )
