"""`mrv project`."""

from pathlib import Path

import click

from methodologies.core.project import DECLARATIONS
from methodologies.core.registry import DEFAULT_METHODOLOGY, find_methodology
from methodologies.core.text import Catalog, joined
from mrv.cli.framework import FILE_TO_READ, PATH, database, group, json_option, project_argument, reason_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table, warn
from mrv.reporting.numbers import fixed

say = Catalog("mrv.cli", "project")

project = group("project", say)


@project.verb("new")
@click.argument("folder", metavar="DIR", type=PATH)
@click.option("--methodology", default=DEFAULT_METHODOLOGY, metavar="KEY")
def new(folder: Path, methodology: str) -> None:
    from mrv.ingest.starter import write_starter

    files = write_starter(folder, find_methodology(methodology))
    for file in files:
        echo(shared("written", file=file))
    echo(say("next", file=files[0]))


@project.verb("add")
@click.argument("file", type=FILE_TO_READ)
@reason_option
def add(file: Path, reason: str) -> None:
    from mrv.calculation.calculation import calculate
    from mrv.ingest.projects import checked_project, save_project

    added = checked_project(file)
    changed = save_project(db := database(), added, reason)
    outcome = "added" if changed is None else "changed" if changed else "unchanged"
    echo(say(outcome, id=added.id, years=len(added.years), keys=joined(changed or ())))
    for condition in calculate(db, added.id).conditions:
        if not condition.met:
            warn(say("not_met", text=condition.text, finding=condition.finding))


@project.verb("list")
@json_option
def list_(as_json: bool) -> None:
    from mrv.fleet.overviews import load_overviews

    projects = load_overviews(database())
    if as_json:
        echo_json({"projects": projects})
    elif not projects:
        echo(say("no_projects"))
    else:
        header = [say("id"), shared("column.name"), shared("column.period")]
        header += [say(key) for key in ("eligible", "complete", "issuable", "issued", "liability")]
        rows = [
            [
                each["project"],
                each["name"],
                f"{each['years'][0]['start']} ~ {each['years'][-1]['end']}",
                shared("yes" if each["eligible"] else "no"),
                f"{sum(year['complete'] for year in each['years'])}/{len(each['years'])}",
                *(fixed(each[key], 0) for key in ("issuable", "issued", "liability")),
            ]
            for each in projects
        ]
        echo_table(header, rows, right=range(4, 8))


@project.verb("show")
@project_argument
@json_option
def show(project: str, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.calculation.listing import overview
    from mrv.cli.review import show_status
    from mrv.reporting.settings import settings_in_words

    calculation = load_calculation(database(), project)
    conditions = calculation.result.conditions
    if as_json:
        met = {condition.key: condition.met for condition in conditions}
        echo_json({**overview(calculation), "settings": dict(calculation.project.settings), "conditions": met})
        return
    settings = [(s, text) for s, text in settings_in_words(calculation.project) if s.key != DECLARATIONS]
    rows = [[s.label, s.key, line] for s, text in settings for line in str(text).splitlines()]
    echo_table([say("setting"), say("key"), shared("column.value")], rows)
    echo()
    header = [say("met"), say("condition"), say("finding")]
    echo_table(header, [[shared("yes" if c.met else "no"), c.text, c.finding] for c in conditions])
    echo()
    show_status(calculation)
