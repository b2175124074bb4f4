"""Running a command in a forked process that dies at a chosen point of its work.

A command passes marks as it works: each SQL statement, the commit, and each return of a connection. A point is a mark
and a delay after it, so a death can also fall within SQLite, the driver or the commit itself. The delay is kept by the
system's timer, whose signal has no handler here: like SIGKILL, it ends the process at once and lets nothing clean up.
"""

import enum
import mmap
import os
import signal
import time
from dataclasses import dataclass
from itertools import count, pairwise
from multiprocessing import get_context

from click.testing import CliRunner
from sqlalchemy import Engine, event

from mrv.cli.main import cli


class Stage(enum.IntEnum):
    BEFORE_THE_WRITE = 0
    DURING_THE_WRITE = 1
    IN_THE_COMMIT = 2
    AFTER_THE_COMMIT = 3


@dataclass(frozen=True)
class Stretch:
    """The work from one mark to the next."""

    mark: int
    stage: Stage
    seconds: float


def run(args):
    return CliRunner().invoke(cli, args, catch_exceptions=False)


def stretches_of(args):
    """Run the command to its end, and time its parts."""
    receiver, sender = get_context("fork").Pipe(duplex=False)

    def timed():
        marks = []
        _run_with_marks(args, lambda stage: marks.append((stage, time.process_time())))
        sender.send(marks)

    process = _forked(timed)
    sender.close()
    marks = receiver.recv()
    process.join()
    return [Stretch(mark, stage, end - start) for mark, ((stage, start), (_, end)) in enumerate(pairwise(marks))]


def kill(args, mark, delay):
    """The stage that the command had reached when it died, or None if it ended first."""
    with mmap.mmap(-1, 1) as reached:

        def doomed():
            marks = count()

            def on_mark(stage):
                reached[0] = stage
                if next(marks) == mark:
                    signal.setitimer(signal.ITIMER_REAL, max(delay, 1e-6))

            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            _run_with_marks(args, on_mark)
            os._exit(0)

        process = _forked(doomed)
        process.join()
        assert process.exitcode in (0, -signal.SIGALRM), f"the command failed by itself: {process.exitcode}"
        return Stage(reached[0]) if process.exitcode else None


def _forked(function):
    process = get_context("fork").Process(target=function)
    process.start()
    return process


def _run_with_marks(args, on_mark):
    stage = Stage.BEFORE_THE_WRITE

    def mark(statement):
        nonlocal stage
        if statement == "COMMIT":
            stage = Stage.IN_THE_COMMIT
        elif statement.startswith(("INSERT", "UPDATE")):
            stage = Stage.DURING_THE_WRITE
        elif stage == Stage.IN_THE_COMMIT:
            stage = Stage.AFTER_THE_COMMIT
        on_mark(stage)

    event.listen(Engine, "before_cursor_execute", lambda _connection, _cursor, statement, *_rest: mark(statement))
    event.listen(Engine, "commit", lambda _connection: mark("COMMIT"))
    event.listen(Engine, "checkin", lambda *_args: mark(""))
    mark("")
    result = run(args)
    assert result.exit_code == 0, result.output
    mark("")
