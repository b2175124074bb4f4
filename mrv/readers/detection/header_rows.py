"""Which rows are the header of a table: where one starts, and how far down it goes."""

from collections.abc import Sequence

from mrv.readers.cells import Cell
from mrv.readers.detection.boxes import has_boxes
from mrv.readers.detection.rows import DATE_ROLES, Row, names_a_subject
from mrv.readers.vocabulary.labels import Labels, mentions
from mrv.readers.vocabulary.units import find_unit

#: How many rows under a header are looked at for its figures.
_LOOK_AHEAD = 40


def header_starts(rows: Sequence[Row]) -> list[int]:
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


def header_size(rows: Sequence[Row]) -> int:
    count = 1
    while count < len(rows) and _continues(rows[count], rows[count - 1], rows[count + 1 : count + _LOOK_AHEAD]):
        count += 1
    return count


def _is_header(row: Row, below: Sequence[Row], *, is_first: bool) -> bool:
    figured = next((other for other in below if other.has_figures), None)
    is_remark = row.first_role == "aside" and len(row.own) == 2 and len(row.own[1].text) > 6
    if row.has_figures or is_remark or (figured is None and not is_first):
        return False
    if row.dates and below and below[0].index > row.index + 1 and below[0].roles and not below[0].has_figures:
        return False  # The dates of a form, which an empty row sets apart from the header.
    columns = [cell.column for cell in figured.numbers] if figured else []
    over = {row.grid.cell(row.index, column) for column in columns} & set(row.own)
    if figured and len(row.own) == 2 and over == {row.own[1]} and figured is below[0] and has_boxes(figured):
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
