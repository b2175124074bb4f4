"""A project at a glance, its checks, its history and its audit."""

from datetime import date
from functools import partial

from flask import Blueprint, render_template, request

from mrv.calculation.listing import overview
from mrv.quality.reliance import headings
from mrv.quality.status import grouped
from mrv.reporting.charts.plots import Series, bar_chart
from mrv.reporting.history import history_of
from mrv.review.audit import audit
from mrv.review.flags import checked
from mrv.web.fleet_charts import for_each_screen
from mrv.web.grid import grids
from mrv.web.next_steps import first_steps
from mrv.web.site import calculation, database, snapshot
from mrv.web.templating import Paging
from mrv.web.wording import say

routes = Blueprint("project", __name__, url_prefix="/projects/<project>")


@routes.get("")
def summary(project: str) -> str:
    now = calculation()
    years, label = now.result.years, now.glossary.label
    series = [Series(label(symbol), [year.figures[symbol].value for year in years]) for symbol in ("BE", "PE", "ER")]
    names = [say("year.provisional_name" if year.provisional else "year.name", year=year.number) for year in years]
    submitted = [year for year in years if snapshot().state(year.number) != "draft"]
    return render_template(
        "summary.html",
        drifted=[year.number for year in submitted if snapshot().submissions(year.number)[-1].tonnes != year.issuable],
        first_steps=first_steps(),
        result=now.result,
        overview=overview(now),
        grids=grids(now, years, date.today()),
        charts=for_each_screen(partial(bar_chart, say("summary.chart"), names, series, years[0].reduction.unit)),
    )


@routes.get("/checks")
def checks(project: str) -> str:
    found = checked(database(), project, request.args.get("year", type=int))
    return render_template(
        "checks.html", groups=grouped(found.flags), rests_on=found.rests_on, rests_headings=headings()
    )


@routes.get("/history")
def history(project: str) -> str:
    entries = history_of(snapshot())[::-1]
    paging = Paging(len(entries))
    return render_template("history.html", entries=entries[paging.span], paging=paging)


@routes.get("/audit")
def integrity(project: str) -> str:
    return render_template("audit.html", audit=audit(database(), project))
