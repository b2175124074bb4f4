"""One sheet as it is being read: its cells' origins, the user's options, and the notes that it adds to."""

from dataclasses import dataclass
from typing import Literal

from methodologies.core.text import Catalog, Text, joined
from mrv.readers.cells import Cell, Style, shown
from mrv.readers.formats.sheets import Sheet
from mrv.readers.notes import Notes, Unknown, Unreadable
from mrv.readers.options import EVERY, Options
from mrv.readers.vocabulary.labels import Labels, key, meanings
from mrv.readers.vocabulary.units import caption_units, find_unit

say = Catalog("mrv.readers", "cells")

_SECTIONS = {"label": ("readings",), "cargo": ("cargoes",), "status": ("statuses",)}


@dataclass(frozen=True)
class Page:
    sheet: Sheet
    options: Options
    labels: Labels
    notes: Notes
    style: Style = "point"

    def refuse(self, cell: Cell, cause: Text, option: str = "") -> None:
        self.notes.refuse(self.sheet.at(cell.address), cause, option)

    def warn(self, cell: Cell, doubt: Text) -> None:
        self.notes.warn(self.sheet.at(cell.address), doubt)

    def leave_out(self, cell: Cell, label: str, why: Text) -> None:
        self.notes.leave_out(self.sheet.at(cell.address), shown(label), why)

    def ask(self, cell: Cell, label: str, *sections: str, what: Literal["label", "cargo", "status"] = "label") -> None:
        """Offer `label` for mapping to a meaning of one of the `sections` of the spellings."""
        place = self.sheet.at(cell.address).text
        self.notes.ask(Unknown(label, what, place, meanings(*(sections or _SECTIONS[what]))))

    def unit(self, names: list[str], written: str, captions: list[str], usual: list[str]) -> str:
        """The unit of what goes by `names`, the first being its label: as written, or as a caption or the user says.

        `usual` are the units that it could be in. One that the file states is never overruled.
        """
        measures = {unit.measure for unit in map(find_unit, usual) if unit}

        def fitting(text: str) -> bool:
            return (unit := find_unit(text)) is not None and unit.measure in measures

        captioned = {find_unit(unit): unit for caption in captions for unit in caption_units(caption) if fitting(unit)}
        stated = written or (next(iter(captioned.values())) if len(captioned) == 1 else "")
        given = next(filter(None, (self.options.units.get(key(name)) for name in names if key(name))), "")
        if given and fitting(stated) and find_unit(given) != find_unit(stated):
            raise Unreadable(say("unit_disagrees", label=shown(names[0]), stated=stated, given=given))
        if unit := given or stated or next(filter(fitting, [self.options.units.get(EVERY, "")]), ""):
            return unit
        raise Unreadable(say("no_unit", label=shown(names[0]), units=joined(usual[:4])))
