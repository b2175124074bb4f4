"""Weighbridge tickets that the import marked as doubtful. Only those that are quoted are read, and stand for all."""

from collections.abc import Iterator
from decimal import Decimal
from statistics import fmean

from methodologies.core.flags import amount
from methodologies.core.text import SEMICOLON, Text, joined
from mrv.quality.flag import Doubt, say
from mrv.quality.plant import RECEIVED, sum_of
from mrv.quality.scope import Scope
from mrv.store.tickets import Ticket, ticket_doubts

_QUOTED = 10
_KG_PER_TONNE = 1000


def doubtful_tickets(scope: Scope) -> Iterator[Doubt]:
    snapshot, year = scope.calculation.snapshot, scope.year
    if not any(day.day in year.period for day in snapshot.ticket_days):
        return
    found = ticket_doubts(scope.session, snapshot.project.id, snapshot.events, year.period, _QUOTED)
    for code, flags, quote, excess in (
        ("ticket_weights", found["weights"], _weights, _above_its_weights),
        ("weighed_twice", found["twice"], _twice, _second_load),
    ):
        if flags.count:
            cases = joined((quote(*tickets) for tickets in flags.examples), SEMICOLON)
            if flags.count > len(flags.examples):
                cases = say("first_cases", count=len(flags.examples), cases=cases)
            text = say(code, year=year.number, count=flags.count, cases=cases)
            refs = (ticket.import_ref for tickets in flags.examples for ticket in tickets)
            doubtful = fmean(float(excess(*tickets)) for tickets in flags.examples) * flags.count / _KG_PER_TONNE
            received = sum_of(scope.own(RECEIVED))
            less = [scope.plant.scaled([RECEIVED], {year.period: max(1 - doubtful / received, 0)})] if received else []
            yield scope.flag(code, None, text, refs, less, facts=str(flags.count))


def _above_its_weights(*tickets: Ticket) -> Decimal:
    (ticket,) = tickets
    return max(ticket.net - (ticket.gross or Decimal()) + (ticket.tare or Decimal()), Decimal())


def _second_load(*tickets: Ticket) -> Decimal:
    return tickets[-1].net


def _weights(*tickets: Ticket) -> Text:
    (ticket,) = tickets
    gross, tare = ticket.gross or Decimal(), ticket.tare or Decimal()
    weights = {"gross": gross, "tare": tare, "difference": gross - tare, "net": ticket.net}
    facts = {"number": ticket.number, "time": ticket.time, "place": ticket.place}
    return say("ticket.weights", **facts, **{name: amount(kg) for name, kg in weights.items()})


def _twice(*tickets: Ticket) -> Text:
    first, second = (
        say("ticket.load", number=t.number, time=t.time, net=amount(t.net), place=t.place) for t in tickets
    )
    return say("ticket.twice", vehicle=tickets[0].vehicle, first=first, second=second)
