"""The files of an import: finding them in folders, and reading each with its options."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, Text
from mrv.readers.formats.opening import is_table_file, natural_order
from mrv.readers.formats.sheets import ARCHIVE_FILES
from mrv.readers.layout.model import Layout
from mrv.readers.options import Options
from mrv.readers.reader import Content, read_file, sha256_of
from mrv.store.files import Packing

say = Catalog("mrv.ingest", "import")

#: Told what is being done, how many rows of it are done, and about how many there are.
Progress = Callable[[Text, int, int], None]


@dataclass(frozen=True, slots=True)
class Source:
    """A file to import. `folders` are those that it was found in, innermost first, whose names may give its period."""

    path: Path
    layout: Layout | None = None
    folders: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return _printable(self.path.name)


@dataclass(frozen=True, slots=True)
class ReadFile:
    """`version` tells whether the file is still the one that was read. One that cannot be read has no `original`."""

    source: Source
    content: Content
    version: tuple[int, int] | None = None
    original: Packing | None = None

    @property
    def has_changed(self) -> bool:
        return _version(self.source.path) != self.version


def sources_in(path: Path, layout: Layout | None, passed_over: list[str]) -> Iterator[Source]:
    """The file itself, or the files of a folder and of those within it."""
    if not path.is_dir():
        yield Source(path, layout)
        return
    files = sorted((file for file in path.rglob("*") if file.is_file()), key=lambda file: natural_order(str(file)))
    tables = [file for file in files if is_table_file(file.relative_to(path)) or file.suffix.lower() == ".zip"]
    if not tables or len(tables) > ARCHIVE_FILES:
        cause = say("file.crowded_folder", limit=f"{ARCHIVE_FILES:,}") if tables else say("file.empty_folder")
        raise Refusal(Problem(cause, str(path), "files"))
    passed_over += [_printable(str(file.relative_to(path))) for file in sorted(set(files) - set(tables))]
    for file in tables:
        folders = [*reversed(file.relative_to(path).parts[:-1]), path.resolve().name]
        yield Source(file, layout, tuple(map(_printable, folders)))


def read_source(source: Source, options: Options, progress: Progress, stack: ExitStack) -> ReadFile:
    """Its content and its packed original last as long as `stack`."""
    path, own = source.path, replace(options, layout=source.layout, folders=source.folders)
    try:
        with path.open("rb") as stream, path.open("rb") as second:
            version = _version(path)
            original = stack.enter_context(Packing(second))
            content = read_file(source.name, stream, own, partial(progress, say("reading", file=source.name)))
            stack.enter_context(closing(content))
            content.layout = replace(content.layout, sha256=original.sha256())
    except OSError as error:
        fault = "missing" if isinstance(error, FileNotFoundError) else "unreadable"
        content = Content()
        content.notes.include([Problem(say(f"file.{fault}", detail=error.strerror), str(path), "files")])
        return ReadFile(source, content)
    return ReadFile(source, content, version, original)


def look_at(source: Source, options: Options, watched: Mapping[str, range]) -> Content:
    """What the file gives, with the fate of each number in the `watched` rows. Its tickets are not kept."""
    with source.path.open("rb") as stream:
        own = replace(options, layout=source.layout, folders=source.folders)
        with closing(read_file(source.name, stream, own, watched=watched)) as content:
            content.layout = replace(content.layout, sha256=sha256_of(stream))
    return content


def _printable(name: str) -> str:
    return name if name.isprintable() else os.fsencode(name).decode("utf-8", "replace")


def _version(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns
