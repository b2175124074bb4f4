"""What the labels of a figure's row and column say together."""

from dataclasses import dataclass

from mrv.readers.cells import Cell
from mrv.readers.vocabulary.labels import Labels, Tag, mentions

Tagged = tuple[Cell, Tag]

REGISTER_ROLES = ("previous", "current", "multiplier")


@dataclass(frozen=True, slots=True)
class Meaning:
    """`cell` holds the `label` that names the reading, or else the one that stands in the way.

    `aside` is why the figure does not count: ``ignored``, ``other``, ``unknown`` or ``unlabelled``.
    """

    cell: Cell | None
    label: str
    name: str = ""
    aside: str = ""
    units: tuple[str, ...] = ()
    role: str = "value"
    parts: tuple[tuple[str, str], ...] = ()
    is_total: bool = False
    is_running: bool = False
    span: str = ""


def meaning_of(labels: Labels, row: list[Tagged], column: list[Tagged], titled: Tag | None) -> Meaning:
    """`titled` is the reading that the table's caption names, for figures whose own labels name none."""
    row, column = _joined(labels, row), _joined(labels, column)
    both = row + column
    units = tuple(dict.fromkeys(unit for line in (row, column) if (unit := _unit(line))))
    for aside in ("ignored", "other"):
        if blocking := next((tagged for tagged in both if getattr(tagged[1], aside)), None):
            return Meaning(blocking[0], blocking[1].text, aside=aside)
    if unknown := _unexplained(row) or _unexplained(column):
        return Meaning(unknown[0], unknown[1].label, aside="unknown", units=units)
    named = [found[-1] for line in (row, column) if (found := [tagged for tagged in line if tagged[1].name])]
    if len({tag.name for _, tag in named}) > 1 or not (named or titled):
        cell, tag = both[-1] if both else (None, Tag(""))
        is_mappable = tag.label and tag.role not in REGISTER_ROLES and not any(each.qualifies for _, each in both)
        return Meaning(cell, tag.label, aside="unknown" if is_mappable else "unlabelled")
    cell, tag = named[0] if named else (both[-1][0] if both else None, titled or Tag(""))
    tags = [each for _, each in both]
    texts = [each.label for each in tags if each.name or each.role == "value" or each.total]
    return Meaning(
        cell,
        tag.label,
        tag.name,
        units=units,
        role=next((each.role for each in tags if each.role in (*REGISTER_ROLES, "settled")), "value"),
        parts=tuple(dict(part for each in tags for part in each.parts).items()),
        is_total=any(each.total for each in tags),
        is_running=any(each.running for each in tags),
        span="month" if mentions("this_month", *texts) else "day" if mentions("today", *texts) else "",
    )


def _joined(labels: Labels, line: list[Tagged]) -> list[Tagged]:
    """A name may be split over two headings: 垃圾量 above 入厂."""
    worded = [at for at, (_, tag) in enumerate(line) if tag.label]
    if len(worded) < 2 or not line[worded[-1]][1].rest:
        return line
    (_, outer), (cell, inner) = line[worded[-2]], line[worded[-1]]
    for text in (outer.label + inner.label, inner.label + outer.label):
        if (tag := labels.tag(f"{text}({inner.unit})" if inner.unit else text)).name or tag.ignored:
            return [*line[: worded[-1]], (cell, tag), *line[worded[-1] + 1 :]]
    return line


def _unexplained(line: list[Tagged]) -> Tagged | None:
    """A label that is not understood may head a group, but never narrow a reading down."""
    for tagged in reversed(line):
        if tagged[1].name:
            return None
        if tagged[1].rest:
            return tagged
    return None


def _unit(line: list[Tagged]) -> str:
    """The innermost. A register's own unit is not that of the energy."""
    return next((tag.unit for _, tag in reversed(line) if tag.unit and tag.role != "multiplier"), "")
