"""Uploaded files: giving them a place on disk, and keeping them between an import's preview and its confirmation."""

import os
import re
import secrets
import shutil
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory, gettempdir
from typing import Any

import psutil
from werkzeug.datastructures import FileStorage

from methodologies.core.problems import Problem, Refusal
from mrv.ingest.sources import Source
from mrv.readers.layout.model import Layout
from mrv.web.wording import say

KEPT_SECONDS = 2 * 60 * 60
_MOST_PER_USER = 5
_MOST_ANSWERS = 50
_LONGEST_NAME = 200
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)")


def saved(uploads: Sequence[FileStorage], folder: Path) -> list[Path]:
    """Each under its own name, which becomes part of its records' origin, so each has a folder to itself."""
    paths = []
    for number, upload in enumerate(upload for upload in uploads if upload.filename):
        paths.append(folder / str(number) / storable_name(upload.filename or ""))
        paths[-1].parent.mkdir(parents=True)
        upload.save(paths[-1])
    if not paths:
        raise Refusal(Problem(say("upload.no_file"), field="file"))
    return paths


def storable_name(given: str) -> str:
    """One that any system can store, and only in the folder meant for it."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", PureWindowsPath(given).name).strip(". ") or "_"
    name = name.encode("utf-8")[-_LONGEST_NAME:].decode("utf-8", "ignore")
    return f"_{name}" if _DEVICE.match(name) else name


def _clear_abandoned() -> None:
    """A server that was killed could not clear its uploads away. Their folder's name holds its process's id."""
    for folder in Path(gettempdir()).glob("mrv-uploads-*"):
        named = re.fullmatch(r"mrv-uploads-([0-9]{1,9})-\w+", folder.name)
        if named and not psutil.pid_exists(int(named[1])):
            shutil.rmtree(folder, ignore_errors=True)


@dataclass
class StagedFile:
    """Its source has a layout once its user has said something of it. It `has_failed` if a worker was stopped at it."""

    source: Source
    is_set_aside: bool = False
    has_failed: bool = False


@dataclass
class Batch:
    """`options` are those of its form, as last sent. `storing` is held while it is being imported."""

    user: str
    project: str
    since: float
    files: list[StagedFile]
    options: dict[str, Any] = field(default_factory=dict)
    storing: threading.Lock = field(default_factory=threading.Lock)


class Staging:
    """Files that wait for their user to confirm them. They go after two hours unused, or when the server stops.

    What a user said of a file outlives it, so that a mended copy need not be explained again.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        _clear_abandoned()
        self._root = TemporaryDirectory(prefix=f"mrv-uploads-{os.getpid()}-", ignore_cleanup_errors=True)
        self._lock = threading.RLock()
        self._batches: dict[str, Batch] = {}
        self._answers: dict[tuple[str, str], dict[str, Layout]] = {}

    def keep(self, user: str, project: str, uploads: Sequence[FileStorage]) -> str:
        """Returns the batch's key."""
        key = secrets.token_hex(8)
        try:
            paths = saved(uploads, Path(self._root.name, key))
        except OSError:
            self.drop(key)
            raise
        with self._lock:
            self._batches[key] = Batch(user, project, self._clock(), [StagedFile(Source(path)) for path in paths])
            for surplus in [key for key, batch in self._batches.items() if batch.user == user][:-_MOST_PER_USER]:
                self.drop(surplus)
        return key

    def batch(self, user: str, project: str, key: str) -> Batch | None:
        """None if that user has no such batch in that project."""
        with self._lock:
            for stale in [key for key, batch in self._batches.items() if batch.since < self._clock() - KEPT_SECONDS]:
                self.drop(stale)
            batch = self._batches.get(key)
            if batch is None or (batch.user, batch.project) != (user, project):
                return None
            batch.since = self._clock()
            return batch

    def answer(self, batch: Batch, file: StagedFile, layout: Layout) -> None:
        with self._lock:
            layout = replace(layout, blank_is_zero=False, encoding="")  # Those are the batch's options.
            file.source = replace(file.source, layout=layout)
            earlier = [item for item in self.answers(batch).items() if item[0] != file.source.name]
            self._answers[batch.user, batch.project] = dict([(file.source.name, layout), *earlier][:_MOST_ANSWERS])

    def answers(self, batch: Batch) -> dict[str, Layout]:
        """Those of its user for files that are not imported yet, by the file's name, the latest first."""
        with self._lock:
            return dict(self._answers.get((batch.user, batch.project), {}))

    def imported(self, key: str, batch: Batch) -> None:
        """The files that were set aside go on waiting, but for those that would only stop a worker again."""
        with self._lock:
            for file in batch.files:
                if not file.is_set_aside:
                    self._answers.get((batch.user, batch.project), {}).pop(file.source.name, None)
            batch.files = [StagedFile(file.source) for file in batch.files if file.is_set_aside and not file.has_failed]
            batch.options = {}
            if not batch.files:
                self.drop(key)

    def drop(self, key: str) -> None:
        with self._lock:
            self._batches.pop(key, None)
        shutil.rmtree(Path(self._root.name, key), ignore_errors=True)

    def close(self) -> None:
        self._root.cleanup()
