"""`mrv gap`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from methodologies.core.text import SEMICOLON, Catalog, joined
from methodologies.vocabulary import READINGS
from mrv.cli.framework import database, group, json_option, project_argument, reason_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table, warn
from mrv.reporting.numbers import fixed

if TYPE_CHECKING:
    from mrv.calculation.calculation import Calculation
    from mrv.calculation.gap_costs import GapCost

say = Catalog("mrv.cli", "gaps")

gap = group("gap", say)


@gap.verb("add")
@project_argument
@click.argument("period")
@click.option("--reading", "readings", multiple=True, metavar="NAME")
@reason_option
def add(project: str, period: str, readings: tuple[str, ...], reason: str) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.calculation.gap_costs import gap_costs
    from mrv.ingest.gaps import add_gap

    ref = add_gap(db := database(), project, period, reason, readings=readings)
    calculation = load_calculation(db, project)
    (cost,) = (each for each in gap_costs(calculation) if each.gap.ref == ref)
    echo(say("added", ref=ref))
    _show([cost])
    _warn_of_rest(calculation, cost)


@gap.verb("list")
@project_argument
@json_option
def list_(project: str, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.calculation.gap_costs import gap_costs

    costs = gap_costs(load_calculation(database(), project))
    if as_json:
        echo_json({"project": project, "gaps": [cost.as_dict() for cost in costs]})
    elif costs:
        _show(costs)
    else:
        echo(shared("none"))


@gap.verb("remove")
@project_argument
@click.argument("ref")
@reason_option
def remove(project: str, ref: str, reason: str) -> None:
    from mrv.ingest.gaps import remove_gap

    remove_gap(database(), project, ref, reason)
    echo(say("removed", ref=ref.strip().upper()))


def _show(costs: Sequence["GapCost"]) -> None:
    from mrv.calculation.gap_costs import months_in_words, readings_in_words

    header = [*(shared(f"column.{name}") for name in ("ref", "period", "reading")), say("cost"), say("reason")]
    rows = [
        [c.gap.ref, months_in_words(c.gap.period), readings_in_words(c.gap), fixed(c.tonnes), c.gap.event.reason]
        for c in costs
    ]
    echo_table(header, rows, right=[3])


def _warn_of_rest(calculation: "Calculation", cost: "GapCost") -> None:
    """Records that the gap sets aside, and what its years still lack."""
    declared = cost.gap
    aside = [
        READINGS[name].label
        for name, figures in calculation.monitoring.readings.items()
        if declared.covers(name) and any(period.overlap(declared.period) for period in figures)
    ]
    if aside:
        warn(say("set_aside", readings=joined(aside)))
    for year in calculation.result.years:
        if year.missing and year.period.overlap(declared.period):
            warn(say("still_lacks", year=year.number, gaps=joined((each.text for each in year.missing), SEMICOLON)))
