"""`mrv estimate`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog
from mrv.cli.file_names import only_match
from mrv.cli.framework import PATH, command, json_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table, warn
from mrv.output import write_bytes

if TYPE_CHECKING:
    from mrv.estimates.kinds import Result

say = Catalog("mrv.cli", "estimate")


# Not a group, because a file's name stands where a group has its verb.
@command("estimate", say)
@click.argument("words", nargs=-1, metavar="[FILE | new KIND]")
@click.option("--example", metavar="NAME")
@json_option
@click.option("-o", "--output", type=PATH, metavar="FILE")
def estimate(words: tuple[str, ...], example: str | None, as_json: bool, output: Path | None) -> None:
    from mrv import estimates

    match words, example:
        case ("new", kind), None if not as_json:
            _write_new(estimates.scenario_text(kind), output or Path(f"{kind}.toml"))
            return
        case (file,), None if file != "new":
            result = estimates.run(only_match(file))
        case (), str(name):
            result = estimates.run(estimates.example(name))
        case _:
            raise click.UsageError(str(say("usage")))
    if output:
        _write_report(result, output)
        (warn if as_json else echo)(shared("written", file=output))
    if as_json:
        echo_json(estimates.as_json(result))
    elif not output:
        _show(result)


def _write_new(text: str, file: Path) -> None:
    if file.exists():
        raise Refusal(Problem(say("exists"), str(file)))
    write_bytes(file, text.encode("utf-8"))
    echo(shared("written", file=file))
    echo(say("next", file=file))


def _write_report(result: "Result", file: Path) -> None:
    from mrv.reporting.estimates.report import estimate_html

    if file.suffix.lower() not in (".html", ".htm"):
        raise Refusal(Problem(say("not_html"), str(file)))
    write_bytes(file, estimate_html(result).encode("utf-8"))


def _show(result: "Result") -> None:
    from mrv.reporting.estimates.tables import say as wording
    from mrv.reporting.estimates.tables import tables

    echo(result.name)
    echo(wording("no_credits"))
    for table in tables(result):
        echo(f"\n{table.title}")
        echo_table(table.header, table.rows, right=range(1, len(table.header)))
    if result.notes:
        echo(f"\n{wording('notes')}")
    for note in result.notes:
        echo(f"- {note}")
