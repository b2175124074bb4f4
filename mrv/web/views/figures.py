"""One figure of a year: its equation and inputs, or else its source, records and evidence."""

from functools import partial

from flask import Blueprint, abort, render_template, request

from mrv.calculation.calculation import Calculation
from mrv.reporting.annual.mathml import General, is_long_sum, math, notation
from mrv.reporting.explanation import explain_term
from mrv.reporting.feeding import figures_fed, is_reference, why_nothing_fed
from mrv.review.frozen import year_calculation
from mrv.web.derivation import Derivation
from mrv.web.evidence import evidence_for, records_of, subjects_of
from mrv.web.site import database, snapshot

routes = Blueprint("figures", __name__)


@routes.get("/projects/<project>/years/<int:year>/figures/<symbol>")
def page(project: str, year: int, symbol: str) -> str:
    """The records are those of the submission. The evidence is today's, since some comes in answer to a finding."""
    shown = year_calculation(database(), project, year)
    derivation, glossary = Derivation(shown.year(year)), shown.glossary
    if is_reference(shown, year, symbol):
        return _fed_by(shown, year, symbol.upper(), derivation)
    terms = derivation.find(symbol, request.args.get("at", ""), request.args.get("of", type=int)) or abort(404)
    terms = [term for term in terms if term.at.startswith(request.args.get("month", ""))] or terms
    return render_template(
        "figure.html",
        year=shown.year(year),
        derivation=derivation,
        equation_of=lambda term: math(General(glossary, term).write(term)),
        notation_of=lambda term: math(notation(glossary, term.symbol)),
        is_long_sum=is_long_sum,
        nodes=[explain_term(term, year, glossary, 1, set()) for term in terms],
        records_of=partial(records_of, shown.snapshot),
        evidence_of=lambda term: evidence_for(snapshot(), subjects_of(snapshot(), term)),
    )


def _fed_by(shown: Calculation, year: int, ref: str, derivation: Derivation) -> str:
    """A record that is newer than the year's submission feeds nothing in it."""
    if ref not in snapshot().refs():
        abort(404)
    nodes = figures_fed(shown, year, ref) if ref in shown.snapshot.refs() else []
    why_nothing = None if nodes else why_nothing_fed(shown, year, ref)
    return render_template(
        "feeds.html", year=shown.year(year), ref=ref, nodes=nodes, derivation=derivation, why_nothing=why_nothing
    )
