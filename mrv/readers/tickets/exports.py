"""Weighbridge exports, read a chunk of rows at a time."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache, partial

import numpy as np

from methodologies.core.text import Catalog, joined
from mrv.readers.amounts import is_amount
from mrv.readers.cells import Cell, is_figure, shown
from mrv.readers.formats.sheets import SHORT_BYTES, Hint, Merge
from mrv.readers.grid import Grid
from mrv.readers.layout.lines import lines_of, split_headings
from mrv.readers.layout.model import Rule, Use
from mrv.readers.layout.page import Page, reason
from mrv.readers.notes import Fate, Unreadable
from mrv.readers.tickets.cells import BLANK, GRAMS_PER_TONNE, Array, cell_text, grams_of
from mrv.readers.tickets.chunk import Chunk, Export
from mrv.readers.tickets.header import MARKS, NO_CARGO, WEIGHTS, TicketHeader, with_unit_column
from mrv.readers.tickets.kinds import kinds_of
from mrv.readers.tickets.spool import Spool
from mrv.readers.tickets.tally import KINDS, VOID, WASTE
from mrv.readers.vocabulary.labels import IGNORE, Labels, key, mentions
from mrv.readers.vocabulary.units import conversion, split_unit

say = Catalog("mrv.readers", "tickets")
say_of_cells = Catalog("mrv.readers", "cells")


def read_tickets(
    page: Page, head: Grid, mapped: Mapping[str, str], spool: Spool, advance: Callable[[int, int], None]
) -> dict[str, str]:
    """Put a sheet's tickets into `spool`. `head` is its first rows. Returns what each cargo and status meant."""
    header, rules = _header(page, head)
    own = {split_unit(header.cells[at].text)[0]: rule.means or IGNORE for at, rule in rules.items() if rule.means}
    own |= {text: meaning for text, meaning in page.table.values.items() if meaning != "?"}
    labels = Labels({**mapped, **{key(text): meaning for text, meaning in own.items()}})
    for cell in (header.cells[column] for column in header.others):
        page.notes.leave_out(page.sheet.at(cell.address), shown(cell.text), say("column_not_needed"))
        if mentions("deduction", cell.text):
            page.warn(cell, say("deduction", label=split_unit(cell.text)[0]))
        if header.lacking or not ("cargo" in header.roles or labels.is_mapped(NO_CARGO)):
            page.ask(cell, split_unit(cell.text)[0], "ticket_headings")
    for role in header.lacking:
        page.refuse(header.cells[0], say(f"lacks.{role}"), "map")
    units = {
        role: _unit(page, header.cells[header.roles[role]], rules[header.roles[role]])
        for role in WEIGHTS
        if role in header.roles
    }
    if header.lacking:
        return {}
    sizes = {role: conversion("waste_received", unit) * GRAMS_PER_TONNE for role, unit in units.items()}
    weigh = {
        role: lru_cache(2**16)(partial(grams_of, style=page.style, grams_per_unit=size)) for role, size in sizes.items()
    }
    export, first_rows = Export(page, header, labels, units, weigh), head.texts[header.first_row :]
    hints: dict[int, Hint] = {header.roles[role]: "number" for role in units if page.style == "point"}
    for at in (header.roles[role] for role in ("ticket", "time") if role in header.roles):
        if all(len(text.encode("utf-8")) < SHORT_BYTES - 8 for row in first_rows for text in row[at : at + 1]):
            hints[at] = "short"
    start = header.first_row
    chunks = page.sheet.columns(start, max([len(header.cells), head.width]) + 1, hints)
    for columns in _unmerged(chunks, page.sheet.merges, header):
        _spool(Chunk(export, columns, start), spool)
        advance(start := start + len(columns[0]), page.sheet.height)
    export.tally.report(page, units.get("net") or units["gross"])
    return export.met


def _header(page: Page, head: Grid) -> tuple[TicketHeader, dict[int, Rule]]:
    """As the layout gives it, with the rule of each column. Of two columns of one role, the lower rank holds."""
    area, table = page.place.cells, page.table
    heading_rows = split_headings(table.headings)[0]
    last = max(heading_rows, default=area.top - 1)
    lines = lines_of(head, area._replace(bottom=max(last, 0)), table.headings, None).columns
    rules = {line.index: (line.rules(table.columns) or [Rule(use=Use.ASK)])[0] for line in lines if line.label}
    labels = {line.index: line.label for line in lines}
    cells = [Cell(labels.get(column, ""), area.top, column) for column in range(area.right + 1)]
    roles: dict[str, int] = {}
    marks, others = {}, []
    for column, rule in sorted(rules.items(), key=lambda item: item[1].rank):
        if rule.use != Use.COUNT or not rule.means:
            others += [column] * (rule.why != "ignored")
        elif rule.means in MARKS or (rule.means == "cargo" and "cargo" in roles):
            marks[column] = rule.means
        elif roles.setdefault(rule.means, column) != column:
            others.append(column)
    header = TicketHeader(cells, roles, marks, sorted(others), [], last + 1)
    return with_unit_column(header, head.texts[last + 1 :]), rules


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


def _unit(page: Page, cell: Cell, rule: Rule) -> str:
    try:
        if not rule.unit:
            raise Unreadable(say_of_cells("no_unit", label=shown(split_unit(cell.text)[0]), units=joined(["kg", "t"])))
        conversion("waste_received", rule.unit)
    except Unreadable as error:
        page.refuse(cell, error.cause, "unit")
        return "kg"  # The file is refused. It is read on only so that its other questions come in the same round.
    return rule.unit


def _mark(chunk: Chunk, is_ticket: Array, kinds: Array) -> None:
    """The fate of each number in the rows that are watched."""
    page, roles = chunk.page, chunk.header.roles
    watched = page.notes.watched.get(page.sheet.name, range(0))
    for at in range(max(watched.start - chunk.start, 0), min(watched.stop - chunk.start, len(kinds))):
        for cell in (chunk.cell(at, column) for column in range(len(chunk.header.cells))):
            if not is_ticket[at] or not is_amount(cell.text) or page.spots([cell])[0] in page.notes.fates:
                continue
            if cell.column not in [roles[role] for role in WEIGHTS if role in roles]:
                page.mark([cell], Fate.HEADING)
            elif kinds[at] != WASTE:
                page.mark([cell], *((Fate.LEFT_OUT, reason("not_counted")) if KINDS[kinds[at]] else (Fate.QUESTION,)))
            else:
                page.mark([cell], Fate.CHECKED if "net" in roles and cell.column != roles["net"] else Fate.COUNTED)


def _spool(chunk: Chunk, spool: Spool) -> None:
    is_ticket, tally = chunk.find_tickets(), chunk.export.tally
    kinds, cargo = kinds_of(chunk, is_ticket), chunk.column("cargo")
    keep = np.flatnonzero(is_ticket & chunk.check_weights(is_ticket & (kinds != VOID)) & chunk.check_texts(is_ticket))
    _mark(chunk, is_ticket, kinds)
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
