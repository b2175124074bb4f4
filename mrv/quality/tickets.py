"""Weighbridge tickets that the import marked as doubtful. Only those that are quoted are read."""

from collections.abc import Iterator
from decimal import Decimal

from methodologies.core.flags import amount
from methodologies.core.text import SEMICOLON, Text, joined
from mrv.quality.flag import Flag, say
from mrv.quality.scope import Scope
from mrv.store.tickets import Ticket, ticket_doubts

_QUOTED = 10


def doubtful_tickets(scope: Scope) -> Iterator[Flag]:
    snapshot, year = scope.calculation.snapshot, scope.year
    if not any(day.day in year.period for day in snapshot.ticket_days):
        return
    with scope.db.reading() as session:
        found = ticket_doubts(session, snapshot.project.id, snapshot.events, year.period, _QUOTED)
    for code, flags, quote in (
        ("ticket_weights", found["weights"], _weights),
        ("weighed_twice", found["twice"], _twice),
    ):
        if flags.count:
            cases = joined((quote(*tickets) for tickets in flags.examples), SEMICOLON)
            if flags.count > len(flags.examples):
                cases = say("first_cases", count=len(flags.examples), cases=cases)
            text = say(code, year=year.number, count=flags.count, cases=cases)
            yield scope.flag(code, None, text, (ticket.import_ref for tickets in flags.examples for ticket in tickets))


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
