"""What one row of a sheet looks like: a caption, a header, or a row of figures."""

import re
from functools import cached_property
from itertools import pairwise

from mrv.readers.cells import Cell, is_blank
from mrv.readers.dates import Stamp
from mrv.readers.grid import Grid
from mrv.readers.layout.line_dates import dates_and_words
from mrv.readers.layout.model import Heading
from mrv.readers.vocabulary.labels import Labels, key, mentions

DATE_ROLES = frozenset({"period", "year", "month", "date", "start", "end", "tested"})
#: The roles of a heading that says nothing of how a table is laid out.
_WEAK_ROLES = frozenset({"", "value", "aside", "source", "ignore", "previous", "current", "multiplier", "settled"})
_LABELLED = re.compile(r"[^\d\s:][^:]{0,19}(?<!\d):.*")
_DATED = re.compile(r"[\d一二三四五六七八九十元]+ ?[年月日]")
_DATE_NUMBER = re.compile(r"[0-3]?\d(?:\.\d\d?)?(?:\(.*\))?|20[\d.,]{2,12}|[3-6]\d{4}")
_LONGEST_HEADING = 40


def heading_role(labels: Labels, text: str) -> str:
    """What a heading says of the cells under it or beside it, such as ``month``, ``item`` or ``sample``."""
    if ":" in text or len(text) > _LONGEST_HEADING or _DATED.match(text):
        return ""
    tag = labels.tag(text)
    if tag.name or tag.ignored:
        return ""
    of_sample = labels.find("sample_headings", tag.label)
    if of_sample in ("tested", "point") or (
        of_sample and tag.role in ("", "aside") and tag.label not in ("编号", "id")
    ):
        return of_sample
    if tag.role or (tag.unit and tag.label):
        return tag.role
    role = labels.guess("headings", tag.label)
    # 城东区 is a place, and 区 the heading of places.
    return "" if role == "place" and tag.words.parts and not mentions("place_heading", tag.label) else role


def counts_up(texts: list[str]) -> bool:
    """1, 2, 3…, or 26 … 31, 1, 2…: the days or months of a header."""
    if len(texts) < 3 or not all(text.isdecimal() and 0 < int(text) <= 31 for text in texts):
        return False
    numbers = [int(text) for text in texts]
    steps_on = all(later == number + 1 or (later == 1 and number >= 28) for number, later in pairwise(numbers))
    return steps_on and (numbers[0] == 1 or len(numbers) > 5)


class Row:
    """Between two columns. `cells` are those that hold something, a merged one only once."""

    def __init__(self, grid: Grid, index: int, columns: range, labels: Labels) -> None:
        self.grid, self.index, self.columns, self.labels = grid, index, columns, labels
        self.cells = grid.cells_in(index, columns)
        self.own = [cell for cell in self.cells if cell.row == index]
        self.numbers = [cell for cell in self.own if grid.is_number(cell)]
        self.texts = [cell for cell in self.own if not grid.is_number(cell) and not is_blank(cell.text)]

    @cached_property
    def roles(self) -> list[str]:
        """Of the headings in it that shape a table."""
        found = (heading_role(self.labels, cell.text) for cell in self.texts if not self.labels.tag(cell.text).sums)
        return [role for role in found if role not in _WEAK_ROLES]

    @cached_property
    def subjects(self) -> list[Cell]:
        """The cells that name what is measured."""
        return [cell for cell in self.texts if names_a_subject(self.labels, cell.text)]

    @cached_property
    def dates(self) -> list[Cell]:
        found = dates_and_words(self.own, Heading.PERIOD)
        return [
            cell
            for cell, (stamp, _) in zip(self.own, found, strict=True)
            if isinstance(stamp, Stamp) and (not self.grid.is_number(cell) or cell.text.startswith("20"))
        ]

    @cached_property
    def first_role(self) -> str:
        return heading_role(self.labels, self.cells[0].text) if self.cells else ""

    @cached_property
    def has_figures(self) -> bool:
        """Whether its numbers are figures, and not the dates or serial numbers of a header."""
        if not self.numbers or self.index == self.grid.height - 1:  # No header is a sheet's last row.
            return bool(self.numbers)
        if self.first_role in DATE_ROLES | {"sample"} or key(self.cells[0].text) == "序号":
            others = [cell for cell in self.texts[1:] if cell not in self.dates and not self.labels.tag(cell.text).sums]
            could_be_dates = self.first_role not in DATE_ROLES or all(
                _DATE_NUMBER.fullmatch(c.text) for c in self.numbers
            )
            is_box = (
                not could_be_dates
                or bool(self.subjects)
                or (len(others) >= len(self.numbers) and self.own[1] in self.dates)
            )
            return is_box and not counts_up([cell.text for cell in self.numbers])
        if counts_up([cell.text for cell in self.numbers]) or len(self.dates) >= len(self.numbers) > 2:
            others = [cell for cell in self.texts if cell not in self.dates]
            is_plain = all(self.labels.tag(cell.text).is_sum or heading_role(self.labels, cell.text) for cell in others)
            return not (is_plain or (self.roles and not self.subjects) or len(self.numbers) > 11)
        return not (self.roles and not self.subjects and all(cell in self.dates for cell in self.numbers))

    @cached_property
    def pairs(self) -> list[tuple[Cell, Cell | None]]:
        """If it is a form's row of labels with their values, those. A value may share its label's cell."""
        pairs: list[tuple[Cell, Cell | None]] = []
        cells = list(self.cells)
        while cells:
            cell = cells.pop(0)
            takes_value = cell.text.endswith(":") or mentions("form_label", cell.text)
            if takes_value and cells and not _LABELLED.fullmatch(cells[0].text) and not self._is_heading(cells[0]):
                pairs.append((cell, cells.pop(0)))
            elif _LABELLED.fullmatch(cell.text):
                pairs.append((cell, None))
            elif takes_value and (pairs or not cells):
                continue
            elif self._follows_dated_box(cell, pairs) and cells and not self._is_heading(cells[0]):
                pairs.append((cell, cells.pop(0)))
            elif not (
                any(":" in other.text for other in self.texts) and not self._is_heading(cell) and len(self.dates) < 2
            ):
                return []
        if any(value in self.numbers and self.labels.tag(label.text).name for label, value in pairs):
            return []  # 当日入厂垃圾: | 762.3 is a figure.
        return pairs if any(value or ":" in label.text for label, value in pairs) else []

    def _follows_dated_box(self, cell: Cell, pairs: list[tuple[Cell, Cell | None]]) -> bool:
        """Then it labels a box too. A row's first box could also start a header, so more is asked after that one."""
        dated = [at for at, (_, value) in enumerate(pairs) if value in self.dates]
        if dated == [0]:
            return cell in self.texts and cell not in self.dates and not self._is_heading(cell)
        return bool(dated)

    def _is_heading(self, cell: Cell) -> bool:
        tag = self.labels.tag(cell.text)
        has_role = bool(tag.role or self.labels.find("sample_headings", tag.label) or mentions("form_label", cell.text))
        is_measure = bool(tag.unit and tag.label) or (tag.is_sum and len(self.cells) > 2)
        is_short = len(self.cells) < 3 and mentions("form_label", self.cells[0].text) and not tag.unit
        return not self.grid.is_number(cell) and (is_measure or (has_role and not (is_short and not tag.role)))

    @property
    def is_caption(self) -> bool:
        """A title, a note, or a form's boxes that hold no figure of a reading."""
        if len(self.cells) == 1 and self.texts:
            if self.cells[0].column <= self.columns.start or ":" in self.cells[0].text:
                return True
            tag = self.labels.tag(self.cells[0].text)
            return not (tag.name or tag.role)  # Else it is the one heading of an upper row.
        return bool(self.pairs)

    @property
    def text(self) -> list[str]:
        """As a caption says it: a box's label and its value together."""
        valued = {label: value for label, value in self.pairs or self._dated_boxes() if value}
        cells = [cell for cell in self.own if cell not in valued.values()]
        return [f"{c.text.rstrip(':')}:{valued[c].text}" if c in valued else c.text for c in cells]

    def _dated_boxes(self) -> list[tuple[Cell, Cell | None]]:
        """Among other words, such as 取样日期 | 2021-11-29."""
        labelled = [(label, value) for label, value in pairwise(self.own) if mentions("form_label", label.text)]
        return [(label, value) for label, value in labelled if value in self.dates]


def names_a_subject(labels: Labels, text: str) -> bool:
    tag = labels.tag(text)
    is_worded = tag.is_subject and len(tag.rest) <= 2 and not labels.find("cell_words", text) and ":" not in text
    return bool(tag.name or is_worded or labels.waste_type(text))
