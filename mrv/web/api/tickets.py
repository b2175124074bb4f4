"""A batch of tickets: from the entries of a request, through a workbook, into an import."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from methodologies.core.problems import Problem, Refusal
from mrv.ingest.import_options import checked_mappings
from mrv.ingest.import_summary import ImportRefusal, ImportSummary
from mrv.ingest.imports import Request, import_sources, load_options
from mrv.ingest.sources import Source
from mrv.ingest.ticket_sheet import (
    WEIGHTS,
    SentTicket,
    as_correction,
    for_own_sheet,
    marks_a_total,
    spots_of,
    write_tickets,
)
from mrv.readers.cells import is_blank, number, text_of
from mrv.readers.notes import Unknown, Unreadable
from mrv.readers.tickets.cells import LONGEST_TEXT, seconds_of
from mrv.store.database import Database
from mrv.web.api.answers import Rejected, questions
from mrv.web.api.checking import Checked, as_text, place_of
from mrv.web.isolation import isolated
from mrv.web.uploads import storable_name
from mrv.web.wording import say

_NAMES = ("number", "vehicle", "cargo")


def store_tickets(db: Database, project: str, sent: Checked) -> ImportSummary:
    """Once any ticket is at fault, the others go through a dry run, so that the refusal lists their problems too."""
    problems, batch = [*sent.problems], sent.data
    tickets = _sound_tickets(sent, problems)
    try:
        mappings = checked_mappings({label: to for label, to in (batch.get("map") or {}).items() if to is not None})
    except Refusal as refusal:
        problems, mappings = [*problems, *refusal.problems], {}
    reason = as_text(batch.get("reason"))
    wanted = Request(bool(batch["dry_run"]), bool(reason), reason, mappings, is_partial=bool(batch["partial"]))
    unknown: list[Unknown] = []
    while tickets and batch["unit"]:
        request = replace(wanted, dry_run=True) if problems else replace(wanted, with_effect=True)
        try:
            summary = _import(db, project, tickets, batch, request)
        except ImportRefusal as refusal:
            found = list(_placed(refusal, tickets))
            problems += [problem for _, problem in found]
            unknown += refusal.unknown
            # The stored tickets are only compared with a sheet that can be read throughout.
            is_unread = any(file.places for file in refusal.files)
            rows = {row for row, _ in found if row and is_unread}
            tickets = {row: ticket for row, ticket in tickets.items() if row not in rows} if rows else {}
        else:
            if not problems:
                return as_correction(summary) if reason else summary
            break
    raise Rejected(problems, questions=questions(unknown))


def _import(
    db: Database, project: str, tickets: dict[int, SentTicket], batch: dict[str, Any], request: Request
) -> ImportSummary:
    options = load_options(
        db, project, request.mappings, blank_is_zero=False, unit=None, density=None, encoding=None, sheets=()
    )
    source = as_text(batch.get("source")).replace("/", "_").replace("\\", "_")
    with TemporaryDirectory(prefix="mrv-tickets-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, storable_name(f"{source or 'tickets'} (API).xlsx"))
        write_tickets(path, tickets, batch["unit"])
        return isolated(import_sources, db, project, [Source(path)], for_own_sheet(options), request)


def _sound_tickets(sent: Checked, problems: list[Problem]) -> dict[int, SentTicket]:
    """By their number in the list. What is wrong with the others is added to `problems`."""
    tickets, faulty = {}, sent.faulty_places()
    for index, entry in enumerate(sent.data["tickets"] or ()):
        place = place_of(("tickets", index))
        values: dict[str, Any] = {}
        for key, read in _READERS.items() if entry else ():
            try:
                values[key] = read(text) if (text := as_text(entry.get(key))) else None
            except Unreadable as error:
                problems.append(Problem(error.cause, field=f"{place}.{key}"))
                faulty.add(place)
        if place not in faulty:
            tickets[index + 1] = SentTicket(**values, void=bool(entry.get("void")))
    return tickets


def _name(text: str) -> str:
    """One that the reader takes for a ticket's own."""
    if is_blank(text_of(text)):
        raise Unreadable(say("api.blank"))
    if len(text) > LONGEST_TEXT:
        raise Unreadable(say("api.too_long", limit=LONGEST_TEXT))
    if marks_a_total(text_of(text)):
        raise Unreadable(say("api.ticket_is_total", text=text))
    return text


def _time(text: str) -> str:
    seconds_of(text, "", None)
    return text


def _weight(text: str) -> Decimal:
    return number(text_of(text))


_READERS: dict[str, Any] = {**dict.fromkeys(_NAMES, _name), "time": _time, **dict.fromkeys(WEIGHTS, _weight)}


def _placed(refusal: ImportRefusal, tickets: dict[int, SentTicket]) -> Iterator[tuple[int | None, Problem]]:
    """Each problem with the number of its ticket. An unknown cargo is a problem of each ticket that has it."""
    spots = {problem: spot for file in refusal.files for problem, spot in spots_of(file, max(tickets)).items()}
    for problem in refusal.problems:
        is_of_unit = problem.message.code == "odd_loads"
        if is_of_unit or problem not in spots:
            yield None, Problem(problem.message, field="unit" if is_of_unit else "tickets")
            continue
        row, key = spots[problem]
        if key == "cargo":
            cargo = text_of(tickets[row].cargo)
            rows = [other for other, ticket in tickets.items() if text_of(ticket.cargo) == cargo]
        else:
            rows = [row]
        for each in rows:
            yield each, Problem(problem.message, field=place_of(("tickets", each - 1, *filter(None, [key]))))
