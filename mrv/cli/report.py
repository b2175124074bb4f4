"""`mrv report`."""

from pathlib import Path

import click

from methodologies.core.text import Catalog
from mrv.cli.framework import PATH, command, database, output_option, project_argument, years_option
from mrv.cli.terminal import echo, warn

say = Catalog("mrv.cli", "report")


@command("report", say)
@project_argument
@years_option
@output_option
@click.option("--kind", type=click.Choice(["monitoring", "verification"]), default="monitoring")
@click.option("--template", type=PATH, metavar="DIR")
@click.option("--annex", is_flag=True)
def report(project: str, years: range, output: Path, kind: str, template: Path | None, annex: bool) -> None:
    from mrv.reporting.report import write_report
    from mrv.review.frozen import year_calculation

    db = database()
    write_report(db, project, years, output, kind=kind, template=template, annex=annex)
    echo(say("written", file=output))
    year = years[-1]
    if year_calculation(db, project, year).year(year).provisional:
        warn(say("provisional", project=project, year=year))
