"""Text tables: comma, tab or semicolon."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import IO, Any

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.sheets import CHUNK_ROWS, SHORT_BYTES, Hint, Sheet
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

_DELIMITERS = "\t;,|"


def text_sheet(name: str, stream: IO[bytes], size: int, encoding: str, head: str) -> Sheet:
    """`head` is the decoded start of the file. The sheet can be read for as long as `stream` is open."""
    delimiter = _delimiter(head)
    height = size * (head.count("\n") + 1) // (len(head.encode(encoding, "replace")) or 1)
    rows = partial(_rows, stream, encoding, delimiter)
    columns = partial(_columns, stream, encoding, delimiter)
    return Sheet(Origin(name), rows, height, delimiter=delimiter, fast_columns=columns)


def _delimiter(head: str) -> str:
    """The one that splits the most lines into the same number of cells. A comma may also be part of a number."""
    if stated := re.match(r'"?sep=([\t;,|])', head):
        return stated[1]
    lines = re.sub(r'"[^"]*"', "", head).splitlines()[:200]

    def agreeing(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(counts.values(), default=0)

    return max(_DELIMITERS, key=agreeing) if any(map(agreeing, _DELIMITERS)) else ","


@contextmanager
def _text(stream: IO[bytes], encoding: str) -> Iterator[io.TextIOWrapper]:
    stream.seek(0)
    text = io.TextIOWrapper(stream, "utf-8-sig" if encoding == "utf-8" else encoding)
    try:
        yield text
    finally:
        if not stream.closed:
            text.detach()


def _rows(stream: IO[bytes], encoding: str, delimiter: str) -> Iterator[list[str]]:
    with _text(stream, encoding) as text:
        count = 0
        try:
            for count, row in enumerate(csv.reader(text, delimiter=delimiter, skipinitialspace=True), 1):
                if any(_swallowed_rows(cell, delimiter) for cell in row):
                    raise Refusal(Problem(say("open_quote"), say("row", row=count)))
                yield row
        except csv.Error:
            raise Refusal(Problem(say("open_quote"), say("row", row=count + 1))) from None


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """A stray quotation mark takes the rows after it into its cell."""
    return "\n" in cell and re.search(rf"\n[^\n]*{re.escape(delimiter)}\d", cell) is not None


def _columns(
    stream: IO[bytes], encoding: str, delimiter: str, skipped: int, width: int, hints: Mapping[int, Hint]
) -> Iterator[list[Any]]:
    """By pandas, which is several times quicker. Whatever it cannot split is looked for row by row."""
    import pandas as pd

    layout: dict[str, Any] = {"sep": delimiter, "names": range(width), "index_col": False, "skipinitialspace": True}
    types = {at: f"S{SHORT_BYTES}" if at in hints else "O" for at in range(width) if hints.get(at) != "number"}
    layout |= {"dtype": types, "na_filter": False}
    layout |= {"skip_blank_lines": False, "low_memory": False, "chunksize": CHUNK_ROWS}
    count, is_split = 0, True
    with _text(stream, encoding) as text:
        deque(islice(csv.reader(text, delimiter=delimiter, skipinitialspace=True), skipped), maxlen=0)
        # A first row of full width keeps pandas from judging the width by the file's own.
        watched = _Watched(text, delimiter.join("0" * width) + "\n")
        try:
            for chunk in pd.read_csv(watched, **layout):
                columns = [chunk[at].to_numpy(types.get(at))[0 if count else 1 :] for at in range(width)]
                count += len(chunk)
                yield from [columns] if len(columns[0]) else ()
        except pd.errors.ParserError:
            is_split = False
    if not is_split or count < watched.lines:
        number = 0
        for number, row in enumerate(_rows(stream, encoding, delimiter), 1):
            if len(row) > width:
                raise Refusal(Problem(say("extra_cells"), say("row", row=number)))
        if not is_split:
            raise Refusal(Problem(say("open_quote"), say("row", row=number)))


class _Watched(io.TextIOBase):
    """Counts the lines that pass: fewer rows than lines means that some cell holds line breaks."""

    def __init__(self, text: io.TextIOWrapper, opening: str) -> None:
        self._text, self._opening = text, opening
        self.lines = 0

    def read(self, size: int | None = -1, /) -> str:
        # pandas asks for a number of bytes, and keeps copying whatever it gets beyond that.
        piece, self._opening = self._opening + self._text.read(size // 4 if size and size > 4 else size), ""
        if "\0" in piece:
            raise Refusal(say("not_a_table"))
        self.lines += piece.count("\n")
        return piece
