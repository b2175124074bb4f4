"""The worker's own side: the program that does one job after another, until the server goes."""

import faulthandler
import os
import pickle
import sys
import threading
import time
import traceback
from contextlib import ExitStack, suppress
from functools import lru_cache
from importlib import import_module
from io import BytesIO
from typing import IO, Any

import psutil
from sqlalchemy import Engine, event

from methodologies.core.problems import Refusal
from methodologies.core.text import speaking
from mrv.progress import watching
from mrv.store.database import Database
from mrv.web.workers.protocol import Committing, Failed, Job, Raised, Ready, Returned, packed, receive, send

#: Loaded before the first job, so that it does not wait for them.
_PRELOADED = ("mrv.ingest.imports", "mrv.readers.formats.workbooks")
#: An answer goes into the server's own memory.
_LARGEST_ANSWER = 128 * 2**20
#: How long after its time limit a worker ends itself. A server that is still there will have ended it already.
_GRACE_SECONDS = 5


class _JobReader(pickle.Unpickler):
    """The databases that a job names are closed with `stack`, so that an idle worker holds no connection."""

    def __init__(self, data: bytes, stack: ExitStack) -> None:
        super().__init__(BytesIO(data))
        self._stack = stack

    def persistent_load(self, parts: Any) -> Database:
        location, user, condition = parts
        db = self._stack.enter_context(_database(location)).as_user(user)
        return db.provided(condition) if condition else db


@lru_cache(maxsize=1)
def _database(location: str) -> Database:
    """It is kept for the queries that it has compiled."""
    return Database(location, "worker")


class _Child:
    def __init__(self, requests: IO[bytes], answers: IO[bytes]) -> None:
        self._requests, self._answers = requests, answers
        self._seconds = 0.0

    def serve(self) -> None:
        event.listen(Engine, "commit", self._before_commit)
        self._tell(Ready(os.getpid()))
        while data := receive(self._requests):
            send(self._answers, self._answer_to(data))
            faulthandler.cancel_dump_traceback_later()

    def _answer_to(self, data: bytes) -> bytes:
        try:
            answer = packed(Returned(self._do(data)))
        except (Refusal, OSError) as error:
            answer = packed(Raised(error))
        except BaseException as error:  # A panic in Rust is no Exception.
            return packed(Failed("memory" if isinstance(error, MemoryError) else "crash", traceback.format_exc()))
        is_too_large = len(answer) > _LARGEST_ANSWER
        return packed(Failed("memory", f"an answer of {len(answer):,} bytes")) if is_too_large else answer

    def _do(self, data: bytes) -> object:
        with ExitStack() as stack:
            job: Job = _JobReader(data, stack).load()
            self._seconds = job.limits.seconds
            self._set_own_deadline()
            with speaking(job.language), watching(self._tell):
                return job.work(*job.args, **job.keywords)

    def _set_own_deadline(self) -> None:
        """For when the server is killed while native code hangs here. No Python thread could run then, but this can."""
        faulthandler.dump_traceback_later(self._seconds + _GRACE_SECONDS, exit=True, file=sys.stdout)

    def _before_commit(self, _connection: object) -> None:
        self._tell(Committing())
        if receive(self._requests) is None:
            os._exit(1)
        self._set_own_deadline()

    def _tell(self, message: object) -> None:
        send(self._answers, packed(message))


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Standard input and output then lead nowhere, so that a library that prints cannot garble a message."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _end_with(server: int) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(server)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)


def main(server: int) -> None:
    """`server` is the id of the server's process."""
    child = _Child(*_take_pipes())
    threading.Thread(target=_end_with, args=[server], daemon=True).start()
    if sys.stderr:
        faulthandler.enable()  # A crash then leaves its place in the server's log.
    for name in _PRELOADED:
        import_module(name)
    child.serve()
