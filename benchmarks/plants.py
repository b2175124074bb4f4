"""Storing made-up plants: ``python -m benchmarks.plants DATABASE FIRST LAST [TICKETS.csv]``."""

import sys
import tomllib
from pathlib import Path

import mrv

CASE = Path(__file__).parent.parent / "tests" / "data" / "cases" / "by-type"


def store_plants(database: str, first: int, last: int, tickets: list[str], *, with_readings: bool = True) -> None:
    """Plants ``plant-1`` and so on, each with four years of monthly figures and samples."""
    settings = tomllib.loads((CASE / "project.toml").read_text(encoding="utf-8"))
    with mrv.Database(database, "benchmark") as db:
        for number in range(first, last + 1):
            project = mrv.add_project(db, settings | {"id": f"plant-{number}"})
            mrv.import_files(db, project.id, [*[CASE / "monthly.csv"] * with_readings, CASE / "samples.csv", *tickets])


if __name__ == "__main__":
    store_plants(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
