"""From one file to its readings, samples and tickets."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, TYPE_CHECKING

from methodologies.core.problems import Refusal
from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from mrv.readers.cells import style_of, text_of
from mrv.readers.formats.opening import sheets_of
from mrv.readers.formats.sheets import Sheet
from mrv.readers.notes import Notes
from mrv.readers.options import Options
from mrv.readers.page import Page
from mrv.readers.tickets.header import HEAD_ROWS, find_header
from mrv.readers.vocabulary.labels import Labels, key
from mrv.records import Origin, Reading, Sample

if TYPE_CHECKING:
    from mrv.readers.tickets.spool import Spool

say = Catalog("mrv.readers", "files")

#: How many rows show how a sheet writes its numbers.
_LOOKED_AT = 1000

#: Told how many rows of a sheet of tickets have been read, and about how many it has.
Advance = Callable[[int, int], None]


@dataclass
class Content:
    """What a file holds. It must not be stored if its notes have problems. Close it to free its tickets."""

    notes: Notes = field(default_factory=Notes)
    readings: list[Reading] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    tickets: "Spool | None" = None
    sheets: list[str] = field(default_factory=list)

    def close(self) -> None:
        if self.tickets:
            self.tickets.close()


def read_file(name: str, stream: IO[bytes], options: Options, advance: Advance = lambda _done, _all: None) -> Content:
    content = Content()
    notes = content.notes
    try:
        sheets = _chosen(sheets_of(name, stream, options.encoding), options, content)
        if pages := list(_without_tickets(sheets, options, content, advance)):
            from mrv.readers.table_reader import TableReader

            tables = TableReader()
            for page in pages:
                tables.read(page)
            content.readings, content.samples = tables.finish(notes), tables.samples
    except Refusal as refusal:
        notes.include(problem.within(name) for problem in refusal.problems)
    if not (content.readings or content.samples or (content.tickets and content.tickets.count) or notes.problems):
        notes.include(notes.warnings)
        notes.refuse(Origin(name), _why_nothing(notes), "map" if notes.unknown else "")
    return content


def _chosen(sheets: Iterable[Sheet], options: Options, content: Content) -> Iterator[Sheet]:
    for sheet in sheets:
        tab = sheet.origin.sheet
        content.sheets += filter(None, [tab])
        if tab and key(tab) not in map(key, options.sheets) and (options.sheets or sheet.hidden):
            content.notes.leave_out(sheet.origin, tab, say("not_chosen" if options.sheets else "hidden"))
        else:
            yield sheet


def _without_tickets(sheets: Iterable[Sheet], options: Options, content: Content, advance: Advance) -> Iterator[Page]:
    """Reads the sheets of tickets, which alone need pandas, and passes the others on."""
    labels = Labels(options.mapped)
    for sheet in sheets:
        head = [[text_of(value) for value in row] for row in islice(sheet.rows(), _LOOKED_AT)]
        page = Page(sheet, options, labels, content.notes, style_of((t for row in head for t in row), sheet.delimiter))
        if page.style == "comma":
            content.notes.warn(sheet.origin, say("decimal_commas"))
        if header := find_header(head[:HEAD_ROWS], labels):
            from mrv.readers.tickets.exports import read_tickets
            from mrv.readers.tickets.spool import Spool

            content.tickets = content.tickets or Spool()
            read_tickets(page, header, head[header.first_row :], content.tickets, advance)
        else:
            yield page


def _why_nothing(notes: Notes) -> Text:
    if any(warning.message.code in ("day_incomplete", "part_missing") for warning in notes.warnings):
        return say("none_complete")
    if unknown := [each.label for each in notes.unknown]:
        return say("only_unknown", labels=joined(unknown[:20]), first=unknown[0])
    reasons = dict.fromkeys(each.why for each in notes.left_out if each.why.code != "no_table")
    return say("all_left_out", reasons=joined(reasons, SEMICOLON)) if reasons else say("nothing_found")
