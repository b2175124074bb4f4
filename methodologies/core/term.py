"""Values that remember how they came about.

Ordinary arithmetic on terms builds a derivation. The number, the `explain` tree, the report's worked
equations, the workbook's formulas and the uncertainty run are all read off that one graph.
"""

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from methodologies.core.text import Catalog, Text

say = Catalog("methodologies.core", "common")

Operand: TypeAlias = "Term | float"
SourceKind = Literal["methodology", "project", "records", "what_if", "assumption"]

#: Everything that a derivation may do. Truth is 1 or 0, so that a condition is a term like any other.
OPERATIONS: Mapping[str, Callable[..., Any]] = {
    "same": lambda value: value,
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negate": operator.neg,
    "sum": lambda *values: math.fsum(values),
    "exp": math.exp,
    "max": max,
    "min": min,
    "floor": math.floor,
    "round": lambda value, places: round(value, int(places)),
    "less": operator.lt,
    "if": lambda condition, then, otherwise: then if condition else otherwise,
}


@dataclass(frozen=True, slots=True)
class Source:
    """Where a given value comes from. `records` holds the references of the stored records behind it."""

    kind: SourceKind
    text: Text
    records: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Citation:
    """An equation of another document than the methodology, such as a tool that it refers to."""

    document: str
    equation: int

    @property
    def text(self) -> Text:
        return say("citation", document=self.document, number=self.equation)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Term:
    """A value with either its `source`, or the `operation` and `operands` that gave it.

    `value` is None where it is unknown, and whatever is computed from an unknown is unknown: never zero.
    `symbol` is a glossary name, then any qualifiers after dots (``k.food``); steps within an equation and
    bare numbers have none. `year` is the crediting year that the term belongs to, if one. `at` tells apart
    the inputs of one symbol: a month, or a sample. `index` is what a sum runs over. `equation` is a number in the
    methodology's own text; an equation that it takes from elsewhere has a `citation` instead.
    """

    value: float | None
    symbol: str = ""
    unit: str = ""
    source: Source | None = None
    year: int | None = None
    at: str = ""
    operation: str = ""
    operands: tuple["Term", ...] = ()
    equation: int | None = None
    index: str = ""
    citation: Citation | None = None

    def named(
        self,
        symbol: str,
        unit: str,
        *,
        equation: int | None = None,
        citation: Citation | None = None,
        year: int | None = None,
        at: str = "",
    ) -> "Term":
        """This value as a figure of its own. Its year is the latest among its inputs, unless given."""
        step = self if self.operation and not self.symbol else _apply("same", self)
        return replace(
            step, symbol=symbol, unit=unit, equation=equation, citation=citation, year=year or step.year, at=at
        )

    def inputs(self) -> list["Term"]:
        """The terms with a symbol that this one's own equation reads, once each, in reading order."""
        found: dict[Term, None] = {}
        for operand in self.operands:
            found.update(dict.fromkeys([operand] if operand.symbol else operand.inputs()))
        return list(found)

    def __float__(self) -> float:
        if self.value is None:
            raise ValueError(f"{self.symbol or 'the term'} is unknown")
        return float(self.value)

    def __repr__(self) -> str:
        return f"Term({self.symbol or self.operation or 'number'} = {self.value} {self.unit}".rstrip() + ")"

    def __add__(self, other: Operand) -> "Term":
        return _apply("add", self, other)

    def __radd__(self, other: float) -> "Term":
        return _apply("add", other, self)

    def __sub__(self, other: Operand) -> "Term":
        return _apply("subtract", self, other)

    def __rsub__(self, other: float) -> "Term":
        return _apply("subtract", other, self)

    def __mul__(self, other: Operand) -> "Term":
        return _apply("multiply", self, other)

    def __rmul__(self, other: float) -> "Term":
        return _apply("multiply", other, self)

    def __truediv__(self, other: Operand) -> "Term":
        return _apply("divide", self, other)

    def __rtruediv__(self, other: float) -> "Term":
        return _apply("divide", other, self)

    def __neg__(self) -> "Term":
        return _apply("negate", self)


def total(terms: Iterable[Term], index: str = "") -> Term:
    """The sum over `index`, exact whatever the order. The sum of no terms is 0."""
    parts = tuple(terms)
    return replace(_apply("sum", *parts), index=index) if parts else Term(0)


def exp(power: Term) -> Term:
    return _apply("exp", power)


def maximum(*values: Operand) -> Term:
    return _apply("max", *values)


def minimum(*values: Operand) -> Term:
    return _apply("min", *values)


def floor(value: Term) -> Term:
    return _apply("floor", value)


def rounded(value: Term, places: int) -> Term:
    return _apply("round", value, places)


def less(left: Operand, right: Operand) -> Term:
    """1 if `left` is strictly below `right`, else 0."""
    return _apply("less", left, right)


def choose(condition: Term, then: Operand, otherwise: Operand) -> Term:
    """Both branches stay in the derivation, so a workbook or a random draw can take the other one."""
    return _apply("if", condition, then, otherwise)


def walk(roots: Iterable[Term]) -> Iterator[Term]:
    """Every term under `roots`, once, each after its operands."""
    seen: set[Term] = set()
    pending = [(root, False) for root in reversed(list(roots))]
    while pending:
        term, ready = pending.pop()
        if ready:
            yield term
        elif term not in seen:
            seen.add(term)
            pending.append((term, True))
            pending.extend((operand, False) for operand in reversed(term.operands))


class Derivation:
    """Every term under some roots, ready to be worked out again with other inputs, as a workbook is."""

    def __init__(self, roots: Iterable[Term]) -> None:
        self._positions = {term: position for position, term in enumerate(walk(roots))}
        self._readers: dict[Term, list[Term]] = defaultdict(list)
        #: The terms that have a source, by their `symbol` and `at`.
        self._inputs: dict[tuple[str, str], list[Term]] = defaultdict(list)
        for term in self._positions:
            for operand in term.operands:
                self._readers[operand].append(term)
            if term.source:
                self._inputs[term.symbol, term.at].append(term)

    def supposing(self, inputs: Mapping[tuple[str, str], float]) -> Callable[[Term], float | None]:
        """Tells the value of any term, had the inputs of each `symbol` and `at` had those values."""
        given = {term: float(value) for key, value in inputs.items() for term in self._inputs.get(key, ())}
        values: dict[Term, float | None] = dict(given)

        def value_of(term: Term) -> float | None:
            return values.get(term, term.value)

        for term in sorted(self._following_from(given), key=self._positions.__getitem__):
            values[term] = _compute(term.operation, [value_of(operand) for operand in term.operands])
        return value_of

    def _following_from(self, terms: Iterable[Term]) -> set[Term]:
        found: set[Term] = set()
        pending = list(terms)
        while pending:
            for reader in self._readers.get(pending.pop(), ()):
                if reader not in found:
                    found.add(reader)
                    pending.append(reader)
        return found


def _apply(operation: str, *arguments: Operand) -> Term:
    operands = tuple(a if isinstance(a, Term) else Term(a) for a in arguments)
    year = max((operand.year for operand in operands if operand.year), default=None)
    value = _compute(operation, [operand.value for operand in operands])
    return Term(value, year=year, operation=operation, operands=operands)


def _compute(operation: str, values: list[float | None]) -> float | None:
    needed = values[:1] if operation == "if" else values
    if None in needed or (operation == "divide" and values[1] == 0):
        return None
    value = OPERATIONS[operation](*values)
    return None if value is None else float(value)
