"""Long work says how far it has come, to whoever watches it. Unwatched, it says nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from methodologies.core.text import Text


@dataclass(frozen=True, slots=True)
class Step:
    """What is being done now. If it can be counted, `done` of `total` parts are behind it.

    `file` names the file that it works on, if there is one. A step that `is_part` lies within the last other one.
    """

    what: Text
    done: int = 0
    total: int = 0
    file: str = ""
    is_part: bool = False


Watcher = Callable[[Step], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def announce(step: Step) -> None:
    if watcher := _watcher.get():
        watcher(step)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Tell `watcher` of each step that this thread announces, until the block ends."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
