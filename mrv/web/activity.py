"""What the server is doing for each user just now, so that a page which waits for it can show that."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from mrv.progress import Step, watching
from mrv.web.wording import say


@dataclass(eq=False)
class _Underway:
    user: str
    path: str
    step: Step
    whole: Step | None = None

    def note(self, step: Step) -> None:
        """Among several files, the count stays that of the files while the rows of one go by."""
        if not step.is_part:
            self.whole = step
        elif self.whole and self.whole.total:
            step = replace(self.whole, what=step.what)
        self.step = step


class Activity:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._requests: list[_Underway] = []

    @contextmanager
    def following(self, user: str, path: str) -> Iterator[None]:
        """The steps that this thread announces within the block."""
        underway = _Underway(user, path, Step(say("progress.working")))
        with self._lock:
            self._requests.append(underway)
        try:
            with watching(underway.note):
                yield
        finally:
            with self._lock:
                self._requests.remove(underway)

    def step(self, user: str, path: str) -> Step | None:
        """Of that user's latest request for that path, or None if none is being answered."""
        with self._lock:
            return next(
                (each.step for each in reversed(self._requests) if (each.user, each.path) == (user, path)), None
            )
