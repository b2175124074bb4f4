"""Energy from a meter's registers: (current − previous) × multiplier."""

from decimal import Decimal

from methodologies.core.text import Catalog
from mrv.readers.cells import rounding
from mrv.readers.notes import Unreadable
from mrv.records import plain

say = Catalog("mrv.readers", "tables")

#: Unless the stated energy bears it out, a register is believed to have passed zero only within this part of a turn.
_SHORT_TURN = Decimal("0.2")


def metered(previous: Decimal, current: Decimal, multiplier: Decimal, stated: list[Decimal]) -> tuple[Decimal, str]:
    """The energy in the registers' unit, and its working. `stated` is the sheet's own figure, in any likely unit."""
    if not multiplier:
        raise Unreadable(say("zero_multiplier"))
    digits = max(previous.adjusted() + 1, 1)
    turns = [Decimal(0)] if current >= previous else [Decimal(10**size) for size in range(digits, digits + 3)]
    for turn in turns:
        energy = (current + turn - previous) * multiplier
        is_borne_out = any(abs(energy - each) <= 2 * rounding(each) for each in stated)
        if is_borne_out or (not stated and (not turn or current + turn - previous <= turn * _SHORT_TURN)):
            rolled = f" + {plain(turn)}" if turn else ""
            return energy, f"({plain(current)}{rolled} − {plain(previous)}) × {plain(multiplier)}"
    if current < previous:
        raise Unreadable(say("runs_backward", previous=plain(previous), current=plain(current)))
    working = f"({plain(current)} − {plain(previous)}) × {plain(multiplier)}"
    energy = (current - previous) * multiplier
    raise Unreadable(say("registers_differ", working=working, energy=plain(energy), stated=plain(stated[0])))
