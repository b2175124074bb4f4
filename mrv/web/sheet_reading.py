"""Reading a file for the grid. These functions run in a worker, and return only what the page needs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from tempfile import TemporaryFile

from methodologies.core.problems import Refusal
from mrv.ingest.import_steps import in_turn
from mrv.ingest.layouts import load_import_layout
from mrv.ingest.sources import Source, look_at
from mrv.progress import Step, announce
from mrv.readers.layout.editing import with_periods_of
from mrv.readers.layout.model import Layout
from mrv.readers.options import Options
from mrv.readers.reader import Content, read_again
from mrv.store.database import Database
from mrv.store.files import file_pieces
from mrv.store.records import Import
from mrv.web.wording import say


def staged_sheet(source: Source, options: Options, asked: str, rows: range) -> tuple[Content, str]:
    """The file's content with those rows of one sheet, and that sheet's name."""
    return _on_a_sheet(source.name, lambda sheet: look_at(source, options, {sheet: rows}), asked)


def stored_sheet(db: Database, project: str, imported: Import, asked: str, rows: range) -> tuple[Content, str, bool]:
    """The same for an import's original, and whether the import has a layout. With none, no number has a fate."""
    with TemporaryFile() as stream:
        with db.reading() as session:
            stream.writelines(file_pieces(session, project, imported.sha256))
            layout = load_import_layout(session, project, imported.id)
        unread = Layout(encoding=imported.options.get("encoding", ""))

        def read(sheet: str) -> Content:
            content = read_again(imported.name, stream, layout or unread, {sheet: rows})
            content.close()
            return content

        content, name = _on_a_sheet(imported.name, read, asked)
    if layout is None:
        content.notes.fates.clear()
    return content, name, layout is not None


def refitted(sources: Sequence[Source], answers: Mapping[str, Layout], options: Options) -> list[Layout | None]:
    """For each file, what was said of an earlier one of its name, or None if nothing of that fits it."""
    layouts = []
    for source in in_turn("reading", sources, sources):
        earlier = answers[source.name]
        fitted = look_at(replace(source, layout=earlier), options, {}).layout
        layouts.append(with_periods_of(fitted, earlier) if fitted.tables else None)
    return layouts


def _on_a_sheet(file: str, read: Callable[[str], Content], asked: str) -> tuple[Content, str]:
    """The one that was asked for, or else the first that has a table. A sum over sheets names them as A + B."""
    announce(Step(say("worker.opening", file=file), file=file))
    content = read(asked)
    if asked not in content.shown:
        with_tables = [table.places[0].sheet for table in content.layout.tables]
        named = [name for name in content.sheets if name in asked.split(" + ")]
        asked = next(iter(named or with_tables or content.sheets), "")
        content = read(asked)
    if asked not in content.shown:
        raise Refusal(*content.notes.problems)
    for grid in content.shown[asked]:
        # A grid has its cells. The sheet's own ways to read them lead into the file, which stays here.
        grid.sheet = replace(grid.sheet, rows=().__iter__, fast_columns=None)
    return replace(content, readings=[], samples=[], tickets=None), asked
