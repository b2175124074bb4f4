"""The HTML tables and "XML Spreadsheet 2003" files that weighbridge programs save as .xls."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from lxml import etree

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.sheets import Merge, Sheet, check_cells
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


class _Placed(NamedTuple):
    """`column` is where the file puts the cell, if it says."""

    text: str
    across: int
    down: int
    column: int = 0


def markup_sheets(name: str, text: str) -> list[Sheet]:
    """Nothing that the file links to is fetched, and no entity is expanded."""
    data = text.encode("utf-8").lstrip()
    try:
        if _SS[1:-1] in text[:4096] and "<html" not in text[:4096].lower():
            root = etree.fromstring(data, etree.XMLParser(encoding="utf-8", resolve_entities=False, no_network=True))
            tabs = root.iter(f"{_SS}Worksheet")
            return [_sheet(Origin(name, tab.get(f"{_SS}Name", "")), _xml_rows(tab)) for tab in tabs]
        root = etree.fromstring(data, etree.HTMLParser(encoding="utf-8", no_network=True))
    except etree.XMLSyntaxError:
        raise Refusal(say("damaged")) from None
    if root is None or root.find(".//td") is None:
        raise Refusal(say("no_html_table"))
    return [_sheet(Origin(name), _html_rows(root))]


def _html_rows(root: Any) -> Iterator[list[_Placed]]:
    """All tables one under another, as Excel opens them, with the headings between them as titles."""
    etree.strip_elements(root, "script", "style", "head", etree.Comment, with_tail=False)
    for element in root.iter("tr", "caption", "p", "div", "center", "h1", "h2", "h3", "h4"):
        if element.tag == "tr":
            if element.find(".//tr") is None:
                cells = element.iterchildren("td", "th")
                yield [_Placed(_html_text(c), _count(c.get("colspan"), 1), _count(c.get("rowspan"), 1)) for c in cells]
        elif next(element.iterancestors("td", "th"), None) is None:
            is_leaf = next(element.iterdescendants("table", "p", "div"), None) is None
            if title := (_html_text(element) if is_leaf else element.text or "").strip():
                yield [_Placed(title, 1, 1)]


def _html_text(element: Any) -> str:
    """Excel keeps a number's full digits in ``x:num``, where the cell shows them rounded."""
    if len(element) == 0:
        shown = element.text or ""
    else:
        for line_break in element.iter("br"):
            line_break.text = " "
        shown = "".join(element.itertext())
    exact = element.get("x:num")
    return str(exact if exact and shown.strip().replace(",", "").replace(".", "", 1).isdigit() else shown)


def _xml_rows(tab: Any) -> Iterator[list[_Placed]]:
    count = 0
    for row in tab.iter(f"{_SS}Row"):
        skipped = max(_count(row.get(f"{_SS}Index"), 0) - count - 1, 0)
        yield from ([] for _ in range(skipped))
        count += skipped + 1
        yield [
            _Placed(
                "".join(
                    cell.get(f"{_SS}Formula", "") if (data := cell.find(f"{_SS}Data")) is None else data.itertext()
                ),
                _count(cell.get(f"{_SS}MergeAcross"), 0) + 1,
                _count(cell.get(f"{_SS}MergeDown"), 0) + 1,
                _count(cell.get(f"{_SS}Index"), 1) - 1,
            )
            for cell in row.iterchildren(f"{_SS}Cell")
        ]


def _count(attribute: str | None, default: int) -> int:
    digits = (attribute or "").strip()
    return max(min(int(digits), 2**20), default) if digits.isdecimal() and len(digits) < 10 else default


def _sheet(origin: Origin, placed: Iterable[list[_Placed]]) -> Sheet:
    rows: list[list[str]] = []
    merges: list[Merge] = []
    taken_until: dict[int, int] = {}
    width = 0
    for number, cells in enumerate(placed):
        row: list[str] = []
        for cell in cells:
            while len(row) < cell.column or taken_until.get(len(row), 0) > number:
                row.append("")
            if cell.across > 1 or cell.down > 1:
                check_cells((number + cell.down) * (len(row) + cell.across))
                merges.append(((number, len(row)), (number + cell.down - 1, len(row) + cell.across - 1)))
                taken_until |= dict.fromkeys(range(len(row), len(row) + cell.across), number + cell.down)
            row += [cell.text] + [""] * (cell.across - 1)
        rows.append(row)
        width = max(width, len(row))
        check_cells(len(rows) * width)
    return Sheet(origin, lambda: iter(rows), len(rows), merges)
