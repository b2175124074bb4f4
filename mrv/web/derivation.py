"""A year's terms as linked pages: each has an address, a way down to it, and an equation that links to its inputs."""

from collections import defaultdict, deque

from flask import url_for
from markupsafe import Markup, escape

from methodologies.core.result import YearResult
from methodologies.core.term import Term
from mrv.reporting.explanation import Explanation
from mrv.reporting.formula import Style
from mrv.web.templating import as_symbol


class _Html(Style):
    def joined(self, operation: str, parts: list[str]) -> str:
        return str(escape(dict(self.signs)[operation])).join(parts)


class Derivation:
    """All that a year's figures rest on, in earlier years too."""

    def __init__(self, year: YearResult) -> None:
        self._number = year.number
        self._readers: dict[Term, list[Term]] = defaultdict(list)
        self._above: dict[Term, Term | None] = {}
        for root in [year.figures["issuable"], *year.figures.values()]:
            self._descend(root)

    def find(self, symbol: str, at: str, of: int | None) -> list[Term]:
        """The terms at an `address`. With only a symbol, all of this year's that have it or qualify it."""
        terms = [t for t in self._above if t.year in (None, of or self._number) and at in ("", t.at)]
        return [t for t in terms if t.symbol == symbol] or [t for t in terms if t.symbol.startswith(f"{symbol}.")]

    def address(self, term: Term) -> str:
        of = None if term.year == self._number else term.year
        return url_for("figures.page", year=self._number, symbol=term.symbol, at=term.at or None, of=of)

    def trail(self, term: Term) -> list[Term]:
        """The shortest way down to the term, without it."""
        above = self._above[term]
        return [*self.trail(above), above] if above else []

    def readers(self, term: Term) -> list[Term]:
        return self._readers[term]

    def formula(self, node: Explanation) -> Markup:
        link = Markup('<a href="{}" title="{}" tabindex="-1">{}</a>')
        links = {
            each.term: str(link.format(self.address(each.term), each.label, as_symbol(each.name)))
            for each in node.inputs
        }
        return Markup(_Html(links.__getitem__).write(node.term))

    def _descend(self, root: Term) -> None:
        waiting = deque([] if root in self._above else [root])
        self._above.setdefault(root, None)
        while waiting:
            term = waiting.popleft()
            for inner in term.inputs():
                self._readers[inner].append(term)
                if inner not in self._above:
                    self._above[inner] = term
                    waiting.append(inner)
