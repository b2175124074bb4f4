"""`mrv check`."""

from itertools import groupby

import click

from methodologies.core.text import Catalog
from mrv.cli.framework import command, database, json_option, project_argument
from mrv.cli.terminal import echo, echo_json

say = Catalog("mrv.cli", "check")


@command("check", say)
@project_argument
@click.option("--year", type=int, metavar="N")
@json_option
def check(project: str, year: int | None, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.quality import run_checks

    db = database()
    calculation = load_calculation(db, project)
    flags = run_checks(db, calculation, year)
    if as_json:
        echo_json({"project": project, "year": year, "checks": [flag.as_dict() for flag in flags]})
        return
    for number, group in groupby(flags, lambda flag: flag.year):
        echo(say("year", year=number, period=calculation.year(number).period) if number else say("project"))
        for flag in group:
            echo(say("item", title=flag.title, text=flag.keyed or flag.text))
        echo()
    echo(say("count", count=len(flags)) if flags else say("none"))
    if any(flag.is_about_evidence for flag in flags):
        echo(say("attach"))
