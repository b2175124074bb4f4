"""One table in the containers that no library of the tests writes. Each follows its format's published layout."""

import io
import struct
import zipfile
from html import escape

import docx

from tests.readers.files import typed

_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def as_zip(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def as_docx(rows):
    """A row of one cell is a paragraph."""
    document, table = docx.Document(), None
    for row in rows:
        if len(row) == 1:
            document.add_paragraph(row[0])
            table = None
            continue
        table = table or document.add_table(0, len(row))
        for cell, text in zip(table.add_row().cells, row, strict=True):
            cell.text = text
    document.save(data := io.BytesIO())
    return data.getvalue()


def as_ods(rows, repeat=1):
    def cell(text):
        value = f'office:value-type="float" office:value="{text}"' if isinstance(typed(text), float) else ""
        return f"<table:table-cell {value}><text:p>{escape(text)}</text:p></table:table-cell>"

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeat}">{"".join(map(cell, row))}</table:table-row>'
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    sheet = f'<office:spreadsheet><table:table table:name="表">{body}</table:table></office:spreadsheet>'
    content = f"<office:document-content {spaces}><office:body>{sheet}</office:body></office:document-content>"
    return as_zip({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def _record(kind, body=b""):
    def small(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + small(number >> 7)

    return small(kind) + small(len(body)) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def as_xlsb(rows, hidden=()):
    cells = b""
    for r, row in enumerate(rows):
        cells += _record(0, struct.pack("<IIHBBBI", r, 0, 300, 0, 16 * (r in hidden), 0, 0))
        for c, value in enumerate(map(typed, row)):
            place = struct.pack("<II", c, 0)
            if value is not None:
                is_number = isinstance(value, float)
                cells += _record(5, place + struct.pack("<d", value)) if is_number else _record(6, place + _wide(value))
    size = _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1))
    sheets = _record(143) + _record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("表")) + _record(144)
    link = f'<Relationship Id="rId1" Type="{_RELATIONS}/worksheet" Target="worksheets/sheet1.bin"/>'
    book = f'<Relationship Id="rId1" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.bin"/>'
    return as_zip(
        {
            "_rels/.rels": f"<Relationships>{book}</Relationships>",
            "xl/workbook.bin": _record(131) + sheets + _record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/sheet1.bin": _record(129) + size + _record(145) + cells + _record(146) + _record(130),
        }
    )


def as_pdf(rows, *, ruled=True, pages=1):
    """In Latin letters. With no rows, each page is one picture, as a scanner makes it."""
    drawn = ["500 0 0 700 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI"] * (not rows)
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            x, y = 40 + 170 * c, 760 - 24 * r
            drawn += [f"{x} {y} 170 24 re S"] * (ruled and len(row) > 1)
            drawn += [f"BT /F 10 Tf {x + 6} {y + 8} Td <{text.encode('ascii').hex()}> Tj ET"]
    content = "\n".join(drawn)
    page = "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 3 0 R/Resources<</Font<</F 4 0 R>>>>>>"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {pages}/Kids[{' '.join(f'{5 + n} 0 R' for n in range(pages))}]>>",
        f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
        *[page] * pages,
    ]
    text, places = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        places += f"{len(text):010d} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    return f"{text}xref\n0 {size}\n{places}trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF".encode()
