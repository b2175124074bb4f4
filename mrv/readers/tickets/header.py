"""Recognising a weighbridge export by its header."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from mrv.readers.cells import Cell, is_figure
from mrv.readers.vocabulary.labels import IGNORE, Labels, key, mentions, spellings
from mrv.readers.vocabulary.units import find_unit, fits, split_unit

#: How far down a sheet its header may be.
HEAD_ROWS = 60
#: What to map, to say what the tickets with no cargo, or no column for it, carried.
NO_CARGO = "(blank)"
WEIGHTS = ("gross", "tare", "net")
MARKS = ("status", "void_mark", "valid_mark", "direction")
_MARK_PATTERNS = {"void_mark": "void_heading", "direction": "direction_heading"}


@dataclass(frozen=True)
class TicketHeader:
    """`roles` has the column of each role; `marks` every column that can set a ticket aside; `others` the rest.

    `unit` is the first in a column of units, if there is such a column.
    """

    cells: list[Cell]
    roles: dict[str, int]
    marks: dict[int, str]
    others: list[int]
    captions: list[str]
    first_row: int
    unit: str = ""

    @property
    def lacking(self) -> list[str]:
        has_weight = "net" in self.roles or {"gross", "tare"} <= set(self.roles)
        needs = {"net": has_weight, "time": bool({"time", "day"} & set(self.roles))}
        return [role for role, is_met in needs.items() if not is_met]


def find_header(head: Sequence[Sequence[str]], labels: Labels) -> TicketHeader | None:
    """The first row, or pair of rows, that heads tickets. It may still be `lacking` a column."""
    for number, (row, under) in enumerate(pairwise([*head, ()])):
        if _count_roles(labels, *row) < 2:
            continue
        is_double = not any(text[:1].isdigit() for text in under) and any(
            find_unit(text) or _role(labels, text) for text in under
        )
        texts = _stacked(labels, row, under) if is_double else row
        cells = [Cell(text, number, column) for column, text in enumerate(texts)]
        header = _header(labels, cells, [" ".join(filter(None, above)) for above in head[:number]], is_double)
        if _heads_tickets(labels, header):
            rows = head[header.first_row :]
            return _with_cargo_column(labels, with_unit_column(_without_scale_number(header, rows), rows), rows)
    return None


def with_unit_column(header: TicketHeader, rows: Sequence[Sequence[str]]) -> TicketHeader:
    """A column headed 单位 holds the unit of weight, or else the haulier."""
    at = header.roles.get("weight_unit")
    if at is None:
        return header
    if unit := next((row[at] for row in rows if at < len(row) and fits("waste_received", row[at])), ""):
        return replace(header, unit=unit)
    return replace(header, others=sorted([*header.others, at]))


def _without_scale_number(header: TicketHeader, rows: Sequence[Sequence[str]]) -> TicketHeader:
    """磅号 may be the number of the ticket, or that of the scale: 1#, 2#."""
    at = header.roles.get("ticket")
    numbers = [row[at] for row in rows if at is not None and at < len(row) and row[at]]
    scales = [text for text in numbers[:HEAD_ROWS] if mentions("scale", text)]
    if at is None or len({*scales}) * 2 >= len(scales) or len(scales) < 0.8 * len(numbers[:HEAD_ROWS]):
        return header
    roles = {role: column for role, column in header.roles.items() if role != "ticket"}
    return replace(header, roles=roles, others=sorted([*header.others, at]))


def _with_cargo_column(labels: Labels, header: TicketHeader, rows: Sequence[Sequence[str]]) -> TicketHeader:
    """Whatever it is headed, a column that mostly says 生活垃圾 is the cargo."""
    for at in header.others if "cargo" not in header.roles else ():
        if sum(at < len(row) and labels.find("cargoes", row[at]) == "waste" for row in rows) * 3 > len(rows):
            others = [column for column in header.others if column != at]
            return replace(header, roles={**header.roles, "cargo": at}, others=others)
    return header


@lru_cache(maxsize=2**10)
def _count_roles(labels: Labels, *row: str) -> int:
    """A report with a sheet for every day has the same words on each."""
    words = [text for text in row if text and not text[-1].isdigit()]
    return sum(bool(_role(labels, word)) for word in words) if len(words) > 1 else 0


@lru_cache(maxsize=2**10)
def _role(labels: Labels, text: str) -> str:
    if not text or is_figure(text):
        return ""
    label = split_unit(text)[0]
    marks = (role for role, name in _MARK_PATTERNS.items() if mentions(name, label))
    return labels.find("ticket_headings", label) or next(marks, "") or labels.guess("ticket_headings", label)


def _stacked(labels: Labels, row: Sequence[str], under: Sequence[str]) -> list[str]:
    """``重量(kg)`` over 毛重, 皮重 and 净重; or a row of units under the names."""
    texts, group = [], ""
    for column in range(max(len(row), len(under))):
        upper, lower = (line[column] if column < len(line) else "" for line in (row, under))
        group = upper or (group if lower else "")
        (outer, outer_unit), (inner, inner_unit) = split_unit(group), split_unit(lower)
        label = next((text for text in (outer + inner, inner, outer) if _role(labels, text)), outer + inner)
        unit = inner_unit or (outer_unit if _role(labels, label) in WEIGHTS else "")
        texts.append(f"{label}({unit})" if unit else label)
    return texts


def _header(labels: Labels, cells: list[Cell], captions: list[str], is_double: bool) -> TicketHeader:
    found: dict[str, list[Cell]] = defaultdict(list)
    for cell in cells:
        found[_role(labels, cell.text)].append(cell)
    marks = {cell.column: role for role in MARKS for cell in found.pop(role, [])}
    others = [cell.column for cell in found.pop("", []) if cell.text]
    found.pop(IGNORE, None)
    roles = {}
    for role, own in found.items():
        best, *rest = sorted(own, key=lambda cell: _rank(labels, split_unit(cell.text)[0]))
        roles[role] = best.column
        if role == "cargo":  # Beside 货名 = 垃圾, 垃圾类型 may say that it is industrial.
            marks |= {cell.column: role for cell in rest}
        else:
            others += [cell.column for cell in rest]
    if "net" not in roles and "vehicle" in roles:
        roles |= _weights_by_their_words([cells[column] for column in others], roles)
        others = [column for column in others if column not in roles.values()]
    return TicketHeader(cells, roles, marks, sorted(others), captions, cells[0].row + 1 + is_double)


def _weights_by_their_words(others: list[Cell], roles: dict[str, int]) -> dict[str, int]:
    """Where no column is called the net weight: 进厂重量 and 出厂重量, or the one column of 重量."""
    found = {
        role: [c.column for c in others if mentions(role, split_unit(c.text)[0])]
        for role in ("weight_in", "weight_out", "lone_weight")
    }
    if roles.keys() & {"gross", "tare"}:
        return {}
    if found["weight_in"] and found["weight_out"]:
        return {"gross": found["weight_in"][0], "tare": found["weight_out"][0]}
    return {"net": found["lone_weight"][0]} if len(found["lone_weight"]) == 1 else {}


def _rank(labels: Labels, label: str) -> int:
    """Among the columns of one role: one that the user has mapped, and then the order of the spellings."""
    listed = list(spellings("ticket_headings"))
    return -1 if labels.is_mapped(label) else listed.index(key(label)) if key(label) in listed else len(listed)


def _heads_tickets(labels: Labels, header: TicketHeader) -> bool:
    """A weight, and a number or a vehicle. A summary has neither of those, or counts the loads in each row."""
    roles, others = set(header.roles), [header.cells[column].text for column in header.others]
    if any(labels.tag(text).name and not mentions("weight_in", split_unit(text)[0]) for text in others):
        return False
    if "ticket" in roles:
        return bool(roles & {"vehicle", *WEIGHTS})
    return "vehicle" in roles and bool(roles & set(WEIGHTS)) and not mentions("ticket_summary", *others)
