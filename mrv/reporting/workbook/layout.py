"""Which term stands in which cell. It is settled before anything is written, so a formula can refer ahead."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from methodologies.core.evidence import settable_parameters
from methodologies.core.glossary import Glossary
from methodologies.core.outline import Outline
from methodologies.core.result import BASELINE, PROJECT_EMISSIONS, REDUCTION, YearResult
from methodologies.core.term import Term, walk
from methodologies.core.text import Text
from methodologies.vocabulary import READINGS
from mrv.calculation.calculation import Calculation
from mrv.reporting.workbook.addresses import Address, defined_names
from mrv.reporting.workbook.data import Grid, monthly_grid, sample_grid
from mrv.reporting.workbook.sheet import FIRST_ROW, say

VALUE_COLUMN = 3


@dataclass(frozen=True)
class TermSheet:
    """A sheet with a term to a row, under the headings of its `sections`. `year` is the one that it works out."""

    name: str
    title: Text
    note: Text
    sections: Mapping[Text, Sequence[Term]]
    year: int | None = None

    def rows(self) -> Iterator[tuple[int, Text | Term]]:
        lines: list[Text | Term] = []
        for heading, terms in self.sections.items():
            lines += [heading, *terms] if terms else []
        return enumerate(lines, FIRST_ROW)

    def cells(self) -> Iterator[tuple[Term, Address]]:
        return ((line, Address(self.name, row, VALUE_COLUMN)) for row, line in self.rows() if isinstance(line, Term))


@dataclass(frozen=True)
class Layout:
    """`figures` are the terms that each of the `years` is summed up by."""

    glossary: Glossary
    outline: Outline
    years: Sequence[YearResult]
    figures: Mapping[int, Mapping[str, Term]]
    parameters: TermSheet
    grids: Sequence[Grid]
    calculations: Sequence[TermSheet]

    @cached_property
    def cells(self) -> dict[Term, Address]:
        sheets: list[TermSheet | Grid] = [self.parameters, *self.grids, *self.calculations]
        return {term: cell for sheet in sheets for term, cell in sheet.cells()}

    @cached_property
    def names(self) -> dict[Term, str]:
        """The cells of the grids have none: formulas read them by range."""
        return defined_names(term for table in (self.parameters, *self.calculations) for term, _ in table.cells())


def lay_out(calculation: Calculation, last: int) -> Layout:
    years = calculation.result.years[: calculation.year(last).number]
    figures = {year.number: dict(year.figures) for year in years}
    liability = calculation.result.liability
    if liability.year in figures:
        figures[liability.year or 0][liability.symbol] = liability
    terms = [term for term in walk(t for own in figures.values() for t in own.values()) if term.symbol]
    leaves = {(term.symbol, term.at): term for term in terms if term.at and not term.operation}
    every_grid = monthly_grid(calculation, years, leaves), sample_grid(calculation, years, leaves)
    grids = [grid for grid in every_grid if grid.rows]
    parameters = _parameters(calculation, [term for term in terms if not term.at])
    placed = {term for sheet in grids for term, _ in sheet.cells()} | {term for term, _ in parameters.cells()}
    rest = [term for term in terms if term not in placed]
    monthly = [term for term in rest if term.at]
    tables = [_adjustments(monthly)] if monthly else []
    for year in years:
        own = [term for term in rest if term.year == year.number and not term.at]
        tables.append(_year(year, figures[year.number], own, calculation.outline))
    return Layout(calculation.glossary, calculation.outline, years, figures, parameters, grids, tables)


def _parameters(calculation: Calculation, terms: Sequence[Term]) -> TermSheet:
    own = settable_parameters(calculation.project)
    sections = {
        say("parameters.yearly"): [term for term in terms if term.year and term.symbol in own],
        say("parameters.fixed"): [term for term in terms if not term.year and not term.operation],
        say("parameters.derived"): [term for term in terms if not term.year and term.operation],
    }
    in_order = {heading: _grouped(found, _family) for heading, found in sections.items()}
    return TermSheet(str(say("sheet.parameters")), say("parameters.title"), say("parameters.note"), in_order)


def _adjustments(terms: Sequence[Term]) -> TermSheet:
    """The steps between a month's figure and a year's total, by reading."""
    sections: dict[Text, list[Term]] = {}
    for term in _grouped(sorted(terms, key=lambda term: term.at), lambda term: term.symbol):
        sections.setdefault(READINGS[term.symbol.partition(".")[2]].label, []).append(term)
    return TermSheet(str(say("sheet.adjustments")), say("adjustments.title"), say("adjustments.note"), sections)


def _year(year: YearResult, figures: Mapping[str, Term], terms: Sequence[Term], outline: Outline) -> TermSheet:
    """Each figure follows the terms that it is the first to need: inputs first, and those of one symbol together."""
    # Each part of the sheet ends with one figure. What follows the last of them is the issuance.
    closing = {symbol: say(f"part.{symbol}") for symbol in (BASELINE, PROJECT_EMISSIONS, REDUCTION)}
    closing |= {condition.symbol: condition.heading for condition in outline.conditions}
    in_order = [closing[symbol] for symbol in figures if symbol in closing]
    headings = iter([*in_order, outline.ledger_heading or say("part.issuable")])
    sections: dict[Text, list[Term]] = {}
    section, waiting = sections.setdefault(next(headings), []), dict.fromkeys(terms)
    for symbol, figure in figures.items():
        # Completeness bears only on the issuance, and waits for it.
        needed = [] if symbol == "complete" else [term for term in walk([figure]) if term in waiting]
        by_last_use = _grouped(reversed(needed), _family)[::-1]
        section += sorted(by_last_use, key=lambda term: not term.source)
        waiting = {term: None for term in waiting if term not in needed}
        if symbol in closing:
            section = sections.setdefault(next(headings), [])
    section += waiting
    facts = {"year": year.number, "start": year.period.start, "end": year.period.end}
    title = say("year.provisional" if year.provisional else "year.title", **facts)
    return TermSheet(str(say("sheet.year", year=year.number)), title, say("year.note"), sections, year.number)


def _grouped(terms: Iterable[Term], key: Callable[[Term], str]) -> list[Term]:
    """Each term moves up to the first with its key."""
    groups: dict[str, list[Term]] = {}
    for term in terms:
        groups.setdefault(key(term), []).append(term)
    return [term for group in groups.values() for term in group]


def _family(term: Term) -> str:
    return term.symbol.partition(".")[0]
