"""Measure each figure of docs/performance.md beside its baseline. The exit code is 1 if one misses its target."""

import json
import shutil
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from itertools import chain
from pathlib import Path

import click

from benchmarks.fleet import fleet
from benchmarks.pages import project_page
from benchmarks.timing import Cost, Row, in_turn, mrv, python

PLANT = "plant-1"


@click.command(help=__doc__)
@click.option(
    "--postgres", metavar="URL", help="A server on which it may create databases. Without it, that row is left out."
)
@click.option("--tickets", default=400_000, show_default=True, help="A large plant's tickets in four years.")
@click.option("--rounds", default=3, show_default=True, help="Of each import. Quick works get five times as many.")
def main(postgres: str | None, tickets: int, rounds: int) -> None:
    click.echo("| Work | Time | Baseline | Ratio | Target | Holds |\n|---|---|---|---|---|---|")
    missed = False
    # As pip does when it installs, and has done for the baselines' libraries.
    python("-m", "compileall", "-q", *(files(package) for package in ("mrv", "mrv.migrations", "methodologies")))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        python("-m", "benchmarks.plants", folder / "none.db", 1, 1)
        server = many_plants(folder, postgres, 5 * rounds) if postgres else ()
        importing = chain(daily_reports(folder, 3 * rounds), imports(folder, tickets, rounds))
        for row in chain(importing, reading(folder, tickets, 5 * rounds), fleet(folder, 5 * rounds), server):
            click.echo(row)
            missed |= not row.holds
    sys.exit(missed)


def daily_reports(folder: Path, rounds: int) -> Iterator[Row]:
    file = folder / "daily.xlsx"
    python("-m", "benchmarks.daily_reports", file, folder / "new.db")
    load = "import pandas, sys; pandas.read_excel(sys.argv[1], engine='calamine', sheet_name=None)"
    by_us, by_pandas = in_turn(
        rounds,
        lambda: mrv(shutil.copy(folder / "new.db", folder / "daily.db"), "import", PLANT, file),
        lambda: python("-c", load, file),
    )
    yield Row("Import 1,461 daily sheets of 60 rows; pandas `read_excel` with calamine", by_us, by_pandas, 1.5)


def imports(folder: Path, count: int, rounds: int) -> Iterator[Row]:
    """Leaves the largest import in ``full.db``."""

    def ours(file: Path) -> Cost:
        return mrv(shutil.copy(folder / "none.db", folder / "full.db"), "import", PLANT, file)

    def plain(file: Path) -> Cost:
        (folder / "plain.db").unlink(missing_ok=True)
        return python("-m", "benchmarks.tickets", "baseline", file, folder / "plain.db")

    csv, xlsx, large = (
        _made(folder / "a.csv", count),
        _made(folder / "a.xlsx", count),
        _made(folder / "b.csv", 10 * count),
    )
    by_us, by_pandas = in_turn(rounds, lambda: ours(xlsx), lambda: plain(xlsx))
    yield Row(f"Import {count:,} .xlsx tickets; calamine `read_excel` + `to_sql`", by_us, by_pandas, 1.0)
    by_us, by_pandas, tenfold = in_turn(rounds, lambda: ours(csv), lambda: plain(csv), lambda: ours(large))
    yield Row(f"Import {count:,} CSV tickets; pandas `read_csv` + `to_sql`", by_us, by_pandas, 1.0)
    yield Row(f"Import {10 * count:,} CSV tickets; {count:,}", tenfold, by_us, 11, 500)


def reading(folder: Path, count: int, rounds: int) -> Iterator[Row]:
    none, full = folder / "none.db", folder / "full.db"
    calc, with_tickets, libraries, uncertainty = in_turn(
        rounds,
        lambda: mrv(none, "calc", PLANT),
        lambda: mrv(full, "calc", PLANT),
        lambda: python("-c", "import sqlalchemy.orm, click"),
        lambda: mrv(none, "uncertainty", PLANT, "--draws", 10_000),
    )
    yield Row("`calc`; `import sqlalchemy.orm, click`", calc, libraries, 2.5)
    yield Row(f"`calc` with {10 * count:,} tickets stored; with none", with_tickets, calc, 1.25)
    with project_page(full, PLANT) as with_them, project_page(none, PLANT) as without:
        page, bare_page = in_turn(4 * rounds, with_them, without)
    yield Row(f"A project's page with {10 * count:,} tickets; with none", page, bare_page, 1.25)
    yield Row("`uncertainty` with 10,000 draws; `calc`", uncertainty, calc, 2)


def many_plants(folder: Path, server: str, rounds: int) -> Iterator[Row]:
    tickets = _made(folder / "c.csv", 4000)
    with _database_on(server) as alone, _database_on(server) as shared:
        python("-m", "benchmarks.plants", alone, 1, 1, tickets)
        python("-m", "benchmarks.plants", shared, 1, 100, tickets)
        among, single = in_turn(rounds, lambda: mrv(shared, "calc", PLANT), lambda: mrv(alone, "calc", PLANT))
        yield Row("`calc` among 100 plants on PostgreSQL; alone", among, single, 1.25)
        listed = subprocess.check_output([sys.executable, "-m", "mrv", "--db", shared, "project", "list", "--json"])
        totals = [project["issuable"] for project in json.loads(listed)["projects"]]
        click.echo(f"\n`project list` gave {len(totals)} totals in {mrv(shared, 'project', 'list').seconds:.1f} s.")


def _made(file: Path, count: int) -> Path:
    """In a process of its own: a child's peak memory starts from its parent's."""
    python("-m", "benchmarks.tickets", "make", count, file)
    return file


@contextmanager
def _database_on(server: str) -> Iterator[str]:
    import psycopg

    name = f"mrv_benchmark_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{server.rpartition('/')[0]}/{name}"
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


if __name__ == "__main__":
    main()
