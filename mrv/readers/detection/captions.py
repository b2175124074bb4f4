"""The words around a table: its title, the boxes of its form, its notes, and the names of its sheet and file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import PurePosixPath

from mrv.readers.cells import Area, Cell
from mrv.readers.detection.blocks import Block
from mrv.readers.detection.rows import Row
from mrv.readers.grid import Grid
from mrv.readers.vocabulary.labels import Labels, mentions, pattern
from mrv.readers.vocabulary.units import caption_units, find_unit

_LONGEST_TITLE = 70
_LONGEST_COVER = 50


class Caption(Cell):
    __slots__ = ()

    @property
    def is_prose(self) -> bool:
        """A sentence or a remark, whose dates and words need not be the table's."""
        is_sentence = bool(pattern("sentence").search(self.text)) and not pattern("title_word").search(self.text)
        return is_sentence or "。" in self.text or len(self.text) > _LONGEST_TITLE


@dataclass(frozen=True)
class Captions:
    """`own` stand between the table and the one above it, `earlier` above that, and `below` under it.

    `names` are those of the sheet's file and its folders, innermost first.
    """

    own: list[Caption]
    earlier: list[Caption]
    tab: str
    names: list[str]
    find_below: Callable[[], list[Caption]] = list

    @cached_property
    def below(self) -> list[Caption]:
        """A daily report has new notes each day, and its date does not need them."""
        return self.find_below()

    @cached_property
    def titles(self) -> list[str]:
        """The nearest first. A box of a form, such as 制表单位:计划部, is no title."""
        above = reversed([*self.earlier, *self.own])
        return [c.text for c in above if not _is_box(c.text) and not c.is_prose]

    @cached_property
    def own_titles(self) -> list[str]:
        """Without those of other tables, unless it has none of its own."""
        own = {caption.text for caption in self.own}
        return [text for text in self.titles if text in own] or self.titles[:2]

    @property
    def about(self) -> list[str]:
        """All that may say what the table is, the nearest first."""
        return [*self.own_titles, self.tab, *self.names]

    @cached_property
    def texts(self) -> list[str]:
        return [caption.text for caption in (*self.own, *self.earlier, *self.below)]

    @cached_property
    def units(self) -> list[str]:
        """Those that its own captions state, or else the sheet's. A note under it counts if it is about units."""
        notes = [c.text for c in self.below if mentions("unit_line", c.text) or mentions("unit_note", c.text)]
        notes += [c.text for c in self.below if c.text[0] == "(" and find_unit(c.text.strip("()"))]
        for captions in (self.own, self.earlier):
            texts = [caption.text for caption in captions if len(caption.text) <= _LONGEST_TITLE]
            if found := [unit for text in (*texts, *notes) for unit in caption_units(text)]:
                return list(dict.fromkeys(found))
        return list(dict.fromkeys(unit for text in (self.tab, *self.names[:1]) for unit in caption_units(text)))


class CaptionFinder:
    """For one file, which lies in these `folders`. Its sheets tend to repeat their titles and their signatures."""

    def __init__(self, labels: Labels, folders: Sequence[str]) -> None:
        self._labels, self._folders = labels, folders
        self._of_rows: dict[object, list[Caption]] = {}

    def around(self, grid: Grid, area: Area, blocks: Sequence[Block]) -> Captions:
        tables = [block.area for block in blocks if block.header_rows and block.area != area]
        above = max((other.bottom for other in tables if other.bottom < area.top), default=-1)
        under = min((other.top for other in tables if other.top > area.bottom), default=grid.height)
        headed = [*tables, area] if any(block.area == area and block.header_rows for block in blocks) else tables
        free = sorted(set(range(under)).difference(*(other.rows for other in headed)))
        found = [caption for index in free if index <= area.bottom for caption in self._in_row(grid, index)]
        beside = [other for other in tables if other.top <= area.top <= other.bottom]
        own = [c for c in found if above < c.row <= max(area.top, area.bottom * (area not in headed))]
        own = [c for c in own if not (beside and _belongs_beside(grid, c, area, beside))]
        names = [*_names_in(grid.sheet.member), *_names_in(grid.sheet.origin.file), *self._folders]

        def below() -> list[Caption]:
            notes = [caption for index in free if index > area.bottom for caption in self._in_row(grid, index)]
            return [*_unit_lines_within(grid, area), *notes]

        return Captions(own, [c for c in found if c.row <= above], grid.sheet.tab, names, below)

    def _in_row(self, grid: Grid, index: int) -> list[Caption]:
        columns = range(grid.width)
        row = index, *grid.cells_in(index, columns)
        if row not in self._of_rows:
            self._of_rows[row] = _row_captions(Row(grid, index, columns, self._labels))
        return self._of_rows[row]


def _unit_lines_within(grid: Grid, area: Area) -> list[Caption]:
    rows = grid.words[area.top : area.bottom + 1] if area.left < grid.width else []
    firsts = enumerate([words[area.left] for words in rows], area.top)
    return [Caption(text, row, area.left) for row, text in firsts if ":" in text and mentions("unit_line", text)]


@lru_cache(maxsize=16)
def _names_in(path: str) -> tuple[str, ...]:
    """The file's own, and then its folders'."""
    parts = PurePosixPath(path).parts
    return (PurePosixPath(path).stem, *reversed(parts[:-1])) if parts else ()


def cover_of(grids: Sequence[Grid], labels: Labels) -> Captions | None:
    """The words of a workbook's first sheet, if it is a cover: one with no figures, whose date holds for the rest."""
    first = grids[0] if len(grids) > 1 and grids[0].sheet.member == grids[1].sheet.member else None
    if first is None or first.height > _LONGEST_COVER:
        return None
    rows = [Row(first, index, range(first.width), labels) for index in range(first.height)]
    if any(row.numbers and not row.is_caption for row in rows):
        return None
    return Captions([caption for row in rows for caption in _row_captions(row)], [], "", [])


def _row_captions(row: Row) -> list[Caption]:
    if row.first_role == "aside" and len(row.own) == 2 and not row.numbers:  # 备注 | 投油助燃
        label, remark = row.own
        return [Caption(f"{label.text}:{remark.text}", row.index, remark.column)]
    if row.is_caption or not row.numbers:
        return [Caption(text, row.index, _column_of(row, text)) for text in row.text]
    # Among figures, only the boxes that hold words or dates.
    boxes = zip(row.cells, row.cells[1:], strict=False)
    return [
        Caption(f"{label.text.rstrip(':')}:{value.text}", row.index, value.column)
        for label, value in boxes
        if label in row.texts and (mentions("form_label", label.text) or mentions("constant", label.text))
    ]


def _column_of(row: Row, text: str) -> int:
    return next(cell.column for cell in reversed(row.own) if text.endswith(cell.text))


def _belongs_beside(grid: Grid, caption: Caption, area: Area, beside: Sequence[Area]) -> bool:
    """Tables side by side may each have a title of their own in one row."""
    has_own = any(
        grid.cell(caption.row, c).text and grid.cell(caption.row, c).column >= area.left for c in area.columns
    )
    return has_own and ":" not in caption.text and any(caption.column in other.columns for other in beside)


def _is_box(text: str) -> bool:
    """It has a colon, other than that of a unit in brackets: 油库报表(单位:升) is a title."""
    return ":" in pattern("unit_in_title").removed(text)
