"""The first sheet: whose workbook it is, what it comes to, and how to work in it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from methodologies.core.glossary import SymbolKind
from methodologies.core.term import Term
from methodologies.core.text import SEMICOLON, Text, joined
from mrv.calculation.calculation import Calculation
from mrv.reporting.issuance import issuances_of
from mrv.reporting.numbers import fixed, precise
from mrv.reporting.settings import settings_in_words
from mrv.reporting.workbook.addresses import Address
from mrv.reporting.workbook.layout import Layout
from mrv.reporting.workbook.sheet import Sheet, say
from mrv.store.steps import state_label

_CHOICES = ("choice", "choices", "flag")
_FIRST_YEAR = 2
_WIDTH = 80


@dataclass
class _Page:
    """Writes downward."""

    sheet: Sheet
    row: int = 0

    def next(self) -> int:
        self.row += 1
        return self.row

    def heading(self, text: Text) -> None:
        self.next()
        self.sheet.paragraph(self.next(), 0, text, "section")

    def facts(self, facts: Iterable[tuple[Text, object]]) -> None:
        for label, value in facts:
            self.sheet.text(self.next(), 0, label, "line quiet")
            self.sheet.paragraph(self.row, 1, value, "line")


def write_summary(sheet: Sheet, calculation: Calculation, today: Calculation, layout: Layout, changes: str) -> None:
    """`changes` is the formula that counts the changed inputs."""
    page, columns = _Page(sheet), len(layout.years) + 1
    sheet.begin(say("title"), [42, 9, *[_WIDTH / columns] * columns])
    for warning in _warnings(calculation, today, layout):
        sheet.paragraph(page.next(), 0, warning, "alarm")
    page.facts(_identity(calculation, today, layout))
    sheet.text(page.next(), 0, say("fact.changes"), "line quiet")
    sheet.paragraph(page.row, 1, "", "line")
    sheet.formula(page.row, 1, changes, 0, "line flush")
    sheet.alarm((page.row, 0), (page.row, 1), f"$B${page.row + 1}>0")
    page.next()
    _write_years(page, today, layout)
    _write_issuances(page, today, layout)
    if notes := list(_notes(calculation, layout)):
        page.heading(say("summary.notes"))
        for note in notes:
            sheet.paragraph(page.next(), 0, note)
    page.heading(say("summary.choices"))
    page.facts(
        (setting.label, words) for setting, words in settings_in_words(calculation.project) if setting.kind in _CHOICES
    )
    page.heading(say("summary.guide"))
    for key, looks in (("input", "input"), ("unread", "line quiet"), ("formula", "line"), ("unknown", "line")):
        sheet.text(page.next(), 0, say(f"guide.{key}.sample"), looks)
        sheet.paragraph(page.row, 1, say(f"guide.{key}"), "line left")


def _warnings(calculation: Calculation, today: Calculation, layout: Layout) -> Iterator[Text]:
    if what_if := calculation.result.what_if:
        values = (f"{name}={precise(v) if isinstance(v, float) else v}" for name, v in what_if.items())
        yield say("warning.what_if", values=joined(values))
    if provisional := [year.number for year in layout.years if year.provisional]:
        yield say("warning.provisional", year=provisional[0])
    if liability := today.result.liability.value:
        yield say("warning.liability", tonnes=fixed(liability))


def _identity(calculation: Calculation, today: Calculation, layout: Layout) -> Iterator[tuple[Text, object]]:
    project, head, last = calculation.project, today.snapshot.head, layout.years[-1]
    labels = {setting.key: setting.label for setting in project.methodology.settings()}
    yield from ((labels[key], project.settings[key]) for key in ("name", "id", "owner"))
    yield labels["methodology"], project.methodology.title()
    yield say("fact.period"), say("days", start=project.crediting.start, end=last.period.end)
    is_draft = calculation.snapshot.state(last.number) == "draft"
    yield say("fact.data"), say("data.draft" if is_draft else "data.frozen", year=last.number)
    yield say("fact.software"), f"waste-mrv {calculation.software}"
    if not is_draft:
        yield say("fact.frozen_head", number=calculation.snapshot.head.number), calculation.snapshot.head.hash
    yield say("fact.as_of"), say("moment", day=head.at[:10], time=head.at[11:16])
    yield say("fact.head", number=head.number), head.hash


def _write_years(page: _Page, today: Calculation, layout: Layout) -> None:
    sheet, years = page.sheet, layout.years

    def line(label: Text, cells: Iterable[object], looks: str, unit: Text | str = "", total: Text | str = "") -> None:
        sheet.text(page.next(), 0, label, looks)
        sheet.text(page.row, 1, unit, looks)
        for column, cell in enumerate([*cells, total], _FIRST_YEAR):
            sheet.text(page.row, column, cell, f"{looks} right")

    headings = (say("sheet.year", year=year.number) for year in years)
    line(say("column.quantity"), headings, "header", say("column.unit"), say("column.total"))
    line(say("row.start"), (year.period.start for year in years), "line")
    line(say("row.end"), (year.period.end for year in years), "line")
    line(say("row.state"), (state_label(today.snapshot.state(year.number)) for year in years), "line")
    if any(year.provisional for year in years):
        line(say("row.provisional"), (say("provisional") if y.provisional else "" for y in years), "line alarm")
    outline = layout.outline
    stressed = {row.symbol for row in outline.lines if row.is_total}
    parts = {row.symbol for row in outline.lines if row.is_part}
    # The ledger's rows are balances, which have no sum.
    adding_up = {row.symbol for row in outline.lines if row not in outline.ledger}
    for symbol in outline.workbook_rows:
        terms = [layout.figures[year.number].get(symbol) for year in years]
        if first := next(filter(None, terms), None):
            looks = "line figure" if symbol in stressed else "line"
            label = layout.glossary.label(symbol)
            line(say("of_which", label=label) if symbol in parts else label, [""] * len(years), looks, first.unit)
            _write_figures(page, layout, terms, f"{looks} {_digits(layout, first)}", symbol in adding_up)
    line(say("row.written"), [], "line quiet", years[0].credits.unit)
    written = [year.issuable for year in years]
    for column, tonnes in enumerate([*written, sum(written)], _FIRST_YEAR):
        sheet.number(page.row, column, tonnes, "line quiet whole")


def _write_issuances(page: _Page, today: Calculation, layout: Layout) -> None:
    """Plain numbers, and of the whole project: the formulas know only the issuances before the submission."""
    if not (issued := issuances_of(today)).years:
        return
    sheet, label = page.sheet, layout.glossary.label
    page.heading(say("summary.issuances"))
    for number, tonnes in issued.years.items():
        page.facts([(say("sheet.year", year=number), say("issuance", **tonnes))])
    if excess := issued.total("excess"):
        covered, liability = fixed(issued.covered), fixed(issued.liability)
        page.facts([(label("excess"), say("excess", excess=fixed(excess), covered=covered, liability=liability))])
    sheet.paragraph(page.next(), 0, say("note.issuances"), "quiet")


def _write_figures(page: _Page, layout: Layout, terms: list[Term | None], looks: str, adds_up: bool) -> None:
    for column, term in enumerate(terms, _FIRST_YEAR):
        if term:
            name = layout.names[term]
            formula = f"IF(ISNUMBER({name}), {name}, NA())" if term.source else name
            page.sheet.formula(page.row, column, formula, term.value, looks)
    if adds_up:
        first, last = (Address("", page.row, _FIRST_YEAR + step).local for step in (0, len(terms) - 1))
        values = [term.value for term in terms if term]
        total = None if None in values else math.fsum(filter(None, values))
        page.sheet.formula(page.row, _FIRST_YEAR + len(terms), f"SUM({first}:{last})", total, looks)


def _digits(layout: Layout, term: Term) -> str:
    kind = layout.glossary.kind(term.symbol)
    if kind is SymbolKind.PERCENTAGE:
        return "percent"
    return "whole" if kind in (SymbolKind.CREDITS, SymbolKind.CONDITION) else "tonnes"


def _notes(calculation: Calculation, layout: Layout) -> Iterator[Text]:
    for year in layout.years:
        if year.missing:
            yield say("note.missing", year=year.number, gaps=joined((gap.text for gap in year.missing), SEMICOLON))
        yield from (say("note.nothing", year=year.number, reason=reason) for reason in year.why_nothing)
        yield from (say("note.warning", year=year.number, text=warning) for warning in year.warnings)
    for comparison in calculation.result.comparisons:
        tonnes = sum(year["issuable"] for year in comparison.years[: len(layout.years)])
        yield say("note.comparison", title=comparison.title, tonnes=tonnes)
