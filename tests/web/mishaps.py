"""Real crashes, hangs and overruns inside a worker. A file's name says what befalls it: ``crash-reading.csv``."""

import faulthandler
import itertools
import os
import re
import time
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from sqlalchemy import Engine, event

from mrv.ingest import imports
from mrv.readers import reader


class Panic(BaseException):
    """As a library in Rust raises it."""


def crash():
    faulthandler._sigsegv()


def abort():
    faulthandler._sigabrt()


def panic():
    raise Panic


def spin():
    """In native code that never lets another thread of Python run."""
    sum(itertools.repeat(0))


def hang():
    time.sleep(600)


def swell():
    """Only as far as 1 GB, in case nothing stops it."""
    held = [b"x" * 2**24 for _ in range(64)]
    time.sleep(len(held) * 10)


def befall(name, moment):
    if found := re.fullmatch(rf"(\w+)-{moment}\.csv", name):
        globals()[found[1]]()


def unluckily(work, *args):
    """Does the work as it is, but for what the files' names ask for."""
    opened, stored, names = reader.sheets_of, imports._Importer.store, []

    def sheets_of(name, *more):
        befall(name, "reading")
        return opened(name, *more)

    def store(importer, file, *more):
        summary = stored(importer, file, *more)
        names.append(summary.name)
        befall(summary.name, "storing")
        return summary

    def commit(_connection):
        befall(names[0], "committing")

    with ExitStack() as stack:
        stack.enter_context(patch.object(reader, "sheets_of", sheets_of))
        stack.enter_context(patch.object(imports._Importer, "store", store))
        event.listen(Engine, "commit", commit)
        stack.callback(event.remove, Engine, "commit", commit)
        return work(*args)


def chatter():
    os.write(1, b"a library that prints\n")
    return os.getpid()


def report_then(mishap, path):
    """Leaves this process's id in a file first."""
    Path(f"{path}.part").write_text(str(os.getpid()), encoding="utf-8")
    Path(f"{path}.part").rename(path)
    mishap()
