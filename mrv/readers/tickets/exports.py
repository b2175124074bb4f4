"""Weighbridge exports, read a chunk of rows at a time."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial

import numpy as np

from methodologies.core.text import Catalog
from mrv.readers.cells import is_figure
from mrv.readers.dates import stamps_in
from mrv.readers.formats.sheets import SHORT_BYTES, Hint, Merge
from mrv.readers.notes import Unreadable
from mrv.readers.page import Page
from mrv.readers.tickets.cells import BLANK, Array, cell_text, grams_of
from mrv.readers.tickets.chunk import Chunk, Export
from mrv.readers.tickets.header import WEIGHTS, TicketHeader
from mrv.readers.tickets.kinds import kinds_of
from mrv.readers.tickets.spool import Spool
from mrv.readers.tickets.tally import KINDS, VOID
from mrv.readers.vocabulary.labels import mentions
from mrv.readers.vocabulary.units import conversion, split_unit

say = Catalog("mrv.readers", "tickets")

_GRAMS_PER_TONNE = 10**6


def read_tickets(
    page: Page, header: TicketHeader, head: list[list[str]], spool: Spool, advance: Callable[[int, int], None]
) -> None:
    """Put a sheet's tickets into `spool`. `head` is the first of the rows under its header."""
    for cell in (header.cells[column] for column in header.others):
        page.leave_out(cell, cell.text, say("column_not_needed"))
        if mentions("deduction", cell.text):
            page.warn(cell, say("deduction", label=split_unit(cell.text)[0]))
        if header.lacking or "cargo" not in header.roles:
            page.ask(cell, split_unit(cell.text)[0], "ticket_headings")
    for role in header.lacking:
        page.refuse(header.cells[0], say(f"lacks.{role}"), "map")
    units = {role: _unit(page, header, role) for role in WEIGHTS if role in header.roles}
    if header.lacking or not all(units.values()):
        return
    sizes = {role: conversion("waste_received", unit) * _GRAMS_PER_TONNE for role, unit in units.items()}
    weigh = {
        role: lru_cache(2**16)(partial(grams_of, style=page.style, grams_per_unit=size)) for role, size in sizes.items()
    }
    years = {stamp.year for caption in header.captions for stamp in stamps_in(caption)}
    export = Export(page, header, units, weigh, years.pop() if len(years) == 1 else 0)
    hints: dict[int, Hint] = {header.roles[role]: "number" for role in units if page.style == "point"}
    for at in (header.roles[role] for role in ("ticket", "time") if role in header.roles):
        if all(len(text.encode("utf-8")) < SHORT_BYTES - 8 for row in head for text in row[at : at + 1]):
            hints[at] = "short"
    start = header.first_row
    chunks = page.sheet.columns(start, max([len(header.cells), *map(len, head)]) + 1, hints)
    for columns in _unmerged(chunks, page.sheet.merges, header):
        _spool(Chunk(export, columns, start), spool)
        advance(start := start + len(columns[0]), page.sheet.height)
    export.tally.report(page, units.get("net") or units["gross"])


def _unmerged(chunks: Iterable[list[Array]], merges: Iterable[Merge], header: TicketHeader) -> Iterator[list[Array]]:
    """A date, a cargo or a mark that is merged down its column holds for each row that has a weight of its own."""
    weights = [header.roles[role] for role in WEIGHTS if role in header.roles]
    start, values = header.first_row, {}
    tall = [
        (top, bottom, at)
        for (top, at), (bottom, right) in merges
        if start <= top < bottom and at == right < len(header.cells) and at not in weights
    ]
    for columns in chunks:
        stop = start + len(columns[0])
        for top, bottom, at in tall:
            if start <= top < stop:
                values[top, at] = columns[at][top - start]
            for row in range(max(top + 1 - start, 0), min(bottom + 1, stop) - start):
                if is_figure(cell_text(columns[weights[-1]][row])):
                    columns[at][row] = values[top, at]
        yield columns
        start = stop


def _unit(page: Page, header: TicketHeader, role: str) -> str:
    """A weight with no unit of its own has that of the other weights, if they have one."""
    cell = header.cells[header.roles[role]]
    label, written = split_unit(cell.text)
    beside = {split_unit(header.cells[at].text)[1] for other, at in header.roles.items() if other in WEIGHTS} - {""}
    try:
        written = written or header.unit or (beside.pop() if len(beside) == 1 else "")
        unit = page.unit([label, role, "net", "waste_received"], written, header.captions, ["kg", "t"])
        conversion("waste_received", unit)
    except Unreadable as error:
        page.refuse(cell, error.cause, "unit")
        return ""
    return unit


def _spool(chunk: Chunk, spool: Spool) -> None:
    is_ticket, tally = chunk.find_tickets(), chunk.export.tally
    kinds, cargo = kinds_of(chunk, is_ticket), chunk.column("cargo")
    keep = np.flatnonzero(is_ticket & chunk.check_weights(is_ticket & (kinds != VOID)) & chunk.check_texts(is_ticket))
    tickets = {
        "time": chunk.times[keep],
        "row": (keep + chunk.start + 1).astype(np.int32),
        "sheet": np.full(len(keep), spool.code(chunk.page.sheet.origin.sheet), np.int32),
        "number": chunk.numbers[keep],
        "vehicle": chunk.column("vehicle").spread(spool.code, np.int32)[keep],
        "cargo": cargo.spread(spool.code, np.int32)[keep],
        "kind": np.array([spool.code(kind) for kind in KINDS], np.int32)[kinds[keep]],
        **{role: np.maximum(chunk.weights[role][keep], 0 if role == "net" else BLANK) for role in WEIGHTS},
    }
    tally.count(tickets, kinds[keep], cargo.codes[keep], cargo.texts, chunk.header.roles.get("cargo", 0))
    tally.is_faulty |= len(keep) < is_ticket.sum()
    spool.add(tickets)
