"""`mrv demo`."""

from pathlib import Path

import click

from methodologies.core.registry import DEFAULT_METHODOLOGY
from methodologies.core.text import Catalog, joined
from mrv.cli.calc import show_result
from mrv.cli.framework import PATH, command, database, examples
from mrv.cli.terminal import echo, echo_table

say = Catalog("mrv.cli", "demo")


@command("demo", say)
@click.argument("folder", metavar="[DIR]", type=PATH, default="mrv-demo")
@click.option("--methodology", default=DEFAULT_METHODOLOGY, metavar="KEY")
def demo(folder: Path, methodology: str) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.demo.setup import DATABASE, new_passwords, set_up
    from mrv.reporting.report import write_report

    db = database(folder / DATABASE)
    calculation = load_calculation(db, set_up(db, folder, methodology).id)
    echo(say("imported", folder=folder, files=joined(item.name for item in calculation.snapshot.imports)))
    echo()
    show_result(calculation.project, calculation.result)
    year = next((year.number for year in calculation.result.years if year.issuable), 1)
    report = folder / f"report-year-{year}.html"
    write_report(db, calculation.project.id, year, report)
    echo()
    echo(say("report", year=year, file=report.resolve()))
    location = str(folder / DATABASE)
    quoted = f'"{location}"' if " " in location else location
    echo(say("next", database=quoted, project=calculation.project.id, year=year, **examples()))
    echo_table([say("user"), say("password")], new_passwords(db, calculation.project.id).items())
