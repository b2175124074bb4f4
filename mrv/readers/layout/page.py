"""One table on one sheet as it is being read, and the notes that it adds to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from methodologies.core.text import Catalog, Text
from mrv.readers.cells import Cell, Style, shown
from mrv.readers.formats.sheets import Sheet
from mrv.readers.layout.model import Correction, Place, Table
from mrv.readers.notes import Fate, Notes, Spot, Unknown
from mrv.readers.vocabulary.labels import meanings

say = Catalog("mrv.readers", "tables")

_SECTIONS = {"label": ("readings",), "cargo": ("cargoes",), "status": ("statuses",)}


@cache
def reason(why: str) -> Text:
    """The wording of a reason to leave something out: one of ours by its name, or else a person's own words."""
    return say.entries.get(f"aside.{why or 'ignored'}") or Text.of(why)


@dataclass(frozen=True)
class Page:
    """`corrections` are those of this sheet, by row and column."""

    sheet: Sheet
    table: Table
    place: Place
    notes: Notes
    style: Style = "point"
    blank_is_zero: bool = False
    corrections: Mapping[tuple[int, int], Correction] = field(default_factory=dict)

    def spots(self, cells: Iterable[Cell]) -> tuple[Spot, ...]:
        """They serve only to `mark` cells, so there are none unless someone watches."""
        return tuple(Spot(self.sheet.name, cell.row, cell.column) for cell in cells) if self.notes.watched else ()

    def is_skipped(self, cell: Cell) -> bool:
        """Whether a person took it out of its table."""
        correction = self.corrections.get((cell.row, cell.column))
        return correction is not None and (correction.is_skip or bool(correction.means))

    def mark(self, cells: Iterable[Cell], fate: Fate, why: Text | None = None) -> None:
        self.notes.mark(self.spots(cells), fate, why)

    def refuse(self, cell: Cell, cause: Text, option: str = "") -> None:
        self.notes.refuse(self.sheet.at(cell.address), cause, option)
        self.mark([cell], Fate.QUESTION, cause)

    def warn(self, cell: Cell, doubt: Text) -> None:
        self.notes.warn(self.sheet.at(cell.address), doubt)

    def leave_out(self, cells: Sequence[Cell], label: str, why: Text, fate: Fate = Fate.LEFT_OUT) -> None:
        if cells and not self.notes.leave_out_more(shown(label), why, len(cells)):
            self.notes.leave_out(self.sheet.at(cells[0].address), shown(label), why, len(cells))
        self.mark(cells, fate, why)

    def ask(self, cell: Cell, label: str, *sections: str, what: Literal["label", "cargo", "status"] = "label") -> None:
        """Offer `label` for mapping to a meaning of one of the `sections` of the spellings."""
        if not self.notes.has_asked(what, label):
            origin = self.sheet.at(cell.address)
            self.notes.ask(Unknown(label, what, origin.text, meanings(*(sections or _SECTIONS[what])), origin))
