"""The boxes of a form: labels that have their figures to the right, and no header."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from mrv.readers.cells import Area, Cell
from mrv.readers.detection.rows import Row
from mrv.readers.vocabulary.labels import mentions
from mrv.readers.vocabulary.units import find_unit
from mrv.readers.vocabulary.words import words_of


def box_areas(rows: Sequence[Row]) -> Iterator[Area]:
    """Boxes that stand under each other make one area."""
    pieces = sorted((left, right, row.index) for row in rows if not row.pairs for left, right in _pieces(row))
    for (left, right), own in groupby(pieces, key=lambda piece: piece[:2]):
        indices = [index for _, _, index in own]
        for _, run in groupby(enumerate(indices), key=lambda pair: pair[1] - pair[0]):
            together = [index for _, index in run]
            yield Area(together[0], left, together[-1], right)


def boxes_start(header: Sequence[Row], body: Sequence[Row]) -> int:
    """Where a table gives way to boxes that each name their own reading."""
    has_subjects = any(row.subjects for row in header)
    is_by_date = has_subjects and any(row.cells[0] in row.dates for row in body[:3])
    last = next((row for row in reversed(body) if row.has_figures), None)
    for at, row in enumerate(body):
        is_set_apart = at > 0 and (row.index > body[at - 1].index + 1 or body[at - 1].is_caption)
        if not (is_by_date or is_set_apart or row is last) or not _starts_with_a_reading(row):
            continue
        are_side_by_side = at > 0 and has_boxes(row) and not any(map(has_boxes, body[:at]))
        if is_by_date or are_side_by_side or (is_set_apart and has_subjects and _needs_no_header(row)):
            return at
    return len(body)


def has_boxes(row: Row) -> bool:
    """Whether a second label stands among its figures. A word such as 停炉 stands for a figure."""
    tags = [row.labels.tag(row.grid.cell(row.index, left).text) for left, _ in _pieces(row)]
    return any((tag.unit or not tag.rest) and not row.labels.find("cell_words", tag.text) for tag in tags[1:])


def _starts_with_a_reading(row: Row) -> bool:
    first = row.cells[0]
    return row.has_figures and first in row.subjects and not row.labels.tag(first.text).words.only("use")


def _needs_no_header(row: Row) -> bool:
    """Whether it says itself what is measured and in which unit, with one figure to a label."""
    tag = row.labels.tag(row.cells[0].text)
    has_unit = bool(tag.unit) or any(find_unit(cell.text) for cell in row.texts)
    return has_unit and bool(tag.name or tag.things) and len(row.numbers) == len(list(_pieces(row)))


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


def _is_label(row: Row, cell: Cell) -> bool:
    """Of a text among figures. 车次 is a unit too, but not before a number."""
    if cell not in row.texts:
        return False
    is_before_number = any(one == cell and other in row.numbers for one, other in pairwise(row.cells))
    return not find_unit(cell.text) or (is_before_number and "count" in words_of(cell.text).names("aside"))
