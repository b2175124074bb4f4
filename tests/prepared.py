"""Databases that are slow to fill and quick to copy, and the codes of what went wrong in them."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path

import pytest

import mrv


def prepared(*steps):
    """The database after each ``step(db, scratch_folder)`` in turn. A run of steps is taken once in a process.

    Every test gets the same `Database` on a fresh copy of the file, since compiling its queries takes longer than
    most tests do. So only one can be in use at a time, and its tests cannot run in parallel forks.
    """
    content, db = _content(*steps), _database()
    db.close()
    for leftover in Path(db.name).parent.iterdir():
        leftover.unlink()
    Path(db.name).write_bytes(content)
    return db


@cache
def _database():
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    return mrv.Database(Path(folder) / "mrv.db", "owner")


@cache
def _content(*steps):
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "mrv.db"
        *earlier, last = steps
        if earlier:
            path.write_bytes(_content(*earlier))
        with mrv.Database(path, "owner") as db:
            last(db, Path(name))
        return path.read_bytes()


def codes(problems):
    return [problem.message.code for problem in problems]


def refused(function, *arguments, **options):
    """The codes of the problems with which the call is refused."""
    with pytest.raises(mrv.Refusal) as refusal:
        function(*arguments, **options)
    return codes(refusal.value.problems)
