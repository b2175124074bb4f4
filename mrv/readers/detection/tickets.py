"""The layout of a weighbridge export, from its header and its first rows."""

from contextlib import suppress
from decimal import Decimal
from statistics import median

from methodologies.core.text import Catalog
from mrv.readers.cells import Area, number
from mrv.readers.detection.measures import unit_for
from mrv.readers.detection.tables import Draft, by_label
from mrv.readers.layout.model import Heading, Kind, Rule, Table, Use
from mrv.readers.notes import Unreadable
from mrv.readers.tickets.header import NO_CARGO, WEIGHTS, TicketHeader
from mrv.readers.vocabulary.labels import Labels, key, mentions, pattern
from mrv.readers.vocabulary.units import split_unit
from mrv.readers.vocabulary.words import title_words

say = Catalog("mrv.readers", "tickets")

#: In tonnes: from a light van to the heaviest lorry on a road, loaded and empty.
_TRUCKS = {"gross": (Decimal("1.5"), Decimal(100)), "tare": (Decimal(1), Decimal(40))}


def ticket_place(header: TicketHeader) -> tuple[Area, dict[str, Heading]]:
    """The cells of its header, and its headings. The tickets run from there to the end of the sheet."""
    top = header.cells[0].row
    area = Area(top, 0, header.first_row - 1, max(cell.column for cell in header.cells if cell.text))
    return area, dict.fromkeys((str(row + 1) for row in area.rows), Heading.LABEL)


def ticket_table(draft: Draft, header: TicketHeader) -> Table:
    roles = {column: role for role, column in header.roles.items()} | header.marks
    rules = []
    for line in draft.lines.columns:
        role = roles.get(line.index, "")
        if role:
            unit = _unit(draft, header, role) if role in WEIGHTS else ""
            rules.append(Rule(role, unit, rank=int(role == "cargo" and line.index in header.marks)))
        else:
            rules.append(Rule(use=Use.SKIP, why="not_needed" if line.index in header.others else "ignored"))
    about = [draft.grid.sheet.tab, *header.captions]
    of_all = next((kind for kind in ("void", "outgoing") if mentions(f"{kind}_list", *about)), "")
    is_all_waste = (
        "cargo" not in header.roles and _speaks_of_waste(draft, header) and not draft.labels.is_mapped(NO_CARGO)
    )
    if is_all_waste:
        draft.notes.warn_once(draft.grid.sheet.origin, say("all_waste"))
    values = {NO_CARGO: "waste"} if is_all_waste else {}
    return draft.table(Kind.TICKETS, columns=by_label(draft.lines.columns, rules), rule=Rule(of_all), values=values)


def _speaks_of_waste(draft: Draft, header: TicketHeader) -> bool:
    boxes = [box[1] for text in draft.captions.texts for box in pattern("cargo_box").finditer(text)]
    texts = [*boxes, *draft.captions.about, *(cell.text for cell in header.cells)]
    things = {
        thing for text in texts for thing in title_words(pattern("organisation").removed(key(text))).names("thing")
    }
    has_other_cargo = any(
        _is_other_cargo(draft.labels, text) for row in draft.grid.texts[header.first_row :] for text in row
    )
    return bool(things & {"waste", "municipal"}) and "other_waste" not in things and not has_other_cargo


def _is_other_cargo(labels: Labels, text: str) -> bool:
    return not text[:1].isdigit() and (
        labels.guess("cargoes", text) not in ("", "waste") or "other_waste" in labels.tag(text).things
    )


def _unit(draft: Draft, header: TicketHeader, role: str) -> str:
    """A weight with no unit of its own has that of the other weights, if they have one."""
    cell = header.cells[header.roles[role]]
    label, written = split_unit(cell.text)
    beside = {split_unit(header.cells[at].text)[1] for other, at in header.roles.items() if other in WEIGHTS} - {""}
    written = written or header.unit or (beside.pop() if len(beside) == 1 else "")
    try:
        unit = unit_for([label, role, "net", "waste_received"], written, draft.captions, ["kg", "t"], draft.options)
    except Unreadable as error:
        draft.refuse(cell, error, "unit")
        return written or "kg"
    return unit or ("" if label.isascii() or draft.captions.units else _unit_that_fits_a_truck(draft, header))


def _unit_that_fits_a_truck(draft: Draft, header: TicketHeader) -> str:
    """The one unit that is ever taken without being stated. A Chinese scale weighs in kg or in t, never in pounds."""
    weights: dict[str, list[Decimal]] = {role: [] for role in _TRUCKS}
    for role in weights.keys() & header.roles.keys():
        for row in draft.grid.texts[header.first_row :]:
            with suppress(Unreadable):
                weights[role].append(number(row[header.roles[role]], draft.grid.style))
    for unit, per_tonne in (("kg", 1000), ("t", 1)) if all(weights.values()) else ():
        if all(low <= median(weights[role]) / per_tonne <= high for role, (low, high) in _TRUCKS.items()):
            draft.notes.warn_once(draft.grid.sheet.origin, say("unit_of_a_truck", unit=unit))
            return unit
    return ""
