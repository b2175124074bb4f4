"""The names that the templates of a year's reports can use. docs/reports.md lists them."""

from typing import Any

from methodologies.core.glossary import SymbolKind
from methodologies.core.project import DECLARATIONS, PARAMETERS, SOURCES
from methodologies.core.settings import Setting
from methodologies.vocabulary import WASTE_TYPES
from mrv.calculation.calculation import Calculation, load_calculation
from mrv.calculation.gap_costs import gap_costs, months_in_words, readings_in_words
from mrv.quality import cofiring
from mrv.quality.flag import note_heading
from mrv.quality.reliance import headings
from mrv.quality.status import grouped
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
from mrv.review.flags import checked
from mrv.store.database import Database


def monitoring_context(db: Database, calculation: Calculation, number: int) -> dict[str, Any]:
    """`calculation` holds the figures to show, which for a submitted year are frozen."""
    year, snapshot = calculation.year(number), calculation.snapshot
    refs = references(snapshot, year.period, records_read(calculation, number))
    return _shared(db, calculation, number) | {
        "data": year_data(calculation, number),
        "parameters": parameters_of(calculation, number),
        "workings": workings_of(year, calculation.glossary),
        "is_sampled": calculation.project.methodology.SAMPLED,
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
    found = checked(db, project.id, number)
    flags = [flag for _, group in grouped(found.flags) for flag in group]
    in_words = list(settings_in_words(project))
    return {
        "project": dict(project.settings),
        "settings": {setting.key: (setting.label, words) for setting, words in in_words},
        "basic_settings": [setting.key for setting, _ in in_words if setting.kind in ("text", "date")],
        "chosen_settings": [setting.key for setting, _ in in_words if _is_choice(setting)],
        "setting_sources": project.sources,
        "outline": calculation.outline,
        "methodology": project.methodology.title(),
        "conditions": result.conditions,
        "eligible": result.eligible,
        "comparisons": result.comparisons,
        "year": calculation.year(number),
        "years": years,
        "provisional": calculation.year(number).provisional,
        "year_names": [say("year_provisional" if y.provisional else "year", number=y.number) for y in years],
        "standing": status,
        "declared_gaps": gap_costs(calculation, number),
        "months_in_words": months_in_words,
        "readings_in_words": readings_in_words,
        "software": calculation.software,
        "flags": flags,
        "rests_on": found.rests_on,
        "rests_headings": headings(),
        "cofired": next((flag for flag in flags if flag.code == cofiring.CODE), None),
        "fresh_waste_condition": cofiring.fresh_waste_condition(calculation),
        "note_heading": note_heading,
        # The name in release 0.1.0, which a user's copy of its templates still reads.
        "doubts": flags,
        "is_percentage": lambda symbol: glossary.kind(symbol) is SymbolKind.PERCENTAGE,
        "label": glossary.label,
        "symbol": lambda symbol: math(notation(glossary, symbol)),
    }


def _is_choice(setting: Setting) -> bool:
    """Declarations, sources and own parameters each have their own place in the report."""
    return setting.kind not in ("text", "date") and setting.key not in (DECLARATIONS, SOURCES, PARAMETERS)
