"""Which rows and columns of a block describe its figures, and what each of them says."""

import re
from collections.abc import Sequence

from mrv.readers.cells import Cell, column_letters
from mrv.readers.dates import Stamp
from mrv.readers.detection.blocks import Block
from mrv.readers.detection.captions import Captions
from mrv.readers.detection.rows import DATE_ROLES, counts_up, heading_role, names_a_subject
from mrv.readers.detection.strips import PART_ROLES, Strip, choose_dates, choose_labels, choose_names, stamps_along
from mrv.readers.grid import Grid
from mrv.readers.layout.model import Heading
from mrv.readers.vocabulary.labels import Labels, mentions
from mrv.readers.vocabulary.units import find_unit

#: In a row of permitted values under the names of the columns.
_LIMIT = re.compile(r"[<>≤≥≦≧]=? ?\d")
_DAY_IN_DIGITS = re.compile(r"20\d{6}")
_BY_ROLE = {
    "unit": Heading.UNIT,
    "invoice": Heading.INVOICE,
    "source": Heading.SOURCE,
    "sample": Heading.SAMPLE,
    "sample_name": Heading.SAMPLE,
    "point": Heading.POINT,
    "aside": Heading.NOTE,
    "estimated": Heading.ESTIMATED,
}


def headings_of(grid: Grid, block: Block, captions: Captions, labels: Labels) -> dict[str, Heading]:
    area = block.area
    turned = _heading_rows_below(grid, block, labels)
    body = [
        r for r in area.rows if r not in block.header_rows and r not in turned and _is_tabular(grid, r, area.columns)
    ]
    columns = [_column(grid, c, block.header_rows, body, labels) for c in area.columns]
    for column in columns:
        column.heading = _column_heading(grid, column, captions, labels)
    figures = [c for c, column in zip(area.columns, columns, strict=True) if column.heading is None]
    rows = [_row(grid, r, area.columns, figures, labels) for r in (*block.header_rows, *turned)]
    for at, row in enumerate(rows):
        row.heading = _row_heading(grid, row, rows[:at], captions, labels)
    for strips in (columns, rows):
        choose_dates(strips, captions)
        choose_names(strips)
    choose_labels(columns, labels)
    return {strip.name: strip.heading for strip in (*rows, *columns) if strip.heading}


def _is_tabular(grid: Grid, row: int, columns: range) -> bool:
    """A row with one cell is a section or a note, and says nothing of what the columns hold."""
    return len(grid.cells_in(row, columns)) > 1


def _heading_rows_below(grid: Grid, block: Block, labels: Labels) -> list[int]:
    """A table that was turned may have its units or its dates under its figures."""
    found = []
    for row in block.area.rows if block.header_rows else ():
        role = heading_role(labels, grid.cell(row, block.area.left).text)
        if row not in block.header_rows and role in {*DATE_ROLES, "unit", "sample", "point", "source"}:
            found.append(row)
    return found


def _column(grid: Grid, column: int, header: Sequence[int], body: Sequence[int], labels: Labels) -> Strip:
    titles = [cell.text for cell in dict.fromkeys(grid.cell(row, column) for row in header) if cell.text]
    cells = [grid.cell(row, column) for row in body]
    # A label that is merged over several columns belongs to the first.
    cells = [cell if cell.column == column else cell._replace(text="") for cell in cells]
    roles = [role for title in titles if (role := heading_role(labels, title))]
    is_last = bool(titles) and bool(heading_role(labels, titles[-1]))
    # The heading of a row of units stands under that of the first column.
    role = "" if not is_last else roles[0] if roles[-1] == "unit" else roles[-1]
    return Strip(column_letters(column), cells, titles, role)


def _row(grid: Grid, row: int, columns: range, figures: Sequence[int], labels: Labels) -> Strip:
    beside = [cell for column in columns if column not in figures and (cell := grid.cell(row, column)).text]
    titles = [cell.text for cell in beside if cell.row == row]
    roles = [role for title in titles if (role := heading_role(labels, title))]
    cells = [grid.cell(row, column) for column in figures]
    role = next((role for role in roles if role in DATE_ROLES), roles[-1] if roles else "")
    return Strip(str(row + 1), [cell if cell.row == row else cell._replace(text="") for cell in cells], titles, role)


def _date_heading(strip: Strip, captions: Captions) -> Heading:
    """What bare numbers in it would be."""
    role = {"tested": "date"}.get(strip.role, strip.role)
    heading = Heading(role) if strip.role in DATE_ROLES else Heading.PERIOD
    bare = [
        int(text) for text in dict.fromkeys(cell.text for cell in strip.filled) if text.isdecimal() and len(text) < 3
    ]
    if bare and heading in (Heading.PERIOD, Heading.DATE):
        if max(bare) > 12 or mentions("daily", *captions.about):
            return Heading.DATE
        if len(bare) == 12 or mentions("monthly", *captions.about):
            return Heading.MONTH
    return heading


def _column_heading(grid: Grid, strip: Strip, captions: Captions, labels: Labels) -> Heading | None:
    """None for a column of figures."""
    texts = [cell for cell in strip.filled if not grid.is_number(cell) and not labels.find("cell_words", cell.text)]
    tags = [labels.tag(title) for title in strip.titles]
    is_mostly_text = len(texts) * 2 > len(strip.filled)
    has_subjects = any(names_a_subject(labels, cell.text) for cell in texts)
    dates = [stamp for stamp in stamps_along(Strip("", texts, [], ""), Heading.PERIOD) if isinstance(stamp, Stamp)]
    if strip.role == "date" and len(strip.titles) > 1 and re.search(r"(?<!\d)[0-3]?\d日?$", strip.titles[0]):
        strip.role = ""  # 1日 over 日, which is Sunday.
    if any(tag.ignored for tag in tags):
        return Heading.NOTE if is_mostly_text else None
    if any(tag.name for tag in tags[-1:]) or (any(tag.name for tag in tags) and not strip.role and not is_mostly_text):
        return None
    if strip.role in DATE_ROLES and (not has_subjects or len(dates) * 2 > len(texts) or not is_mostly_text):
        return _date_heading(strip, captions)
    if mentions("void_heading", *strip.titles):
        return Heading.VOID
    if mentions("specification", *strip.titles) and not has_subjects:
        return Heading.NOTE
    if not is_mostly_text:
        return _heading_of_numbers(strip, captions)
    if len(dates) * 2 > len(texts):
        return Heading.PERIOD
    if sum(bool(find_unit(cell.text)) for cell in texts) * 2 > len(texts):
        return Heading.UNIT
    if has_subjects and strip.name == "A" and strip.role in _BY_ROLE:
        return Heading.LABEL
    if (
        strip.role == "value"
        or (tags and tags[-1].unit and not has_subjects)
        or stamps_along(Strip("", [Cell(t, 0, 0) for t in strip.titles], [], ""), Heading.PERIOD)
    ):
        return Heading.LABEL if has_subjects and len(texts) > 1 and strip.role != "value" else None
    is_sample_word = (
        strip.role in ("sample", "sample_name", "unit") and has_subjects and len({c.text for c in texts}) > 1
    )
    return Heading.LABEL if is_sample_word or strip.role == "unit" else _BY_ROLE.get(strip.role, Heading.LABEL)


def _heading_of_numbers(strip: Strip, captions: Captions) -> Heading | None:
    """Numbers that are no figures: serial numbers, those of meters and invoices, and dates such as 201901."""
    texts = [cell.text for cell in strip.filled]
    if (strip.role == "place" and texts) or (
        any("." in text for text in texts) and not mentions("serial", *strip.titles)
    ):
        return Heading.PERIOD if not strip.titles and _are_dates(strip) else None
    if strip.role in PART_ROLES:
        return Heading.LABEL
    if strip.role in _BY_ROLE and (texts or strip.role != "unit"):
        return _BY_ROLE[strip.role]
    is_first = bool(strip.cells) and strip.role in ("", "item") and (not strip.titles or strip.role == "item")
    are_days = len(texts) > 2 and all(_DAY_IN_DIGITS.fullmatch(text) for text in texts if text[0].isdigit())
    if (is_first or are_days) and _are_dates(strip):
        return Heading.PERIOD
    if is_first and counts_up([text for text in texts if text.isdecimal()]):
        return _date_heading(strip, captions) if mentions("daily", *captions.about) else Heading.NOTE
    return Heading.LABEL if strip.role == "item" and not texts else None


def _are_dates(strip: Strip) -> bool:
    stamps = stamps_along(strip, Heading.PERIOD)
    are_recent = all(cell.text.startswith("20") for cell in strip.filled if cell.text[0].isdigit())
    return bool(stamps) and are_recent and all(isinstance(stamp, Stamp) for stamp in stamps)


def _row_heading(grid: Grid, strip: Strip, above: Sequence[Strip], captions: Captions, labels: Labels) -> Heading:
    filled = strip.filled
    if not strip.role:
        over = [heading_role(labels, cell.text) for row in above for cell in row.filled]
        over += [row.role for row in above if row.heading == Heading.LABEL]
        strip.role = next((role for role in over if role in DATE_ROLES and any(map(grid.is_number, filled))), "")
    if strip.role == "aside" and above and not any(names_a_subject(labels, cell.text) for cell in filled):
        return Heading.NOTE
    if above and sum(bool(_LIMIT.match(cell.text)) for cell in filled) * 2 > len(filled):
        return Heading.NOTE
    heading = _date_heading(strip, captions)
    if any(
        isinstance(stamp, Stamp) or grid.is_number(cell)
        for cell in filled
        for stamp in stamps_along(Strip("", [cell], [], ""), heading)
    ):
        is_serial = strip.role in ("aside", "sample") and all(map(grid.is_number, filled[:1]))
        return _BY_ROLE[strip.role] if is_serial else heading
    if filled and all(find_unit(cell.text) for cell in filled):
        return Heading.UNIT
    has_labels = any(names_a_subject(labels, cell.text) or labels.tag(cell.text).unit for cell in filled)
    is_turned = len(strip.titles) == 1 and not has_labels
    return _BY_ROLE[strip.role] if is_turned and strip.role in ("sample", "point", "source", "unit") else Heading.LABEL
