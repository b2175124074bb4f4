"""The home page and ``mrv project list`` with 100 made-up plants. ``python -m benchmarks.fleet`` runs these alone."""

import csv
import os
import shutil
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from random import Random

from benchmarks.pages import PASSWORD, pages
from benchmarks.timing import Cost, Row, in_turn, mrv, python

PLANTS = 100
PLANT = "plant-1"


def fleet(folder: Path, rounds: int) -> Iterator[Row]:
    """The targets hold for results that are kept. What it takes to work them out is reported beside them."""
    database, kept = folder / "fleet.db", folder / "kept"
    os.environ["MRV_KEPT"] = str(kept)
    python("-m", "benchmarks.fleet", database)
    first_list = mrv(database, "project", "list")
    listing, calc = in_turn(rounds, lambda: mrv(database, "project", "list"), lambda: mrv(database, "calc", PLANT))
    yield Row(f"`project list` with {PLANTS} plants; `calc`", listing, calc, 2)
    yield Row("The first `project list`, with nothing kept; `calc`", first_list, calc, None)

    with pages(database) as load:
        # Signing in has led to the home page once, so this is its cost without that of compiling its templates.
        shutil.rmtree(kept)
        first_home = load("")
        load(f"projects/{PLANT}")
        home, page = in_turn(4 * rounds, lambda: load(""), lambda: load(f"projects/{PLANT}"))
        diesel = count(20)

        def after_a_change() -> Cost:
            mrv(database, "record", PLANT, "diesel", "2022-01", next(diesel), "--reason", "benchmark")
            return load("")

        (changed,) = in_turn(rounds, after_a_change)
    yield Row(f"The home page with {PLANTS} plants; a project's page", home, page, 3)
    yield Row("The home page after a change to one plant; a project's page", changed, page, None)
    yield Row("The first home page, with nothing kept; a project's page", first_home, page, None)


def store_fleet(database: Path) -> None:
    """Plants of many sizes with four years each, all of one owner. None is taken for another's twin."""
    from benchmarks.plants import CASE
    from mrv import Database, add_project, import_files, submit
    from mrv.auth.users import add_user, grant

    settings = tomllib.loads((CASE / "project.toml").read_text(encoding="utf-8"))
    header, *months = csv.reader((CASE / "monthly.csv").read_text(encoding="utf-8").splitlines())
    monthly, chance = database.with_suffix(".csv"), Random(1)
    with Database(database, "benchmark") as db:
        add_user(db, "owner", PASSWORD)
        for number in range(1, PLANTS + 1):
            size = chance.uniform(0.3, 2)
            rows = [
                [month, *(f"{float(value) * size * chance.gauss(1, 0.02):.2f}" for value in values)]
                for month, *values in months
            ]
            monthly.write_text("\n".join(map(",".join, [header, *rows])), encoding="utf-8")
            project = add_project(db, settings | {"id": f"plant-{number}", "name": f"Made-up plant {number}"})
            import_files(db, project.id, [monthly, CASE / "samples.csv"])
            grant(db, "owner", project.id, "owner")
        # Until then its page also lists the first steps, which would make the baseline slower.
        submit(db, PLANT, 1)


if __name__ == "__main__":
    if sys.argv[1:]:
        store_fleet(Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as name:
            for row in fleet(Path(name), 5):
                print(row)
