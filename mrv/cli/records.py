"""`mrv records` and `mrv history`."""

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING, Any

import click

from methodologies.core.text import SEMICOLON, Catalog, Text, joined
from methodologies.vocabulary import READINGS, WASTE_TYPES
from mrv.cli.framework import command, database, json_option, project_argument
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table
from mrv.records import Reading, Sample, plain
from mrv.reporting.numbers import fixed

if TYPE_CHECKING:
    from mrv.calculation.listing import Listing
    from mrv.store.records import Record

say = Catalog("mrv.cli", "records")


@command("records", say)
@project_argument
@click.option("--year", type=int, metavar="N")
@click.option("--reading", default="", metavar="NAME")
@click.option("--all", "everything", is_flag=True)
@click.option("--totals", "only_totals", is_flag=True)
@json_option
def records(project: str, year: int | None, reading: str, everything: bool, only_totals: bool, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.calculation.listing import list_records

    listing = list_records(load_calculation(database(), project), year, reading, everything=everything)
    if as_json:
        data = listing.as_dict()
        echo_json({"project": project, **({"years": data["years"]} if only_totals else data)})
        return
    if not only_totals:
        show_readings(listing.readings, listing.counted)
        show_samples(listing.samples)
    _show_totals(listing)


def show_readings(readings: Sequence["Record[Reading]"], counted: Container[str] | None = None) -> None:
    from mrv.calculation.months import kind_label

    rows = [
        [
            record.ref,
            (data := record.data).period,
            READINGS[data.name].label,
            plain(data.value),
            READINGS[data.name].unit,
            kind_label(data.kind),
            data.origin.text,
            record.event.user,
            _notes(record, estimated=data.estimated, counted=counted is None or record.ref in counted),
        ]
        for record in readings
    ]
    if rows:
        first, last = ("ref", "period", "reading", "value", "unit"), ("origin", "user", "note")
        echo_table([*_columns(first), say("kind"), *_columns(last)], rows, right=[3])
        echo()


def show_samples(samples: Sequence["Record[Sample]"]) -> None:
    used = [waste for waste in WASTE_TYPES if any(waste in record.data.shares for record in samples)]
    rows = [
        [
            record.ref,
            (data := record.data).day,
            data.name,
            say(f"point.{data.point}") if data.point else "",
            *(plain(data.shares[waste]) if waste in data.shares else "" for waste in used),
            data.origin.text,
            _notes(record, estimated=False, counted=True),
        ]
        for record in samples
    ]
    if rows:
        header = [shared("column.ref"), say("date"), say("sample"), say("point")]
        header += [*(say("share", label=WASTE_TYPES[waste]) for waste in used), *_columns(("origin", "note"))]
        echo_table(header, rows, right=range(4, 4 + len(used)))
        echo()


def _show_totals(listing: "Listing") -> None:
    years = listing.totals.values()
    rows: list[list[object]] = [
        [quantity.label, quantity.unit, *(fixed(totals.get(name), 3) for totals in years)]
        for name, quantity in READINGS.items()
        if any(name in totals for totals in years)
    ]
    if any(listing.tickets.values()):
        rows.append([say("tickets"), "", *(fixed(loads, 0) for loads in listing.tickets.values())])
    if not rows:
        echo(say("no_totals"))
        return
    header = [say("totals"), shared("column.unit"), *(say("year", year=year) for year in listing.totals)]
    echo_table(header, rows, right=range(2, len(header)))


def _columns(names: tuple[str, ...]) -> list[Text]:
    return [shared(f"column.{name}") for name in names]


def _notes(record: "Record[Any]", *, estimated: bool, counted: bool) -> Text:
    from mrv.store.records import status_label

    status = status_label(record.status) if record.status != "current" else "" if counted else say("not_counted")
    notes = [status, say("estimated") if estimated else "", record.data.source, record.event.reason]
    return joined(filter(None, notes), SEMICOLON)


@command("history", say)
@project_argument
@json_option
def history(project: str, as_json: bool) -> None:
    from mrv.reporting.history import history_of
    from mrv.store.snapshot import load_snapshot

    with database().reading() as session:
        entries = history_of(load_snapshot(session, project))
    if as_json:
        echo_json({"project": project, "events": [entry.as_dict() for entry in entries]})
        return
    for entry in entries:
        event = entry.event
        echo(f"{event.number:>4}  {event.at}  {event.user}  {entry.action}")
        for line in [*entry.lines, *([say("reason", reason=event.reason)] if event.reason else [])]:
            echo("      " + str(line).replace("\n", "\n      "))
