"""A report's HTML as a Word file, with real equations and the Chinese font embedded."""

import io
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.exceptions import InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError
from docx.shared import Pt, RGBColor

from methodologies.core.problems import Problem, Refusal
from mrv.reporting.document.columns import METRICS
from mrv.reporting.document.font import truetype_subset
from mrv.reporting.document.mathematics import SPACED, TOKENS, Node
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
from mrv.reporting.document.reading import parsed, read_document, say, words
from mrv.reporting.document.typesetter import to_png
from mrv.reporting.document.word_styles import ACCENT, ALERT, LOOKS, RULE, SOFT, TINT, blank_document
from mrv.reporting.document.word_xml import border, embed_font, equation, field, shading, xml

_TWIPS = 20
_FILLS = {"head": TINT, "total": "F7F9FA"}


def to_docx(page: str) -> bytes:
    document = read_document(page)
    writer = _Writer(document)
    writer.blocks(document.blocks)
    embed_font(writer.file, truetype_subset(words(parsed(page)) + "•"))
    writer.file.save(saved := io.BytesIO())
    return saved.getvalue()


class _Writer:
    def __init__(self, document: Document) -> None:
        self.file = blank_document()
        self._styles = {key: self.file.styles[look.name].style_id for key, look in LOOKS.items()}
        self._bookmarks: dict[str, int] = {}
        self._new_page = False
        about = self.file.core_properties
        about.title, about.author, about.comments = document.title[:255], "", ""
        about.created = about.modified = datetime.now(UTC)
        section = self.file.sections[0]
        header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
        self._style(header, "header").add_run(f"{document.title}\t")
        mark = header.add_run(document.mark).font
        mark.bold, mark.size, mark.color.rgb = True, Pt(9), RGBColor.from_string(ALERT)
        self._style(footer, "footer").add_run(f"{document.footer}\t")
        footer._p.extend(field("PAGE"))
        footer.add_run(" / ")
        footer._p.extend(field("NUMPAGES"))

    def blocks(self, blocks: Iterable[Block], within: str = "") -> None:
        """`within` is the style of the group that they are in."""
        for block in blocks:
            match block:
                case Paragraph():
                    self._paragraph(block, within)
                case Table():
                    self._table(block)
                case Picture():
                    self._picture(block)
                case Group():
                    self._group(block)

    def _style(self, paragraph: Any, key: str) -> Any:
        """By its ID: python-docx looks a name up anew each time, which is slow for a table's many cells."""
        paragraph._p.style = self._styles[key]
        return paragraph

    def _add(self, key: str) -> Any:
        paragraph = self._style(self.file.add_paragraph(), key)
        if self._new_page:
            paragraph.paragraph_format.page_break_before, self._new_page = True, False
        return paragraph

    def _group(self, group: Group) -> None:
        if group.style == "cover":
            self._add("gap").paragraph_format.space_after = Pt(70)
        before = len(self.file.paragraphs)
        self.blocks(group.blocks, group.style)
        if group.style in ("cover", "contents"):
            self._new_page = True
        else:
            for paragraph in self.file.paragraphs[before:-1]:
                paragraph.paragraph_format.keep_with_next = True

    def _paragraph(self, given: Paragraph, within: str = "") -> None:
        self._new_page |= given.style == "annex"
        paragraph = self._add(_look(given.style, within))
        if given.marker:
            paragraph.add_run(f"{given.marker}\t")
        if within == "equation" and len(given.inlines) == 1 and isinstance(formula := given.inlines[0], Node):
            indent = (Node("mtext", "\u2003" * 2),) if given.style == "continued" else ()
            paragraph._p.append(equation(Node("mrow", "", (*indent, *formula.children)), display=True))
        else:
            _write(paragraph, given.inlines, large=given.style == "result")
        if given.anchor:
            number = self._bookmark(given.anchor)
            paragraph._p.insert(1, xml("w:bookmarkStart", id=number, name=f"_Toc{number}"))
            paragraph._p.append(xml("w:bookmarkEnd", id=number))
        if given.link:
            name = f"_Toc{self._bookmark(given.link)}"
            paragraph.add_run("\t")
            paragraph._p.append(xml("w:hyperlink", *paragraph._p[1:], *field(f"PAGEREF {name} \\h"), anchor=name))

    def _bookmark(self, anchor: str) -> int:
        return self._bookmarks.setdefault(anchor, len(self._bookmarks) + 1)

    def _picture(self, picture: Picture) -> None:
        data = to_png(picture) if picture.data.startswith(b"<") else picture.data
        try:
            shape = self._add("p").add_run().add_picture(io.BytesIO(data), width=Pt(picture.width))
        except (InvalidImageStreamError, UnexpectedEndOfFileError, UnrecognizedImageError) as error:
            raise Refusal(Problem(say("picture"), field="template")) from error
        shape._inline.docPr.set("descr", picture.description)
        shape._inline.attrib.update({"distL": "0", "distR": "0"})

    def _table(self, given: Table) -> None:
        if given.caption:
            self._paragraph(given.caption)
        elif self._new_page:
            self._add("gap")
        table = self.file.add_table(len(given.rows), len(given.widths))
        table._tbl.tblPr[:] = _table_properties(given.style)
        for column, width in zip(table.columns, given.widths, strict=True):
            column.width = Pt(width * TEXT_WIDTH)
        for number, (row, source) in enumerate(zip(table.rows, given.rows, strict=True), 1):
            self._row(row, source, given, keep=source.style == "head" or (given.whole and number < len(given.rows)))
        self._add("gap")

    def _row(self, row: Any, given: Row, table: Table, *, keep: bool) -> None:
        properties, cells, position = row._tr.get_or_add_trPr(), row.cells, 0
        if given.whole:
            properties.append(xml("w:cantSplit"))
        if given.style == "head":
            properties.append(xml("w:tblHeader"))
        elif table.style == "signatures":
            properties.append(xml("w:trHeight", val=42 * _TWIPS, hRule="atLeast"))
        for source in given.cells:
            cell, paragraph = cells[position], cells[position].paragraphs[0]
            for covered in cells[position + 1 : position + source.span]:
                row._tr.remove(covered._tc)
            cell._tc.get_or_add_tcPr()[:] = _cell_properties(table.widths[position : position + source.span], given)
            self._style(paragraph, f"table {table.style}").paragraph_format.keep_with_next = keep or None
            _fill(paragraph, source, given, table.style)
            position += source.span


def _look(style: str, within: str) -> str:
    if within == "equation":
        return "equation note" if style == "note" else "equation"
    if (style, within) == ("h4", "contents"):
        return "contents"
    return {"annex": "h2", "continued": "p"}.get(style, style)


def _table_properties(style: str) -> list[Any]:
    padding = round(METRICS[style][1] * _TWIPS)
    rules = [border("top", 0.75, ACCENT), border("bottom", 0.75, ACCENT), border("insideH", 0.5, RULE)]
    margins = {"top": padding * 2 // 3, "left": padding, "bottom": padding * 2 // 3, "right": padding}
    return [
        xml("w:tblW", w=TEXT_WIDTH * _TWIPS, type="dxa"),
        xml("w:tblBorders", *rules, *([border("insideV", 0.5, RULE)] if style == "signatures" else [])),
        xml("w:tblLayout", type="fixed"),
        xml("w:tblCellMar", *(xml(f"w:{side}", w=width, type="dxa") for side, width in margins.items())),
    ]


def _cell_properties(widths: Sequence[float], row: Row) -> list[Any]:
    return [
        xml("w:tcW", w=round(sum(widths) * TEXT_WIDTH * _TWIPS), type="dxa"),
        *([xml("w:gridSpan", val=len(widths))] if len(widths) > 1 else []),
        *([shading(_FILLS[row.style])] if row.style else []),
        *([xml("w:vAlign", val="bottom")] if row.style == "head" else []),
    ]


def _fill(paragraph: Any, cell: Cell, row: Row, style: str) -> None:
    is_label = style == ("facts" if cell.is_header else "signatures")
    if cell.is_number:
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    if cell.indent:
        paragraph.paragraph_format.left_indent = Pt(cell.indent)
    bold = row.style == "total" or (cell.is_header and not is_label)
    _write(paragraph, cell.inlines, bold=bold, colour=ALERT if cell.is_alert else SOFT if is_label else "")


def _as_text(inline: Inline, styles: tuple[str, ...] = ("math",)) -> list[Inline]:
    """A mere symbol is text with a subscript. As an equation, LibreOffice would set it too large for its cell."""
    if isinstance(inline, Run):
        return [inline]
    if inline.tag in TOKENS:
        text = f" {inline.text} " if inline.text in SPACED and "sub" not in styles else inline.text
        return [Run(text, (*styles, "em") if inline.tag == "mi" and len(text) == 1 else styles)]
    if inline.tag in ("msub", "munder"):
        pieces = _as_text(inline.children[0], styles) + _as_text(inline.children[1], (*styles, "sub"))
    else:
        pieces = [piece for child in inline.children for piece in _as_text(child, styles)]
    is_plain = inline.tag in ("mrow", "msub", "munder") and all(isinstance(piece, Run) for piece in pieces)
    return pieces if is_plain else [inline]


def _write(
    paragraph: Any, inlines: Iterable[Inline], *, bold: bool = False, colour: str = "", large: bool = False
) -> None:
    """With `large`, what is strong is the cover's figure."""
    for inline in (piece for given in inlines for piece in _as_text(given)):
        if isinstance(inline, Node):
            paragraph._p.append(equation(inline, display=False))
            continue
        font, styles = paragraph.add_run(inline.text).font, inline.styles
        flags = {"bold": bold or "strong" in styles, "italic": "em" in styles}
        for name, is_set in (flags | {"subscript": "sub" in styles, "superscript": "sup" in styles}).items():
            if is_set:
                setattr(font, name, True)
        if "math" in styles:
            font.name, font.bold = "Cambria", None
        if "code" in styles:
            font.name, font.size = "Consolas", Pt(7.5)
        if large and "strong" in styles:
            font.size, font.color.rgb = Pt(26), RGBColor.from_string(ACCENT)
        elif colour:
            font.color.rgb = RGBColor.from_string(colour)
