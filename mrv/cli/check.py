"""`mrv check`, and the flags that other commands print."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from methodologies.core.text import Catalog, Text, joined
from mrv.cli.framework import command, database, json_option, project_argument
from mrv.cli.terminal import echo, echo_json, echo_table
from mrv.reporting.numbers import fixed

if TYPE_CHECKING:
    from mrv.ingest.effect import Effect
    from mrv.quality import Flag
    from mrv.quality.reliance import Reliance
    from mrv.store.database import Database

say = Catalog("mrv.cli", "check")


@command("check", say)
@project_argument
@click.option("--year", type=int, metavar="N")
@click.option("--strict", is_flag=True)
@json_option
def check(project: str, year: int | None, strict: bool, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.quality import run_checks
    from mrv.quality.flag import Severity
    from mrv.quality.reliance import rests_on

    db = database()
    calculation = load_calculation(db, project)
    flags, reliance = run_checks(db, calculation, year), rests_on(calculation)
    if as_json:
        lists = {"checks": [flag.as_dict() for flag in flags], "rests_on": [each.as_dict() for each in reliance]}
        echo_json({"project": project, "year": year, **lists})
    else:
        _show_flags(flags)
        _show_reliance(reliance)
        _show_advice(project, flags)
    if strict and any(flag.is_open_major or flag.severity == Severity.BLOCKING for flag in flags):
        raise click.exceptions.Exit(1)


def show_open_flags(db: "Database", project: str, years: Sequence[int]) -> None:
    """The major flags of submitted years that the verifier has not settled."""
    from mrv.review.flags import unsettled

    flags = unsettled(db, project, years)
    open_flags, waiting = [f for f in flags if f.is_open_major], [f for f in flags if f.awaits_verifier]
    for key, listed in (("open_major", open_flags), ("awaiting", waiting)):
        if listed:
            echo(say(key, count=len(listed)))
        for flag in listed:
            echo(f"  {flag.line}")


def show_effect(effect: "Effect") -> None:
    for line in (effect.credits, *effect.warnings, *effect.remarks):
        echo(line)


def _show_flags(flags: Sequence["Flag"]) -> None:
    from mrv.quality.flag import note_heading
    from mrv.quality.status import grouped

    for heading, group in grouped(flags):
        echo(heading)
        for flag in group:
            echo(say("item", title=flag.title, text=flag.keyed or flag.text))
            echo(say("standing", id=flag.id, stake=flag.stake, status=flag.status_label))
            for note in flag.notes or filter(None, [flag.lapsed]):
                words = joined(filter(None, [note.text, *note.evidence]), Text.of(" · "))
                echo(say("note", act=note_heading(note), user=note.event.user, words=words))
        echo()


def _show_reliance(reliance: Sequence["Reliance"]) -> None:
    from mrv.quality.reliance import headings

    if reliance:
        title, columns = headings()
        echo(title)
        rows = [[each.label, each.value, each.against, fixed(each.tonnes, 0), each.source] for each in reliance]
        echo_table(columns, rows, right=[3])
        echo()


def _show_advice(project: str, flags: Sequence["Flag"]) -> None:
    major = [flag for flag in flags if flag.is_open_major]
    echo(say("count", count=len(flags), major=len(major)) if flags else say("none"))
    if major:
        echo(say("answer", project=project, id=major[0].id))
    if any(flag.is_about_evidence for flag in flags):
        echo(say("attach"))
