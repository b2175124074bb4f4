"""The server's side of one worker: starting it, watching a job against its limits, and ending it.

Nothing here differs between systems. The worker is a new program, not a fork, and is measured from outside.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, cast

import psutil

from mrv.progress import Step, announce
from mrv.web.workers.protocol import (
    Cause,
    Committing,
    Failed,
    GoOn,
    Job,
    Raised,
    Ready,
    Returned,
    packed,
    receive,
    send,
)

#: How often the worker's memory and the clock are looked at.
_WATCH_SECONDS = 0.05
_START_SECONDS = 120


class GivenUp(Exception):
    """The job has no result, and its worker must be stopped. `file` is the one that it was at, if that is known."""

    def __init__(self, cause: Cause, detail: str, file: str, may_have_stored: bool) -> None:
        super().__init__(detail)
        self.cause, self.file, self.may_have_stored = cause, file, may_have_stored


class Worker:
    """It starts when it is made. One thread at a time may `do` a job with it, and any may `stop` it."""

    def __init__(self) -> None:
        # It finds its modules where this process does, and reserves no memory for threads that it will not use.
        paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path)
        environment = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, "-P", "-m", "mrv.web.workers", str(os.getpid())]
        self._started = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self._requests = cast(IO[bytes], self._started.stdin)
        self._process: psutil.Process | None = None
        self._messages: SimpleQueue[bytes | None] = SimpleQueue()
        self._file, self._may_have_stored = "", False
        threading.Thread(target=self._listen, args=[self._started.stdout], daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._started.poll() is None

    @property
    def megabytes(self) -> float:
        """Windows counts what it has moved to disk as `private` only."""
        with suppress(psutil.Error):
            if self._process:
                memory = self._process.memory_info()
                return float(max(memory.rss, getattr(memory, "private", 0)) / 2**20)
        return 0

    def do(self, job: Job) -> Returned | Raised:
        """Its steps are announced in this thread."""
        request, limits = packed(job), job.limits
        self._wait_until_ready()
        self._file, self._may_have_stored = "", False
        self._send(request)
        deadline = time.monotonic() + limits.seconds
        while True:
            match message := self._next_message():
                case Returned() | Raised():
                    return message
                case Failed():
                    raise self._given_up(message.cause, message.detail)
                case Step():
                    self._file = self._file if message.is_part else message.file
                    announce(message)
                case Committing():
                    # To stop it now would leave the outcome unknown, so it gets its time anew, and any memory.
                    self._may_have_stored, deadline = True, time.monotonic() + limits.seconds
                    self._send(packed(GoOn()))
            if time.monotonic() > deadline:
                raise self._given_up("time", f"more than {limits.seconds} s")
            if not self._may_have_stored and self.megabytes > limits.megabytes:
                raise self._given_up("memory", f"more than {limits.megabytes} MB")

    def stop(self) -> None:
        """The system then closes its files and connections, which undoes its transaction and frees its locks."""
        if self._process:
            with suppress(psutil.Error):
                self._process.kill()
        self._started.kill()
        self._started.wait()
        with suppress(OSError):
            self._requests.close()

    def _wait_until_ready(self) -> None:
        if self._process:
            return
        try:
            ready: Ready = pickle.loads(self._messages.get(timeout=_START_SECONDS) or b"")
            self._process = psutil.Process(ready.pid)
        except (Empty, EOFError, psutil.Error) as error:
            raise RuntimeError("The process that reads uploads did not start.") from error

    def _next_message(self) -> Any:
        """None if there is none yet."""
        try:
            data = self._messages.get(timeout=_WATCH_SECONDS)
        except Empty:
            return None
        if data is None:
            self.stop()
            raise self._given_up("crash", f"exit code {self._started.returncode}")
        return pickle.loads(data)

    def _send(self, data: bytes) -> None:
        """If the worker has gone, the end of its own pipe says so next."""
        with suppress(OSError, ValueError):
            send(self._requests, data)

    def _listen(self, answers: IO[bytes]) -> None:
        """In a thread of its own, since Windows cannot wait on a pipe for a limited time."""
        with answers:
            while data := receive(answers):
                self._messages.put(data)
        self._messages.put(None)

    def _given_up(self, cause: Cause, detail: str) -> GivenUp:
        return GivenUp(cause, detail, self._file, self._may_have_stored)
