"""Importing a plant's files: all of them or none."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import func, select

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.ingest.amending import amending
from mrv.ingest.import_options import ByLabel, as_stored, checked_mappings, checked_options, load_mappings, remember
from mrv.ingest.import_summary import FileSummary, ImportRefusal, ImportSummary
from mrv.ingest.saving import Saver
from mrv.readers.options import Options
from mrv.readers.reader import Content, read_file
from mrv.readers.vocabulary.labels import key
from mrv.records import Reading, Sample
from mrv.store.chain import Change, canonical
from mrv.store.database import Database
from mrv.store.events import load_events
from mrv.store.files import Packing
from mrv.store.import_models import OverlapRow
from mrv.store.models import ImportRow
from mrv.store.projects import load_settings
from mrv.store.records import import_ref, load_readings, load_samples

if TYPE_CHECKING:
    from mrv.ingest.ticket_saving import TicketSaver

say = Catalog("mrv.ingest", "import")

#: Told what is being done, how many rows of it are done, and about how many there are.
Progress = Callable[[Text, int, int], None]


@dataclass(frozen=True, slots=True)
class _File:
    """`version` tells whether the file is still the one that was read. One that cannot be read has no `original`."""

    path: Path
    name: str
    content: Content
    version: tuple[int, int] | None
    original: Packing | None


def import_files(
    db: Database,
    project: str,
    files: Iterable[str | os.PathLike[str]] | str | os.PathLike[str],
    *,
    dry_run: bool = False,
    replace: bool = False,
    reason: str = "",
    blank_is_zero: bool = False,
    unit: ByLabel = None,
    encoding: str | None = None,
    sheet: str | Iterable[str] | None = None,
    map: Mapping[str, str] | None = None,
    density: ByLabel = None,
    progress: Progress | None = None,
) -> ImportSummary:
    """Read the files as they are, and store what is new in them as one event.

    `unit` and `density` (kg/L) are one value for every label that lacks one, or values by label. `map` gives the
    meanings of unknown labels and cargoes, and the project remembers it. Files at fault raise an `ImportRefusal`.
    """
    paths = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
    if not paths or (replace and not reason.strip()):
        raise Refusal(
            Problem(say("needs_reason"), field="reason") if paths else Problem(say("no_files"), field="files")
        )
    with db.reading() as session:
        settings, remembered = load_settings(session, project), load_mappings(session, project)
    mappings, sheets = checked_mappings(map or {}), [sheet] if isinstance(sheet, str) else sheet or ()
    options = checked_options(
        remembered,
        blank_is_zero=blank_is_zero,
        unit=unit,
        density=density,
        mappings=mappings,
        encoding=encoding,
        sheets=sheets,
    )
    progress = progress or (lambda _what, _done, _all: None)
    with ExitStack() as stack:
        read = [_read(path, options, progress, stack) for path in paths]
        _check_sheets(options, read)
        with amending(db, project, "import", reason) as change:
            importer = _Importer(change, options, replace, dry_run, progress)
            summaries = tuple(importer.store(file, _outside(file.content, settings)) for file in read)
            if importer.problems:
                raise ImportRefusal(importer.problems, [each for file in summaries for each in file.unknown])
            summary = ImportSummary(project, dry_run, summaries, remember(change, mappings))
            change.detail.update(files=[file.name for file in summaries if file.added or file.replaced])
            change.detail.update(added=summary.added, replaced=summary.replaced, mapped=dict(summary.mapped))
            if dry_run:
                change.discard()
    return summary


def _read(path: Path, options: Options, progress: Progress, stack: ExitStack) -> _File:
    name = os.fsencode(path.name).decode("utf-8", "replace") if not path.name.isprintable() else path.name
    try:
        with path.open("rb") as stream:
            version = _version(path)
            original = stack.enter_context(Packing(stack.enter_context(path.open("rb"))))
            content = read_file(name, stream, options, partial(progress, say("reading", file=name)))
    except OSError as error:
        fault = "missing" if isinstance(error, FileNotFoundError) else "folder" if path.is_dir() else "unreadable"
        content, version, original = Content(), None, None
        content.notes.include([Problem(say(f"file.{fault}", detail=error.strerror), str(path), "files")])
    return _File(path, name, stack.enter_context(closing(content)), version, original)


def _version(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _check_sheets(options: Options, files: list[_File]) -> None:
    there = {key(name): name for file in files for name in file.content.sheets}
    if there and (absent := [name for name in options.sheets if key(name) not in there]):
        causes = [say("no_such_sheet", sheet=name, way_out=suggest(name, there.values())) for name in absent]
        raise ImportRefusal([Problem(cause, field="sheet") for cause in causes], [])


def _outside(content: Content, settings: Mapping[str, object]) -> list[Text]:
    """A wrong year would otherwise show only as a year with no data."""
    first, last = (str(settings.get(name, "")) for name in ("crediting_start", "crediting_end"))
    periods: list[Period] = [each.period for each in content.notes.read]
    if periods and all(str(period.end) < first or str(period.start) > last for period in periods):
        return [say("outside", first=first, last=last)]
    return []


class _Importer:
    """Stores files one after another within one change, and gathers their problems."""

    def __init__(self, change: Change, options: Options, replace: bool, dry_run: bool, progress: Progress) -> None:
        self.problems: list[Problem] = []
        self._change, self._options, self._replace, self._dry_run = change, options, replace, dry_run
        self._progress = progress
        self._saver = Saver(change, replace=replace, way_out=say("way_out"))
        session, project = change.session, change.project
        self._last_id = session.scalar(select(func.max(ImportRow.id)).filter_by(project=project)) or 0
        events = load_events(session, project)
        #: The import that holds each reading or sample that counts.
        self._holders: dict[object, int] = {
            record.data.key: int(record.import_ref[1:])
            for load in (load_readings, load_samples)
            for record in load(session, project, events)
            if record.status == "current" and record.import_ref
        }

    @cached_property
    def _tickets(self) -> "TicketSaver":
        from mrv.ingest.ticket_saving import TicketSaver

        return TicketSaver(self._change, replace=self._replace, way_out=say("way_out"))

    def store(self, file: _File, warnings: list[Text]) -> FileSummary:
        content, notes, import_id = file.content, file.content.notes, self._last_id + 1
        self.problems += notes.problems
        added, replaced, unchanged, skipped_in = self._store_records([*content.readings, *content.samples], import_id)
        replaced_in: Counter[int] = Counter()
        if content.tickets and not notes.problems:
            advance = partial(self._progress, say("storing", file=file.name))
            total = content.tickets.count
            saved = self._tickets.save(content.tickets, import_id, file.name, lambda done: advance(done, total))
            self.problems += saved.problems
            replaced_in, skipped_in = saved.replaced_in, skipped_in + saved.skipped_in
            added, replaced, unchanged = (
                added + saved.added,
                replaced + replaced_in.total(),
                unchanged + saved.unchanged,
            )
            doubted = {**saved.doubts, "repeated": saved.skipped_in[import_id]}
            warnings = warnings + [say(f"doubt.{name}", count=count) for name, count in doubted.items() if count]
        is_stored = bool(added or replaced)
        self._last_id += is_stored
        if is_stored and file.original and not (self.problems or self._dry_run):
            self._keep(file, file.original.keep(self._change), import_id, skipped_in, replaced_in)
        ref = import_ref(import_id) if is_stored and not self._dry_run else None
        doubts = (*notes.warnings, *(Problem(warning, file.name) for warning in warnings))
        lists = tuple(notes.read), tuple(notes.left_out), doubts, tuple(notes.unknown)
        return FileSummary(file.name, ref, *lists, added, replaced, unchanged)

    def _store_records(self, records: list[Reading | Sample], import_id: int) -> tuple[int, int, int, Counter[int]]:
        added, replaced, skipped_in = 0, 0, Counter[int]()
        for record in records:
            saved = self._saver.save([record], import_id)
            self.problems += saved.problems
            added, replaced = added + len(saved.added), replaced + len(saved.replaced)
            if saved.unchanged:
                skipped_in[self._holders.get(record.key, import_id)] += 1
            else:
                self._holders[record.key] = import_id
        return added, replaced, skipped_in.total(), skipped_in

    def _keep(
        self, file: _File, sha256: str, import_id: int, skipped_in: Counter[int], replaced_in: Counter[int]
    ) -> None:
        if _version(file.path) != file.version:
            self.problems.append(Problem(say("file.changed"), file.name))
        self._change.add(ImportRow(name=file.name, sha256=sha256, options=canonical(as_stored(self._options))))
        for earlier in sorted({*skipped_in, *replaced_in} - {import_id}):
            counts = {"skipped": skipped_in[earlier], "replaced": replaced_in[earlier]}
            self._change.add(OverlapRow(import_id=import_id, earlier_id=earlier, **counts))
