"""What the server and a worker say to each other over their two pipes.

A worker says `Ready` once. For each `Job` it then sends any number of `Step`s, `Committing` before it stores
anything, and last `Returned`, `Raised` or `Failed`. The server answers `Committing` with `GoOn`.
"""

import pickle
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from io import BytesIO
from typing import IO, Any, Literal

from methodologies.core.problems import Refusal
from mrv.store.database import Database
from mrv.web.workers.limits import Limits

#: Why a job was given up.
Cause = Literal["crash", "time", "memory"]

_LENGTH_BYTES = 8


@dataclass(frozen=True)
class Ready:
    """On Windows the process that was started may be only a launcher, so the worker gives its own id."""

    pid: int


@dataclass(frozen=True)
class Job:
    work: Callable[..., Any]
    args: tuple[Any, ...]
    keywords: Mapping[str, Any]
    language: str
    limits: Limits


class Committing:
    """The worker waits for `GoOn`, so that the server always knows whether something may have been stored."""


class GoOn:
    pass


@dataclass(frozen=True)
class Returned:
    value: Any


@dataclass(frozen=True)
class Raised:
    """An error that the server knows how to explain."""

    error: Refusal | OSError


@dataclass(frozen=True)
class Failed:
    """`detail` is for the server's log."""

    cause: Cause
    detail: str


class _Pickler(pickle.Pickler):
    def persistent_id(self, thing: object) -> object:
        """A database travels as the way to open it."""
        return (thing.location, thing.user, thing.condition) if isinstance(thing, Database) else None

    def reducer_override(self, thing: object) -> Any:
        """A refusal is rebuilt without its constructor, whose arguments it does not keep."""
        return (_blank, (type(thing),), vars(thing)) if isinstance(thing, Refusal) else NotImplemented


def _blank(kind: type[Refusal]) -> Refusal:
    return kind.__new__(kind)


def packed(message: object) -> bytes:
    _Pickler(buffer := BytesIO()).dump(message)
    return buffer.getvalue()


def send(pipe: IO[bytes], data: bytes) -> None:
    pipe.write(len(data).to_bytes(_LENGTH_BYTES))
    pipe.write(data)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes | None:
    """None once the other side has gone, even in the middle of a message."""
    length = pipe.read(_LENGTH_BYTES)
    if len(length) < _LENGTH_BYTES:
        return None
    data = pipe.read(size := int.from_bytes(length))
    return data if len(data) == size else None
