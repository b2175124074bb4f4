"""Figures that are worked out: (current − previous) × multiplier from a meter, and start + in − end from a stock."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from methodologies.core.text import Catalog, Text
from methodologies.periods import DAY, Period
from mrv.readers.cells import Cell, rounding, shown
from mrv.readers.layout.figures import Figure
from mrv.readers.layout.model import Parts, Use
from mrv.readers.layout.page import Page
from mrv.readers.notes import Unreadable
from mrv.records import plain

say = Catalog("mrv.readers", "tables")

#: Unless the stated energy bears it out, a register is believed to have passed zero only within this part of a turn.
_SHORT_TURN = Decimal("0.2")

#: A number with its cell.
Known = tuple[Decimal, Cell]
#: A reading, and the part of it that one meter measures.
Meter = tuple[str, Parts]


class Worked(NamedTuple):
    """An amount in the file's unit, how it was typed or comes about, and the cells that give it."""

    amount: Decimal
    typed: str
    cells: list[Cell]


@dataclass
class Registers:
    """What the meters of one sheet showed at the end of each day, and before their first."""

    opening: dict[Meter, Known] = field(default_factory=dict)
    _closing: dict[Meter, dict[date, Known]] = field(default_factory=dict)

    def note(self, meter: Meter, period: Period, register: Decimal, cell: Cell) -> None:
        self._closing.setdefault(meter, {})[period.end] = register, cell

    def energy(
        self, page: Page, figure: Figure, known: Mapping[Use, Known], present: Collection[Use], unit_size: Decimal
    ) -> Worked | None:
        """`present` are the cells that the table has for it, blank or not. None if the registers tell nothing.

        A figure that the sheet states counts, and must agree with the registers.
        """
        numbers = dict(known)
        if Use.REGISTER in numbers:
            numbers[Use.CURRENT] = numbers.pop(Use.REGISTER)
            if not (before := self._before(figure)):
                return None
            numbers[Use.PREVIOUS] = before
        if Use.MULTIPLIER not in numbers and Use.MULTIPLIER not in present:
            if not _needs_no_multiplier(figure, numbers):
                if Use.COUNT in numbers:
                    return None
            else:
                numbers[Use.MULTIPLIER] = Decimal(1), numbers[Use.CURRENT][1]
        for use in (Use.PREVIOUS, Use.CURRENT, Use.MULTIPLIER):
            if use not in numbers:
                raise Unreadable(say(f"lacks.{use}"))
        worked = _checked(page, figure, numbers, unit_size, is_lone=Use.REGISTER in known)
        self._check_continuity(page, figure, numbers)
        return worked

    def _before(self, figure: Figure) -> Known | None:
        meter = figure.name, figure.parts
        closing = self._closing.get(meter, {})
        is_first = figure.period.end == min(closing, default=None)
        return self.opening.get(meter) if is_first else closing.get(figure.period.start - DAY)

    def _check_continuity(self, page: Page, figure: Figure, numbers: Mapping[Use, Known]) -> None:
        meter, (previous, cell) = (figure.name, figure.parts), numbers[Use.PREVIOUS]
        last = self._closing.get(meter, {}).get(figure.period.start - DAY)
        if last and last[0] != previous:
            page.warn(cell, _about(figure, say("register_jumps", previous=plain(previous), last=plain(last[0]))))
        self.note(meter, figure.period, *numbers[Use.CURRENT])


def _needs_no_multiplier(figure: Figure, numbers: Mapping[Use, Known]) -> bool:
    """A meter of gas, oil or water shows the amount itself. For electricity, only the stated energy can show that."""
    if not {Use.PREVIOUS, Use.CURRENT} <= numbers.keys():
        return False
    if Use.COUNT in numbers:
        return numbers[Use.CURRENT][0] - numbers[Use.PREVIOUS][0] == numbers[Use.COUNT][0]
    return not figure.name.startswith("electricity")


def _checked(page: Page, figure: Figure, numbers: Mapping[Use, Known], unit_size: Decimal, *, is_lone: bool) -> Worked:
    previous, current, multiplier = (numbers[use][0] for use in (Use.PREVIOUS, Use.CURRENT, Use.MULTIPLIER))
    amount, cell = numbers.get(Use.COUNT, (None, numbers[Use.CURRENT][1]))
    # Registers count kWh, also on a sheet that states the energy in 万kWh.
    stated = [] if amount is None else [amount, amount.scaleb(unit_size.adjusted())]
    cells = [each for _, each in numbers.values()]
    try:
        energy, working = _metered(previous, current, multiplier, stated, page.table.rollover)
    except Unreadable as error:
        if amount is None or not (figure.use == Use.BILLED or is_lone or not page.table.rollover):
            raise
        # A bill adds losses, a changed meter shows half of its registers, and a lone one may be read at any hour.
        page.warn(cell, _about(figure, say("stated_counts", cause=error.cause)))
        return Worked(amount, cell.text, [cell])
    if current < previous:
        page.warn(cell, _about(figure, say("rolled_over", working=working)))
    if amount is None and unit_size != 1 and figure.name.startswith("electricity"):
        page.notes.warn_once(page.sheet.origin, say("registers_in_large_unit", label=shown(figure.label)))
    return (
        Worked(energy, working, cells)
        if amount in (None, energy)
        else Worked(amount, f"{plain(amount)} ≈ {working}", cells)
    )


def _metered(
    previous: Decimal, current: Decimal, multiplier: Decimal, stated: list[Decimal], may_roll: bool
) -> tuple[Decimal, str]:
    """The energy in the registers' unit, and its working. `stated` is the sheet's own figure, in any likely unit."""
    if not multiplier:
        raise Unreadable(say("zero_multiplier"))
    digits = max(previous.adjusted() + 1, 1)
    turns = [Decimal(0)] if current >= previous else [Decimal(10**size) for size in range(digits, digits + 3)]
    # Half of what the registers' last digit stands for. A whole number may have lost its zeros, so it allows nothing.
    finest = min(rounding(previous), rounding(current))
    last_digit = finest * multiplier if finest < Decimal("0.01") else 0
    for turn in turns:
        energy = (current + turn - previous) * multiplier
        is_borne_out = any(abs(energy - each) <= max(2 * rounding(each), last_digit) for each in stated)
        is_short_turn = may_roll and current + turn - previous <= turn * _SHORT_TURN
        if is_borne_out or (not stated and (not turn or is_short_turn)):
            rolled = f" + {plain(turn)}" if turn else ""
            return energy, f"({plain(current)}{rolled} − {plain(previous)}) × {plain(multiplier)}"
    if current < previous:
        raise Unreadable(say("runs_backward", previous=plain(previous), current=plain(current)))
    working = f"({plain(current)} − {plain(previous)}) × {plain(multiplier)}"
    energy = (current - previous) * multiplier
    raise Unreadable(say("registers_differ", working=working, energy=plain(energy), stated=plain(stated[0])))


def from_stock(page: Page, figure: Figure, known: Mapping[Use, Known]) -> Worked | None:
    """The fuel used, where the sheet does not state it. Where it does, the stock only checks it."""
    if not {Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END} <= known.keys():
        return None
    start, received, end = (known[use][0] for use in (Use.STOCK_START, Use.STOCK_IN, Use.STOCK_END))
    used, working = start + received - end, f"{plain(start)} + {plain(received)} − {plain(end)}"
    if Use.COUNT in known:
        stated, cell = known[Use.COUNT]
        if abs(used - stated) > sum(rounding(value) for value, _ in known.values()):
            page.warn(
                cell, _about(figure, say("stock_differs", working=working, used=plain(used), stated=plain(stated)))
            )
        return None
    if used < 0:
        raise Unreadable(say("stock_grows", working=working))
    return Worked(used, working, [cell for _, cell in known.values()])


def _about(figure: Figure, cause: Text) -> Text:
    return say("about", label=shown(figure.label), period=figure.period, cause=cause)
