"""`mrv finding`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from methodologies.core.text import Catalog
from mrv.cli.file_names import every_match
from mrv.cli.framework import PATH, database, group, json_option, project_argument, year_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json

if TYPE_CHECKING:
    from mrv.store.findings import Finding, Reply

say = Catalog("mrv.cli", "findings")

finding = group("finding", say)
_number_argument = click.argument("number", type=int)
_text_option = click.option("--text", default="", metavar="TEXT")
_file_option = click.option("--file", "files", type=PATH, multiple=True, metavar="FILE", callback=every_match)
_evidence_option = click.option("--evidence", multiple=True, metavar="REF")


@finding.verb("add")
@project_argument
@year_option
@click.option(
    "--kind", required=True, type=click.Choice(["CAR", "CL", "FAR"], case_sensitive=False), metavar="CAR|CL|FAR"
)
@_text_option
@click.option("--record", "--symbol", "subject", default="", metavar="REF|SYMBOL")
@click.option("--month", default="", metavar="YYYY-MM")
@json_option
def add(project: str, year: int, kind: str, text: str, subject: str, month: str, as_json: bool) -> None:
    from mrv.review.findings import add_finding

    number = add_finding(database(), project, year, kind, text, subject, month=month)
    if as_json:
        echo_json({"project": project, "id": number})
    else:
        echo(say("added", kind=kind, number=number))


@finding.verb("reply")
@project_argument
@_number_argument
@_text_option
@_file_option
@_evidence_option
def reply(project: str, number: int, text: str, files: tuple[Path, ...], evidence: tuple[str, ...]) -> None:
    from mrv.review.findings import reply_to_finding

    reply_to_finding(database(), project, number, text, files=files, evidence=evidence)
    echo(say("replied", number=number))


@finding.verb("close")
@project_argument
@_number_argument
@_text_option
@_file_option
@_evidence_option
def close(project: str, number: int, text: str, files: tuple[Path, ...], evidence: tuple[str, ...]) -> None:
    from mrv.review.findings import close_finding

    close_finding(database(), project, number, text, files=files, evidence=evidence)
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
        heading = say("heading", kind=f.kind, number=f.number, year=f.year, state=state)
        echo("  ".join(filter(None, [str(heading), f.subject, f.month])))
        echo(f"  {f.event.at}  {f.event.user}: {f.text}")
        for reply in f.replies:
            echo(f"  {reply.event.at}  {reply.event.user}: {reply.text or state}")
            for each in reply.attachments:
                echo(
                    f"    {say('attached_withdrawn' if each.withdrawal else 'attached', ref=each.ref, file=each.name)}"
                )
    if not findings:
        echo(shared("none"))


def _plain(f: "Finding") -> dict[str, Any]:
    what = {"id": f.number, "year": f.year, "kind": f.kind, "subject": f.subject or None, "text": f.text}
    return {
        **what,
        "month": f.month,
        "status": "open" if f.is_open else "closed",
        "user": f.event.user,
        "at": f.event.at,
        "replies": [_plain_reply(reply) for reply in f.replies],
    }


def _plain_reply(reply: "Reply") -> dict[str, Any]:
    said = {"text": reply.text, "closes": reply.closes, "evidence": [each.ref for each in reply.attachments]}
    return {**said, "user": reply.event.user, "at": reply.event.at}
