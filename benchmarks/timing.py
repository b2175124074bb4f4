"""Timing whole processes against each other."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True, slots=True)
class Cost:
    """`megabytes` is the peak resident memory, where the system tells it."""

    seconds: float
    megabytes: float | None = None


@dataclass(frozen=True, slots=True)
class Row:
    """One with no `target` is only reported."""

    work: str
    ours: Cost
    baseline: Cost
    target: float | None
    most_megabytes: float | None = None

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.baseline.seconds

    @property
    def holds(self) -> bool:
        is_quick = self.target is None or self.ratio <= self.target
        return is_quick and (self.ours.megabytes or 0) <= (self.most_megabytes or float("inf"))

    def __str__(self) -> str:
        memory = f", {self.ours.megabytes:.0f} MB" if self.most_megabytes and self.ours.megabytes else ""
        limit = f", {self.most_megabytes:.0f} MB" if self.most_megabytes else ""
        times = f"{self.ours.seconds:.3f} s | {self.baseline.seconds:.3f} s"
        verdict = f"{self.target}×{limit} | {'yes' if self.holds else 'NO'}" if self.target else "none | "
        return f"| {self.work} | {times} | {self.ratio:.2f}×{memory} | {verdict} |"


def python(*args: object) -> Cost:
    """Run Python to its end."""
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, args)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        errors = process.stderr.read() if process.stderr else b""
        megabytes = None
        if sys.platform == "linux":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, megabytes = os.waitstatus_to_exitcode(status), usage.ru_maxrss * 1024 / 1e6
    if process.returncode:
        raise RuntimeError(f"{process.args!r} failed: {errors.decode(errors='replace')}")
    return Cost(time.perf_counter() - started, megabytes)


def mrv(database: object, *args: object) -> Cost:
    return python("-m", "mrv", "--db", database, "--user", "benchmark", *args)


def in_turn(rounds: int, *works: Callable[[], Cost]) -> list[Cost]:
    """Each work's median time and highest memory. They take turns, so that a busy moment hits them alike."""
    costs = zip(*([work() for work in works] for _ in range(rounds)), strict=True)
    return [Cost(median(c.seconds for c in runs), max(c.megabytes or 0 for c in runs) or None) for runs in costs]
