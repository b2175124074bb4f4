"""`mrv meter`."""

from typing import TYPE_CHECKING, Any

import click

from methodologies.core.text import Catalog
from methodologies.vocabulary import READINGS
from mrv.cli.framework import database, group, json_option, project_argument, reason_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json
from mrv.records import plain

if TYPE_CHECKING:
    from mrv.calculation.calibration import Lapse
    from mrv.store.meters import Meter

say = Catalog("mrv.cli", "meters")

meter = group("meter", say)
_name_argument = click.argument("name")


@meter.verb("add")
@project_argument
@_name_argument
@click.option("--reading", required=True, metavar="NAME")
@click.option("--max-error", required=True, metavar="PERCENT")
@click.option("--from", "start", metavar="DATE")
@click.option("--to", "end", metavar="DATE")
@reason_option
def add(project: str, name: str, **details: Any) -> None:
    from mrv.ingest.meters import add_meter

    add_meter(database(), project, name, **details)
    _show(project, name.strip())


@meter.verb("calibrate")
@project_argument
@_name_argument
@click.option("--from", "start", required=True, metavar="DATE")
@click.option("--to", "end", required=True, metavar="DATE")
@click.option("--error", metavar="PERCENT")
@click.option("--certificate", default="", metavar="TEXT")
@reason_option
def calibrate(project: str, name: str, **details: Any) -> None:
    from mrv.ingest import meters

    meters.calibrate(database(), project, name, **details)
    _show(project, name)


@meter.verb("withdraw")
@project_argument
@_name_argument
@click.option("--from", "start", required=True, metavar="DATE")
@reason_option
def withdraw(project: str, name: str, start: str, reason: str) -> None:
    from mrv.ingest.meters import withdraw_calibration

    withdraw_calibration(database(), project, name, start, reason)
    _show(project, name)


@meter.verb("list")
@project_argument
@json_option
def list_(project: str, as_json: bool) -> None:
    if as_json:
        echo_json({"project": project, "meters": [_plain(*found) for found in _meters(project)]})
    else:
        _show(project)


def _meters(project: str) -> list[tuple["Meter", list["Lapse"]]]:
    from mrv.calculation.calibration import lapses
    from mrv.store.snapshot import load_snapshot

    with database().reading() as session:
        snapshot = load_snapshot(session, project)
    return [(each, [lapse for lapse in lapses(snapshot) if lapse.meter is each]) for each in snapshot.meters]


def _show(project: str, only: str | None = None) -> None:
    found = [(each, gaps) for each, gaps in _meters(project) if only in (None, each.name)]
    for each, gaps in found:
        echo(say("meter", name=each.name, label=READINGS[each.reading].label, error=plain(each.max_error)))
        for c in each.calibrations:
            error = "" if c.error is None else say("found", error=plain(c.error))
            echo(f"  {say('calibrated', start=c.period.start, end=c.period.end)}  {error}  {c.certificate}".rstrip())
        for lapse in gaps:
            echo(f"  {say('lapse', start=lapse.period.start, end=lapse.period.end, error=plain(lapse.error))}")
    if not found:
        echo(shared("none"))


def _plain(each: "Meter", gaps: list["Lapse"]) -> dict[str, Any]:
    return {
        "name": each.name,
        "reading": each.reading,
        "max_error": each.max_error,
        "from": each.first_day,
        "to": each.last_day,
        "calibrations": [
            {"from": c.period.start, "to": c.period.end, "error": c.error, "certificate": c.certificate or None}
            for c in each.calibrations
        ],
        "uncalibrated": [{"from": gap.period.start, "to": gap.period.end, "error": gap.error} for gap in gaps],
    }
