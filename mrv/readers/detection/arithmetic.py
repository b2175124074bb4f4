"""Letting arithmetic confirm a table's structure: lines that add up to a total are its parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from mrv.readers.amounts import amount_of
from mrv.readers.cells import percentage, rounding
from mrv.readers.grid import Grid
from mrv.readers.layout.lines import Line
from mrv.readers.notes import Unreadable

#: One total in five may be mistyped, and the rest still show the structure.
_AGREEING = 0.8


@dataclass(frozen=True)
class Numbers:
    """The numbers along the lines of one axis, where they cross the lines `across`."""

    grid: Grid
    across: Sequence[Line]
    is_rows: bool

    def along(self, line: Line) -> list[Decimal | None]:
        places = [(line.index, other.index) if self.is_rows else (other.index, line.index) for other in self.across]
        return [self._number(*place) for place in places]

    def has_any(self, line: Line) -> bool:
        return any(value is not None for value in self.along(line))

    def add_up(self, parts: Sequence[Line], total: Line) -> bool:
        agreeing = compared = 0
        for stated, *values in zip(self.along(total), *map(self.along, parts), strict=True):
            known = [value for value in values if value is not None]
            if stated and known:
                compared += 1
                agreeing += abs(sum(known) - stated) <= sum(map(rounding, [stated, *known]))
        return compared > 0 and agreeing >= compared * _AGREEING

    def is_running(self, line: Line) -> bool:
        """Whether its numbers could be a running total, which falls only where it starts again."""
        values = self._present(line)
        falls = sum(later < value for value, later in pairwise(values))
        return len(values) < 6 or falls * 5 < len(values)

    def never_falls(self, line: Line) -> bool:
        values = self._present(line)
        return values == sorted(values)

    def only_rises(self, line: Line, at_least: int) -> bool:
        """Whether it never falls, and has that many different numbers."""
        return self.never_falls(line) and len(set(self._present(line))) >= at_least

    def _present(self, line: Line) -> list[Decimal]:
        return [value for value in self.along(line) if value is not None]

    def _number(self, row: int, column: int) -> Decimal | None:
        try:
            return percentage(amount_of(self.grid.text(row, column)).digits, self.grid.style)[0]
        except Unreadable:
            return None
