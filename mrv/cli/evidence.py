"""`mrv evidence` and `mrv spot-check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from methodologies.core.text import Catalog
from mrv.cli.framework import (
    FILE_TO_READ,
    command,
    database,
    group,
    json_option,
    output_option,
    project_argument,
    reason_option,
    year_option,
)
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table
from mrv.output import write_bytes

if TYPE_CHECKING:
    from mrv.store.evidence import Evidence

say = Catalog("mrv.cli", "evidence")

evidence = group("evidence", say)


@evidence.verb("add")
@project_argument
@click.argument("file", type=FILE_TO_READ)
@click.option("--record", multiple=True, metavar="REF")
@click.option("--parameter", multiple=True, metavar="NAME")
@click.option("--declaration", multiple=True, metavar="KEY")
@click.option("--setting", multiple=True, metavar="KEY")
@click.option("--meter", multiple=True, metavar="NAME")
@click.option("--note", default="", metavar="TEXT")
def add(project: str, file: Path, record: tuple[str, ...], note: str, **named: tuple[str, ...]) -> None:
    from mrv.ingest.evidence import add_evidence

    subjects = [ref.upper() for ref in record] + [f"{kind}:{name}" for kind, names in named.items() for name in names]
    refs = add_evidence(database(), project, file, subjects, note=note)
    echo(say("attached" if refs else "attached_already", file=file.name, refs=" ".join(refs)))


@evidence.verb("list")
@project_argument
@click.option("--all", "everything", is_flag=True)
@json_option
def list_(project: str, everything: bool, as_json: bool) -> None:
    from mrv.store.snapshot import load_snapshot

    with database().reading() as session:
        snapshot = load_snapshot(session, project)
    found = snapshot.all_evidence if everything else snapshot.evidence
    if as_json:
        echo_json({"project": project, "evidence": [_plain(item) | _withdrawal(item) for item in found]})
    elif found:
        header = [shared("column.ref"), say("subject"), shared("column.name"), "SHA-256"]
        header += [shared(f"column.{name}") for name in ("note", "user", "time")]
        echo_table(header, [[*_plain(item).values()] for item in found])
        for item in found:
            if item.withdrawal:
                echo(say("was_withdrawn", ref=item.ref, user=item.withdrawal.user, reason=item.withdrawal.reason))
    else:
        echo(shared("none"))


def _plain(item: "Evidence") -> dict[str, Any]:
    facts = {key: getattr(item, key) for key in ("ref", "subject", "name", "sha256", "note")}
    return {**facts, "user": item.event.user, "at": item.event.at}


def _withdrawal(item: "Evidence") -> dict[str, Any]:
    event = item.withdrawal
    return {"withdrawn": {"at": event.at, "user": event.user, "reason": event.reason}} if event else {}


@evidence.verb("withdraw")
@project_argument
@click.argument("ref")
@reason_option
def withdraw(project: str, ref: str, reason: str) -> None:
    show_withdrawal(project, ref, reason)


def show_withdrawal(project: str, ref: str, reason: str) -> None:
    """`mrv withdraw` takes evidence too."""
    from mrv.ingest.evidence import withdraw_evidence

    withdrawn = withdraw_evidence(database(), project, ref, reason)
    echo(say("withdrawn", ref=withdrawn.ref, file=withdrawn.name, subject=withdrawn.subject))


@evidence.verb("get")
@project_argument
@click.argument("ref")
@output_option
def get(project: str, ref: str, output: Path) -> None:
    from mrv.ingest.evidence import get_evidence

    write_bytes(output, get_evidence(database(), project, ref)[1])
    echo(shared("written", file=output))


@command("spot-check", say)
@project_argument
@year_option
@click.option("--size", type=click.IntRange(1, 10_000), default=20, metavar="N")
@click.option("--seed", default="1", metavar="TEXT")
@json_option
def spot_check(project: str, year: int, size: int, seed: str, as_json: bool) -> None:
    from mrv.calculation.listing import reading_as_dict, sample_as_dict
    from mrv.cli.records import show_readings, show_samples
    from mrv.review.spot_check import spot_check as draw

    drawn = draw(database(), project, year, size=size, seed=seed)
    if as_json:
        records = {
            "readings": [*map(reading_as_dict, drawn.readings)],
            "samples": [*map(sample_as_dict, drawn.samples)],
        }
        echo_json(
            {"project": project, "year": year, "seed": seed, **records, "tickets": [t.as_dict() for t in drawn.tickets]}
        )
        return
    show_readings(drawn.readings)
    show_samples(drawn.samples)
    for ticket in drawn.tickets:
        echo(
            say(
                "ticket",
                number=ticket.number,
                time=ticket.time,
                vehicle=ticket.vehicle,
                net=ticket.net,
                place=ticket.place,
            )
        )
    echo(say("drawn", records=len(drawn.readings) + len(drawn.samples), tickets=len(drawn.tickets), seed=seed))
