"""A PDF with a text layer as one sheet: its ruled tables, and its lines of text cut at wide gaps."""

import logging
from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby
from typing import IO, Any, NamedTuple

import pdfplumber

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.placing import Placed, placed_sheet
from mrv.readers.formats.sheets import PDF_PAGES, Sheet
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

#: In points. Words further apart are in different cells, and lines nearer together are one.
_CELL_GAP, _SAME_LINE = 7, 3

Rows = list[list[Placed]]


class _Words(NamedTuple):
    text: str
    left: float
    right: float


def pdf_sheet(name: str, stream: IO[bytes]) -> Sheet:
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    rows: Rows = []
    try:
        with pdfplumber.open(stream) as document:  # type: ignore[arg-type]
            if len(document.pages) > PDF_PAGES:
                raise Refusal(say("too_many_pages", limit=PDF_PAGES))
            for page in document.pages:
                if _is_scanned(page):
                    raise Refusal(say("scanned", page=page.page_number))
                rows += _page_rows(page.dedupe_chars())
                page.close()
    except Refusal:
        raise
    except Exception:  # The library lets any kind of error out of a damaged file.
        raise Refusal(say("damaged_pdf")) from None
    if not rows:
        raise Refusal(say("scanned", page=1))
    return placed_sheet(Origin(name), rows)


def _is_scanned(page: Any) -> bool:
    """A picture fills the page. Any text over it was recognised by a program, and cannot be trusted with digits."""
    return any(image["width"] * image["height"] > 0.8 * page.width * page.height for image in page.images)


def _page_rows(page: Any) -> Rows:
    tables = [table for table in page.find_tables() if len(table.rows[0].cells) > 1]
    outside = page
    for table in tables:
        outside = outside.outside_bbox(table.bbox, strict=False)
    items = [(table.bbox[1], True, table) for table in tables] + [(top, False, line) for top, line in _lines(outside)]
    rows: Rows = []
    for is_table, run in groupby(sorted(items, key=lambda item: item[0]), key=lambda item: item[1]):
        contents = [content for _, _, content in run]
        if not is_table:
            rows += _aligned(contents)
            continue
        for number, table in enumerate(contents):
            rows += [[]] * bool(number) + _ruled(table)
    return rows


def _ruled(table: Any) -> Rows:
    lefts, tops = (sorted({box[side] for box in table.cells}) for side in (0, 1))
    rows: Rows = []
    for row, texts in zip(table.rows, table.extract(), strict=True):
        rows.append([])
        for column, (box, text) in enumerate(zip(row.cells, texts, strict=True)):
            if box:
                across = bisect_left(lefts, box[2] - 1) - column
                down = bisect_left(tops, box[3] - 1) - tops.index(box[1])
                rows[-1].append(Placed(" ".join((text or "").split("\n")), max(across, 1), max(down, 1), column))
    return rows


def _lines(page: Any) -> Iterator[tuple[float, list[_Words]]]:
    words = sorted(page.extract_words(x_tolerance=_CELL_GAP, keep_blank_chars=True), key=lambda word: word["bottom"])
    while words:
        line = [word for word in words if word["bottom"] - words[0]["bottom"] <= _SAME_LINE]
        words = words[len(line) :]
        in_order = sorted(line, key=lambda word: word["x0"])
        yield line[0]["top"], [_Words(word["text"], word["x0"], word["x1"]) for word in in_order]


def _aligned(lines: list[list[_Words]]) -> Iterator[list[Placed]]:
    """A table without rules has its columns where the words of neighbouring lines overlap."""
    for is_split, run in groupby(lines, key=lambda line: len(line) > 1):
        own = list(run)
        widest = max(map(len, own))
        rights: list[float] = []
        for words in sorted((w for line in own if len(line) * 2 > widest for w in line), key=lambda w: w.left):
            if rights and words.left <= rights[-1]:
                rights[-1] = max(rights[-1], words.right)
            else:
                rights.append(words.right)
        for line in own:
            yield [Placed(words.text, column=bisect_left(rights, words.left) if is_split else 0) for words in line]
