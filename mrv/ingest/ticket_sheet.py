"""Tickets that come with no file, written as a workbook.

The workbook is imported like any weighbridge export and kept as its original, so each ticket has a row to be traced to.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from xlsxwriter import Workbook

from methodologies.core.problems import Problem
from methodologies.core.text import Catalog
from mrv.ingest.import_summary import FileSummary, ImportSummary
from mrv.readers.cells import Area
from mrv.readers.options import Options
from mrv.readers.vocabulary.labels import key, pattern
from mrv.records import Origin
from mrv.store.tickets import say as stored_say

say = Catalog("mrv.ingest", "typed")

_SHEET = "tickets"
_TEXTS = ("number", "time", "vehicle", "cargo")
WEIGHTS = ("gross", "tare", "net")
_COLUMNS = (*_TEXTS, *WEIGHTS, "void")
_HEADINGS = {"number": "ticket", "void": "status"}
_STATUSES = {False: "valid", True: "void"}


@dataclass(frozen=True, slots=True)
class SentTicket:
    number: str
    time: str
    vehicle: str
    cargo: str
    gross: Decimal | None
    tare: Decimal | None
    net: Decimal
    void: bool


def marks_a_total(text: str) -> bool:
    """The reader would pass over a row with this text as a row of totals."""
    return bool(pattern("ticket_total").search(key(text)))


def write_tickets(path: Path, tickets: Mapping[int, SentTicket], unit: str) -> None:
    """`tickets` are by their row under the header, from 1."""
    with path.open("wb") as stream, Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet(_SHEET)
        sheet.set_column(0, len(_COLUMNS) - 1, 20)
        sheet.write_row(0, 0, [f"{n} ({unit})" if n in WEIGHTS else _HEADINGS.get(n, n) for n in _COLUMNS])
        for row, ticket in tickets.items():
            for column, name in enumerate(_COLUMNS):
                value = _STATUSES[ticket.void] if name == "void" else getattr(ticket, name)
                if isinstance(value, str):
                    # XlsxWriter would take <r>…</r> for its own markup. The reader drops the apostrophe.
                    sheet.write_string(row, column, f"'{value}" if value.startswith("<r>") else value)
                elif value is not None:
                    sheet.write_number(row, column, value)


def for_own_sheet(options: Options) -> Options:
    """Nothing that the project remembers of its own files may change what these columns mean."""
    own = {key(word) for word in (*_COLUMNS, *_HEADINGS.values(), *_STATUSES.values())}
    return replace(options, remembered={}, mapped={k: v for k, v in options.mapped.items() if k not in own})


def as_correction(summary: ImportSummary) -> ImportSummary:
    """With a warning of the tickets that were added: one whose date was corrected is another weighing to us."""
    if not summary.added:
        return summary
    (file,) = summary.files
    warning = Problem(say("corrects_nothing", count=file.added), file.name)
    return replace(summary, files=(replace(file, warnings=(*file.warnings, warning)),))


def spots_of(file: FileSummary, last_row: int) -> dict[Problem, tuple[int, str]]:
    """For each problem of one ticket, its row under the header, and the field at fault if it is in one."""
    sheet = Origin(file.name, _SHEET).text
    rows = {stored_say("place", file=sheet, row=row + 1): row for row in range(1, last_row + 1)}
    spots = {}
    for problem in file.problems:
        cell = Area.of(file.places[problem].cell) if problem in file.places else None
        if cell and cell.top:
            spots[problem] = cell.top, _COLUMNS[cell.left]
        elif problem.place in rows:
            spots[problem] = rows[problem.place], ""
    return spots
