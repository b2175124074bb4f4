"""`mrv finding`."""

from typing import TYPE_CHECKING, Any

import click

from methodologies.core.text import Catalog
from mrv.cli.framework import database, group, json_option, project_argument, year_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json

if TYPE_CHECKING:
    from mrv.store.findings import Finding

say = Catalog("mrv.cli", "findings")

finding = group("finding", say)
_number_argument = click.argument("number", type=int)
_text_option = click.option("--text", default="", metavar="TEXT")


@finding.verb("add")
@project_argument
@year_option
@click.option(
    "--kind", required=True, type=click.Choice(["CAR", "CL", "FAR"], case_sensitive=False), metavar="CAR|CL|FAR"
)
@_text_option
@click.option("--record", "--symbol", "subject", default="", metavar="REF|SYMBOL")
@json_option
def add(project: str, year: int, kind: str, text: str, subject: str, as_json: bool) -> None:
    from mrv.review.findings import add_finding

    number = add_finding(database(), project, year, kind, text, subject)
    if as_json:
        echo_json({"project": project, "id": number})
    else:
        echo(say("added", kind=kind, number=number))


@finding.verb("reply")
@project_argument
@_number_argument
@_text_option
def reply(project: str, number: int, text: str) -> None:
    from mrv.review.findings import reply_to_finding

    reply_to_finding(database(), project, number, text)
    echo(say("replied", number=number))


@finding.verb("close")
@project_argument
@_number_argument
@_text_option
def close(project: str, number: int, text: str) -> None:
    from mrv.review.findings import close_finding

    close_finding(database(), project, number, text)
    echo(say("closed", number=number))


@finding.verb("list")
@project_argument
@click.option("--year", type=int, metavar="N")
@json_option
def list_(project: str, year: int | None, as_json: bool) -> None:
    from mrv.store.snapshot import load_snapshot

    with database().reading() as session:
        snapshot = load_snapshot(session, project)
    findings = [f for f in snapshot.findings if year is None or f.year == snapshot.year(year).number]
    if as_json:
        echo_json({"project": project, "findings": [_plain(f) for f in findings]})
        return
    for f in findings:
        state = say("open" if f.is_open else "is_closed")
        echo(f"{say('heading', kind=f.kind, number=f.number, year=f.year, state=state)}  {f.subject}".rstrip())
        for event, text in [(f.event, f.text), *((reply.event, reply.text or state) for reply in f.replies)]:
            echo(f"  {event.at}  {event.user}: {text}")
    if not findings:
        echo(shared("none"))


def _plain(f: "Finding") -> dict[str, Any]:
    replies = [{"text": r.text, "closes": r.closes, "user": r.event.user, "at": r.event.at} for r in f.replies]
    what = {"id": f.number, "year": f.year, "kind": f.kind, "subject": f.subject or None, "text": f.text}
    return {
        **what,
        "status": "open" if f.is_open else "closed",
        "user": f.event.user,
        "at": f.event.at,
        "replies": replies,
    }
