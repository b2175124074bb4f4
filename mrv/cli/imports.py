"""`mrv import`, `mrv record`, `mrv imports`, `mrv withdraw` and `mrv tickets`."""

import re
import sys
import time
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from methodologies.core.text import Catalog, Text, joined
from methodologies.vocabulary import READINGS
from mrv.cli.check import show_effect
from mrv.cli.file_names import every_match
from mrv.cli.framework import (
    FILE_TO_READ,
    PATH,
    assignments,
    command,
    database,
    json_option,
    project_argument,
    reason_option,
)
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table, warn
from mrv.records import Reading, plain
from mrv.reporting.numbers import UNKNOWN, fixed

if TYPE_CHECKING:
    from mrv.ingest.import_summary import FileSummary, ImportSummary

say = Catalog("mrv.cli", "imports")

_DAY = click.DateTime(["%Y-%m-%d"])


def _by_label(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """The callback of an option that is repeated as VALUE or LABEL=VALUE."""
    return {label: value for label, _, value in (item.replace("＝", "=").rpartition("=") for item in given)}


@command("import", say)
@project_argument
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True, callback=every_match)
@click.option("--dry-run", is_flag=True)
@click.option("--replace", is_flag=True)
@reason_option
@click.option("--blank-is-zero", is_flag=True)
@click.option("--partial", is_flag=True)
@click.option("--unit", multiple=True, metavar="[LABEL=]UNIT", callback=_by_label)
@click.option("--density", multiple=True, metavar="[FUEL=]KG_PER_L", callback=_by_label)
@click.option("--map", multiple=True, metavar="LABEL=MEANING", callback=assignments)
@click.option("--sheet", multiple=True, metavar="NAME")
@click.option("--encoding", metavar="NAME")
@click.option("--period", metavar="PERIOD")
@click.option("--layout", type=FILE_TO_READ, metavar="FILE")
@click.option("--write-layout", type=PATH, metavar="FILE")
@json_option
def import_(project: str, files: tuple[Path, ...], as_json: bool, **options: Any) -> None:
    from mrv.ingest.imports import import_files

    summary = import_files(database(), project, files, progress=_Progress(), effect=True, **options)
    if as_json:
        echo_json(summary.as_dict())
    else:
        _show_summary(summary)
    for file in summary.files:
        for warning in file.warnings:
            warn(say("warning", text=warning.text))


class _Progress:
    """On standard error, and only for a long file: one line that is rewritten, or a line now and then in a log."""

    _FROM_ROWS = 50_000

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._shown: tuple[Text, float] | None = None

    def __call__(self, what: Text, done: int, total: int) -> None:
        is_due = not self._shown or self._shown[0] != what or self._is_terminal or time.monotonic() > self._shown[1] + 5
        if max(done, total) >= self._FROM_ROWS and is_due:
            line = say("progress", what=what, done=f"{done:,}", percent=done * 100 // max(total, done))
            if self._is_terminal and self._shown:
                click.echo("\x1b[A\x1b[2K", nl=False, err=True)
            warn(line)
            self._shown = what, time.monotonic()


def _show_summary(summary: "ImportSummary") -> None:
    for file in summary.files:
        _show_file(file)
    if summary.passed_over:
        echo(say("passed_over", files=joined(summary.passed_over[:20]), count=len(summary.passed_over)))
    if summary.unknown:
        echo(say("may_map", labels=joined(each.label for each in summary.unknown), first=summary.unknown[0].label))
    if summary.mapped and not summary.dry_run:
        echo(say("remembered", mappings=joined(f"{label}={meaning}" for label, meaning in summary.mapped.items())))
    if summary.remembered and not summary.dry_run:
        echo(say("remembered_layouts", names=joined(summary.remembered)))
    if summary.written:
        echo(say("layout_written", file=summary.written.file, path=summary.written.path))
    if summary.effect:
        show_effect(summary.effect)
    echo(summary.outcome)


def _show_file(file: "FileSummary") -> None:
    from mrv.ingest.import_summary import kind_of

    echo(say("file_stored" if file.ref else "file", file=file.name, ref=file.ref))
    if file.layouts:
        echo(say("read_with", names=joined(file.layouts)))
    header = [say(f"column.{name}") for name in ("label", "read_as", "unit", "kind")]
    header += [shared("column.period"), say("column.count"), say("column.total")]
    rows = [
        [
            each.label,
            say("meaning", meaning=each.meaning, name=each.name),
            each.unit,
            kind_of(each),
            f"{each.period.start} ~ {each.period.end}",
            f"{each.count:,}",
            "" if each.total is None else f"{fixed(each.total, 3)} {each.total_unit}",
        ]
        for each in file.read
    ]
    echo_table(header, rows, right=(5, 6))
    if file.left_out:
        echo(say("left_out"))
    for each in file.left_out:
        echo("  " + str(each.text))
    echo()


class _NegativeIsNoOption(click.Argument):
    """Click must let ``-5`` through as a VALUE, so a mistyped option arrives here too."""

    def process_value(self, ctx: click.Context, value: Any) -> Any:
        if isinstance(value, str) and re.match(r"--|-[a-zA-Z]$", value):
            raise click.NoSuchOption(value, ctx=ctx)
        return super().process_value(ctx, value)


@command("record", say, context_settings={"ignore_unknown_options": True})
@click.argument("project", cls=_NegativeIsNoOption)
@click.argument("reading", cls=_NegativeIsNoOption)
@click.argument("period", cls=_NegativeIsNoOption)
@click.argument("value", cls=_NegativeIsNoOption)
@click.option("--unit", metavar="UNIT")
@click.option("--density", metavar="KG_PER_L")
@click.option("--source", default="", metavar="TEXT")
@click.option("--settlement", is_flag=True)
@click.option("--invoice", default="", metavar="NUMBER")
@click.option("--estimated", is_flag=True)
@reason_option
@json_option
def record(as_json: bool, **given: Any) -> None:
    from mrv.calculation.listing import amounts_beside, uncounted
    from mrv.calculation.months import kind_label
    from mrv.ingest import typed
    from mrv.ingest.effect import latest_effect

    recorded = typed.record(db := database(), **given)
    if uncounted(db, given["project"], recorded.added + recorded.replaced):
        warn(say("uncounted", project=given["project"]))
    (data,) = (each for each in recorded.data if isinstance(each, Reading))
    ref, quantity = next(iter(recorded.added + recorded.replaced), None), READINGS[data.name]
    outcome = "added" if recorded.added else "replaced" if recorded.replaced else "unchanged"
    effect = latest_effect(db, given["project"]) if ref else None
    if as_json:
        facts = {"reading": data.name, "period": str(data.period), "kind": data.kind, "value": float(data.value)}
        echo_json(
            {"ref": ref, "outcome": outcome, **facts, "unit": quantity.unit, "effect": effect and effect.as_dict()}
        )
        return
    figure = " = ".join(dict.fromkeys([f"{data.typed} {data.typed_unit}", f"{plain(data.value)} {quantity.unit}"]))
    what = say("figure", label=quantity.label, period=data.period, figure=figure, kind=kind_label(data.kind))
    echo(say(f"recorded.{outcome}", ref=ref, what=what))
    if data.invoices and len(amounts := amounts_beside(db, given["project"], data)) > 1:
        added = f"{' + '.join(map(plain, amounts))} = {plain(sum(amounts, Decimal()))} {quantity.unit}"
        echo(say("invoices_added", period=data.period, added=added))
    if effect:
        show_effect(effect)


@command("imports", say)
@project_argument
@click.option("--get", "ref", metavar="REF")
@click.option("-o", "--output", type=PATH, metavar="FILE")
@json_option
def imports(project: str, ref: str | None, output: Path | None, as_json: bool) -> None:
    from mrv.ingest.withdrawal import list_imports, write_original

    if output and not ref:
        raise click.UsageError(str(say("output_needs_get")))
    if ref:
        written = write_original(database(), project, ref, output)
        echo_json({"file": str(written)}) if as_json else echo(shared("written", file=written))
        return
    contents = list_imports(database(), project)
    if as_json:
        echo_json({"project": project, "imports": [content.as_dict() for content in contents]})
    elif not contents:
        echo(say("no_imports"))
    else:
        header = [shared("column.ref"), say("column.file"), shared("column.period")]
        header += [say(f"column.{name}") for name in ("readings", "samples", "tickets")]
        header += [shared("column.user"), shared("column.time"), Text.of("SHA-256"), shared("column.note")]
        rows = [
            [
                (imported := each.imported).ref,
                imported.name,
                f"{each.period.start} ~ {each.period.end}" if each.period else "",
                *(f"{count:,}" if count else "" for count in (each.readings, each.samples, each.tickets)),
                imported.event.user,
                imported.event.at,
                imported.sha256[:12],
                say("is_withdrawn", reason=imported.withdrawal.reason)
                if imported.withdrawal
                else imported.event.reason,
            ]
            for each in contents
        ]
        echo_table(header, rows, right=(3, 4, 5))


@command("withdraw", say)
@project_argument
@click.argument("ref")
@reason_option
def withdraw(project: str, ref: str, reason: str) -> None:
    from mrv.cli.evidence import show_withdrawal
    from mrv.ingest import withdrawal
    from mrv.ingest.effect import latest_effect
    from mrv.ingest.record_withdrawal import withdraw_record

    if ref.strip().upper().startswith("E"):
        show_withdrawal(project, ref, reason)
        return
    db = database()
    if ref.strip().upper().startswith(("R", "S")):
        echo(withdraw_record(db, project, ref, reason))
    else:
        done = withdrawal.withdraw(db, project, ref, reason)
        counts = {name: f"{getattr(done.content, name):,}" for name in ("readings", "samples", "tickets")}
        echo(say("withdrawn", ref=done.content.imported.ref, file=done.content.imported.name, **counts))
        for advice in done.advice:
            echo(advice)
    show_effect(latest_effect(db, project))


@command("tickets", say)
@project_argument
@click.option("--from", "first", type=_DAY, metavar="DATE")
@click.option("--to", "last", type=_DAY, metavar="DATE")
@click.option("--number", default="", metavar="TEXT")
@click.option("--vehicle", default="", metavar="TEXT")
@click.option("--cargo", default="", metavar="TEXT")
@click.option("--counted/--not-counted", default=None)
@click.option("--limit", type=click.IntRange(1, 10**9), default=50, metavar="N")
@click.option("--page", type=click.IntRange(1, 10**9), default=1, metavar="N")
@json_option
def tickets(
    project: str, first: datetime | None, last: datetime | None, limit: int, page: int, as_json: bool, **wanted: Any
) -> None:
    from mrv.store.projects import load_settings
    from mrv.store.tickets import TicketFilter, find_tickets

    days = [day.date() if day else None for day in (first, last)]
    with database().reading() as session:
        load_settings(session, project)
        found = find_tickets(session, project, TicketFilter(days[0], days[1], **wanted), (page - 1) * limit, limit)
    if as_json:
        listed = [ticket.as_dict() for ticket in found.tickets]
        echo_json({"project": project, "tickets": listed, "has_more": found.has_more, "total": found.total})
        return
    if not found.tickets:
        echo(say("no_tickets"))
        return
    names = ("number", "time", "vehicle", "cargo", "gross", "tare", "net", "standing")
    rows = [
        [
            t.number,
            t.time,
            t.vehicle,
            t.cargo,
            *(UNKNOWN if kg is None else f"{kg:,}" for kg in (t.gross, t.tare, t.net)),
            t.status_text,
            t.import_ref,
            t.place,
        ]
        for t in found.tickets
    ]
    echo_table(
        [*(say(f"column.{name}") for name in names), say("column.import"), shared("column.origin")],
        rows,
        right=(4, 5, 6),
    )
    if found.has_more:
        warn(say("more_tickets", page=page + 1))
