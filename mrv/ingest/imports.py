"""Importing a plant's files: all of them or none."""

import dataclasses
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlalchemy import func, select

from methodologies.core.problems import Problem, Refusal, suggest
from methodologies.core.text import Catalog, Text
from methodologies.periods import Period
from mrv.ingest.amending import amending, pending_event
from mrv.ingest.effect import effect_between
from mrv.ingest.import_doubts import counted_as_fresh, doubts_in, kept_apart
from mrv.ingest.import_options import ByLabel, as_stored, checked_mappings, checked_options, load_mappings, remember
from mrv.ingest.import_steps import announce_rows, in_turn
from mrv.ingest.import_summary import FileSummary, ImportRefusal, ImportSummary, WrittenLayout
from mrv.ingest.layouts import as_json, load_layouts, remember_layouts
from mrv.ingest.saving import Saver
from mrv.ingest.sources import Progress, ReadFile, Source, read_source, sources_in
from mrv.output import write_bytes
from mrv.readers.formats.sheets import WITHIN
from mrv.readers.layout.toml_text import layout_text, read_layout
from mrv.readers.options import Options
from mrv.readers.reader import Content
from mrv.readers.vocabulary.labels import key
from mrv.records import Reading, Sample, are_rivals
from mrv.store.chain import Change, canonical
from mrv.store.database import Database
from mrv.store.doubts import DETAIL, ImportDoubts, UnreadLine, doubts_of
from mrv.store.events import load_events
from mrv.store.import_models import ImportLayoutRow, OverlapRow
from mrv.store.models import ImportRow
from mrv.store.projects import load_settings
from mrv.store.records import import_ref, load_imports, load_readings, load_samples
from mrv.store.snapshot import load_snapshot

if TYPE_CHECKING:
    from mrv.ingest.ticket_saving import TicketSaver

say = Catalog("mrv.ingest", "import")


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
    period: str | Period | None = None,
    layout: str | os.PathLike[str] | None = None,
    write_layout: str | os.PathLike[str] | None = None,
    partial: bool = False,
    effect: bool = False,
) -> ImportSummary:
    """Read the files as they are, and store what is new in them as one event.

    `unit` and `density` (kg/L) are one value for every label that lacks one, or values by label. `map` gives the
    meanings of unknown labels and cargoes, and the project remembers it. `period` supplies what a file lacks.
    `layout` is a TOML file to read with, and `write_layout` one to write. Files at fault raise an `ImportRefusal`.
    The tickets of a `partial` export never stand for a whole month. With `effect`, the summary has one.
    """
    paths = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
    given, passed_over = read_layout(Path(layout)) if layout else None, list[str]()
    sources = [source for path in paths for source in sources_in(path, given, passed_over)]
    mappings = checked_mappings(map or {})
    said = {"blank_is_zero": blank_is_zero, "unit": unit, "density": density, "encoding": encoding, "period": period}
    options = load_options(db, project, mappings, sheets=[sheet] if isinstance(sheet, str) else sheet or (), **said)
    written_to = Path(write_layout) if write_layout else None
    request = Request(dry_run, replace, reason, mappings, written_to, is_partial=partial, with_effect=effect)
    summary = import_sources(db, project, sources, options, request, progress)
    return dataclasses.replace(summary, passed_over=tuple(passed_over))


@dataclass(frozen=True)
class Request:
    """What to do with the files once they are read. `mappings` are those to remember.

    A layout is remembered if a person gave it, gave it a unit or a density, or has seen it and `is_confirmed`.
    """

    dry_run: bool = False
    replace: bool = False
    reason: str = ""
    mappings: Mapping[str, str] = field(default_factory=dict)
    write_layout: Path | None = None
    is_confirmed: bool = False
    is_partial: bool = False
    with_effect: bool = False


def load_options(db: Database, project: str, mappings: Mapping[str, str], **said: Any) -> Options:
    """What the user `said`, as `checked_options` takes it, with what the project remembers."""
    with db.reading() as session:
        load_settings(session, project)
        mapped, layouts = load_mappings(session, project), load_layouts(session, project)
    options = checked_options(mapped, mappings=mappings, **said)
    return dataclasses.replace(options, remembered={each.name: each.layout for each in layouts})


def import_sources(
    db: Database,
    project: str,
    sources: Sequence[Source],
    options: Options,
    request: Request,
    progress: Progress | None = None,
) -> ImportSummary:
    if not sources:
        raise Refusal(Problem(say("no_files"), field="files"))
    if request.replace and not request.reason.strip():
        raise Refusal(Problem(say("needs_reason"), field="reason"))
    progress = progress or announce_rows
    with ExitStack() as stack:
        read = [read_source(source, options, progress, stack) for source in in_turn("reading", sources, sources)]
        written = _write_layout(read, request.write_layout) if request.write_layout else None
        _check_sheets(options, read)
        with amending(db.for_dry_run() if request.dry_run else db, project, "import", request.reason) as change:
            before = load_snapshot(change.session, project) if request.with_effect else None
            importer = _Importer(change, options, request, progress)
            settings = load_settings(change.session, project)
            files = in_turn("checking", sources, read)
            summaries = tuple(importer.store(file, _outside(file.content, settings)) for file in files)
            if problems := [problem for file in summaries for problem in file.problems]:
                raise ImportRefusal(problems, summaries, written)
            has_answers = request.is_confirmed or bool(options.units or options.densities)
            confirmed = [file.content.layout for file in read if has_answers or file.source.layout]
            mapped, layouts = remember(change, request.mappings), remember_layouts(change, confirmed)
            summary = ImportSummary(project, request.dry_run, summaries, mapped, tuple(layouts), written)
            change.detail.update(files=[file.name for file in summaries if file.added or file.replaced])
            change.detail.update(added=summary.added, replaced=summary.replaced, mapped=dict(summary.mapped))
            if before and (summary.added or summary.replaced or DETAIL in change.detail):
                after = load_snapshot(change.session, project, pending=pending_event(change))
                summary = dataclasses.replace(summary, effect=effect_between(change.session, before, after))
            if request.dry_run:
                change.discard()
    return summary


def _write_layout(files: list[ReadFile], path: Path) -> WrittenLayout:
    """Of several files, that of the first one with a problem, or else with a question."""
    if any(path.exists() and file.original and path.samefile(file.source.path) for file in files):
        raise Refusal(Problem(say("layout_over_file"), str(path), "write_layout"))
    file = max(files, key=lambda file: (bool(file.content.notes.problems), bool(file.content.notes.unknown)))
    write_bytes(path, layout_text(file.content.layout, file.content.notes.problems).encode("utf-8"))
    return WrittenLayout(file.source.name, path)


def _check_sheets(options: Options, files: list[ReadFile]) -> None:
    there = {key(tab): tab for file in files for name in file.content.sheets if (tab := name.rpartition(WITHIN)[2])}
    if there and (absent := [name for name in options.sheets if key(name) not in there]):
        causes = [say("no_such_sheet", sheet=name, way_out=suggest(name, there.values())) for name in absent]
        raise ImportRefusal([Problem(cause, field="sheet") for cause in causes])


def _outside(content: Content, settings: Mapping[str, object]) -> list[Text]:
    """A wrong year would otherwise show only as a year with no data."""
    first, last = (str(settings.get(name, "")) for name in ("crediting_start", "crediting_end"))
    periods: list[Period] = [each.period for each in content.notes.read]
    if periods and all(str(period.end) < first or str(period.start) > last for period in periods):
        return [say("outside", first=first, last=last)]
    return []


class _Importer:
    """Stores files one after another within one change, and gathers their problems."""

    def __init__(self, change: Change, options: Options, request: Request, progress: Progress) -> None:
        self._problems: list[Problem] = []
        self._change, self._options, self._replace, self._dry_run = change, options, request.replace, request.dry_run
        self._progress, self._request = progress, request
        self._saver = Saver(change, replace=request.replace, way_out=say("way_out"))
        session, project = change.session, change.project
        self._last_id = session.scalar(select(func.max(ImportRow.id)).filter_by(project=project)) or 0
        events = load_events(session, project)
        standing = [each for each in load_imports(session, project, events) if not each.withdrawal]
        self._unread = [line for each in standing for line in doubts_of(each).unread]
        #: By key, each reading or sample that counts, with the import that holds it.
        self._holders: dict[object, list[tuple[Reading | Sample, int]]] = {}
        for load in (load_readings, load_samples):
            for record in load(session, project, events):
                if record.status == "current" and record.import_ref:
                    self._holders.setdefault(record.data.key, []).append((record.data, int(record.import_ref[1:])))

    @cached_property
    def _tickets(self) -> "TicketSaver":
        from mrv.ingest.ticket_saving import TicketSaver

        return TicketSaver(self._change, replace=self._replace, way_out=say("way_out"))

    def store(self, file: ReadFile, warnings: list[Text]) -> FileSummary:
        content, notes, import_id = file.content, file.content.notes, self._last_id + 1
        name, earlier_problems = file.source.name, len(self._problems)
        self._problems += [*notes.problems, *counted_as_fresh(file)]
        warnings = [*warnings, *kept_apart(file, self._request.mappings)]
        added, replaced, unchanged, skipped_in = self._store_records([*content.readings, *content.samples], import_id)
        replaced_in: Counter[int] = Counter()
        if content.tickets and not notes.problems:
            storing, total = say("storing", file=name), content.tickets.count
            saved = self._tickets.save(
                content.tickets, import_id, name, lambda done: self._progress(storing, done, total)
            )
            self._problems += saved.problems
            replaced_in, skipped_in = saved.replaced_in, skipped_in + saved.skipped_in
            added, replaced, unchanged = (
                added + saved.added,
                replaced + replaced_in.total(),
                unchanged + saved.unchanged,
            )
            doubted = {**saved.doubts, "repeated": saved.skipped_in[import_id]}
            warnings = warnings + [say(f"doubt.{which}", count=count) for which, count in doubted.items() if count]
        found = ImportDoubts() if self._problems else doubts_in(file)
        # A file that adds no record is kept all the same if it shows fuel or waste that no other file has shown.
        is_stored = bool(added or replaced) or any(not self._is_noted(line) for line in found.unread)
        self._last_id += is_stored
        if is_stored and file.original and not self._problems:
            # A dry run is discarded, but its effect is worked out from these rows first.
            self._keep(
                file, "" if self._dry_run else file.original.keep(self._change), import_id, skipped_in, replaced_in
            )
            if found != ImportDoubts():
                self._change.detail.setdefault(DETAIL, {})[import_ref(import_id)] = dataclasses.asdict(found)
                self._unread += found.unread
        ref = import_ref(import_id) if is_stored and not self._dry_run else None
        doubts = (*notes.warnings, *(Problem(warning, name) for warning in warnings))
        lists = tuple(notes.read), tuple(notes.left_out), doubts, tuple(notes.unknown)
        problems = tuple(self._problems[earlier_problems:])
        first_sheet = next((table.places[0].sheet for table in content.layout.tables), "")
        questions = problems, notes.places, first_sheet, content.layout
        return FileSummary(name, ref, *lists, added, replaced, unchanged, content.layouts_used, *questions)

    def _is_noted(self, line: UnreadLine) -> bool:
        return any((each.label, each.amounts) == (line.label, line.amounts) for each in self._unread)

    def _store_records(self, records: list[Reading | Sample], import_id: int) -> tuple[int, int, int, Counter[int]]:
        saved = self._saver.save(records, import_id)
        self._problems += saved.problems
        unchanged, skipped_in = {record.key for record in saved.unchanged}, Counter[int]()
        for record in saved.unchanged:
            skipped_in.update(
                {holder for data, holder in self._holders.get(record.key, []) if are_rivals(data, record)}
            )
        for record in records:
            if record.key not in unchanged:
                others = [held for held in self._holders.get(record.key, []) if not are_rivals(held[0], record)]
                self._holders[record.key] = [*others, (record, import_id)]
        return len(saved.added), len(saved.replaced), len(saved.unchanged), skipped_in

    def _keep(
        self, file: ReadFile, sha256: str, import_id: int, skipped_in: Counter[int], replaced_in: Counter[int]
    ) -> None:
        name = file.source.name
        if file.has_changed:
            self._problems.append(Problem(say("file.changed"), name))
        options = as_stored(self._options) | ({"partial": True} if self._request.is_partial else {})
        self._change.add(ImportRow(name=name, sha256=sha256, options=canonical(options)))
        self._change.add(ImportLayoutRow(import_id=import_id, content=as_json(file.content.layout)))
        for earlier in sorted({*skipped_in, *replaced_in} - {import_id}):
            counts = {"skipped": skipped_in[earlier], "replaced": replaced_in[earlier]}
            self._change.add(OverlapRow(import_id=import_id, earlier_id=earlier, **counts))
