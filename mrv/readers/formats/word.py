"""A Word document (.docx) as one sheet: each paragraph a row, and its tables one under another."""

from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.placing import Placed, placed_sheet
from mrv.readers.formats.sheets import Sheet
from mrv.readers.formats.zips import elements
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_OFF = ("0", "false")


def word_sheet(name: str, archive: ZipFile) -> Sheet:
    body = next(elements(archive, "word/document.xml", "body"), None)
    if body is None or body.find(f".//{_W}tbl") is None:
        raise Refusal(say("no_word_table"))
    return placed_sheet(Origin(name), _rows(body))


def _rows(parent: Any) -> Iterator[list[Placed]]:
    for element in parent:
        if element.tag == f"{_W}p" and (text := _text(element)):
            yield [Placed(text)]
        elif element.tag == f"{_W}tbl":
            yield from _table(element)
            yield []
        elif element.tag in (f"{_W}sdt", f"{_W}sdtContent"):
            yield from _rows(element)


def _table(table: Any) -> Iterator[list[Placed]]:
    rows: list[list[Placed]] = []
    #: By column: the row and the place in it of the cell that a merge downward continues.
    above: dict[int, tuple[int, int]] = {}
    for row in table.iterchildren(f"{_W}tr"):
        if row.find(f"{_W}trPr/{_W}del") is not None:
            continue
        rows.append([])
        column = int(_setting(row, "trPr", "gridBefore") or 0)
        for cell in row.iterchildren(f"{_W}tc"):
            across = int(_setting(cell, "tcPr", "gridSpan") or 1)
            if _setting(cell, "tcPr", "vMerge") in ("", "continue") and column in above:
                number, at = above[column]
                rows[number][at] = rows[number][at]._replace(down=len(rows) - number)
            else:
                above[column] = len(rows) - 1, len(rows[-1])
                rows[-1].append(Placed(_text(cell), across, 1, column, _is_struck(cell)))
            column += across
    yield from rows
    for inner in table.findall(f"{_W}tr/{_W}tc/{_W}tbl"):
        yield []
        yield from _rows(inner.getparent())


def _setting(element: Any, group: str, name: str) -> str | None:
    found = element.find(f"{_W}{group}/{_W}{name}")
    return None if found is None else str(found.get(f"{_W}val", ""))


def _runs(element: Any) -> list[list[Any]]:
    """The runs of text in each of its own paragraphs. Text that a tracked change deleted has another tag."""
    paragraphs = [element] if element.tag == f"{_W}p" else element.iterchildren(f"{_W}p")
    return [list(paragraph.iter(f"{_W}r")) for paragraph in paragraphs]


def _run_text(run: Any) -> str:
    pieces = run.iterchildren(f"{_W}t", f"{_W}tab", f"{_W}br")
    text = "".join(piece.text or "" if piece.tag == f"{_W}t" else " " for piece in pieces)
    # A raised digit is a power or a footnote, and must not join the number before it.
    is_raised = _setting(run, "rPr", "vertAlign") == "superscript"
    return text.translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")) if is_raised else text


def _has_line_through(run: Any) -> bool:
    return any(_setting(run, "rPr", line) not in (None, *_OFF) for line in ("strike", "dstrike"))


def _is_struck(cell: Any) -> bool:
    written = [run for line in _runs(cell) for run in line if _run_text(run).strip()]
    return bool(written) and all(map(_has_line_through, written))


def _text(element: Any) -> str:
    """Where only a part is struck through, the rest is what it says."""
    keeps_all = _is_struck(element)
    lines = (
        "".join(_run_text(run) for run in line if keeps_all or not _has_line_through(run)) for line in _runs(element)
    )
    return " ".join(lines).strip()
