"""`mrv flag`."""

from pathlib import Path

import click

from methodologies.core.text import Catalog
from mrv.cli.file_names import every_match
from mrv.cli.framework import PATH, database, group, project_argument
from mrv.cli.terminal import echo

say = Catalog("mrv.cli", "flags")

flag = group("flag", say)
_flag_argument = click.argument("flag_id", metavar="FLAG")
_text_option = click.option("--text", default="", metavar="TEXT")


@flag.verb("answer")
@project_argument
@_flag_argument
@_text_option
@click.option("--file", "files", type=PATH, multiple=True, metavar="FILE", callback=every_match)
@click.option("--evidence", multiple=True, metavar="REF")
def answer(project: str, flag_id: str, text: str, files: tuple[Path, ...], evidence: tuple[str, ...]) -> None:
    from mrv.review.flags import answer_flag

    echo(say("answered", flag=answer_flag(database(), project, flag_id, text, files=files, evidence=evidence)))


@flag.verb("accept")
@project_argument
@_flag_argument
@_text_option
def accept(project: str, flag_id: str, text: str) -> None:
    from mrv.review.flags import accept_answer

    echo(say("accepted", flag=accept_answer(database(), project, flag_id, text)))


@flag.verb("finding")
@project_argument
@_flag_argument
@click.option("--kind", default="CL", metavar="CAR|CL|FAR")
@_text_option
@click.option("--year", type=int, metavar="N")
def finding(project: str, flag_id: str, kind: str, text: str, year: int | None) -> None:
    from mrv.review.flags import make_finding

    echo(say("raised", kind=kind.upper(), number=make_finding(database(), project, flag_id, kind, text, year)))
