"""Writing a user's file whole or not at all."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog

say = Catalog("mrv", "common")

_FAULTS = {
    errno.ENOSPC: "full",
    errno.EDQUOT: "full",
    errno.EFBIG: "full",
    errno.EACCES: "in_use",
    errno.EPERM: "in_use",
    errno.EBUSY: "in_use",
    errno.EISDIR: "is_folder",
}


@contextmanager
def written_whole(target: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `target` only if the block ends well."""
    partial = target.absolute().parent / f".{target.name}.{os.getpid()}-{os.urandom(4).hex()}.partial"
    try:
        if _is_database(target):
            raise Refusal(Problem(say("output.database"), str(target)))
        partial.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        partial.replace(target)
    except OSError as error:
        message = say(f"output.{_FAULTS.get(error.errno or 0, 'other')}", detail=error.strerror or str(error))
        raise Refusal(Problem(message, str(target))) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def _is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\x00"


def write_bytes(target: Path, content: bytes) -> None:
    with written_whole(target) as partial:
        partial.write_bytes(content)
