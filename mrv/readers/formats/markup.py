"""The HTML tables and "XML Spreadsheet 2003" files that weighbridge programs save as .xls."""

from collections.abc import Iterator
from typing import Any

from lxml import etree

from methodologies.core.problems import Refusal
from methodologies.core.text import Catalog
from mrv.readers.formats.placing import Placed, placed_sheet
from mrv.readers.formats.sheets import Sheet
from mrv.records import Origin

say = Catalog("mrv.readers", "files")

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def markup_sheets(name: str, text: str) -> list[Sheet]:
    """Nothing that the file links to is fetched, and no entity is expanded."""
    data = text.encode("utf-8").lstrip()
    try:
        if _SS[1:-1] in text[:4096] and "<html" not in text[:4096].lower():
            root = etree.fromstring(data, etree.XMLParser(encoding="utf-8", resolve_entities=False, no_network=True))
            tabs = root.iter(f"{_SS}Worksheet")
            return [placed_sheet(Origin(name, tab.get(f"{_SS}Name", "")), _xml_rows(tab)) for tab in tabs]
        root = etree.fromstring(data, etree.HTMLParser(encoding="utf-8", no_network=True))
    except etree.XMLSyntaxError:
        raise Refusal(say("damaged")) from None
    if root is None or root.find(".//td") is None:
        raise Refusal(say("no_html_table"))
    return [placed_sheet(Origin(name), _html_rows(root))]


def _html_rows(root: Any) -> Iterator[list[Placed]]:
    """All tables one under another, as Excel opens them, with the headings between them as titles."""
    etree.strip_elements(root, "script", "style", "head", etree.Comment, with_tail=False)
    for element in root.iter("tr", "caption", "p", "div", "center", "h1", "h2", "h3", "h4"):
        if element.tag == "tr":
            if element.find(".//tr") is None:
                cells = element.iterchildren("td", "th")
                yield [_html_cell(cell) for cell in cells]
        elif next(element.iterancestors("td", "th"), None) is None:
            is_leaf = next(element.iterdescendants("table", "p", "div"), None) is None
            if title := (_html_text(element) if is_leaf else element.text or "").strip():
                yield [Placed(title)]


def _html_cell(cell: Any) -> Placed:
    is_struck = "line-through" in cell.get("style", "") + cell.getparent().get("style", "")
    is_struck |= len(cell) == 1 and cell[0].tag in ("s", "strike", "del") and not (cell.text or cell[0].tail)
    return Placed(_html_text(cell), _count(cell.get("colspan"), 1), _count(cell.get("rowspan"), 1), 0, is_struck)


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


def _xml_rows(tab: Any) -> Iterator[list[Placed]]:
    count = 0
    for row in tab.iter(f"{_SS}Row"):
        skipped = max(_count(row.get(f"{_SS}Index"), 0) - count - 1, 0)
        yield from ([] for _ in range(skipped))
        count += skipped + 1
        yield [
            Placed(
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
