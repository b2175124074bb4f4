"""`mrv forecast` and `mrv uncertainty`."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

from methodologies.core.text import Catalog, Text
from mrv.cli.framework import assignments, command, database, json_option, project_argument, what_if_option
from mrv.cli.terminal import echo, echo_json, echo_table
from mrv.outlook.spreads import DRAWS, SEED, Input
from mrv.reporting.numbers import fixed

if TYPE_CHECKING:
    from mrv.reporting.outlook.tables import OutlookTable

say = Catalog("mrv.cli", "outlook")

_assume_option = click.option("--assume", multiple=True, metavar="NAME=VALUE", callback=assignments)
_HALF_WIDTH = 14


@command("forecast", say)
@project_argument
@_assume_option
@what_if_option
@json_option
def forecast(project: str, assume: dict[str, str], what_if: dict[str, str], as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.outlook.forecasting import forecast_of
    from mrv.reporting.outlook import tables

    calculation = load_calculation(database(), project, what_if)
    expected = forecast_of(calculation, assume=assume)
    if as_json:
        echo_json(expected.as_dict())
        return
    echo(say("heading.forecast", name=calculation.project.name, id=calculation.project.id))
    _show_lines(tables.forecast_lead(expected))
    _show_tables(tables.forecast_tables(expected, calculation.glossary))
    _show_tables(tables.assumption_tables(expected.assumptions))
    _show_lines([*expected.notes, *([say("change")] if expected.assumptions else [])], "- ")


@command("uncertainty", say)
@project_argument
@click.option("--draws", type=int, default=DRAWS, metavar="N")
@click.option("--seed", type=int, default=SEED, metavar="N")
@click.option("--ranges", is_flag=True)
@_assume_option
@what_if_option
@json_option
def uncertainty(
    project: str, draws: int, seed: int, ranges: bool, assume: dict[str, str], what_if: dict[str, str], as_json: bool
) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.outlook.simulation import uncertainty_of
    from mrv.reporting.outlook import tables

    calculation = load_calculation(database(), project, what_if)
    run = uncertainty_of(calculation, draws=draws, seed=seed, assume=assume)
    if as_json:
        echo_json(run.as_dict())
        return
    echo(say("heading.uncertainty", name=calculation.project.name, id=calculation.project.id, draws=draws, seed=seed))
    _show_lines(tables.uncertainty_lead(run))
    _show_tables(tables.interval_tables(run))
    if inputs := tables.weightiest(run):
        echo(f"\n{tables.say('chart.inputs')}")
        header = [tables.say("input"), tables.say("at_low"), tables.say("at_high"), ""]
        rows = [[one.label, fixed(one.at_low, 0), fixed(one.at_high, 0), _bar(one, inputs)] for one in inputs]
        echo_table(header, rows, right=(1, 2))
    if ranges:
        _show_tables([tables.range_table(run), *tables.assumption_tables(run.assumptions)])
    _show_lines([*run.notes, *([] if ranges else [say("more")])], "- ")


def _bar(one: Input, every: Sequence[Input]) -> str:
    """Losses left of the axis and gains right of it, in ASCII, whose width is the same in every console."""
    longest = max(abs(change or 0) for other in every for change in (other.at_low, other.at_high))
    lengths = [0, *(round(_HALF_WIDTH * (change or 0) / longest) for change in (one.at_low, one.at_high))]
    return f"{'#' * -min(lengths):>{_HALF_WIDTH}}|{'#' * max(lengths)}"


def _show_lines(lines: Iterable[Text], mark: str = "") -> None:
    echo()
    for line in lines:
        echo(f"{mark}{line}")


def _show_tables(tables: Iterable["OutlookTable"]) -> None:
    for table in tables:
        echo(f"\n{table.title}")
        echo_table(table.header, table.rows, right=table.numbers)
