"""Uploaded files: giving them a place on disk, and keeping them between an import's preview and its confirmation."""

import re
import secrets
import shutil
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

from werkzeug.datastructures import FileStorage

from methodologies.core.problems import Problem, Refusal
from mrv.web.wording import say

KEPT_SECONDS = 2 * 60 * 60
_MOST_PER_USER = 5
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


@dataclass(frozen=True)
class _Batch:
    user: str
    project: str
    since: float
    paths: list[Path]


class Staging:
    """Files that wait for their user to confirm them. They go after two hours, or when the server stops."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._root = TemporaryDirectory(prefix="mrv-uploads-", ignore_cleanup_errors=True)
        self._lock = threading.RLock()
        self._batches: dict[str, _Batch] = {}

    def keep(self, user: str, project: str, uploads: Sequence[FileStorage]) -> str:
        """Returns the batch's key."""
        key = secrets.token_hex(8)
        try:
            paths = saved(uploads, Path(self._root.name, key))
        except OSError:
            self.drop(key)
            raise
        with self._lock:
            self._batches[key] = _Batch(user, project, self._clock(), paths)
            for surplus in [key for key, batch in self._batches.items() if batch.user == user][:-_MOST_PER_USER]:
                self.drop(surplus)
        return key

    def files(self, user: str, project: str, key: str) -> list[Path]:
        """Empty if that user has no such batch in that project."""
        with self._lock:
            for stale in [key for key, batch in self._batches.items() if batch.since < self._clock() - KEPT_SECONDS]:
                self.drop(stale)
            batch = self._batches.get(key)
        return batch.paths if batch and (batch.user, batch.project) == (user, project) else []

    def drop(self, key: str) -> None:
        with self._lock:
            self._batches.pop(key, None)
        shutil.rmtree(Path(self._root.name, key), ignore_errors=True)

    def close(self) -> None:
        self._root.cleanup()
