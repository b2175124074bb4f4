"""Cutting a sheet into blocks: tables under and beside each other, and the boxes of forms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from mrv.readers.cells import Area, Cell
from mrv.readers.detection.rows import DATE_ROLES, Row, heading_role, names_a_subject
from mrv.readers.grid import Grid
from mrv.readers.vocabulary.labels import Labels, mentions
from mrv.readers.vocabulary.units import find_unit
from mrv.readers.vocabulary.words import words_of

#: How many rows under a header are looked at for its figures.
_LOOK_AHEAD = 40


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
    return tuple(row.index for row in rows[: _header_size(rows)]) if rows and not rows[0].has_figures else ()


def _header_size(rows: Sequence[Row]) -> int:
    count = 1
    while count < len(rows) and _continues(rows[count], rows[count - 1], rows[count + 1 : count + _LOOK_AHEAD]):
        count += 1
    return count


def _cut(grid: Grid, labels: Labels, area: Area) -> Iterator[Block]:
    rows = [row for index in area.rows if (row := Row(grid, index, area.columns, labels)).own]
    if (gap := _gap(rows, area)) is not None:
        yield from _cut(grid, labels, area._replace(right=gap - 1))
        yield from _cut(grid, labels, area._replace(left=gap))
        return
    rows = _without_constants_in_headers(rows)
    starts = _header_starts(rows)
    yield from _boxes(rows[: starts[0]] if starts else rows)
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


def _header_starts(rows: Sequence[Row]) -> list[int]:
    starts: list[int] = []
    has_figures = False
    for at, row in enumerate(rows):
        # What seemed a header was a table's last remark, if a title and another header come before any figures.
        starts_anew = bool(starts) and not has_figures and at - 1 > starts[-1] and rows[at - 1].is_caption
        may_start = has_figures or not starts or starts_anew
        if may_start and _is_header(row, rows[at + 1 : at + _LOOK_AHEAD], is_first=not starts):
            if starts_anew and len(starts) > 1:
                starts.pop()
            while at and _stands_over(rows[at - 1], rows[at]) and at - 1 not in starts:
                at -= 1
            starts.append(at)
            has_figures = False
        else:
            has_figures |= row.has_figures
    return starts


def _is_header(row: Row, below: Sequence[Row], *, is_first: bool) -> bool:
    figured = next((other for other in below if other.has_figures), None)
    is_remark = row.first_role == "aside" and len(row.own) == 2 and len(row.own[1].text) > 6
    if row.has_figures or is_remark or (figured is None and not is_first):
        return False
    if row.dates and below and below[0].index > row.index + 1 and below[0].roles and not below[0].has_figures:
        return False  # The dates of a form, which an empty row sets apart from the header.
    columns = [cell.column for cell in figured.numbers] if figured else []
    over = {row.grid.cell(row.index, column) for column in columns} & set(row.own)
    if figured and len(row.own) == 2 and over == {row.own[1]} and figured is below[0] and _has_boxes(figured):
        return False  # A box of words, merged across the form.
    if row.is_caption:
        # 采样日期 | 2021-04-13 heads a table whose figures all stand under its value.
        is_one_box = len(row.pairs) == 1 and row.first_role in DATE_ROLES | {"sample", "item"}
        return is_first and is_one_box and {row.grid.cell(row.index, c) for c in columns} == {row.pairs[0][1]}
    if len(row.dates) == 1 and row.cells[0] in row.dates and not row.roles:
        return False
    if len(row.dates) > 1 and not (row.subjects and row.cells[0] in row.dates):
        return is_first or bool(over & set(row.dates))
    if row.numbers:
        return True
    is_understood = any(_is_understood(row.labels, cell) for cell in over)
    if is_first:
        return bool(row.roles) or len(row.subjects) > 1 or is_understood or (len(over) > 1 and not row.subjects)
    return is_understood or (bool(row.roles) and (len(over) > 1 or len(row.roles) > 1)) or len(row.subjects) > 2


def _is_understood(labels: Labels, cell: Cell) -> bool:
    tag = labels.tag(cell.text)
    is_worded = bool(tag.label) and not tag.rest and not labels.find("cell_words", cell.text)
    return is_worded or bool(tag.unit and tag.label) or names_a_subject(labels, cell.text)


def _stands_over(upper: Row, header: Row) -> bool:
    """Whether it is an upper row of that header, which names some of its columns."""
    is_boxed = upper.pairs or any(":" in cell.text for cell in upper.texts)
    if upper.index != header.index - 1 or upper.has_figures or is_boxed or not header.cells:
        return False
    if any(cell.row == upper.index for cell in header.cells):
        return True
    is_indented = upper.cells[0].column > header.cells[0].column
    return is_indented and all(_is_understood(upper.labels, cell) or cell in upper.dates for cell in upper.own)


def _table(grid: Grid, labels: Labels, rows: Sequence[Row], area: Area) -> Iterator[Block]:
    count = _header_size(rows)
    header, body = rows[:count], list(rows[count:])
    after = _boxes_after(header, body)
    body, boxes = body[:after], body[after:]
    last = max((at for at, row in enumerate(body) if row.has_figures and not _is_listed_note(row)), default=len(body))
    gaps = (at for at in range(last + 1, len(body)) if body[at].index > body[at - 1].index + 1 or _is_footer(body[at]))
    body = body[: next(gaps, len(body))]
    while body and _is_footer(body[-1]):
        body.pop()
    yield from _boxes(boxes)
    if not body:
        return
    spanned = [cell.column for row in (*header, *body) if not row.is_caption or row in header for cell in row.own]
    whole = Area(header[0].index, max(min(spanned), area.left), body[-1].index, max(spanned))
    if (second := _second_table(header, body, whole)) is None:
        yield Block(whole, tuple(row.index for row in header))
    else:
        yield from _cut(grid, labels, whole._replace(right=second - 1))
        yield from _cut(grid, labels, whole._replace(left=second))


def _continues(row: Row, above: Row, below: Sequence[Row]) -> bool:
    """Whether it is a further row of a header."""
    if row.has_figures or (row.numbers and len(above.subjects) > 1 and not row.roles and len(row.numbers) < 7):
        return False
    if len(row.cells) > len(row.own) or (row.first_role and len(row.own) > 1):
        return True
    if row.cells[0].column == above.cells[0].column and (row.cells[0] in row.dates or row.cells[0] in row.subjects):
        return bool(row.first_role or row.roles)
    figures = {cell.column for other in below if other.has_figures for cell in other.numbers}
    figures -= {cell.column for cell in above.cells if mentions("serial", cell.text)}
    over = [cell for cell in row.own if cell.column in figures and cell in (*row.texts, *row.numbers)]
    return bool(over) and (
        len(row.own) > 1
        or not row.is_caption
        or bool(find_unit(over[0].text))
        or over[0].column > above.cells[0].column
    )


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


def _boxes_after(header: Sequence[Row], body: Sequence[Row]) -> int:
    """Where a table gives way to boxes that each name their own reading."""
    has_subjects = any(row.subjects for row in header)
    is_by_date = has_subjects and any(row.cells[0] in row.dates for row in body[:3])
    last = next((row for row in reversed(body) if row.has_figures), None)
    for at, row in enumerate(body):
        is_set_apart = at > 0 and (row.index > body[at - 1].index + 1 or body[at - 1].is_caption)
        if not (is_by_date or is_set_apart or row is last) or not _starts_with_a_reading(row):
            continue
        are_side_by_side = at > 0 and _has_boxes(row) and not any(map(_has_boxes, body[:at]))
        if is_by_date or are_side_by_side or (is_set_apart and has_subjects and _needs_no_header(row)):
            return at
    return len(body)


def _starts_with_a_reading(row: Row) -> bool:
    first = row.cells[0]
    return row.has_figures and first in row.subjects and not row.labels.tag(first.text).words.only("use")


def _needs_no_header(row: Row) -> bool:
    """Whether it says itself what is measured and in which unit, with one figure to a label."""
    tag = row.labels.tag(row.cells[0].text)
    has_unit = bool(tag.unit) or any(find_unit(cell.text) for cell in row.texts)
    return has_unit and bool(tag.name or tag.things) and len(row.numbers) == len(list(_pieces(row)))


def _has_boxes(row: Row) -> bool:
    """Whether a second label stands among its figures. A word such as 停炉 stands for a figure."""
    tags = [row.labels.tag(row.grid.cell(row.index, left).text) for left, _ in _pieces(row)]
    return any((tag.unit or not tag.rest) and not row.labels.find("cell_words", tag.text) for tag in tags[1:])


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


def _boxes(rows: Sequence[Row]) -> Iterator[Block]:
    """Labels with their figures to the right, and no header. Those that stand under each other make one block."""
    pieces = sorted((left, right, row.index) for row in rows if not row.pairs for left, right in _pieces(row))
    for (left, right), own in groupby(pieces, key=lambda piece: piece[:2]):
        indices = [index for _, _, index in own]
        for _, run in groupby(enumerate(indices), key=lambda pair: pair[1] - pair[0]):
            together = [index for _, index in run]
            yield Block(Area(together[0], left, together[-1], right))


def _is_label(row: Row, cell: Cell) -> bool:
    """Of a text among figures. 车次 is a unit too, but not before a number."""
    if cell not in row.texts:
        return False
    is_before_number = any(one == cell and other in row.numbers for one, other in pairwise(row.cells))
    return not find_unit(cell.text) or (is_before_number and "count" in words_of(cell.text).names("aside"))


def _pieces(row: Row) -> Iterator[tuple[int, int]]:
    """The first and the last column of each label with its figures and their unit."""
    piece: list[Cell] = []
    for cell in [*row.cells, None]:
        has_figure = any(each in row.numbers for each in piece[1:])
        if cell is None or (has_figure and _is_label(row, cell)):
            if has_figure:
                yield max(piece[0].column, row.columns.start), piece[-1].column
            piece = []
        is_box = len(piece) == 2 and not has_figure and mentions("form_label", piece[0].text)
        if is_box and cell in row.texts and not find_unit(cell.text):  # 统计月份 | 2020年10月, before the next box.
            piece = []
        piece += [cell] if cell else []
