"""`mrv export` and `mrv audit`."""

from pathlib import Path

import click

from methodologies.core.text import Catalog
from mrv.cli.file_names import only_match
from mrv.cli.framework import command, database, json_option, output_option, project_argument
from mrv.cli.terminal import echo, echo_json

say = Catalog("mrv.cli", "audit")

_MOST_SHOWN = 200


@command("export", say)
@project_argument
@output_option
def export(project: str, output: Path) -> None:
    from mrv.review.bundle import export_bundle

    echo(say("exported", file=output, head=export_bundle(database(), project, output)))


@command("audit", say)
@click.argument("target", metavar="[FILE.zip|PROJECT]", required=False)
@click.option("--head", default="", metavar="HASH")
@click.option("--originals", is_flag=True)
@json_option
def audit(target: str | None, head: str, originals: bool, as_json: bool) -> None:
    from mrv.review.audit import audit as audit_database
    from mrv.review.bundle_audit import audit_bundle

    if target and (target.lower().endswith(".zip") or Path(target).is_file()):
        result = audit_bundle(only_match(target), head=head, originals=originals)
    else:
        result = audit_database(database(), target, head=head, originals=originals)
    if as_json:
        echo_json(result.as_dict())
    elif result.passed:
        for name, hashes in result.chains.items():
            echo(say("chain", name=name, events=len(hashes), head=hashes[-1]))
        for line in [*result.notes, say("passed")] if result.chains else result.notes:
            echo(line)
    else:
        for fault in result.faults[:_MOST_SHOWN]:
            echo(fault)
        echo(say("failed", count=len(result.faults), most=_MOST_SHOWN))
    if not result.passed:
        raise click.exceptions.Exit(1)
