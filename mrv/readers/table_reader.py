"""The sheets of a file that hold no tickets: reports, settlements, laboratory sheets and logs."""

from dataclasses import dataclass, field, replace

from methodologies.core.text import Catalog
from mrv.readers.captions import is_whole_plant
from mrv.readers.layout.figures import Figure, readings_of
from mrv.readers.layout.logs import Logs
from mrv.readers.layout.samples import as_laboratory_sheet, read_samples
from mrv.readers.notes import Notes
from mrv.readers.page import Page
from mrv.readers.reports import Reports
from mrv.readers.tables import cells_of, tables_of
from mrv.readers.vocabulary.labels import without_parts
from mrv.records import Reading, Sample

say = Catalog("mrv.readers", "files")


@dataclass
class TableReader:
    """A phase's sheet waits until it is known whether there is one for the whole plant."""

    samples: list[Sample] = field(default_factory=list)
    _figures: list[Figure] = field(default_factory=list)
    _logs: Logs = field(default_factory=Logs)
    _phases: list[Page] = field(default_factory=list)
    _has_whole_plant: bool = False

    def read(self, page: Page) -> None:
        tab = page.sheet.origin.sheet
        if without_parts(tab)[0] and not is_whole_plant(tab):
            self._phases.append(page)
        elif any(figure.value is not None for figure in self._read(page)):
            self._has_whole_plant |= is_whole_plant(tab)

    def finish(self, notes: Notes) -> list[Reading]:
        whole = {(f.name, f.period, f.kind) for f in self._figures if f.value is not None}
        for page in self._phases:
            if not self._has_whole_plant:
                self._read(page)
                continue
            # It only checks the whole plant's sheet, so its own faults do not matter.
            parts = TableReader()._read(replace(page, notes=Notes()))
            self._figures += [f for f in parts if f.parts and (f.name, f.period, f.kind) in whole]
            notes.leave_out(page.sheet.origin, page.sheet.origin.sheet, say("phase_sheet"))
            lost = [f for f in parts if f.value is not None and (f.name, f.period, f.kind) not in whole]
            for first in {f.name: f for f in reversed(lost)}.values():
                notes.warn(first.origin, say("only_in_phase", label=first.label, period=first.period))
        return readings_of([*self._figures, *self._logs.figures(notes)], notes)

    def _read(self, page: Page) -> list[Figure]:
        """Returns the figures of the sheet's reports."""
        reports, is_used = Reports(page), False
        rows = cells_of(page.sheet)
        for table in tables_of(rows, page.labels):
            if self._logs.read(page, table):
                is_used = True
            elif laboratory := as_laboratory_sheet(page, table):
                self.samples += read_samples(page, laboratory)
                is_used = True
            else:
                reports.read(table)
        figures = reports.finish()
        self._figures += figures
        if rows and page.sheet.origin.sheet and not (is_used or figures):
            page.notes.leave_out(page.sheet.origin, page.sheet.origin.sheet, say("no_table"))
        return figures
