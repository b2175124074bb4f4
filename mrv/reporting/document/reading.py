"""Reading a report's HTML into a `Document`. An element outside the vocabulary gives its text."""

import base64
import binascii
import re
from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from lxml import etree, html

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.reporting.document.columns import METRICS, column_widths
from mrv.reporting.document.lettering import em_width
from mrv.reporting.document.mathematics import Node
from mrv.reporting.document.model import (
    TEXT_WIDTH,
    Block,
    Cell,
    Document,
    Group,
    Inline,
    Paragraph,
    Picture,
    Row,
    Run,
    Table,
)

say = Catalog("mrv.reporting.document", "document")

Element: TypeAlias = etree._Element

_STYLES = {"b": "strong", "i": "em"} | {tag: tag for tag in ("strong", "em", "sub", "sup", "code")}
_INLINE = {*_STYLES, "a", "span", "bdi", "br", "math", "small", "u"}
_UNSEEN = ("style", "script", "template")
_PARAGRAPHS = ("lead", "note", "notice", "kicker", "subtitle", "result", "continued")
_SPACE = re.compile(r"[ \t\r\n]+")
_EMBEDDED = re.compile(r"data:image/(?:png|jpeg);base64,(.*)", re.DOTALL)
#: An HTML parser lowers the case of attributes, which SVG does not forgive.
_SVG_NAMES = {name.lower(): name for name in ("viewBox", "preserveAspectRatio")}
#: The most lines that are kept on one page. What is kept so but does not fit would be cut off.
_LINES_OF_ROW, _LINES_OF_TABLE, _LINES_OF_GROUP = 7, 17, 36


def parsed(page: str) -> Element:
    return html.document_fromstring(page.encode("utf-8").strip() or b"<p>", html.HTMLParser(encoding="utf-8"))


def has_class(element: Element, name: str) -> bool:
    return name in element.get("class", "").split()


def words(element: Element | None) -> str:
    return "" if element is None else _SPACE.sub(" ", "".join(map(str, element.itertext()))).strip()


def read_document(page: str) -> Document:
    root = parsed(page)
    mark, footer = root.find("body/div[@class='mark']"), root.find("body/footer")
    margins = words(root.find("head/title")), words(mark), words(footer)
    for element in (mark, footer):
        if element is not None:
            element.tag = _UNSEEN[0]
    blocks = tuple(block for body in root.iter("body") for block in _blocks(body))
    return Document("zh" if root.get("lang", "").startswith("zh") else "en", *margins, blocks)


def read_table(table: Element) -> Table:
    rows = tuple(_row(row) for row in table.iter("tr") if next(row.iterancestors("table")) is table)
    style = next((name for name in METRICS if has_class(table, name)), "")
    caption = next((Paragraph("caption", _inlines(_contents(c))) for c in table.iterchildren("caption")), None)
    most = _LINES_OF_GROUP if has_class(table, "together") else _LINES_OF_TABLE
    return Table(style, caption, rows, column_widths(rows, style), _lines(table) <= most)


def _lines(element: Element) -> int:
    """About how many lines it takes."""
    return sum(
        1 + int(em_width(words(line)) / 45) + max(len(part.findall(".//br")) for part in _cells(line) or [line])
        for line in element.iter("tr", "p", "li", "h2", "h3", "h4")
    )


def _cells(row: Element) -> list[Element]:
    return list(row.iterchildren("th", "td"))


def _contents(element: Element) -> Iterator[str | Element]:
    yield element.text or ""
    for child in element:
        if isinstance(child.tag, str) and child.tag not in _UNSEEN:
            yield child
        yield child.tail or ""


def _blocks(element: Element, style: str = "p") -> Iterator[Block]:
    """Text that stands between blocks makes paragraphs of `style`."""
    for is_text, parts in groupby(_contents(element), _is_inline):
        if not is_text:
            yield from (block for part in parts if not isinstance(part, str) for block in _block(part))
        elif inlines := _inlines(parts):
            yield Paragraph(style, inlines, anchor=element.get("id", "") if style in ("h2", "h3", "annex") else "")


def _is_inline(part: str | Element) -> bool:
    return isinstance(part, str) or (part.tag in _INLINE and part.find(".//img") is None)


def _block(element: Element) -> Iterable[Block]:
    match element.tag:
        case "h1" | "h2" | "h3" | "h4" | "figcaption" as tag:
            return _blocks(element, "annex" if has_class(element, "annex") else tag)
        case "ul" | "ol":
            return [_item(item, element.tag, n) for n, item in enumerate(element.iterchildren("li"), 1)]
        case "table":
            return [table] if (table := read_table(element)).rows else []
        case "svg" | "img":
            return [_picture(element)]
        case "nav" | "figure":
            return [Group("contents" if element.tag == "nav" else "together", tuple(_blocks(element)))]
    if group := next((name for name in ("cover", "equation", "together") if has_class(element, name)), None):
        fits = group != "together" or _lines(element) <= _LINES_OF_GROUP
        return [Group(group, tuple(_blocks(element)))] if fits else _blocks(element)
    return _blocks(element, next((name for name in _PARAGRAPHS if has_class(element, name)), "p"))


def _item(item: Element, kind: str, number: int) -> Paragraph:
    inlines, link = _inlines(_contents(item)), item.find("a")
    if link is not None and next(item.iterancestors("nav"), None) is not None:
        return Paragraph("chapter" if has_class(item, "chapter") else "part", inlines, link=link.get("href", "")[1:])
    return Paragraph("item", inlines, marker="•" if kind == "ul" else f"{number}.")


def _row(row: Element) -> Row:
    cells = tuple(
        Cell(
            _inlines(_contents(cell)),
            int(span) if re.fullmatch("[1-9][0-9]?", span := cell.get("colspan", "")) else 1,
            cell.tag == "th",
            has_class(cell, "number"),
            has_class(cell, "alert"),
            6 if _follows_figures(cell) else 0,
        )
        for cell in _cells(row)
    )
    is_head = next(row.iterancestors("thead", "table")).tag == "thead"
    return Row(cells, "head" if is_head else "total" if has_class(row, "total") else "", _lines(row) <= _LINES_OF_ROW)


def _follows_figures(cell: Element) -> bool:
    before = cell.getprevious()
    return before is not None and has_class(before, "number") and not has_class(cell, "number")


def _picture(element: Element) -> Picture:
    if element.tag == "svg":
        svg = deepcopy(element)
        for lowered in _SVG_NAMES.keys() & svg.keys():
            svg.set(_SVG_NAMES[lowered], svg.attrib.pop(lowered, ""))
        svg.set("xmlns", "http://www.w3.org/2000/svg")
        return Picture(etree.tostring(svg, with_tail=False), element.get("aria-label", ""), TEXT_WIDTH)
    embedded, width = _EMBEDDED.fullmatch(element.get("src", "")), element.get("width", "")
    try:
        data = base64.b64decode(embedded[1]) if embedded else b""
    except (binascii.Error, ValueError):
        data = b""
    if not data.startswith((b"\x89PNG", b"\xff\xd8")) or not re.fullmatch("[1-9][0-9]{0,4}", width):
        raise Refusal(Problem(say("picture"), field="template"))
    return Picture(data, element.get("alt", ""), min(int(width) * 0.75, TEXT_WIDTH))


def _inlines(parts: Iterable[str | Element]) -> tuple[Inline, ...]:
    """With white space as a browser shows it: once, and not at either end of a line."""
    found: list[Inline] = []
    for inline in [*_runs(parts, ()), Run("\n")]:
        last = found[-1] if found else Run("\n")
        if isinstance(inline, Run) and isinstance(last, Run):
            if inline.text == "\n" and last.text.endswith(" "):
                found[-1] = replace(last, text=last.text[:-1])
            elif last.text.endswith((" ", "\n")):
                inline = replace(inline, text=inline.text.lstrip(" "))
        if isinstance(inline, Node) or inline.text:
            found.append(inline)
    return tuple(inline for inline in found[:-1] if isinstance(inline, Node) or inline.text)


def _runs(parts: Iterable[str | Element], styles: tuple[str, ...]) -> Iterator[Inline]:
    for part in parts:
        if isinstance(part, str):
            yield Run(_SPACE.sub(" ", part), styles)
        elif part.tag == "math":
            yield Node.of(part)
        elif part.tag in ("svg", "img"):
            raise Refusal(Problem(say("picture"), field="template"))
        else:
            if part.tag == "br" or (part.tag not in _INLINE and part.getprevious() is not None):
                yield Run("\n")
            yield from _runs(_contents(part), (*styles, _STYLES[part.tag]) if part.tag in _STYLES else styles)
