"""The names that the templates of a year's reports can use. docs/reports.md lists them."""

from typing import Any

from methodologies.vocabulary import WASTE_TYPES
from mrv.calculation.calculation import Calculation, load_calculation
from mrv.quality import run_checks
from mrv.reporting.annual.data import year_data
from mrv.reporting.annual.mathml import math, notation
from mrv.reporting.annual.parameters import parameters_of
from mrv.reporting.annual.review_status import records_read, references, review_status, subject_in_words
from mrv.reporting.annual.verification import materiality, resubmissions
from mrv.reporting.annual.wording import say
from mrv.reporting.annual.workings import column, workings_of
from mrv.reporting.charts.plots import Series, bar_chart
from mrv.reporting.settings import settings_in_words
from mrv.review.findings import kind_label
from mrv.store.database import Database


def monitoring_context(db: Database, calculation: Calculation, number: int) -> dict[str, Any]:
    """`calculation` holds the figures to show, which for a submitted year are frozen."""
    year, snapshot = calculation.year(number), calculation.snapshot
    refs = references(snapshot, year.period, records_read(calculation, number))
    return _shared(db, calculation, number) | {
        "data": year_data(calculation, number),
        "parameters": parameters_of(calculation, number),
        "workings": workings_of(year, calculation.project.methodology.GLOSSARY),
        "meters": snapshot.meters,
        "imports": [imported for imported in snapshot.imports if imported.ref in refs],
        "waste_types": WASTE_TYPES,
        "column": column,
        "bar_chart": bar_chart,
        "Series": Series,
    }


def verification_context(db: Database, calculation: Calculation, number: int) -> dict[str, Any]:
    context = _shared(db, calculation, number)
    changes = resubmissions(db, calculation, number, len(context["standing"].submissions))
    return context | {
        "resubmissions": changes,
        "materiality": materiality(calculation.year(number), changes),
        "finding_kind": kind_label,
        "subject": lambda subject: subject_in_words(calculation, number, subject),
    }


def _shared(db: Database, calculation: Calculation, number: int) -> dict[str, Any]:
    project, result = calculation.project, calculation.result
    glossary, years = project.methodology.GLOSSARY, result.years[:number]
    status = review_status(load_calculation(db, project.id), calculation, number)
    return {
        "project": dict(project.settings),
        "settings": {setting.key: (setting.label, words) for setting, words in settings_in_words(project)},
        "methodology": project.methodology.title(),
        "conditions": result.conditions,
        "eligible": result.eligible,
        "comparisons": result.comparisons,
        "year": calculation.year(number),
        "years": years,
        "provisional": calculation.year(number).provisional,
        "year_names": [say("year_provisional" if y.provisional else "year", number=y.number) for y in years],
        "standing": status,
        "software": calculation.software,
        "doubts": run_checks(db, calculation, number),
        "label": glossary.label,
        "symbol": lambda symbol: math(notation(glossary, symbol)),
    }
