"""A term's equation as MathML: in the glossary's general symbols, or with the year's figures put in."""

from markupsafe import Markup, escape

from methodologies.core.glossary import Glossary
from methodologies.core.term import Term
from methodologies.vocabulary import READINGS
from mrv.reporting.document.lettering import scripted
from mrv.reporting.formula import Style
from mrv.reporting.numbers import precise

#: A sum of more terms than this stands in an equation as one figure, and its summands in a table.
_MOST_WRITTEN_OUT = 3
_PRIMES = "′″"


def math(row: str) -> Markup:
    return Markup(f"<math>{row}</math>")


def operator(sign: str) -> str:
    return f"<mo>{escape(sign)}</mo>"


def words(text: object) -> str:
    """Upright, with the subscripts of chemical formulas."""
    return "".join(
        f"<m{tag}><mtext>{escape(plain)}</mtext><mn>{digit}</mn></m{tag}>" if tag else f"<mtext>{escape(plain)}</mtext>"
        for plain, tag, digit in scripted(str(text))
        if plain
    )


def figure(value: float | None) -> str:
    digits = f"<mn>{precise(value and abs(value))}</mn>"
    return f"<mrow>{operator('−')}{digits}</mrow>" if precise(value).startswith("-") else digits


def notation(glossary: Glossary, symbol: str, year: str = "y") -> str:
    """A symbol as the methodology writes it, with `year` for its subscript y."""
    letter, subscripts = glossary.notation(symbol)
    name = str(letter).rstrip(_PRIMES)
    base = f"<mi>{escape(name)}</mi>"
    if primes := str(letter).removeprefix(name):
        base = f"<mrow>{base}{words(primes)}</mrow>"
    return _subscripted(base, [year if part == "y" else part for part in subscripts]) if subscripts else base


def _subscripted(base: str, subscripts: list[str]) -> str:
    return f"<msub>{base}<mrow>{operator(',').join(map(_subscript, subscripts))}</mrow></msub>"


def _subscript(part: str) -> str:
    letter, minus, years = part.partition("−")
    if minus:
        return f"<mi>{letter}</mi>{operator(minus)}<mn>{years}</mn>"
    return f"<mi>{escape(part)}</mi>" if len(part) == 1 and part.islower() else words(part)


def is_long_sum(term: Term) -> bool:
    """One over months or samples counts as long however few they are."""
    return term.index in ("m", "n") or (bool(term.index) and len(term.operands) > _MOST_WRITTEN_OUT)


def is_adjusted_month(term: Term) -> bool:
    """A month's reading, shared out by days or moved for an uncalibrated meter."""
    return bool(term.at and term.operation)


def reading_of(term: Term) -> str:
    """The reading of which this is a month, adjusted or not. Any other term has none."""
    return term.symbol.partition(".")[2] if is_adjusted_month(term) else term.symbol if term.symbol in READINGS else ""


def _cases(values: list[str], conditions: list[str]) -> str:
    rows = (f"<mtr><mtd>{value}</mtd><mtd>{when}</mtd></mtr>" for value, when in zip(values, conditions, strict=True))
    return f"<mrow>{operator('{')}<mtable>{''.join(rows)}</mtable></mrow>"


def _fenced(text: str, opening: str = "(", closing: str = ")") -> str:
    return f"<mrow>{operator(opening)}{text}{operator(closing)}</mrow>"


class _MathML(Style):
    def joined(self, operation: str, parts: list[str]) -> str:
        return operator(dict(self.signs)[operation].strip()).join(parts)

    def operand(self, term: Term, at_least: int = 0) -> str:
        """A fraction bar and a Σ hold their parts together without brackets."""
        whole = term.operation == "divide" or self.stands_as_one(term)
        return super().operand(term, 0 if whole else at_least)

    def stands_as_one(self, term: Term) -> bool:
        return bool(term.index)

    def infix(self, term: Term) -> str:
        if term.operation != "divide":
            return super().infix(term)
        above, below = term.operands
        if above.operation == "divide" and not above.symbol:
            above, below = above.operands[0], above.operands[1] * below
        return f"<mfrac><mrow>{self.operand(above)}</mrow><mrow>{self.operand(below)}</mrow></mfrac>"

    def number(self, term: Term) -> str:
        return figure(term.value)

    def negated(self, text: str) -> str:
        return f"<mrow>{operator('−')}{text}</mrow>"

    def bracketed(self, text: str) -> str:
        return _fenced(text)

    def call(self, operation: str, arguments: list[str]) -> str:
        if operation == "exp":
            return f"<msup><mtext>e</mtext><mrow>{arguments[0]}</mrow></msup>"
        if operation == "floor":
            return _fenced(arguments[0], "⌊", "⌋")
        return f"<mi>{operation}</mi>{_fenced(operator(';').join(arguments))}"


class General(_MathML):
    """In symbols, as the equation of `owner` has them: a sum is a Σ, and a choice shows both of its cases.

    It holds no words, since an equation in a DOCX cannot count on the embedded font. So the monthly readings that
    the glossary writes out in words are numbered here: M_1,m and M_2,m.
    """

    def __init__(self, glossary: Glossary, owner: Term) -> None:
        super().__init__(self._symbol)
        self._glossary, self._owner = glossary, owner
        self._readings = list(dict.fromkeys(filter(None, map(reading_of, owner.inputs()))))

    def _symbol(self, term: Term) -> str:
        if reading := reading_of(term):
            return _subscripted("<mi>M</mi>", [str(self._readings.index(reading) + 1), "m"])
        if term is not self._owner and "x" in self._glossary.qualifiers(self._owner.symbol):
            return notation(self._glossary, term.symbol, "x")
        ago = self._owner.year - term.year if self._owner.year and term.year and not self._owner.index else 0
        return notation(self._glossary, term.symbol, f"y−{ago}" if ago else "y")

    def step(self, term: Term) -> str:
        if term.operation == "if":
            condition, then, otherwise = term.operands
            return _cases([self.operand(then), self.operand(otherwise)], self._outcomes(condition))
        if term.operation == "less":
            return _cases([figure(1), figure(0)], self._compared(term))
        return super().step(term)

    def sum(self, term: Term) -> str:
        if not term.index:
            return super().sum(term)
        signs = "".join(f"<munder>{operator('∑')}<mi>{index}</mi></munder>" for index in term.index.split(","))
        summand = term.operands[0]
        bare = summand.symbol or summand.operation not in ("add", "subtract")
        return f"<mrow>{signs}{self.operand(summand) if bare else _fenced(self.operand(summand))}</mrow>"

    def call(self, operation: str, arguments: list[str]) -> str:
        """The months of one reading are one symbol."""
        return super().call(operation, list(dict.fromkeys(arguments)))

    def _outcomes(self, condition: Term) -> list[str]:
        """That it holds, and that it does not."""
        if condition.operation == "less" and not condition.symbol:
            return self._compared(condition)
        return [self.operand(condition) + operator("=") + figure(truth) for truth in (1, 0)]

    def _compared(self, term: Term) -> list[str]:
        return [operator(sign).join(map(self.operand, term.operands)) for sign in "<≥"]


class Figures(_MathML):
    """With values for the symbols. A choice shows the case that holds, and a comparison the way that it went."""

    def __init__(self) -> None:
        super().__init__(lambda term: figure(term.value))

    def operand(self, term: Term, at_least: int = 0) -> str:
        text = super().operand(term, at_least)
        return _fenced(text) if at_least and term.symbol and (term.value or 0) < 0 else text

    def stands_as_one(self, term: Term) -> bool:
        return is_long_sum(term)

    def step(self, term: Term) -> str:
        if term.operation == "if":
            condition, then, otherwise = term.operands
            taken = then if condition.value else otherwise
            return figure(taken.value) if taken.symbol else self.write(taken)
        if term.operation == "less" and not term.value:
            return operator("≥").join(map(self.operand, term.operands))
        if term.operation == "same" or is_long_sum(term) or len(term.operands) > _MOST_WRITTEN_OUT:
            return figure(term.value)
        return super().step(term)
