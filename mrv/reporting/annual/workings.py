"""A year's equations, each in general symbols and then with its figures, all read off the term graph."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from methodologies.core.glossary import Glossary, SymbolKind
from methodologies.core.result import YearResult
from methodologies.core.term import Citation, Term
from methodologies.core.text import Text, joined
from mrv.reporting.annual.mathml import (
    Figures,
    General,
    figure,
    is_adjusted_month,
    is_long_sum,
    math,
    notation,
    operator,
    reading_of,
    words,
)
from mrv.reporting.annual.wording import say
from mrv.reporting.document.mathematics import broken
from mrv.reporting.numbers import fixed, precise

#: The width of an equation's line, in units of the type's size.
_ROOM = 40


@dataclass(frozen=True, slots=True)
class Meaning:
    """A symbol of an equation. It has a `value` where the equation's figures do not show it."""

    symbol: Markup
    label: Text
    value: Text | str = ""


@dataclass(frozen=True, slots=True)
class Breakdown:
    """Rows of a name and figures. Each column has a heading in symbols, and a unit."""

    columns: Sequence[tuple[Markup, str]]
    rows: Sequence[tuple[Text, Sequence[str]]]
    total: str = ""


@dataclass(frozen=True, slots=True)
class Working:
    """One equation, as lines of MathML. That of several terms, one for each waste type say, has a table instead."""

    label: Text
    equation: int | None
    citation: Citation | None
    lines: Sequence[Markup]
    meanings: Sequence[Meaning]
    tables: Sequence[Breakdown]
    is_known: bool


def family(term: Term) -> str:
    return term.symbol.partition(".")[0]


def is_total(term: Term) -> bool:
    """A year's sum of one reading."""
    return bool(term.symbol) and term.index == "m"


def is_indicator(glossary: Glossary, term: Term) -> bool:
    return glossary.kind(term.symbol) is SymbolKind.CONDITION


def column(values: Sequence[float | None]) -> list[str]:
    """With the same decimals throughout: as many as `precise` gives the largest, or fewer if they are all zeros."""
    largest = max((abs(value) for value in values if value), default=0)
    most = 3 if largest >= 10_000 else 7 - len(str(int(largest)))
    needed = max(len(precise(value).partition(".")[2]) for value in values)
    return [fixed(value, min(most, needed)) for value in values]


def workings_of(year: YearResult, glossary: Glossary) -> dict[str, list[Working]]:
    """For each of the year's figures, its equation and then those of the steps below it, each of them once.

    Sums of monthly readings are left to the tables of data.
    """
    seen = set(year.figures.values())

    def below(term: Term) -> Iterator[Term]:
        yield term
        for inner in term.inputs():
            own = inner.year in (None, year.number) and not is_total(inner) and not is_adjusted_month(inner)
            if inner.operation and own and inner not in seen:
                seen.add(inner)
                yield from below(inner)

    sums = [term for term in year.terms() if term.index]
    return {
        symbol: [_working(terms, glossary, sums) for terms in _alike(list(below(root)), glossary)]
        for symbol, root in year.figures.items()
        if root.operation
    }


def _alike(terms: Sequence[Term], glossary: Glossary) -> list[list[Term]]:
    groups: dict[tuple[str, str], list[Term]] = defaultdict(list)
    for term in terms:
        groups[family(term), General(glossary, term).write(term)].append(term)
    return list(groups.values())


def _working(terms: Sequence[Term], glossary: Glossary, sums: Sequence[Term]) -> Working:
    first, known = terms[0], any(term.value is not None for term in terms)
    style = General(glossary, first)
    lines = broken(style.name(first) + operator("=") + style.write(first), _ROOM)
    if len(terms) == 1:
        lines += broken(_worked(first, glossary), _ROOM - 2) if known else []
        tables = [_summands(part, style, glossary) for part in _parts(first) if _needs_table(part, first)]
        label, steady = glossary.label(first.symbol), []
    else:
        columns = list(zip(*map(_parts, terms), strict=True))
        steady = [parts[0] for parts in columns if len(set(parts)) == 1]
        whole = next((term for term in sums if term.operands == tuple(terms)), None)
        varying = [parts for parts in columns if parts[0] not in steady]
        tables = [_breakdown([_name(term, glossary) for term in terms], [*varying, terms], style, whole)]
        label = glossary.label(family(first))
    meanings = list(_meanings(first, steady, style, glossary))
    written = [math(line) for line in lines]
    return Working(label, first.equation, first.citation, written, meanings, tables if known else [], known)


def _worked(term: Term, glossary: Glossary) -> str:
    figures, result, equals = Figures().write(term), figure(term.value), operator("=")
    if term.operation == "less":
        return figures + operator("⇒") + notation(glossary, term.symbol) + equals + result
    return "".join(equals + step for step in dict.fromkeys([figures, result])) + words(f"\xa0{term.unit}".rstrip())


def _parts(term: Term) -> list[Term]:
    """What stands in the term's equation as one figure: its inputs, and its long sums."""
    found: dict[Term, None] = {}
    for operand in term.operands:
        found.update(dict.fromkeys([operand] if operand.symbol or is_long_sum(operand) else _parts(operand)))
    return [term] if is_long_sum(term) else list(found)


def _needs_table(part: Term, owner: Term) -> bool:
    """What has a symbol of its own, the sum or its summands, is worked where that symbol is."""
    return is_long_sum(part) and (part is owner or not part.symbol) and not part.operands[0].symbol


def _summands(whole: Term, style: General, glossary: Glossary) -> Breakdown:
    columns = list(zip(*map(_parts, whole.operands), strict=True))
    return _breakdown([_name(term, glossary) for term in columns[0]], [*columns, whole.operands], style, whole)


def _breakdown(names: list[Text], columns: Sequence[Sequence[Term]], style: General, whole: Term | None) -> Breakdown:
    """The last column is what `whole` adds up. A unit that differs from row to row stands beside each figure."""
    heads, cells = [], []
    for terms in columns:
        units = [term.unit for term in terms]
        figures, shared = column([term.value for term in terms]), len(set(units)) == 1
        heads.append((math(style.operand(terms[0])), units[0] if shared else ""))
        cells.append(figures if shared else [f"{digits} {unit}" for digits, unit in zip(figures, units, strict=True)])
    total = fixed(whole.value, len(cells[-1][0].partition(".")[2])) if whole else ""
    return Breakdown(heads, list(zip(names, zip(*cells, strict=True), strict=True)), total)


def _name(term: Term, glossary: Glossary) -> Text:
    """What tells a term from its like: its month, or else its qualifiers. The year x has a column of its own."""
    qualifiers = [name for index, name in glossary.qualifiers(term.symbol).items() if index != "x"]
    return Text.of(term.at) if term.at else joined(qualifiers)


def _meanings(term: Term, steady: Sequence[Term], style: General, glossary: Glossary) -> Iterator[Meaning]:
    for written, inner in {style.name(inner): inner for inner in term.inputs()}.items():
        value: Text | str = ""
        if inner.value is not None and is_indicator(glossary, inner):
            value = say("yes" if inner.value else "no")
        elif inner.value is not None and inner in steady:
            value = f"{precise(inner.value)} {inner.unit}".rstrip()
        yield Meaning(math(written), glossary.label(reading_of(inner) or family(inner)), value)
