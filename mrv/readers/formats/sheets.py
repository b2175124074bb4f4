"""A sheet of cells, whatever the file that it came from, and the limits on files."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, Literal

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

MB = 2**20
#: Text tables are streamed. Workbooks and markup are read whole, so they may be less.
TEXT_BYTES = 2048 * MB
WORKBOOK_BYTES = 200 * MB
UNPACKED_BYTES = 1024 * MB
SHEET_CELLS = 30_000_000
#: Of a sheet that does not hold tickets.
TABLE_CELLS = 3_000_000
PDF_PAGES = 500
ARCHIVE_FILES = 5000
#: How many rows of tickets are in memory at once.
CHUNK_ROWS = 40_000

#: Lets a column come in a form that is quicker to make than text: as numbers, or as up to `SHORT_BYTES` of UTF-8.
Hint = Literal["number", "short"]
SHORT_BYTES = 40

#: Stands between a zip's member and its sheet.
WITHIN = " › "

#: The first and the last cell of a merged range, each as row and column.
Merge = tuple[tuple[int, int], tuple[int, int]]


@dataclass(frozen=True)
class Sheet:
    """`rows` starts at A1 each time that it is called. Only a text table has a `delimiter`.

    `height` may be an estimate. `fast_columns` is `columns` for a format that has a quicker way. `struck` holds the
    row and column of each cell that is struck through. A sheet from a zip has the path of its file as `member`.
    """

    origin: Origin
    rows: Callable[[], Iterator[Sequence[Any]]]
    height: int
    merges: Sequence[Merge] = ()
    hidden: bool = False
    delimiter: str = ""
    fast_columns: Callable[[int, int, Mapping[int, Hint]], Iterator[list[Any]]] | None = None
    struck: Set[tuple[int, int]] = frozenset()
    hidden_rows: Set[int] = frozenset()
    member: str = ""

    @property
    def name(self) -> str:
        """As a layout and a record's origin give it."""
        return self.origin.sheet

    @property
    def tab(self) -> str:
        """The name that it has in its own workbook."""
        return self.name.removeprefix(self.member).removeprefix(WITHIN)

    def at(self, cell: str) -> Origin:
        return Origin(self.origin.file, self.origin.sheet, cell)

    def columns(self, skipped: int, width: int, hints: Mapping[int, Hint]) -> Iterator[list[Any]]:
        """The rows after those `skipped`, a chunk at a time, as `width` arrays."""
        import numpy as np

        if self.fast_columns:
            yield from self.fast_columns(skipped, width, hints)
            return
        rows = islice(self.rows(), skipped, None)
        while chunk := list(islice(rows, CHUNK_ROWS)):
            cells = np.full((len(chunk), width), "", dtype=object)
            filled = len(chunk[0])
            if 0 < filled <= width and all(len(row) == filled for row in chunk):
                every = np.fromiter(chain.from_iterable(chunk), object, len(chunk) * filled)
                cells[:, :filled] = every.reshape(-1, filled)
            else:
                for index, row in enumerate(chunk):
                    cells[index, : len(row)] = row[:width]
            yield list(cells.T)


def check_size(size: int, limit: int, what: str = "too_large") -> None:
    if size > limit:
        raise Refusal(say(what, limit=f"{limit // MB:,}"))


def check_cells(count: int, limit: int = SHEET_CELLS) -> None:
    if count > limit:
        raise Refusal(say("too_many_cells", limit=f"{limit:,}"))
