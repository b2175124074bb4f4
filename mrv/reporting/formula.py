"""A term's own equation written out, with brackets where they are needed. A `Style` decides in what."""

from collections.abc import Callable

from methodologies.core.term import Term
from mrv.reporting.numbers import precise

_COMPARISON, _SUM, _PRODUCT, _SIGN, _ATOM = range(5)
_BINDING = {"less": _COMPARISON, "add": _SUM, "subtract": _SUM, "multiply": _PRODUCT, "divide": _PRODUCT}


class Style:
    """Plain text. A subclass overrides what its format writes otherwise.

    `name` writes each input: as its symbol, say, or its value, or its cell.
    """

    signs = (("less", " < "), ("add", " + "), ("subtract", " − "), ("multiply", " × "), ("divide", " / "))

    def __init__(self, name: Callable[[Term], str]) -> None:
        self.name = name

    def write(self, term: Term) -> str:
        """The right-hand side of the term's equation, down to the next terms that have a symbol."""
        return self.step(term) if term.operation else self.number(term)

    def step(self, term: Term) -> str:
        operation, operands = term.operation, term.operands
        if operation in _BINDING:
            return self.infix(term)
        if operation == "sum":
            return self.sum(term)
        if operation == "negate":
            return self.negated(self.operand(operands[0], _PRODUCT))
        arguments = [self.operand(operand) for operand in operands]
        return arguments[0] if operation == "same" else self.call(operation, arguments)

    def operand(self, term: Term, at_least: int = _COMPARISON) -> str:
        """In brackets if it binds less tightly than `at_least`."""
        text = self.name(term) if term.symbol else self.write(term)
        return self.bracketed(text) if self.binding(term) < at_least else text

    def binding(self, term: Term) -> int:
        if term.symbol or not term.operation:
            return _ATOM
        if term.operation == "sum":
            return _SUM if term.operands[1:] else self.binding(term.operands[0])
        return _SIGN if term.operation == "negate" else _BINDING.get(term.operation, _ATOM)

    def infix(self, term: Term) -> str:
        (left, right), binding = term.operands, _BINDING[term.operation]
        tighter = binding + (term.operation in ("subtract", "divide", "less"))
        after = self.operand(right, _ATOM if self.binding(right) == _SIGN else tighter)
        return self.joined(term.operation, [self.operand(left, binding), after])

    def sum(self, term: Term) -> str:
        return self.joined("add", [self.operand(operand) for operand in term.operands])

    def joined(self, operation: str, parts: list[str]) -> str:
        return dict(self.signs)[operation].join(parts)

    def number(self, term: Term) -> str:
        return precise(term.value)

    def negated(self, text: str) -> str:
        return f"−{text}"

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def call(self, operation: str, arguments: list[str]) -> str:
        return f"{operation}({'; '.join(arguments)})"
