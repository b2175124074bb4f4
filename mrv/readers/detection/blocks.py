"""Cutting a sheet into blocks: tables under and beside each other, and the boxes of forms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mrv.readers.cells import Area
from mrv.readers.detection.boxes import box_areas, boxes_start
from mrv.readers.detection.header_rows import header_size, header_starts
from mrv.readers.detection.rows import DATE_ROLES, Row, heading_role
from mrv.readers.grid import Grid
from mrv.readers.vocabulary.labels import Labels, mentions
from mrv.readers.vocabulary.units import find_unit


@dataclass(frozen=True)
class Block:
    """The first `header_rows` rows of its area that hold something are its header. A form's boxes have none."""

    area: Area
    header_rows: tuple[int, ...] = ()


def blocks_of(grid: Grid, labels: Labels) -> list[Block]:
    if not grid.height:
        return []
    blocks = _cut(grid, labels, Area(0, 0, grid.height - 1, grid.width - 1))
    return sorted(blocks, key=lambda block: block.area)


def header_of(grid: Grid, labels: Labels, area: Area) -> tuple[int, ...]:
    """The rows that head a table that is known to fill this area."""
    rows = [row for index in area.rows if (row := Row(grid, index, area.columns, labels)).own]
    return tuple(row.index for row in rows[: header_size(rows)]) if rows and not rows[0].has_figures else ()


def _cut(grid: Grid, labels: Labels, area: Area) -> Iterator[Block]:
    rows = [row for index in area.rows if (row := Row(grid, index, area.columns, labels)).own]
    if (gap := _gap(rows, area)) is not None:
        yield from _cut(grid, labels, area._replace(right=gap - 1))
        yield from _cut(grid, labels, area._replace(left=gap))
        return
    rows = _without_constants_in_headers(rows)
    starts = header_starts(rows)
    yield from map(Block, box_areas(rows[: starts[0]] if starts else rows))
    for start, end in pairwise([*starts, len(rows)]):
        yield from _table(grid, labels, rows[start:end], area)


def _without_constants_in_headers(rows: Sequence[Row]) -> list[Row]:
    """A row of multipliers may stand between two rows of a header. It is within the table, but ends no header."""
    between = [
        row
        for above, row, below in zip(rows, rows[1:], rows[2:], strict=False)
        if mentions("constant", row.cells[0].text)
        and row.has_figures
        and below.index == above.index + 2
        and not any(other.has_figures or other.is_caption for other in (above, below))
    ]
    return [row for row in rows if row not in between]


def _gap(rows: Sequence[Row], area: Area) -> int | None:
    """The first column of a table that an empty column sets apart from the one on its left."""
    tabular = [row for row in rows if not row.is_caption]
    filled = {c for row in tabular for c in area.columns if row.grid.cell(row.index, c).text}
    for column in sorted(filled)[1:]:
        if column - 1 in filled:
            continue
        own = [cell for row in tabular for cell in row.own if cell.column == column]
        labelled = [row for row in tabular if _labels_a_figure(row, column)]
        has_figures_before = any(cell.column < column for row in tabular for cell in row.numbers)
        is_headed = bool(own) and heading_role(tabular[0].labels, own[0].text) in DATE_ROLES | {"item"}
        if has_figures_before and (len(labelled) * 2 > len(own) or is_headed):
            return column
    return None


def _labels_a_figure(row: Row, column: int) -> bool:
    is_text = any(cell.column == column and not find_unit(cell.text) for cell in row.texts)
    return is_text and any(cell.column > column for cell in row.numbers)


def _table(grid: Grid, labels: Labels, rows: Sequence[Row], area: Area) -> Iterator[Block]:
    count = header_size(rows)
    header, body = rows[:count], list(rows[count:])
    after = boxes_start(header, body)
    body, boxes = body[:after], body[after:]
    last = max((at for at, row in enumerate(body) if row.has_figures and not _is_listed_note(row)), default=len(body))
    gaps = (at for at in range(last + 1, len(body)) if body[at].index > body[at - 1].index + 1 or _is_footer(body[at]))
    body = body[: next(gaps, len(body))]
    while body and _is_footer(body[-1]):
        body.pop()
    yield from map(Block, box_areas(boxes))
    if not body:
        return
    spanned = [cell.column for row in (*header, *body) if not row.is_caption or row in header for cell in row.own]
    whole = Area(header[0].index, max(min(spanned), area.left), body[-1].index, max(spanned))
    if (second := _second_table(header, body, whole)) is None:
        yield Block(whole, tuple(row.index for row in header))
    else:
        yield from _cut(grid, labels, whole._replace(right=second - 1))
        yield from _cut(grid, labels, whole._replace(left=second))


def _is_listed_note(row: Row) -> bool:
    """Such as 1. | 锅炉吹灰. Its number is no figure."""
    return len(row.own) == 2 and row.numbers == row.own[:1] and bool(row.texts)


def _is_footer(row: Row) -> bool:
    if (row.has_figures or len(row.own) > 5) and not row.pairs:
        return False
    is_heading = bool(row.first_role) and len(row.own) > 1 and len(row.pairs) < 2 and row.first_role != "aside"
    is_title = len(row.cells) == 1 and len(row.cells[0].text) > 10 and not row.cells[0].text[-1].isdigit()
    is_blank_data = (row.cells[0] in row.dates and not is_title) or any(
        row.labels.tag(cell.text).name for cell in row.texts[:3]
    )
    return not (is_heading or is_blank_data) or any(
        ":" in cell.text[:-3] and cell not in row.dates for cell in row.texts[:1]
    )


def _second_table(header: Sequence[Row], body: Sequence[Row], area: Area) -> int | None:
    """The first column of a table that stands right beside this one: two halves of a month, or of a list."""
    grid, labels = header[0].grid, header[0].labels
    leading = [cell for row in header if (cell := grid.cell(row.index, area.left)).text]
    first_figure = min(
        (cell.column for row in body for cell in row.numbers if cell.column > area.left), default=area.right
    )
    for column in range(first_figure + 1, area.right):
        above = [cell for row in header if (cell := grid.cell(row.index, column)).column == column and cell.text]
        if leading and any(cell.text == leading[-1].text and heading_role(labels, cell.text) for cell in above):
            return column
        labelling = [row for row in body if _labels_a_figure(row, column)]
        naming = [row for row in labelling if any(cell.column == column for cell in row.subjects)]
        is_named_before = any(cell.column < first_figure for row in body for cell in row.subjects)
        is_note = any(heading_role(labels, cell.text) == "aside" for cell in above)
        if naming and is_named_before and not is_note and len(labelling) * 2 > sum(row.has_figures for row in body):
            return column
    return None
