"""A term's equation as a spreadsheet formula, in functions that Excel 2016 and WPS both have."""

from collections.abc import Mapping, Sequence

from methodologies.core.term import Term
from mrv.reporting.formula import Style
from mrv.reporting.workbook.addresses import Address

_FUNCTIONS = {"exp": "EXP", "max": "MAX", "min": "MIN", "floor": "INT", "round": "ROUND", "if": "IF"}
#: A few names say more than a range.
_MOST_NAMED = 4


class Formulas(Style):
    """For the cells of one `sheet`."""

    signs = (("less", " < "), ("add", " + "), ("subtract", " - "), ("multiply", " * "), ("divide", " / "))

    def __init__(self, sheet: str, cells: Mapping[Term, Address], names: Mapping[Term, str]) -> None:
        super().__init__(lambda term: names.get(term) or cells[term].seen_from(sheet))
        self._sheet = sheet
        self._cells = cells
        self._names = names

    def all_numbers(self, inputs: Sequence[Term]) -> str:
        """True if each of these cells holds a number. Arithmetic reads a blank as 0, and SUM skips text."""
        in_columns = sorted(inputs, key=lambda term: (self._cells[term].sheet, self._cells[term].column))
        return f"COUNT({self._ranges(in_columns)}) = {len(inputs)}"

    def sum(self, term: Term) -> str:
        return f"SUM({self._ranges(term.operands)})" if _is_list(term) else super().sum(term)

    def binding(self, term: Term) -> int:
        return super().binding(term.operands[0] if _is_list(term) else term)

    def infix(self, term: Term) -> str:
        text = super().infix(term)
        return f"IF({text}, 1, 0)" if term.operation == "less" else text

    def number(self, term: Term) -> str:
        return "NA()" if term.value is None else repr(term.value).removesuffix(".0").upper()

    def negated(self, text: str) -> str:
        return f"-{text}"

    def call(self, operation: str, arguments: list[str]) -> str:
        return f"{_FUNCTIONS[operation]}({', '.join(arguments)})"

    def _ranges(self, terms: Sequence[Term]) -> str:
        """The terms as arguments. Those that stand one below another become a range."""
        runs: list[list[Term]] = []
        for term in terms:
            if runs and self._cells[runs[-1][-1]].below == self._cells[term]:
                runs[-1].append(term)
            else:
                runs.append([term])
        return ", ".join(map(self._range, runs))

    def _range(self, run: Sequence[Term]) -> str:
        if len(run) <= (_MOST_NAMED if run[0] in self._names else 1):
            return ", ".join(map(self.name, run))
        return f"{self._cells[run[0]].seen_from(self._sheet)}:{self._cells[run[-1]].local}"


def _is_list(term: Term) -> bool:
    """A sum of several terms that each have a cell."""
    return term.operation == "sum" and len(term.operands) > 1 and all(operand.symbol for operand in term.operands)
