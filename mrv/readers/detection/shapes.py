"""A report with a sheet for every day has one shape, which need only be worked out once."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from mrv.readers.detection.blocks import Block
from mrv.readers.grid import DASH, EMPTY, NUMBER, TEXT, Grid
from mrv.readers.layout.lines import lines_of
from mrv.readers.layout.model import DATE_HEADINGS, Table, Use
from mrv.readers.vocabulary.labels import mentions

_NO_FIGURES = str.maketrans({NUMBER: EMPTY, DASH: EMPTY})
_DIGITS = re.compile(r"(?<!\d)(?:\d+(?=[年月日])|\d{4}[-/.]\d\d?(?:[-/.]\d\d?)?|\d{6,})")
_BARE_DATE = re.compile(r"^[\d.-]+$")
_MOST_KEPT = 8


class Shape(NamedTuple):
    """The rules rest on the `values` in its `ruled` cells. `signs` is what its `loose` texts say of the tables."""

    tables: list[Table]
    blocks: list[Block]
    ruled: list[tuple[int, int]]
    values: list[object]
    loose: list[tuple[int, int]]
    signs: tuple[str, ...]
    kinds: list[str]


@dataclass
class Shapes:
    _kept: dict[object, list[Shape]] = field(default_factory=dict)

    def find(self, grid: Grid) -> Shape | None:
        for shape in self._kept.get(_outline(grid), ()):
            has_its_words = _values(grid, shape.ruled) == shape.values
            if has_its_words and _signs(grid, shape.loose) == shape.signs and _figures_are_within(grid, shape):
                return shape
        return None

    def keep(self, grid: Grid, tables: list[Table], blocks: list[Block]) -> None:
        """Tables with dates of their own are not kept: what those stand for must be judged anew."""
        if not tables or any(role in DATE_HEADINGS for table in tables for role in table.headings.values()):
            return
        ruled = {at for table in tables for at in _ruled_cells(grid, table)}
        every = [(r, c) for r, kinds in enumerate(grid.kinds) for c, kind in enumerate(kinds) if kind == TEXT]
        loose = [at for at in every if at not in ruled]
        places = list(ruled)
        shape = Shape(tables, blocks, places, _values(grid, places), loose, _signs(grid, loose), grid.kinds)
        kept = self._kept.setdefault(_outline(grid), [])
        kept[:] = [shape, *kept[: _MOST_KEPT - 1]]


def _outline(grid: Grid) -> object:
    return "\n".join(grid.kinds).translate(_NO_FIGURES), frozenset(grid.sheet.merges)


def _values(grid: Grid, places: list[tuple[int, int]]) -> list[object]:
    values = grid.values
    return [values[row][column] for row, column in places]


def _ruled_cells(grid: Grid, table: Table) -> list[tuple[int, int]]:
    """The labels, the units, and whatever else is written in the lines that are read."""
    area = table.places[0].cells
    lines = lines_of(grid, area, table.headings, None)
    labelled = [(c.row, c.column) for line in lines.all for c in (*line.words, *line.about.values())]
    read = [
        line.index for line in lines.rows if any(r.use not in (Use.SKIP, Use.ASK) for r in line.rules(table.rows) or ())
    ]
    columns = [line.index for line in lines.columns]
    return labelled + [(row, column) for row in read for column in columns if grid.kinds[row][column] == TEXT]


def _signs(grid: Grid, loose: list[tuple[int, int]]) -> tuple[str, ...]:
    """The sheet's name and first title without their dates, and any other text that could change a rule."""
    texts = [grid.sheet.tab, *(grid.text(row, column) for row, column in loose)]
    undated = [_DIGITS.sub("0", text) for text in texts]
    return tuple([_BARE_DATE.sub("", text) for at, text in enumerate(undated) if at < 2 or _is_telling(text)])


@lru_cache(maxsize=2**12)
def _is_telling(text: str) -> bool:
    of_figures = ("void", "estimate", "not_actual", "dry")
    of_measures = ("meter_changed", "constant", "unit_line", "unit_note", "subject_box")
    return any(mentions(sign, text, text.partition(":")[0]) for sign in (*of_figures, *of_measures))


def _figures_are_within(grid: Grid, shape: Shape) -> bool:
    if grid.kinds == shape.kinds:
        return True
    areas = [table.places[0].cells for table in shape.tables]
    for row, kinds in enumerate(grid.kinds):
        first, last = kinds.find(NUMBER), kinds.rfind(NUMBER)
        if first >= 0 and not (any(a.holds(row, first) for a in areas) and any(a.holds(row, last) for a in areas)):
            return False
    return True
