"""Which rows and columns of a block describe its figures, and what each of them says."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from methodologies.core.text import Text
from mrv.readers.cells import Cell, column_letters, is_blank
from mrv.readers.dates import Stamp
from mrv.readers.detection.blocks import Block
from mrv.readers.detection.captions import Captions
from mrv.readers.detection.rows import DATE_ROLES, counts_up, heading_role, names_a_subject
from mrv.readers.grid import Grid
from mrv.readers.layout.line_dates import dates_and_words
from mrv.readers.layout.model import DATE_HEADINGS, Heading
from mrv.readers.vocabulary.labels import Labels, key, mentions, pattern
from mrv.readers.vocabulary.units import find_unit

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
#: Headings of the parts into which a figure is split.
PART_ROLES = frozenset({"part", "meter", "place", "time_of_use"})


@dataclass
class _Strip:
    """A row or a column that may be a heading: the `cells` that it has along the figures, and those that name it."""

    name: str
    cells: list[Cell]
    titles: list[str]
    role: str
    heading: Heading | None = None

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in dict.fromkeys(self.cells) if not is_blank(cell.text)]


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
        _choose_dates(strips, captions)
        _choose_names(strips)
    _choose_labels(columns, labels)
    return {strip.name: strip.heading for strip in (*rows, *columns) if strip.heading}


def _is_tabular(grid: Grid, row: int, columns: range) -> bool:
    """A row with one cell is a section or a note, and says nothing of what the columns hold."""
    return len({cell for column in columns if (cell := grid.cell(row, column)).text}) > 1


def _heading_rows_below(grid: Grid, block: Block, labels: Labels) -> list[int]:
    """A table that was turned may have its units or its dates under its figures."""
    found = []
    for row in block.area.rows if block.header_rows else ():
        role = heading_role(labels, grid.cell(row, block.area.left).text)
        if row not in block.header_rows and role in {*DATE_ROLES, "unit", "sample", "point", "source"}:
            found.append(row)
    return found


def _column(grid: Grid, column: int, header: Sequence[int], body: Sequence[int], labels: Labels) -> _Strip:
    titles = [cell.text for cell in dict.fromkeys(grid.cell(row, column) for row in header) if cell.text]
    cells = [grid.cell(row, column) for row in body]
    # A label that is merged over several columns belongs to the first.
    cells = [cell if cell.column == column else cell._replace(text="") for cell in cells]
    roles = [role for title in titles if (role := heading_role(labels, title))]
    is_last = bool(titles) and bool(heading_role(labels, titles[-1]))
    # The heading of a row of units stands under that of the first column.
    role = "" if not is_last else roles[0] if roles[-1] == "unit" else roles[-1]
    return _Strip(column_letters(column), cells, titles, role)


def _row(grid: Grid, row: int, columns: range, figures: Sequence[int], labels: Labels) -> _Strip:
    beside = [cell for column in columns if column not in figures and (cell := grid.cell(row, column)).text]
    titles = [cell.text for cell in beside if cell.row == row]
    roles = [role for title in titles if (role := heading_role(labels, title))]
    cells = [grid.cell(row, column) for column in figures]
    role = next((role for role in roles if role in DATE_ROLES), roles[-1] if roles else "")
    return _Strip(str(row + 1), [cell if cell.row == row else cell._replace(text="") for cell in cells], titles, role)


def _date_heading(strip: _Strip, captions: Captions) -> Heading:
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


def _stamps(strip: _Strip, heading: Heading) -> list[Stamp | Text]:
    return [stamp for stamp, _ in dates_and_words(strip.filled, heading) if stamp is not None]


def _column_heading(grid: Grid, strip: _Strip, captions: Captions, labels: Labels) -> Heading | None:
    """None for a column of figures."""
    texts = [cell for cell in strip.filled if not grid.is_number(cell) and not labels.find("cell_words", cell.text)]
    tags = [labels.tag(title) for title in strip.titles]
    is_mostly_text = len(texts) * 2 > len(strip.filled)
    has_subjects = any(names_a_subject(labels, cell.text) for cell in texts)
    dates = [stamp for stamp in _stamps(_Strip("", texts, [], ""), Heading.PERIOD) if isinstance(stamp, Stamp)]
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
        or _stamps(_Strip("", [Cell(t, 0, 0) for t in strip.titles], [], ""), Heading.PERIOD)
    ):
        return Heading.LABEL if has_subjects and len(texts) > 1 and strip.role != "value" else None
    is_sample_word = (
        strip.role in ("sample", "sample_name", "unit") and has_subjects and len({c.text for c in texts}) > 1
    )
    return Heading.LABEL if is_sample_word or strip.role == "unit" else _BY_ROLE.get(strip.role, Heading.LABEL)


def _heading_of_numbers(strip: _Strip, captions: Captions) -> Heading | None:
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
    if is_first and _are_dates(strip):
        return Heading.PERIOD
    if is_first and counts_up([text for text in texts if text.isdecimal()]):
        return _date_heading(strip, captions) if mentions("daily", *captions.about) else Heading.NOTE
    return Heading.LABEL if strip.role == "item" and not texts else None


def _are_dates(strip: _Strip) -> bool:
    stamps = _stamps(strip, Heading.PERIOD)
    are_recent = all(cell.text.startswith("20") for cell in strip.filled if cell.text[0].isdigit())
    return bool(stamps) and are_recent and all(isinstance(stamp, Stamp) for stamp in stamps)


def _row_heading(grid: Grid, strip: _Strip, above: Sequence[_Strip], captions: Captions, labels: Labels) -> Heading:
    filled = strip.filled
    if not strip.role:
        over = [heading_role(labels, cell.text) for row in above for cell in row.filled]
        over += [row.role for row in above if row.heading == Heading.LABEL]
        strip.role = next((role for role in over if role in DATE_ROLES and any(map(grid.is_number, filled))), "")
    if strip.role == "aside" and above and not any(names_a_subject(labels, cell.text) for cell in filled):
        return Heading.NOTE
    heading = _date_heading(strip, captions)
    if any(
        isinstance(stamp, Stamp) or grid.is_number(cell)
        for cell in filled
        for stamp in _stamps(_Strip("", [cell], [], ""), heading)
    ):
        is_serial = strip.role in ("aside", "sample") and all(map(grid.is_number, filled[:1]))
        return _BY_ROLE[strip.role] if is_serial else heading
    if filled and all(find_unit(cell.text) for cell in filled):
        return Heading.UNIT
    is_turned = len(strip.titles) == 1 and not any(names_a_subject(labels, cell.text) for cell in filled)
    return _BY_ROLE[strip.role] if is_turned and strip.role in ("sample", "point", "source", "unit") else Heading.LABEL


def _choose_dates(strips: Sequence[_Strip], captions: Captions) -> None:
    """The period billed holds over the day of billing, and the day of sampling over that of testing."""
    dated = [strip for strip in strips if strip.heading in DATE_HEADINGS]
    if {Heading.START, Heading.END} - {strip.heading for strip in dated}:
        for strip in dated:
            strip.heading = Heading.DATE if strip.heading in (Heading.START, Heading.END) else strip.heading

    def precision(strip: _Strip) -> str:
        stamps = [stamp for stamp in _stamps(strip, strip.heading or Heading.PERIOD) if isinstance(stamp, Stamp)]
        kinds = (
            "span" if s.since else "day" if s.day else "month" if s.month else "year" if s.year else "clock"
            for s in stamps
        )
        return (
            strip.heading
            if strip.heading in (Heading.START, Heading.END)
            else "".join(kind for kind, _ in Counter(kinds).most_common(1))
        )

    def is_secondary(strip: _Strip) -> bool:
        return strip.role == "tested" or mentions("secondary_date", *strip.titles)

    kinds = {strip.name: precision(strip) for strip in dated}
    has_period = any(kinds[s.name] in ("month", "span", "start") or s.heading == Heading.MONTH for s in dated)
    is_settlement = mentions("settlement", *captions.about, *(title for strip in dated for title in strip.titles))
    taken: set[str] = set()
    for strip in sorted(dated, key=is_secondary):
        kind = kinds[strip.name]
        is_spare_day = (
            kind in ("day", "clock")
            and has_period
            and strip.heading != Heading.MONTH
            and (is_secondary(strip) or is_settlement or _is_of_other_months(strip, dated))
        )
        if (len(dated) > 1 and (is_spare_day or kind in taken or not kind) and not strip.name.isdecimal()) or (
            len(dated) > 1 and kind in taken and strip.role in DATE_ROLES
        ):
            strip.heading = Heading.NOTE
        taken.add(kind if strip.heading != Heading.NOTE else "")


def _is_of_other_months(days: _Strip, dated: Sequence[_Strip]) -> bool:
    """Whether its days mostly lie outside the months beside them, as those of payment do."""
    for months in (strip for strip in dated if strip.heading == Heading.MONTH):
        both = zip(dates_and_words(days.cells, Heading.DATE), dates_and_words(months.cells, Heading.MONTH), strict=True)
        pairs = [(a.month, b.month) for (a, _), (b, _) in both if isinstance(a, Stamp) and isinstance(b, Stamp)]
        if sum(0 < one != other > 0 for one, other in pairs) * 2 > len(pairs):
            return True
    return False


def _choose_names(strips: Sequence[_Strip]) -> None:
    """A sample's number names it better than its name does."""
    if any(strip.role == "sample" for strip in strips):
        for strip in strips:
            if strip.role == "sample_name" and strip.heading == Heading.SAMPLE:
                strip.heading = Heading.NOTE


def _choose_labels(columns: Sequence[_Strip], labels: Labels) -> None:
    """A column of words is part of the rows' labels if it says what they are, or is needed to tell them apart."""
    worded = [strip for strip in columns if strip.heading in (Heading.LABEL, Heading.POINT)]
    first_figure = next(
        (at for at, strip in enumerate(columns) if strip.heading is None and strip.filled), len(columns)
    )
    is_dated = any(strip.heading in DATE_HEADINGS for strip in columns)
    is_ledger = is_dated and any(pattern("ledger").search(title) for strip in columns for title in strip.titles)
    has_types = any(labels.waste_type(text) for s in columns for text in (*s.titles, *(c.text for c in s.filled)))
    chosen = [strip for strip in columns if strip.heading in DATE_HEADINGS | {Heading.INVOICE, Heading.SAMPLE}]
    doubtful = []
    for strip in worded:
        if strip.heading == Heading.POINT and has_types:
            continue
        strip.heading = Heading.LABEL
        if _says_what(strip, labels, is_ledger) or (not is_dated and columns.index(strip) < first_figure):
            chosen.append(strip)
        else:
            doubtful.append(strip)
    for strip in columns:  # 来源 says where a figure was taken from, or where the waste came from.
        if strip.heading == Heading.SOURCE and not has_types and _distinct([*chosen, strip]) > _distinct(chosen):
            strip.heading = Heading.LABEL if "来源" in map(key, strip.titles) else strip.heading
            chosen.append(strip)
    for strip in doubtful:
        is_likely = strip.role in PART_ROLES or strip.role == "item" or _has_parts(strip, labels)
        tells_apart = _distinct([*chosen, strip]) > _distinct(chosen)
        if (
            tells_apart
            and not is_ledger
            and (is_likely or mentions("gate_summary", *(t for s in columns for t in s.titles)))
        ):
            chosen.append(strip)
        else:
            strip.heading = Heading.NOTE


def _says_what(strip: _Strip, labels: Labels, is_ledger: bool) -> bool:
    tags = [tag for cell in strip.filled if not (tag := labels.tag(cell.text)).is_sum]
    if any(tag.is_mapped or (len(tag.text) < 10 and mentions("dry", tag.text)) for tag in tags):
        return True
    telling = [
        tag
        for tag in tags
        if names_a_subject(labels, tag.text)
        or (not tag.rest and {"outlet", "plan", "check_meter", "reactive"} & set(tag.asides))
        or (
            not tag.rest
            and not is_ledger
            and any(level in ("phase", "line", "time_of_use") for level, _ in tag.words.parts)
        )
    ]
    return len(telling) * (2 if is_ledger or strip.role != "item" else 10) > len(tags)


def _has_parts(strip: _Strip, labels: Labels) -> bool:
    return sum(bool(labels.tag(cell.text).words.parts) for cell in strip.filled) * 2 > len(strip.filled)


def _distinct(strips: Sequence[_Strip]) -> int:
    """How many rows these columns tell apart. A blank stands for the cell above."""
    columns = []
    for strip in strips:
        last = ""
        columns.append([last := cell.text or last for cell in strip.cells])
    return len(set(zip(*columns, strict=True))) if columns else 1
