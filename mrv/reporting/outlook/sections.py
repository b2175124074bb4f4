"""A forecast and an uncertainty run as the report's annex and the web show them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from markupsafe import Markup, escape

from methodologies.core.problems import Refusal
from methodologies.core.project import Project
from methodologies.core.result import REDUCTION
from methodologies.core.text import Text
from mrv.calculation.calculation import Calculation
from mrv.outlook.forecasting import Forecast, forecast_of
from mrv.outlook.simulation import uncertainty_of
from mrv.outlook.spreads import Uncertainty
from mrv.reporting.charts.plots import Series, bar_chart, horizontal_bar_chart
from mrv.reporting.document.lettering import printable
from mrv.reporting.outlook import tables
from mrv.reporting.outlook.tables import OutlookTable, say

_DATE = re.compile(r"\d{4}-\d\d(?:-\d\d)?")


@dataclass(frozen=True, slots=True)
class Chart:
    """`draw` may be told how many pixels `across` the chart is to be."""

    title: Text
    draw: Callable[..., Markup]

    @property
    def svg(self) -> Markup:
        return self.draw()


@dataclass(frozen=True, slots=True)
class Section:
    """In reading order: the answer in words, its figures, how to read them, and what they rest on.

    `cautions` are the lines of the `lead` that must stand out.
    """

    title: Text
    lead: Sequence[Text]
    tables: Sequence[OutlookTable] = ()
    charts: Sequence[Chart] = ()
    notes: Sequence[Text] = ()
    details: Sequence[OutlookTable] = ()
    cautions: Sequence[Text] = ()


def annex_context(calculation: Calculation) -> dict[str, Any]:
    """What ``outlook_annex.html`` reads. Where no forecast can be made, the annex says why, and the report stands."""
    sections = []
    try:
        sections.append(forecast_section(calculation.project, forecast_of(calculation)))
        sections.append(uncertainty_section(uncertainty_of(calculation)))
    except Refusal as refusal:
        title, lead = (say("uncertainty"), say("no_run")) if sections else (say("forecast"), say("no_forecast"))
        sections.append(Section(title, [lead], notes=[problem.text for problem in refusal.problems]))
    return {"outlook": {"title": say("annex"), "notice": say("annex_notice"), "sections": sections, "dated": _dated}}


def _dated(text: Text | str) -> Markup:
    """A browser would break a date at its hyphens."""
    return Markup(_DATE.sub(r'<span style="white-space: nowrap">\g<0></span>', str(escape(printable(str(text))))))


def forecast_section(project: Project, forecast: Forecast) -> Section:
    glossary, years = project.methodology.GLOSSARY, forecast.own.years
    owed = [-deficit for deficit in forecast.own.deficits]
    series = [
        Series(glossary.label(REDUCTION), [year.figures[REDUCTION] for year in years]),
        *(Series(glossary.label(symbol), owed) for symbol in project.methodology.outline().carried),
        Series(say("credits"), [year.credits for year in years]),
    ]
    title = say("chart.years" if owed else "chart.credits")
    names = [say("nth_year", year=year.year) for year in years]
    return Section(
        say("forecast"),
        tables.forecast_lead(forecast),
        tables.forecast_tables(forecast, glossary),
        [Chart(title, partial(bar_chart, title, names, series, "tCO2e"))],
        forecast.notes,
        tables.assumption_tables(forecast.assumptions),
        forecast.cautions,
    )


def uncertainty_section(run: Uncertainty) -> Section:
    inputs, title = tables.weightiest(run), say("chart.inputs")
    # Two ends on one side of the axis must not stand on each other, as if they added up.
    stack = "" if any((one.at_low or 0) * (one.at_high or 0) > 0 for one in inputs) else "swing"
    series = [
        Series(say("at_low"), [one.at_low for one in inputs], stack=stack),
        Series(say("at_high"), [one.at_high for one in inputs], stack=stack),
    ]
    chart = Chart(title, partial(horizontal_bar_chart, title, [one.label for one in inputs], series, "tCO2e"))
    return Section(
        say("uncertainty"),
        tables.uncertainty_lead(run),
        tables.interval_tables(run),
        [chart] if inputs else [],
        [*run.notes, say("repeat", draws=run.draws, seed=run.seed)],
        [tables.range_table(run)],
        run.cautions,
    )
