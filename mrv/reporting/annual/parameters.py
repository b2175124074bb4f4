"""The values that a year's equations start from, each with its source."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from methodologies.core.glossary import Glossary, SymbolKind
from methodologies.core.term import Term, walk
from methodologies.core.text import SEMICOLON, Text, joined
from methodologies.vocabulary import WASTE_TYPES
from mrv.calculation.calculation import Calculation
from mrv.reporting.annual.mathml import math, notation, reading_of
from mrv.reporting.annual.wording import say
from mrv.reporting.annual.workings import family, is_total


@dataclass(frozen=True, slots=True)
class Parameter:
    """One value; or in `by_type`, one for each waste type that the equations read it for."""

    symbol: Markup
    label: Text
    value: float | None
    unit: str
    source: Text | str
    by_type: Mapping[str, float | None] | None = None


@dataclass(frozen=True, slots=True)
class Parameters:
    """Those that the methodology fixes, those of the project file, and those that are monitored."""

    fixed: Sequence[Parameter]
    own: Sequence[Parameter]
    monitored: Sequence[Parameter]


def parameters_of(calculation: Calculation, number: int) -> Parameters:
    year, glossary = calculation.year(number), calculation.glossary
    roots = set(year.figures.values())
    # Dates and conditions are shown by the equations that read them.
    unlisted = (SymbolKind.CALENDAR, SymbolKind.CONDITION)
    terms = [t for t in year.terms() if not (t.at or t in roots or glossary.kind(t.symbol) in unlisted)]

    def of_kind(kind: str) -> list[Parameter]:
        return list(_listed([term for term in terms if term.source and term.source.kind == kind], glossary))

    totals = [_total(term, calculation) for term in terms if is_total(term)]
    return Parameters(of_kind("methodology"), of_kind("project"), [*totals, *of_kind("records")])


def _listed(terms: Sequence[Term], glossary: Glossary) -> Iterator[Parameter]:
    families: dict[str, list[Term]] = defaultdict(list)
    for term in terms:
        families[family(term)].append(term)
    for name, members in families.items():
        symbol, sources = math(notation(glossary, name)), [str(term.source and term.source.text) for term in members]
        types = {term.symbol.partition(".")[2]: term.value for term in members}
        # A table's rows cite it alike, but for the last clause, which names the row.
        table, *others = {source.rpartition(str(SEMICOLON))[0] or source for source in sources}
        if len(members) > 1 and not others and types.keys() <= WASTE_TYPES.keys():
            known = any(value is not None for value in types.values())
            yield Parameter(symbol, glossary.label(name), None, members[0].unit, table, types if known else None)
        else:
            for term, source in zip(members, sources, strict=True):
                yield Parameter(symbol, glossary.label(term.symbol), term.value, term.unit, source)


def _total(term: Term, calculation: Calculation) -> Parameter:
    """Its source is the reading that it sums, and the files that the months were read from."""
    snapshot, glossary = calculation.snapshot, calculation.glossary
    refs = {ref for inner in walk([term]) if inner.source for ref in inner.source.records}
    origins = [record.data.origin for record in snapshot.readings if record.ref in refs]
    files = [Text.of(origin.file) if origin.file else origin.text for origin in origins]
    files += [Text.of(imported.name) for imported in snapshot.imports if imported.ref in refs]
    files += [say("gap", ref=gap.ref) for gap in snapshot.gaps if gap.ref in refs]
    source = say("summed", reading=glossary.label(reading_of(term.inputs()[0])), files=joined(dict.fromkeys(files)))
    return Parameter(math(notation(glossary, term.symbol)), glossary.label(term.symbol), term.value, term.unit, source)
