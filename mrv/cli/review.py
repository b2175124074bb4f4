"""A year's steps through review: `mrv status`, `submit`, `return`, `verify`, `issue`, `reopen` and `compare`."""

from typing import TYPE_CHECKING

import click

from methodologies.core.problems import Refusal
from methodologies.core.result import ISSUABLE, ISSUED
from methodologies.core.text import Catalog, joined
from mrv.cli.check import show_open_flags
from mrv.cli.framework import command, database, json_option, project_argument, reason_option, year_option, years_option
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table
from mrv.reporting.numbers import UNKNOWN, fixed, places_of, precise

if TYPE_CHECKING:
    from mrv.calculation.calculation import Calculation
    from mrv.review.comparison import Changes

say = Catalog("mrv.cli", "review")


@command("status", say)
@project_argument
@json_option
def status(project: str, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.calculation.listing import overview

    calculation = load_calculation(database(), project)
    if as_json:
        echo_json(overview(calculation))
    else:
        show_status(calculation)


def show_status(calculation: "Calculation") -> None:
    from mrv.calculation.listing import overview
    from mrv.cli.calc import show_liability
    from mrv.store.steps import state_label

    label = calculation.glossary.label
    symbols = (*calculation.outline.carried, ISSUABLE, ISSUED)
    header = [*(shared(f"column.{name}") for name in ("year", "period", "state")), say("complete")]
    header += [*map(label, symbols), say("open_findings"), say("reference")]
    rows = [
        [
            year["year"],
            f"{year['start']} ~ {year['end']}",
            state_label(year["state"]),
            shared("yes" if year["complete"] else "no"),
            *(fixed(year[symbol], places_of(symbol)) for symbol in symbols),
            year["open_findings"],
            year["reference"] or "",
        ]
        for year in overview(calculation)["years"]
    ]
    echo_table(header, rows, right=range(4, 5 + len(symbols)))
    show_liability(calculation.result)
    echo(say("head", number=calculation.snapshot.head.number, hash=calculation.snapshot.head.hash))


@command("submit", say)
@project_argument
@years_option
def submit(project: str, years: range) -> None:
    from mrv.review.comparison import compare_submissions
    from mrv.review.frozen import year_calculation
    from mrv.review.several_years import submit_years

    db = database()
    for year, number in submit_years(db, project, years).items():
        calculation = year_calculation(db, project, year)
        echo(say("submitted", year=year, number=number, tonnes=calculation.year(year).issuable))
        if number > 1:
            _show_changes(calculation, compare_submissions(db, project, year, number - 1, number))
    show_open_flags(db, project, years)


@command("recall", say)
@project_argument
@year_option
@reason_option
def recall(project: str, year: int, reason: str) -> None:
    from mrv.review import workflow

    echo(say("returned", years=joined(map(str, workflow.recall(database(), project, year, reason)))))


@command("return", say)
@project_argument
@year_option
@reason_option
def return_(project: str, year: int, reason: str) -> None:
    from mrv.review.workflow import return_year

    echo(say("returned", years=joined(map(str, return_year(database(), project, year, reason)))))


@command("verify", say)
@project_argument
@years_option
@click.option("--opinion", default="", metavar="TEXT")
def verify(project: str, years: range, opinion: str) -> None:
    from mrv.review import workflow
    from mrv.review.several_years import verify_years
    from mrv.store.snapshot import load_snapshot

    verified = verify_years(db := database(), project, years, opinion)
    with db.reading() as session:
        snapshot = load_snapshot(session, project)
    for year, tonnes in verified.items():
        echo(say("verified", year=year, tonnes=tonnes, then=workflow.next_step(snapshot, year)))
    show_open_flags(db, project, years)


@command("issue", say)
@project_argument
@years_option
@click.option("--reference", default="", metavar="TEXT")
@click.option("--tonnes", type=int, metavar="N")
@click.option("--serials", multiple=True, metavar="RANGE")
@reason_option
def issue(
    project: str, years: range, reference: str, tonnes: int | None, serials: tuple[str, ...], reason: str
) -> None:
    from mrv.review import workflow
    from mrv.review.several_years import issue_years

    if not years[1:]:
        issued = {
            years[0]: workflow.issue(database(), project, years[0], reference, tonnes, reason=reason, serials=serials)
        }
    elif serials:
        raise Refusal(say("serials_of_one_year"))
    elif tonnes is None:
        issued = issue_years(database(), project, years, reference, reason=reason)
    else:
        raise Refusal(say("tonnes_of_one_year"))
    for year in years:
        if year in issued:
            echo(say("issued", year=year, reference=reference, tonnes=issued[year]))
        else:
            echo(say("passed_over", year=year))


@command("reopen", say)
@project_argument
@year_option
@reason_option
def reopen(project: str, year: int, reason: str) -> None:
    from mrv.review import workflow

    echo(say("reopened", years=joined(map(str, workflow.reopen(database(), project, year, reason)))))


@command("compare", say)
@project_argument
@year_option
@click.option("--first", type=int, metavar="N")
@click.option("--second", type=int, metavar="N")
@json_option
def compare(project: str, year: int, first: int | None, second: int | None, as_json: bool) -> None:
    from mrv.calculation.calculation import load_calculation
    from mrv.reporting.edits import edits_between
    from mrv.review.comparison import compare_submissions

    db = database()
    changes, calculation = compare_submissions(db, project, year, first, second), load_calculation(db, project)
    if as_json:
        edits = [edit.as_dict() for edit in edits_between(calculation.snapshot, changes)]
        echo_json({"project": project, **changes.as_dict(), "edits": edits})
    else:
        _show_changes(calculation, changes)


def _show_changes(calculation: "Calculation", changes: "Changes") -> None:
    from mrv.quality.flag import some
    from mrv.reporting.edits import edits_between
    from mrv.reporting.settings import in_words

    echo(
        say(
            "changes" if changes.settings or changes.inputs else "no_changes",
            first=changes.first,
            second=changes.second,
        )
    )
    for edit in edits_between(calculation.snapshot, changes):
        what = say("edit", at=edit.event.at, user=edit.event.user, action=edit.action, what=some(edit.lines))
        echo(say("edit_because", edit=what, reason=edit.event.reason) if edit.event.reason else what)
    for setting in calculation.project.methodology.settings():
        if setting.key in changes.settings:
            before, after = (in_words(setting, value) for value in changes.settings[setting.key])
            echo(say("setting", label=setting.label, before=before, after=after))
    rows = [
        [d.label, d.at or d.year or "", precise(d.before), precise(d.after), _signed(d.change), d.unit]
        for d in [*changes.inputs, *changes.figures]
    ]
    header = ["", shared("column.period"), say("before"), say("after"), say("change"), shared("column.unit")]
    echo_table(header, rows, right=range(2, 5))


def _signed(change: float | None) -> str:
    return UNKNOWN if change is None else ("+" if change > 0 else "") + precise(change)
