"""`mrv calc` and `mrv explain`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from methodologies.core.result import ISSUED, Result, YearResult
from methodologies.core.text import SEMICOLON, Catalog, joined
from mrv.cli.framework import command, database, json_option, project_argument, what_if_option, year_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table, warn
from mrv.reporting.numbers import fixed, places_of, precise

if TYPE_CHECKING:
    from methodologies.core.project import Project
    from mrv.reporting.explanation import Explanation

say = Catalog("mrv.cli", "calc")


@command("calc", say)
@project_argument
@what_if_option
@json_option
def calc(project: str, what_if: dict[str, str], as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation

    calculation = load_calculation(database(), project, what_if)
    if as_json:
        echo_json(calculation.result.as_dict())
    else:
        show_result(calculation.project, calculation.result)
    for year in calculation.result.years:
        for warning in year.warnings:
            warn(say("warning", year=year.number, text=warning))


def show_result(project: "Project", result: Result) -> None:
    echo(say("heading", name=project.name, id=project.id))
    _show_what_if(result.what_if)
    echo()
    _show_years(project, result.years)
    echo()
    for year in result.years:
        for reason in year.why_nothing:
            echo(say("nothing", year=year.number, reason=reason))
        if year.missing:
            echo(say("missing", year=year.number, gaps=joined((gap.text for gap in year.missing), SEMICOLON)))
        for remark in project.methodology.outline().remarks(year):
            echo(remark)
    echo(say("total_supposed" if result.what_if else "total", tonnes=result.issuable))
    show_liability(result)
    for comparison in result.comparisons:
        echo(say("comparison", title=comparison.title, tonnes=sum(year["issuable"] for year in comparison.years)))


def show_liability(result: Result) -> None:
    for year in result.years:
        if year.excess:
            issued = year.figures[ISSUED].value
            echo(say("excess", year=year.number, issued=fixed(issued, 0), excess=fixed(year.excess, 0)))
    if result.liability.value:
        echo(say("liability", tonnes=fixed(result.liability.value)))


def _show_what_if(what_if: Mapping[str, Any]) -> None:
    if what_if:
        values = {name: precise(v) if isinstance(v, float) else str(v).lower() for name, v in what_if.items()}
        echo(say("what_if", values=joined(f"{name}={value}" for name, value in values.items())))


def _show_years(project: "Project", years: Sequence[YearResult]) -> None:
    symbols = project.methodology.outline().headlines
    labels = [project.methodology.GLOSSARY.label(symbol) for symbol in symbols]
    rows = [
        [
            year.number,
            f"{year.period.start} ~ {year.period.end}",
            *(fixed(year.figures[symbol].value, places_of(symbol)) for symbol in symbols),
            say("provisional") if year.provisional else "",
        ]
        for year in years
    ]
    note = shared("column.note") if any(year.provisional for year in years) else ""
    echo_table([shared("column.year"), shared("column.period"), *labels, note], rows, right=range(2, 2 + len(labels)))


@command("explain", say)
@project_argument
@click.argument("symbol")
@year_option
@click.option("--depth", type=click.IntRange(min=0), metavar="N")
@what_if_option
@json_option
def explain(project: str, symbol: str, year: int, depth: int | None, what_if: dict[str, str], as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.reporting.explanation import explain_symbol
    from mrv.reporting.feeding import figures_fed, is_reference, why_nothing_fed
    from mrv.review.frozen import year_calculation

    calculation = (
        load_calculation(database(), project, what_if) if what_if else year_calculation(database(), project, year)
    )
    ref = symbol.upper() if is_reference(calculation, year, symbol) else ""
    trees = figures_fed(calculation, year, ref) if ref else explain_symbol(calculation, year, symbol, depth)
    provisional = calculation.year(year).provisional
    if as_json:
        labels = {"provisional": provisional, "what_if": dict(calculation.result.what_if)}
        labels |= {"record": ref} if ref else {}
        echo_json({"project": project, "year": year, **labels, "terms": [tree.as_dict() for tree in trees]})
        return
    _show_what_if(calculation.result.what_if)
    if provisional:
        echo(say("provisional_year", year=year))
    if ref:
        echo(say("feeds", ref=ref, year=year) if trees else why_nothing_fed(calculation, year, ref))
    for tree in trees:
        # Of a figure that a record feeds, the first line is enough: its own symbol explains the rest.
        for line in islice(_lines(tree, "", ""), 1 if ref and not tree.term.source else None):
            echo(line)


def _lines(node: "Explanation", first: str, rest: str) -> Iterator[str]:
    """`first` leads the node's own line, and `rest` those below it."""
    term = node.term
    equation = say("equation", number=term.equation) if term.equation else ""
    citation = term.citation.text if term.citation else ""
    notes = [node.label, equation, citation, say("above") if node.repeated else ""]
    figure = f"{node.name} = {precise(term.value)} {term.unit}".rstrip()
    yield f"{first}{figure}  {joined(filter(None, notes), SEMICOLON)}"
    margin = rest + ("│ " if node.inputs else "  ")
    if term.source:
        yield f"{margin}{say('source', text=term.source.text)}"
    elif not node.repeated:
        yield from (f"{margin}= {text}" for text in dict.fromkeys([node.formula, node.worked]))
    for position, inner in enumerate(node.inputs, 1):
        last = position == len(node.inputs)
        yield from _lines(inner, rest + ("└─" if last else "├─"), rest + ("  " if last else "│ "))
