"""How a formula refers to a term: by its cell, or by a defined name."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from methodologies.core.term import Term

#: What a spreadsheet would take for a cell, in A1 or R1C1 form.
_REFERENCE = re.compile(r"[A-Z]{1,3}\d+|(R\d*)?(C\d*)?", re.IGNORECASE)


class Address(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    @property
    def local(self) -> str:
        return str(xl_rowcol_to_cell(self.row, self.column))

    @property
    def absolute(self) -> str:
        return f"{self._prefix}{xl_rowcol_to_cell(self.row, self.column, True, True)}"

    @property
    def below(self) -> "Address":
        return self._replace(row=self.row + 1)

    def seen_from(self, sheet: str) -> str:
        return self.local if sheet == self.sheet else self._prefix + self.local

    @property
    def _prefix(self) -> str:
        return f"{self.sheet}!" if self.sheet.isalpha() else f"'{self.sheet}'!"


def defined_names(terms: Iterable[Term]) -> dict[Term, str]:
    """``P.food`` is P_food, and year 2's ``ER`` is ER_Y2. A month's term has its first day or its month.

    A name gains an underscore where it would pass for a cell, or differs from an earlier one only by case.
    """
    names: dict[Term, str] = {}
    taken = set()
    for term in terms:
        when = term.at.partition("/")[0] or (f"Y{term.year}" if term.year else "")
        name = re.sub(r"\W", "_", f"{term.symbol} {when}".strip(), flags=re.ASCII)
        while name.casefold() in taken or _REFERENCE.fullmatch(name):
            name += "_"
        taken.add(name.casefold())
        names[term] = name
    return names
