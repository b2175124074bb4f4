"""A figure's derivation as a tree, down to table rows and source cells."""

from dataclasses import asdict, dataclass
from typing import Any

from methodologies.core.glossary import Glossary
from methodologies.core.problems import Problem, Refusal
from methodologies.core.term import Term
from methodologies.core.text import Catalog, Text
from mrv.calculation.calculation import Calculation
from mrv.reporting.formula import Style
from mrv.reporting.numbers import precise

say = Catalog("mrv.reporting", "explanation")


@dataclass(frozen=True)
class Explanation:
    """One term. `formula` is its equation in symbols, and `worked` the same in figures.

    A term that stands higher up in the tree is `repeated`, and its `inputs` are not given again.
    """

    term: Term
    name: str
    label: Text
    formula: str
    worked: str
    inputs: tuple["Explanation", ...]
    repeated: bool

    def as_dict(self) -> dict[str, Any]:
        term, source = self.term, self.term.source
        return {
            **{key: getattr(term, key) for key in ("symbol", "value", "unit", "year", "equation")},
            **({"citation": asdict(term.citation)} if term.citation else {}),
            "at": term.at or None,
            "label": str(self.label),
            "formula": self.formula or None,
            "source": source and {"kind": source.kind, "text": str(source.text), "records": list(source.records)},
            "repeated": self.repeated,
            "inputs": [inner.as_dict() for inner in self.inputs],
        }


def explain_symbol(calculation: Calculation, year: int, symbol: str, depth: int | None = None) -> list[Explanation]:
    """One tree for each term of that symbol, `depth` levels deep or whole."""
    glossary, seen = calculation.glossary, set[Term]()
    return [explain_term(term, year, glossary, depth, seen) for term in find_terms(calculation, year, symbol)]


def find_terms(calculation: Calculation, year: int, symbol: str) -> list[Term]:
    result = calculation.year(year)
    if found := result.find(symbol):
        return found
    way_out = result.suggest(symbol)
    raise Refusal(Problem(say("unknown_symbol", symbol=symbol, year=year, way_out=way_out), field="symbol"))


def explain_term(term: Term, year: int, glossary: Glossary, depth: int | None, seen: set[Term]) -> Explanation:
    """`seen` holds the terms already explained, and gains those that this call explains."""

    def name(inner: Term) -> str:
        when = inner.at or (f"Y{inner.year}" if inner.year not in (None, year) else "")
        return f"{inner.symbol}[{when}]" if when else inner.symbol

    repeated = term in seen
    if not term.operation or repeated or depth == 0:
        inputs: tuple[Explanation, ...] = ()
    else:
        seen.add(term)
        deeper = None if depth is None else depth - 1
        inputs = tuple(explain_term(inner, year, glossary, deeper, seen) for inner in term.inputs())
    formula, worked = (Style(name).write(term), Style(_figure).write(term)) if term.operation else ("", "")
    return Explanation(term, name(term), glossary.label(term.symbol), formula, worked, inputs, repeated)


def _figure(term: Term) -> str:
    return f"({precise(term.value)})" if (term.value or 0) < 0 else precise(term.value)
