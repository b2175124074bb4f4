"""The workers of this process: how many there may be, who gets one, and keeping them warm between jobs."""

import atexit
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from methodologies.core.problems import Refusal
from mrv.progress import Step, announce
from mrv.web.wording import say
from mrv.web.workers.worker import Worker

MOST_WORKERS = 3
#: One fewer, so that a user whose files hang leaves a worker to the others.
MOST_PER_USER = MOST_WORKERS - 1
#: A request holds one of the server's threads while it waits, so few may wait, and not for long.
MOST_WAITING = 4
WAIT_SECONDS = 30.0
#: A worker that is left larger than this by its job is not kept.
_IDLE_MEGABYTES = 400


class Busy(Refusal):
    """No worker is free: trying again may succeed."""


class Pool:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._idle: list[Worker] = []
        self._users: dict[Worker, str] = {}
        self._waiting = 0

    def warm(self) -> None:
        """Start a worker ahead of the first job. This does not wait for it."""
        with self._changed:
            if not self._idle and len(self._users) < MOST_WORKERS:
                self._idle.append(Worker())

    @contextmanager
    def lent_to(self, user: str) -> Iterator[Worker]:
        """A worker for the block. If the block raises, the worker is stopped, since its job may still be running."""
        worker, is_kept = self._take(user), False
        try:
            yield worker
            is_kept = worker.megabytes < _IDLE_MEGABYTES
        finally:
            if not is_kept:
                worker.stop()
            with self._changed:
                del self._users[worker]
                if is_kept:
                    self._idle.append(worker)
                self._changed.notify_all()

    def stop(self) -> None:
        """End every worker, also in the middle of a job."""
        with self._changed:
            for worker in [*self._idle, *self._users]:
                worker.stop()
            self._idle.clear()

    def _take(self, user: str) -> Worker:
        with self._changed:
            if not self._has_room_for(user):
                self._wait_for_room(user)
            while self._idle and not self._idle[-1].is_alive:
                self._idle.pop().stop()
            worker = self._idle.pop() if self._idle else Worker()
            self._users[worker] = user
            return worker

    def _has_room_for(self, user: str) -> bool:
        users = list(self._users.values())
        return len(users) < MOST_WORKERS and users.count(user) < MOST_PER_USER

    def _wait_for_room(self, user: str) -> None:
        seconds = WAIT_SECONDS if self._waiting < MOST_WAITING else 0
        announce(Step(say("progress.queued")))
        self._waiting += 1
        has_room = self._changed.wait_for(lambda: self._has_room_for(user), seconds)
        self._waiting -= 1
        if not has_room:
            raise Busy(say("worker.busy"))


#: One for the process, however many applications it has, since what it bounds is the machine's memory.
POOL = Pool()
atexit.register(POOL.stop)
